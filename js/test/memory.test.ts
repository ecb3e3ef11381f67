import { expect, test } from "vitest";
import { Memory } from "../src/wasm/memory.js";

test("a large buffer starts halfway between multiples of 4096, and a small one wastes nothing", () => {
  for (let heap = 16; heap < 4200; heap += 16) {
    const memory = new Memory(new WebAssembly.Memory({ initial: 1 }), heap);
    const small = memory.allocFloats(254);
    const next = memory.allocFloats(255);
    const large = memory.allocFloats(256);
    expect(next).toBe(small + 8 * 254);
    expect(large % 4096).toBe(2048);
    expect(large).toBeGreaterThanOrEqual(next + 8 * 255);
    expect(large).toBeLessThan(next + 8 * 256 + 4096);
  }
});
