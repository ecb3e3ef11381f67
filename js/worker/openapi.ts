import { MAX_SCALE, MIN_SCALE } from "../src/limits.js";
import { ADDITIONS } from "../table/settings.js";
import {
  MAX_BODY,
  MAX_JSON_VECTORS,
  MAX_NEIGHBOR_NUMBERS,
  MAX_NEIGHBORS,
  MAX_SIZE,
  MAX_TEXT_NUMBERS,
} from "./limits.js";

type Schema = Record<string, unknown>;

const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
const arrayOf = (items: Schema): Schema => ({ type: "array", items });
const json = (schema: Schema): Schema => ({ "application/json": { schema } });
const NUMBER = { type: "number" };
const INTEGER = { type: "integer" };
const STRING = { type: "string" };
const FILE = { ...STRING, format: "binary" };

const record = (properties: Record<string, Schema>, required: string[] = Object.keys(properties)): Schema => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});

// No schema has a default. Some generated clients send those, even where they do not apply.
const SETTINGS = {
  lattice: {
    ...STRING,
    description:
      "E7, E7*, E8, E8*, FCC, BCC, D3, D3*, or a name like A5, A5* or A11/4. Give this, or n and m, or hexagons.",
  },
  n: { ...INTEGER, minimum: 1, description: `The dimension. To decode, it must be below ${MAX_SIZE}.` },
  m: { ...INTEGER, minimum: 1, description: "A divisor of n+1." },
  algo: {
    ...STRING,
    enum: ["auto", "loglinear", "linear", "an-loglinear", "an-linear", "anstar-loglinear", "anstar-linear", "glue"],
    description: "Every algorithm gives the same answer. The default is auto.",
  },
  coordinates: {
    ...STRING,
    enum: ["embedded", "intrinsic", "helmert"],
    description: "A vector has n+1 numbers if embedded, the default, and otherwise n.",
  },
  scale: {
    ...NUMBER,
    minimum: MIN_SCALE,
    maximum: MAX_SCALE,
    description: "Multiplies the lattice. The default is 1.",
  },
  hexagons: {
    anyOf: [NUMBER, STRING],
    description:
      "In place of a lattice, coordinates and a scale: the radius of hexagons. For text or .npy it may be one for each axis, as in 2,200.",
  },
};

const LIMITS = {
  count: { ...INTEGER, minimum: 1, description: "The most points to find. Give this, radius, or both." },
  radius: { ...NUMBER, minimum: 0, description: "The greatest distance from y, with a slack for rounding." },
};

const FILE_OPTIONS = {
  columns: { ...STRING, description: "For text, the coordinates' names or positions from 1, such as x,y,z or 2-4." },
  header: { type: "boolean", description: "For text, whether the first row is a header." },
  skip: { ...INTEGER, minimum: 0, description: "For text, the lines to pass over at the top." },
  comments: {
    type: "boolean",
    description: "For text, whether every line that starts with #, % or // is skipped, or none.",
  },
  dtype: {
    ...STRING,
    enum: ["float64", "float32"],
    description: "Says that the body is raw floats, of this type. The answer has the same.",
  },
  charset: { ...STRING, description: "For text, the encoding, in place of any in the Content-Type." },
  delimiter: { ...STRING, description: "For text, what is between the cells: tab, space or a sign such as |." },
  decimal: { ...STRING, enum: [".", ",", "point", "comma"], description: "For text, the decimal mark." },
  append: {
    ...arrayOf({ ...STRING, enum: ADDITIONS }),
    description:
      "For text or .npy, asks for the same table back, with these columns added. For text the default is point.",
  },
  summary: {
    ...arrayOf(STRING),
    description:
      "In place of append, asks for a row for each bin. An item is count, or mean:, sum:, min: or max: and a column.",
  },
  guard: { type: "boolean", description: "False leaves alone the cells that a spreadsheet would run as formulas." },
};

const inQuery = (schemas: Record<string, Schema>): Schema[] =>
  Object.entries(schemas).map(([name, { description, ...schema }]) => ({ name, in: "query", description, schema }));

const refusal = (description: string): Schema => ({
  description,
  content: { "application/problem+json": { schema: ref("Problem") } },
});
const CLOSED = { 401: refusal("The token is missing or wrong."), 403: refusal("The Worker has no token yet.") };
const REFUSALS = { 400: refusal("Bad input."), ...CLOSED, 413: refusal("Beyond a limit on size or work.") };

const BINARY = {
  "application/octet-stream": {
    schema: {
      ...FILE,
      description: "Little-endian floats of the dtype, end to end, a .npy file, or text. The answer has the same form.",
    },
  },
};
const TEXT = {
  schema: {
    ...STRING,
    description: "A vector a row, or as text/plain a JSON request. A charset in the Content-Type names the encoding.",
  },
};
const { algo: _algo, hexagons: _hexagons, ...SHAPE } = SETTINGS;
const Y_IN_QUERY = { name: "y", in: "query", required: true, explode: false, schema: arrayOf(NUMBER) };
const NEIGHBORS = {
  summary: "The points near one vector, nearest first",
  description: `A request may find ${MAX_NEIGHBORS} points, with ${MAX_NEIGHBOR_NUMBERS} coordinates in all.`,
};
const FOUND = { 200: { description: "The points.", content: json(ref("Points")) }, ...REFUSALS };

