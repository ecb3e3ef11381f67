// The reader's doubts about a file. They go into an HTTP header, so they are short, ASCII, and free of the user's text.

const MAX_LINES_NAMED = 5;

function nameLines(named: number[], count: number): string {
  if (count === 1) return `line ${named[0]}`;
  if (count > named.length) return `lines ${named.join(", ")} and ${count - named.length} more`;
  return `lines ${named.slice(0, -1).join(", ")} and ${named.at(-1)}`;
}

interface Lines {
  /** The first few. */
  named: number[];
  count: number;
  last: number;
}

export class Notices {
  readonly #byDoubt = new Map<string, Lines>();

  /** Notes a doubt about a line. Lines that share a doubt must come in order, and share a sentence. */
  add(line: number, doubt: string): void {
    const lines = this.#linesOf(doubt);
    if (line === lines.last) return;
    lines.last = line;
    lines.count++;
    if (lines.count <= MAX_LINES_NAMED) lines.named.push(line);
  }

  /** Takes over notices about later lines. */
  addAll(later: Notices): void {
    for (const [doubt, { named, count, last }] of later.#byDoubt) {
      const lines = this.#linesOf(doubt);
      lines.named = [...lines.named, ...named].slice(0, MAX_LINES_NAMED);
      lines.count += count;
      lines.last = last;
    }
  }

  #linesOf(doubt: string): Lines {
    let lines = this.#byDoubt.get(doubt);
    if (!lines) {
      lines = { named: [], count: 0, last: 0 };
      this.#byDoubt.set(doubt, lines);
    }
    return lines;
  }

  /** How many different doubts there are. */
  get size(): number {
    return this.#byDoubt.size;
  }

  /** Whether any line has this doubt. */
  has(doubt: string): boolean {
    return this.#byDoubt.has(doubt);
  }

  get sentences(): string[] {
    const inOrder = [...this.#byDoubt].sort(([, a], [, b]) => (a.named[0] ?? 0) - (b.named[0] ?? 0));
    return inOrder.map(([doubt, { named, count }]) => `${nameLines(named, count)}: ${doubt}`);
  }

  get text(): string | undefined {
    return this.sentences.join(". ") || undefined;
  }
}
