/** Entry 256·k + b is the remainder of the byte b followed by k zeros, so that four bytes go at a time. */
function remainders(): Int32Array {
  const table = new Int32Array(1024);
  for (let at = 0; at < table.length; at++) {
    let rest = at < 256 ? at : (table[at - 256] as number);
    for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? 0xedb88320 : 0);
    table[at] = rest;
  }
  return table;
}

/** The CRC-32 of zlib and PNG. Browsers offer no checksum that is synchronous. */
export function crc32(bytes: Uint8Array): number {
  const table = remainders();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const of = (zeros: number, byte: number): number => table[256 * zeros + (byte & 255)] as number;
  let rest = -1;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    rest ^= view.getInt32(at, true);
    rest = of(3, rest) ^ of(2, rest >> 8) ^ of(1, rest >> 16) ^ of(0, rest >> 24);
  }
  for (; at < bytes.length; at++) rest = (rest >>> 8) ^ of(0, rest ^ view.getUint8(at));
  return ~rest >>> 0;
}