export const OPENAPI = {
  openapi: "3.1.0",
  info: {
    title: "coxeter-lattice",
    version: "1",
    description: `Nearest points in Coxeter lattices. A request may have ${MAX_BODY} bytes, and as JSON or text ${MAX_TEXT_NUMBERS} numbers.`,
    license: { name: "MIT", identifier: "MIT" },
  },
  // A Worker that is open to everyone needs none.
  security: [{ token: [] }, {}],
  paths: {
    "/v1/nearest": {
      parameters: inQuery(SETTINGS),
      get: {
        operationId: "nearestOne",
        summary: "The point nearest to one vector",
        parameters: [Y_IN_QUERY],
        responses: { 200: { description: "The point.", content: json(ref("Point")) }, ...REFUSALS },
      },
      post: {
        operationId: "nearest",
        summary: "The points nearest to one or more vectors",
        parameters: inQuery(FILE_OPTIONS),
        requestBody: {
          required: true,
          content: {
            ...json(ref("Request")),
            ...BINARY,
            "text/csv": TEXT,
            "text/plain": TEXT,
            "text/tab-separated-values": TEXT,
            "application/x-ndjson": TEXT,
            "application/vnd.ms-excel": TEXT,
            "multipart/form-data": { schema: record({ file: FILE }) },
          },
        },
        responses: {
          200: {
            description:
              "JSON for JSON, shaped like y; binary for binary; CSV for text, which keeps its tabs or semicolons.",
            headers: {
              "Skipped-Lines": {
                description: "For text, how many lines, other than blank ones, were not decoded.",
                schema: INTEGER,
              },
              "Header-Line": { description: "For text, the line taken for a header, if any.", schema: INTEGER },
              "Label-Columns": { description: "For text, the columns carried through, from 1.", schema: STRING },
              Notice: {
                description: "For text, the rows that lack a coordinate, and those with a guarded formula.",
                schema: STRING,
              },
            },
            content: {
              ...json({ oneOf: [ref("Point"), ref("Points")] }),
              ...BINARY,
              "text/csv": TEXT,
              "text/tab-separated-values": TEXT,
            },
          },
          ...REFUSALS,
          415: refusal("The Content-Type is none of these, or the body is compressed."),
        },
      },
    },
    "/v1/neighbors": {
      parameters: inQuery({ ...SETTINGS, ...LIMITS }),
      get: { operationId: "neighborsByQuery", ...NEIGHBORS, parameters: [Y_IN_QUERY], responses: FOUND },
      post: {
        operationId: "neighbors",
        ...NEIGHBORS,
        requestBody: { required: true, content: json(ref("NeighborsRequest")) },
        responses: { ...FOUND, 415: refusal("The Content-Type is not JSON, or the body is compressed.") },
      },
    },
    "/v1/lattice": {
      get: {
        operationId: "lattice",
        summary: "A lattice's properties",
        parameters: inQuery(SHAPE),
        responses: {
          200: { description: "The properties.", content: json(ref("Lattice")) },
          400: REFUSALS[400],
          ...CLOSED,
        },
      },
    },
  },
  components: {
    securitySchemes: { token: { type: "http", scheme: "bearer", description: "The Worker's secret API_TOKEN." } },
    schemas: {
      Request: record(
        { ...SETTINGS, y: { anyOf: [arrayOf(NUMBER), { ...arrayOf(arrayOf(NUMBER)), maxItems: MAX_JSON_VECTORS }] } },
        ["y"],
      ),
      NeighborsRequest: record({ ...SETTINGS, ...LIMITS, y: arrayOf(NUMBER) }, ["y"]),
      Point: record({ x: arrayOf(NUMBER), coefficients: arrayOf(INTEGER), squaredDistance: NUMBER }),
      Points: record({
        x: arrayOf(arrayOf(NUMBER)),
        coefficients: arrayOf(arrayOf(INTEGER)),
        squaredDistance: arrayOf(NUMBER),
      }),
      Lattice: record({
        n: INTEGER,
        m: INTEGER,
        width: INTEGER,
        volume: { type: ["number", "null"], description: "null if a scale takes it past the largest float64." },
        minSquaredNorm: NUMBER,
        kissingNumber: INTEGER,
      }),
      Problem: record(
        {
          type: STRING,
          title: STRING,
          status: INTEGER,
          code: { ...STRING, description: "Stable, unlike the detail. For bad input it is the library's code." },
          detail: STRING,
          index: { ...INTEGER, description: "The bad number's place among all of them, from 0." },
          line: { ...INTEGER, description: "For text, the bad cell's line, from 1." },
          column: { ...INTEGER, description: "For text, the bad cell's place in its row, from 1." },
        },
        ["type", "title", "status", "code", "detail"],
      ),
    },
  },
};
