// Go has no SIMD constants, so it splats a scalar constant instead, which takes V8 three instructions.
// This step puts each such constant in a pool in memory, from which one instruction loads it.

import { is, type List, rewrite } from "./tree.js";

/** If an instruction splats a constant, returns the eight bytes that the vector repeats. */
function bytesOf([operation, operand]: List): Buffer | undefined {
  const constant = is(operand, "i32.wrap_i64") ? operand[1] : operand;
  if (!Array.isArray(constant) || !String(constant[0]).endsWith(".const")) return undefined;
  const bytes = Buffer.alloc(8);
  const text = String(constant[1]);
  if (operation === "f64x2.splat" && Number.isFinite(Number(text))) bytes.writeDoubleLE(Number(text));
  else if (operation === "i64x2.splat") bytes.writeBigInt64LE(BigInt(text));
  else if (operation === "i32x4.splat") bytes.writeBigUInt64LE(BigInt.asUintN(32, BigInt(text)) * (2n ** 32n + 1n));
  else return undefined;
  return bytes;
}

/** `pool` lists the constants so far, in hex, and grows here. `address` is where it will lie in memory. */
export function poolConstants(body: List, pool: string[], address: number): List {
  return rewrite(body, (list) => {
    const hex = bytesOf(list)?.toString("hex");
    // All zeros and all ones already take one instruction.
    if (!hex || /^(0+|f+)$/.test(hex)) return list;
    if (!pool.includes(hex)) pool.push(hex);
    return ["v128.load64_splat", ["i32.const", `${address + 8 * pool.indexOf(hex)}`]];
  });
}
