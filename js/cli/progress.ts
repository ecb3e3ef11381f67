/** Work that is quicker than this shows no progress. */
const QUIET_MS = 500;
const REDRAW_MS = 100;

/** One line on a terminal, which is rewritten as the work goes on. */
export class Progress {
  #next = performance.now() + QUIET_MS;
  #isShown = false;

  show(describe: () => string): void {
    if (!process.stderr.isTTY || performance.now() < this.#next) return;
    this.#next = performance.now() + REDRAW_MS;
    this.#isShown = true;
    process.stderr.write(`\r\x1b[K${describe()}`);
  }

  clear(): void {
    if (this.#isShown) process.stderr.write("\r\x1b[K");
    this.#isShown = false;
  }
}
