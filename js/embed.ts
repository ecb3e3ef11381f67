// Encodes the WebAssembly modules as text, and writes the code that js/src/wasm/modules.d.ts declares.
//
// Base64 would hide a module's repeats from gzip, because the same bytes become different characters
// at different offsets. Here each byte value always becomes the same symbol: one character for the
// commonest values, and an escape followed by a character for the rest.
import binaryen from "binaryen";

const ESCAPES = [" ", "!"];
/** Printable ASCII that needs no care in any kind of string literal, or in an inline script. */
const LETTERS = Array.from({ length: 93 }, (_, i) => String.fromCharCode(34 + i)).filter(
  (letter) => !"\"'`$\\<".includes(letter),
);
/**
 * The commonest letters of minified JavaScript, commonest first. Gzip gives the text and the code around it one
 * Huffman code, so the commonest bytes get these letters.
 */
const COMMON_LETTERS = "et,rnsoi(=)a0.}chdAlfyIu#E{:;1mgORTSNp?]>3+wDC2b[&LB|GxU*vFH";
const RANKED_LETTERS = [...new Set([...COMMON_LETTERS, ...LETTERS])];
const SYMBOLS = ["", ...ESCAPES].flatMap((prefix) => RANKED_LETTERS.map((letter) => prefix + letter));

/**
 * Returns a module that turns a text of up to `size` characters back into bytes. The same loop in
 * JavaScript would run in an interpreter, and add half to the time of the first call.
 *
 * `decode(end)` replaces the text at address 0 by its bytes, and returns their number. The text starts
 * with the alphabet: the symbols for 0 to 255, from which the module builds a table after `end`.
 */
function textDecoder(size: number): Uint8Array {
  const next = "(i32.load8_u (local.get $at)) (local.set $at (i32.add (local.get $at) (i32.const 1)))";
  const module = binaryen.parseText(`(module
    (memory (export "memory") ${Math.ceil((size + 384) / 65536)})
    (func (export "decode") (param $end i32) (result i32) (local $at i32) (local $symbol i32) (local $size i32)
      (local.set $size (i32.const -256))
      (loop $symbols
        ${next} (local.set $symbol)
        (if (i32.lt_u (local.get $symbol) (i32.const 34)) (then
          ${next} (i32.shl (i32.sub (local.get $symbol) (i32.const 31)) (i32.const 7)) (i32.add) (local.set $symbol)))
        (local.set $symbol (i32.add (local.get $symbol) (local.get $end)))
        (if (i32.lt_s (local.get $size) (i32.const 0))
          (then (i32.store8 (local.get $symbol) (local.get $size)))
          (else (i32.store8 (local.get $size) (i32.load8_u (local.get $symbol)))))
        (local.set $size (i32.add (local.get $size) (i32.const 1)))
        (br_if $symbols (i32.lt_u (local.get $at) (local.get $end))))
      (local.get $size)))`);
  module.optimize();
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}

/** Returns the symbol for each byte value. */
function symbolsFor(pieces: Uint8Array[]): string[] {
  const counts = new Array<number>(256).fill(0);
  for (const piece of pieces) for (const byte of piece) counts[byte] = (counts[byte] ?? 0) + 1;
  const ranked = [...counts.keys()].sort((a, b) => (counts[b] ?? 0) - (counts[a] ?? 0));
  return counts.map((_, byte) => SYMBOLS[ranked.indexOf(byte)] ?? "");
}

const IMPORT_CLASS = 'import { WasmModule } from "./module.js";';

/** The annotation lets a bundler drop a module that no imported function uses. */
const moduleSource = (name: string, compiled: string): string =>
  `export const ${name}Module = /* @__PURE__ */ new WasmModule(() => ${compiled});`;

/** Returns modules for edge runtimes, which may not compile bytes. A bundler cannot cut an imported module, so all share it. */
export function importedModules(names: string[], specifier: string): string {
  const modules = names.map((name) => moduleSource(name, "compiled"));
  return [IMPORT_CLASS, `import compiled from "${specifier}";`, ...modules].join("\n");
}

/** Returns modules that are compiled from their pieces. A bundler drops the pieces that no imported function needs. */
export function embeddedModules(modules: Map<string, Uint8Array[]>): string {
  const pieces = [...new Set([...modules.values()].flat())];
  const symbols = symbolsFor(pieces);
  const nameOf = (piece: Uint8Array): string => `piece${pieces.indexOf(piece)}`;
  const textOf = (piece: Uint8Array): string => Array.from(piece, (byte) => symbols[byte]).join("");
  const alphabet = symbols.join("");
  const longest = Math.max(...[...modules.values()].map((own) => own.map(textOf).join("").length));
  return [
    IMPORT_CLASS,
    'import { compileText } from "./compile.js";',
    `const TEXT_DECODER = [${textDecoder(alphabet.length + longest)}];`,
    `const ALPHABET = "${alphabet}";`,
    ...pieces.map((piece) => `const ${nameOf(piece)} = "${textOf(piece)}";`),
    // An array, so that no minifier copies a shared piece into each module's text.
    ...[...modules].map(([name, own]) =>
      moduleSource(name, `compileText(TEXT_DECODER, [ALPHABET, ${own.map(nameOf).join(", ")}])`),
    ),
  ].join("\n");
}
