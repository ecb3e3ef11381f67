// What one reading of a text found, besides its rows.
import { Notices } from "./notices.js";

export class Log {
  /** How many lines, other than blank ones, are no rows. */
  skipped = 0;
  /** The first of them that has text of the user's which the answer lacks: a title, a comment or a footer. */
  firstLostLine: number | undefined;
  /** The names of the columns. JSON records can add to them up to the last line. */
  names: string[] = [];

  /** @param onSkipped Is told each line that is no row, not always in order. */
  constructor(
    readonly notices: Notices = new Notices(),
    readonly onSkipped?: (line: number) => void,
  ) {}

  /** Counts a line that loses nothing: the header, a drawn rule, or a row of delimiters. */
  skip(line: number): void {
    this.skipped++;
    this.onSkipped?.(line);
  }

  lose(line: number): void {
    this.skip(line);
    this.firstLostLine ??= line;
  }
}
