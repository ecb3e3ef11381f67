// The reader's doubts about a file. They go into an HTTP header, so they are short, ASCII, and free of the user's text.

const MAX_LINES_NAMED = 5;

function nameLines(named: number[], count: number): string {
  if (count === 1) return `line ${named[0]}`;
  if (count > named.length) return `lines ${named.join(", ")} and ${count - named.length} more`;
  return `lines ${named.slice(0, -1).join(", ")} and ${named.at(-1)}`;
}

export class Notices {
  readonly #byDoubt = new Map<string, { named: number[]; count: number; last: number }>();

  /** Notes a doubt about a line. Lines that share a doubt must come in order, and share a sentence. */
  add(line: number, doubt: string): void {
    const lines = this.#byDoubt.get(doubt) ?? { named: [], count: 0, last: 0 };
    this.#byDoubt.set(doubt, lines);
    if (line === lines.last) return;
    lines.last = line;
    if (++lines.count <= MAX_LINES_NAMED) lines.named.push(line);
  }

  get sentences(): string[] {
    return Array.from(this.#byDoubt, ([doubt, { named, count }]) => `${nameLines(named, count)}: ${doubt}`);
  }

  get text(): string | undefined {
    return this.sentences.join(". ") || undefined;
  }
}
