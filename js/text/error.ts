import { LatticeError, type LatticeErrorCode } from "coxeter-lattice";

/** A place in the text, counted from 1. The column is a cell's number in its row, as in a spreadsheet. */
export interface Place {
  line: number;
  column: number;
}

/** A refusal that points at a cell. */
export class TextError extends LatticeError implements Place {
  readonly line: number;
  readonly column: number;
  readonly #cause: string;

  constructor(code: LatticeErrorCode, { line, column }: Place, cause: string) {
    super(code, `line ${line}, column ${column}: ${cause}`);
    this.line = line;
    this.column = column;
    this.#cause = cause;
  }

  /** Returns the same refusal, followed by what would help. */
  withAdvice(advice: string): TextError {
    return new TextError(this.code, this, `${this.#cause}; ${advice}`);
  }
}

/** Adds the first of some cures that applies to a refusal's line. Any other error stays as it is. */
export function withCure(error: unknown, cures: { lastLine: number; advice: string }[]): unknown {
  if (!(error instanceof TextError) || error.code === "TOO_LARGE") return error;
  const cure = cures.find(({ lastLine }) => error.line <= lastLine);
  return cure ? error.withAdvice(cure.advice) : error;
}

/** Quotes the start of a user's text for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 30 ? `${text.slice(0, 30)}…` : text);
