// Markdown, ready for docs/performance.md.

export function heading(text: string): void {
  console.log(`\n## ${text}\n`);
}

export function row(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function header(...cells: string[]): void {
  row(...cells);
  row(...cells.map((_, i) => (i === 0 ? "---" : "---:")));
}

/** Three significant digits, with commas. */
export const figure = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });
