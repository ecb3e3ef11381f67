// Chooses a table's coordinates and its decimal mark, from its first rows.
import { counted, listed, quote, TableError } from "./error.js";
import { columnsWith, numberRows, type Top } from "./header.js";
import { SAVE_A_FILE } from "./json.js";
import { COMMENT_MARK, isBlank, isMarked, type Line } from "./line.js";
import { Names } from "./names.js";
import { isNumber, type Mark, proves, vectorOf } from "./number.js";
import type { Job } from "./settings.js";
import { type Statistic, statisticsOf } from "./statistics.js";
import { type RowShape, wrongWidth } from "./width.js";

export interface Layout extends Top {
  /** Counted from 0. One column may hold whole vectors. */
  coordinates: number[];
  holdsVectors: boolean;
  /** The other columns. */
  labelColumns: number[];
  /** Whether a line that starts with #, % or // is skipped even if it has the table's number of cells. */
  hasComments: boolean;
  mark: Mark;
  /** The items of the summary, if one is asked for. */
  statistics: Statistic[];
}

export const namesOf = ({ header, cellCount }: Top): Names =>
  new Names(header?.cells ?? new Array<string>(cellCount).fill(""));

const vectorLengthIn = (rows: Line[], column: number): number | undefined =>
  rows.map(({ cells }) => vectorOf(cells[column] as string)?.length).find(Boolean);

function chosenCoordinates(list: string, names: Names, rows: Line[], shape: RowShape): number[] {
  const columns = names.chosen(list);
  const count = (columns.length === 1 && vectorLengthIn(rows, columns[0] as number)) || columns.length;
  if (count === shape.width) return columns;
  const reason = wrongWidth(`the choice has ${counted(count, "coordinate")}`, count, shape);
  throw new TableError("INVALID_ARGUMENT", undefined, reason, ["columns", `to ${shape.width} of them`]);
}

/** The coordinates are the columns of numbers, or a column of vectors, if just one of those fits the lattice. */
function foundCoordinates(top: Top, rows: Line[], summed: number[], shape: RowShape): number[] {
  const { header } = top;
  const hasRowNumbers = header !== undefined && isBlank(header.cells[0] ?? "");
  const all = columnsWith(rows, isNumber).filter((column) => column > 0 || !hasRowNumbers);
  const free = all.filter((column) => !summed.includes(column));
  const numbers = free.length >= shape.width ? free : all;
  const vectors = columnsWith(rows, vectorOf);
  const choices = vectors.filter((column) => vectorLengthIn(rows, column) === shape.width).map((column) => [column]);
  if (numbers.length === shape.width) choices.push(numbers);
  const [choice = []] = choices;
  // Numbers on both sides of a label are likely an id and a coordinate.
  const isSideBySide = choice.every((column, i) => column === (choice[0] as number) + i);
  if (choices.length === 1 && isSideBySide) return choice;

  if (numbers.length + vectors.length === 0)
    throw new TableError(
      "INVALID_VALUE",
      undefined,
      `there are no numbers in the first rows; ${SAVE_A_FILE}; if it is a table,`,
      ["delimiter", "to its own"],
    );
  const place = { line: rows[0]?.number ?? 1 };
  const nameOf = (column: number): string => (header ? quote(header.cells[column] as string) : `${column + 1}`);
  const named = `columns ${listed([...numbers, ...vectors].map(nameOf))}`;
  const count = vectors.length > 0 ? (vectorLengthIn(rows, vectors[0] as number) ?? 0) : numbers.length;
  const reason =
    choices.length > 0
      ? `it is not clear that the ${named} are the coordinates`
      : wrongWidth(`a row has ${counted(count, "number")} (${named})`, count, shape);
  const isTooFew = choices.length === 0 && (count < shape.width || vectors.length > 0);
  throw new TableError(
    "INVALID_LENGTH",
    place,
    reason,
    isTooFew ? undefined : ["columns", "to choose the coordinates"],
  );
}

function markOf({ delimiter }: Top, rows: Line[]): Mark {
  const columns = columnsWith(rows, isNumber);
  const [point, comma] = ([".", ","] as const).map((mark) => {
    for (const { number, cells } of rows) {
      const column = columns.find((one) => proves(cells[one] as string, mark));
      if (column !== undefined) return { line: number, cell: cells[column] as string };
    }
    return undefined;
  });
  if (point && comma) {
    const reason = `${quote(point.cell)} has a decimal point, and ${quote(comma.cell)} a decimal comma`;
    const place = { line: Math.max(point.line, comma.line) };
    throw new TableError("INVALID_VALUE", place, reason, ["decimal", "to the mark of the coordinates"]);
  }
  return comma || (!point && delimiter === ";") ? "," : ".";
}

/** NumPy's # is no part of a coordinate's name. */
function withoutCommentMark(header: Line | undefined): Line | undefined {
  if (!header || !isMarked(header)) return header;
  return { ...header, text: "", cells: header.cells.with(0, (header.cells[0] as string).replace(COMMENT_MARK, "")) };
}

export function layoutOf(top: Top, { decoder: { shape }, options, summary }: Job): Layout {
  const { columns, comments, decimal } = options;
  const names = namesOf(top);
  const whole = top.body.filter((line) => line.cells.length === top.cellCount && !(comments && isMarked(line)));
  const rows = numberRows(whole, shape.width);
  const statistics = summary === undefined ? [] : statisticsOf(summary, names);
  const summed = statistics.flatMap(({ column }) => column ?? []);
  const coordinates =
    columns === undefined ? foundCoordinates(top, rows, summed, shape) : chosenCoordinates(columns, names, rows, shape);
  const isCoordinate = new Set(coordinates);
  const hasComments = comments ?? coordinates.includes(0);
  return {
    ...top,
    header: coordinates.includes(0) ? withoutCommentMark(top.header) : top.header,
    coordinates,
    labelColumns: [...names.cells.keys()].filter((column) => !isCoordinate.has(column)),
    hasComments,
    holdsVectors: coordinates.length === 1 && vectorLengthIn(rows, coordinates[0] as number) !== undefined,
    mark: decimal ?? markOf(top, hasComments ? whole.filter((line) => !isMarked(line)) : whole),
    statistics,
  };
}

export const isComment = (line: Line, { hasComments, cellCount }: Layout, comments: boolean | undefined): boolean =>
  (hasComments || (comments === undefined && line.cells.length !== cellCount)) && isMarked(line);
