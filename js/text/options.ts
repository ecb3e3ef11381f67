/** What a user says of a file, to settle what the reader would otherwise guess. */
export interface TableOptions {
  /** The coordinates' names or positions, from 1, with commas between them. 2-9 is a range. */
  columns?: string | undefined;
  /** Whether the first row is a header. */
  header?: boolean | undefined;
  /** How many lines to pass over at the top. */
  skip?: number | undefined;
  /** With false, lines that start with #, % or // are read like any others. */
  comments?: boolean | undefined;
  /** The encoding, by a name that TextDecoder or Python knows. */
  charset?: string | undefined;
  /** The name or position of each further column whose numbers are wanted, given a test of whether a name is known. */
  valueColumns?: ((isKnown: (name: string) => boolean) => string[]) | undefined;
}
