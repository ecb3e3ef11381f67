import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import Ajv from "ajv/dist/2020.js";
import { Lattice } from "coxeter-lattice";
import { generateApi } from "swagger-typescript-api";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { seeded, uniform } from "../../../bench/inputs.js";
import { readNpy, writeNpy } from "../../table/npy.js";
import { algorithmsFor, CONFORMANCE, expectPoint } from "../../test/support.js";
import { bundleApi, inline, startWorkerd, type Workerd } from "./workerd.js";

const CALLER = `export default { async fetch(request, { LATTICE }) {
  const y = Float32Array.of(5.4, 5.3, 4.3);
  const x = await LATTICE.nearestBatch(y, { lattice: "A2" });
  const { coefficients } = await LATTICE.decode(y, { n: 2, m: 3 });
  const bad = [[y, { lattice: "E8" }], [y, { latice: "A2" }], [y], [null, { lattice: "A2" }], [y, { n: 999999, m: 1 }], [new Float32Array(72), { lattice: "E8" }]];
  const codes = await Promise.all(bad.map((args) => LATTICE.decode(...args).catch((error) => error.code)));
  const rows = await LATTICE.nearestBatch([[...y]], { lattice: "A2" });
  codes.push(await LATTICE.decode(Array(1025).fill(new Uint8Array(1024)), { n: 1023, m: 1 }).catch((error) => error.code));
  const near = [...(await LATTICE.neighbors(y, { lattice: "A2", count: 2 })).points];
  codes.push(await LATTICE.neighbors(y, { lattice: "A2", radius: 1e6 }).catch((error) => error.code));
  return Response.json({ near, rows, kind: x.constructor.name, x: [...x], coefficients: [...coefficients], codes });
} }`;

const JSON_TYPE = "application/json";
const BINARY = "application/octet-stream";
const CSV = "text/csv";
const TOKEN = "4e1f-test";
const EVERYTHING = "append=point,coefficients,distance,bin";
const MIB = 2 ** 20;
const ajv = new Ajv({ strict: false, validateFormats: false });
let workerd: Workerd;
let base: URL;

beforeAll(async () => {
  const caller = { ...inline(CALLER), serviceBindings: { LATTICE: { name: "closed", entrypoint: "Decoder" } } };
  const api = bundleApi();
  workerd = await startWorkerd({
    api,
    closed: { ...api, bindings: { ALLOW_ANYONE: "false" } },
    guarded: { ...api, bindings: { API_TOKEN: `${TOKEN}\n` } },
    caller,
    old: { ...caller, compatibilityDate: "2026-04-20" },
    since: { ...caller, compatibilityDate: "2026-04-21" },
    flagged: { ...caller, compatibilityDate: "2025-01-01", compatibilityFlags: ["enhanced_error_serialization"] },
  });
  base = await workerd.urlOf("api");
  ajv.addSchema(await (await fetch(new URL("/openapi.json", base))).json(), "api");
});
afterAll(() => workerd?.stop());

/** Every response goes through here, and must be one that the OpenAPI document describes. */
async function call(path, init = {}) {
  const url = new URL(path, base);
  const response = await fetch(url, init);
  const [type] = response.headers.get("content-type").split(";");
  const body = await response[type.endsWith("json") ? "json" : type === BINARY ? "arrayBuffer" : "text"]();
  const steps = [
    "paths",
    url.pathname,
    (init.method ?? "get").toLowerCase(),
    "responses",
    `${response.status}`,
    "content",
    type,
    "schema",
  ];
  const validate = ajv.getSchema(`api#/${steps.map((step) => step.replaceAll("/", "~1")).join("/")}`);
  // The document describes a file as a string.
  expect(validate?.(type === BINARY ? "" : body), `${steps} ${JSON.stringify(validate?.errors)}`).toBe(true);
  expect(response.headers.get("access-control-allow-origin")).toBe("*");
  return { status: response.status, body, headers: response.headers };
}

const post = (query, type, body) =>
  call(`/v1/nearest?${query}`, { method: "POST", headers: { "content-type": type }, body });
const postRaw = (query, body) => post(`dtype=float64&${query}`, BINARY, body);
/** The last `width` numbers of each row of an answer. */
const pointsIn = (text, width) =>
  text
    .trim()
    .split("\n")
    .slice(1)
    .flatMap((line) => line.split(",").slice(-width).map(Number));
const postJson = (fields) => post("", JSON_TYPE, JSON.stringify(fields));

afterEach(async () => {
  const { body } = await call("/v1/nearest?lattice=A2&y=5.4,5.3,4.3");
  expect(body.x, "the next request").toEqual([1, 0, -1]);
});

async function expectConformance(cases) {
  for (const { n, m, y, scaled } of cases) {
    for (const algo of algorithmsFor(n, m)) expectPoint((await postJson({ n, m, algo, y })).body.x, scaled);
    expectPoint(new Float64Array((await postRaw(`n=${n}&m=${m}`, Float64Array.from(y))).body), scaled);
    expectPoint(pointsIn((await post(`n=${n}&m=${m}`, CSV, `${y}`)).body, n + 1), scaled);
  }
}

test("one conformance case in eight, as JSON on every algorithm, and as binary and text", () =>
  expectConformance(CONFORMANCE.filter((_, i) => i % 8 === 0)));
test("and all of them", { tags: "slow" }, () => expectConformance(CONFORMANCE));

test("a JSON answer is shaped like y", async () => {
  const settings = { lattice: "A2", scale: 2 };
  expect((await postJson({ ...settings, y: [2, 0, -2.5] })).body).toEqual({
    x: [2, 0, -2],
    coefficients: [1, 1],
    squaredDistance: 0.25,
  });
  expect((await postJson({ ...settings, y: [[2, 0, -2.5]] })).body).toEqual({
    x: [[2, 0, -2]],
    coefficients: [[1, 1]],
    squaredDistance: [0.25],
  });
  expect((await postJson({ ...settings, y: [] })).body).toEqual({ x: [], coefficients: [], squaredDistance: [] });
  const marked = await post("lattice=A2", "Application/JSON; charset=utf-8", '\ufeff{"y": [2, 0, -2]}');
  expect(marked.body.x).toEqual([2, 0, -2]);
});

test("JSON from a plain fetch, which calls it text, is answered as JSON", async () => {
  const send = (path, fields) => call(path, { method: "POST", body: JSON.stringify(fields) });
  const y = [5.4, 5.3, 4.3];
  expect((await send("/v1/nearest", { y, n: 2, m: 3 })).body.x).toEqual([1, 0, -1]);
  expect((await send("/v1/nearest?lattice=A2", { y: [y] })).body.x).toEqual([[1, 0, -1]]);
  expect((await send("/v1/neighbors", { lattice: "A2", y, count: 1 })).body.x).toEqual([[1, 0, -1]]);
  expect((await send("/v1/nearest?lattice=A2", { y })).body.x).toEqual([1, 0, -1]);
  const records = `${JSON.stringify({ y })}\n`.repeat(2);
  expect(pointsIn((await post("lattice=A2", "text/plain", records)).body, 3)).toEqual([1, 0, -1, 1, 0, -1]);
});

test("GET takes intrinsic coordinates and exponents", async () => {
  const { body } = await call("/v1/nearest?lattice=e8&coordinates=intrinsic&y=.1,.1,.8,1.3,0.22e+1,−.6,-.7,+.9");
  expect(body.x).toEqual([0, 0, 1, 1, 2, 0, -1, 1]);
});

describe("neighbours", () => {
  const ask = (fields, type = JSON_TYPE) =>
    call("/v1/neighbors", { method: "POST", headers: { "content-type": type }, body: JSON.stringify(fields) });

  test("by GET and as JSON", async () => {
    const { body } = await call("/v1/neighbors?lattice=A2&y=1,0,-1.25&count=2");
    expect(body).toEqual({
      x: [
        [1, 0, -1],
        [2, 0, -2],
      ],
      coefficients: [
        [1, 1],
        [2, 2],
      ],
      squaredDistance: [0.0625, 1.5625],
    });
    expect((await ask({ lattice: "A2", y: [1, 0, -1.25], count: 2, radius: 9 })).body).toEqual(body);
    expect((await ask({ lattice: "E8", y: Array(9).fill(0), radius: 2 })).body.x).toHaveLength(2401);
    expect((await call("/v1/neighbors?lattice=A2&y=1,1,1&radius=1")).body.x).toEqual([]);
  });

  test("up to the limits", async () => {
    expect((await ask({ lattice: "A2", y: [0, 0, 0], count: 32768 })).body.x).toHaveLength(32768);
    expect((await ask({ lattice: "A2", y: [0, 0, 0], count: 1e9, radius: 1.5 })).body.x).toHaveLength(7);
    expect((await ask({ n: 131071, m: 1, y: Array(131072).fill(0), count: 2 })).body.x).toHaveLength(2);
  });

  test.each([
    [{}, 400, "or both"],
    [{ count: "3" }, 400, "positive integer"],
    [{ count: 1e9 + 0.5 }, 400, "positive integer"],
    [{ radius: null }, 400, "radius must be"],
    [{ count: 1, y: [[0, 0, 0]] }, 400, "one vector"],
    [{ count: 1, y: [0, "x", 0] }, 400, "y[1]"],
    [{ count: 32769 }, 413, "32768 points"],
    [{ radius: 1e9 }, 413, "32768 points"],
    [{ lattice: "A99", y: Array(100).fill(0.5).fill(-0.5, 50), radius: 5 }, 413, "2621 points"],
  ])("refuses case %#", async (fields, status, detail) => {
    const { body } = await ask({ lattice: "A2", y: [0, 0, 0], ...fields });
    expect(body).toMatchObject({ status, detail: expect.stringContaining(detail) });
  });

  test("take JSON alone", async () => expect((await ask({}, CSV)).status).toBe(415));
});

test("a lattice's properties", async () => {
  expect((await call("/v1/lattice?lattice=E8")).body).toEqual({
    n: 8,
    m: 3,
    width: 9,
    volume: 1,
    minSquaredNorm: 2,
    kissingNumber: 240,
  });
  expect((await call("/v1/lattice?lattice=A2")).body.kissingNumber).toBe(6);
  expect((await call("/v1/lattice?name=E8")).status).toBe(400);
  expect((await call("/v1/lattice?n=4194303&m=1&scale=2")).body).toMatchObject({
    volume: null,
    kissingNumber: 2 ** 23,
  });
});

test("text as people save it", async () => {
  const text = "Größe\r\nx;y;z\r\n5,4;5,3;4,3\r\n\r\n-0,2;0,1;0,1\r\n";
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  ]) {
    const { body, headers } = await post("lattice=A2", "text/plain", bytes);
    expect([body, headers.get("skipped-lines")]).toEqual([
      "x;y;z;nearest_x;nearest_y;nearest_z\n5,4;5,3;4,3;1;0;-1\n-0,2;0,1;0,1;0;0;0\n",
      "2",
    ]);
  }
});

test.each([
  [() => postJson({ n: 7, m: 6, y: [] }), 400, "INVALID_LATTICE", "A_{7/2}"],
  [() => postJson({ y: [1, 2] }), 400, "INVALID_LATTICE", "either"],
  [() => postJson({ lattice: "E8", n: 8, y: [] }), 400, "INVALID_LATTICE", "either"],
  [() => postJson({ lattice: "A2", algo: "best", y: [] }), 400, "INVALID_ALGORITHM", "an-linear"],
  [() => postJson({ lattice: "A2", Y: [] }), 400, "INVALID_ARGUMENT", 'unknown parameter "Y"'],
  [() => postJson({ lattice: "A2" }), 400, "INVALID_ARGUMENT", "y must be"],
  [() => postJson({ lattice: "A2", y: [1, 2] }), 400, "INVALID_LENGTH", "helmert"],
  [() => postJson({ lattice: "A2", y: [1, 2, 3, 4, 5, 6] }), 400, "INVALID_LENGTH", "3 numbers, not 6"],
  [() => postJson({ lattice: "A1", y: [[1], [2, 3, 4]] }), 400, "INVALID_LENGTH", "y[0] must have 2"],
  [() => postJson({ lattice: "A1", y: [[1, 2], 3] }), 400, "INVALID_ARGUMENT", "y[1] must be an array"],
  [
    () =>
      postJson({
        lattice: "A1",
        y: [
          [1, 2],
          [3, "4"],
        ],
      }),
    400,
    "INVALID_VALUE",
    'y[1][1] is "4"',
  ],
  [() => postJson([1, 2, 3]), 400, "INVALID_ARGUMENT", "an object"],
  [() => post("", JSON_TYPE, '{"y": [NaN]}'), 400, "INVALID_ARGUMENT", "not JSON"],
  [() => post("n=1", JSON_TYPE, '{"n": 2}'), 400, "INVALID_ARGUMENT", "twice"],
  [() => postRaw("lattice=A2", new Uint8Array(25)), 400, "INVALID_LENGTH", "8 bytes"],
  [() => postRaw("lattice=A2", new Float64Array(4)), 400, "INVALID_LENGTH", "multiple of 3"],
  [() => postRaw("lattice=A2", Float64Array.of(0, Number.NaN, 0)), 400, "INVALID_VALUE", "y[1] is NaN"],
  [() => post("lattice=A2", CSV, "1,2,3\n4,x,6"), 400, "INVALID_VALUE", "line 2, column 2"],
  [() => post("lattice=A2", CSV, "x,y,z\n1,2,1e17"), 400, "INVALID_VALUE", "line 2, column 3"],
  [() => post("lattice=A2", "application/x-www-form-urlencoded", "1,2,3"), 415, "UNSUPPORTED_MEDIA_TYPE", "text/csv"],
  [() => call("/v1/nearest?lattice=A2&y=1,,3"), 400, "INVALID_VALUE", 'y[1] is ""'],
  [() => call("/v1/nearest?lattice=A2"), 400, "INVALID_ARGUMENT", "y is missing"],
  [() => call("/v1/lattice?n=0x8&m=3"), 400, "INVALID_LATTICE", '"0x8"'],
  [() => call("/v1/lattice?lattice=%E0%A4%A"), 400, "INVALID_LATTICE", "unknown lattice"],
  [() => post("", JSON_TYPE, "[".repeat(1e6)), 400, "INVALID_ARGUMENT", "nest 3 deep"],
  [() => post("", JSON_TYPE, `{${'"a":1,'.repeat(1e5)}}`), 400, "INVALID_ARGUMENT", "too many fields"],
  [() => postJson({ lattice: "A1", y: Array(2 ** 17 + 1).fill([0, 0]) }), 413, "TOO_LARGE", "131072 vectors"],
  [() => postJson({ lattice: "A99", y: Array(5300).fill(Array(100).fill(0)) }), 413, "TOO_LARGE", "524288 numbers"],
  [() => post("lattice=A1", CSV, "0,0\n".repeat(2 ** 18 + 1)), 413, "TOO_LARGE", "524288 numbers"],
  [() => post("lattice=A1", CSV, `0,0\n${"a\n".repeat(4e6)}`), 413, "TOO_LARGE", "the limit is"],
  [() => post("lattice=A1", CSV, `0,0${"\n".repeat(8e6)}`), 413, "TOO_LARGE", "cells"],
  [() => post("lattice=A1", CSV, `0,0\n${'"a'.repeat(4e6)}`), 400, "INVALID_VALUE", "quote"],
  [
    () => post(`n=1&m=1&coordinates=helmert&scale=1e-100&${EVERYTHING}`, CSV, "1e-89\n".repeat(2 ** 19)),
    413,
    "TOO_LARGE",
    "32 MiB",
  ],
  [() => post("lattice=A2", BINARY, new Float32Array(6).fill(1.5)), 400, "INVALID_BYTES", "dtype"],
  [() => postRaw("lattice=E8", new Float64Array(72)), 400, "INVALID_ARGUMENT", "set coordinates"],
  [
    () => post("lattice=E8", BINARY, writeNpy({ shape: [72], values: new Float64Array(72) })),
    400,
    "INVALID_ARGUMENT",
    "set coordinates",
  ],
  [() => postRaw("n=131072&m=1", new Float64Array(131_073)), 413, "TOO_LARGE", "below 131072"],
  [() => postRaw("n=9999&m=1&algo=glue", new Float64Array(10_000)), 413, "TOO_LARGE", "quadratic"],
  [() => post("n=999&m=1&algo=glue", CSV, `${Array(1000).fill(0)}\n`.repeat(68)), 413, "TOO_LARGE", "quadratic"],
])("a problem names the cause: %s", async (send, status, code, words) => {
  expect((await send()).body).toMatchObject({ status, code, detail: expect.stringContaining(words) });
});

describe("the limit on the body", () => {
  /** Sends `size` bytes and never ends the request, so an answer proves that the Worker did not wait for the end. */
  const statusAfter = (size, headers) =>
    new Promise((resolve, reject) => {
      const options = { method: "POST", agent: false, headers: { "content-type": BINARY, ...headers } };
      const sending = request(new URL("/v1/nearest?lattice=A1", base), options, (response) => {
        resolve(response.statusCode);
        sending.destroy();
      });
      sending.on("error", reject).write(Buffer.alloc(size));
    });

  test("refuses a declared length at once", async () =>
    expect(await statusAfter(8, { "content-length": 8 * MIB + 1 })).toBe(413));
  test("refuses a compressed body for being that, whatever its size", async () => {
    for (const size of [5 * MIB, 9 * MIB])
      expect(await statusAfter(size, { "content-length": size, "content-encoding": "gzip" })).toBe(415);
  });
  test("refuses a stream as it passes 8 MiB", async () => expect(await statusAfter(8 * MIB + 1, {})).toBe(413));
});

test("the largest legal requests give the library's answers", { tags: "slow" }, async () => {
  const ys = uniform(MIB, 9).map((y) => Math.round(y * 100) / 100);
  for (const [n, m] of [
    [7, 2],
    [2 ** 17 - 1, 4],
  ]) {
    const expected = Buffer.from(new Lattice(n, m).nearestBatch(ys).buffer);
    const same = (values, count = MIB / 2) =>
      expected.subarray(0, 8 * count).equals(Buffer.from(Float64Array.from(values).buffer));
    const rows = Array.from({ length: MIB / 2 / (n + 1) }, (_, v) => [...ys.subarray(v * (n + 1), (v + 1) * (n + 1))]);
    expect(same(new Float64Array((await postRaw(`n=${n}&m=${m}`, ys)).body), MIB)).toBe(true);
    expect(same((await postJson({ n, m, y: rows })).body.x.flat())).toBe(true);
    expect(same(pointsIn((await post(`n=${n}&m=${m}`, CSV, rows.join("\n"))).body, n + 1))).toBe(true);
  }
});

async function expectOwnAnswers(numbers) {
  const client = async (_, id) => {
    const lattice = Lattice.named(["E8", "A2", "A99/4", "A999*"][id % 4], { coordinates: "embedded" });
    for (let round = 0; round < 8; round++) {
      const ys = uniform(lattice.width * Math.ceil(numbers / lattice.width), 100, 100 * id + round);
      const rows = Array.from({ length: ys.length / lattice.width }, (_, v) =>
        ys.subarray(v * lattice.width, (v + 1) * lattice.width),
      );
      const { status, body } = await post(
        `n=${lattice.n}&m=${lattice.m}`,
        CSV,
        rows.join("\n") + (round === id ? "x" : ""),
      );
      if (round === id) expect(status).toBe(400);
      else expect(`${pointsIn(body, lattice.width)}` === `${lattice.nearestBatch(ys)}`).toBe(true);
    }
  };
  await Promise.all(Array.from({ length: 12 }, client));
}

test("concurrent clients, with different lattices and some bad input, each get their own answer", () =>
  expectOwnAnswers(5000));
test("and so they do with longer answers", { tags: "slow" }, () => expectOwnAnswers(20_000));

test("fuzz: no value in any field gives a 500", { tags: "slow" }, async () => {
  const random = seeded(9);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const odd = [
    null,
    true,
    "",
    "E8",
    "glue",
    "intrinsic",
    -1,
    0,
    1,
    2,
    0.5,
    1e12,
    1e308,
    1e-100,
    [],
    [[]],
    [null],
    [[], null],
    [1e12, -1e12],
    {},
    { length: 3 },
    { toString: 1 },
    [{ toString: 1 }, 1],
  ];
  const statuses = new Set();
  for (let trial = 0; trial < 1500; trial++) {
    const fields = {
      n: 1,
      m: 2,
      y: [0.3, 0.9],
      [pick(["n", "m", "y", "y", "lattice", "algo", "coordinates", "scale", "hexagons", "__proto__"])]: pick(odd),
    };
    statuses.add((await postJson(trial % 2 ? fields : { ...fields, [pick(["y", "scale"])]: pick(odd) })).status);
  }
  expect([...statuses].sort()).toEqual([200, 400]);
});

test("preflights, wrong methods and unknown paths", async () => {
  const asked = {
    origin: "https://example.com",
    "access-control-request-method": "POST",
    "access-control-request-headers": "content-type",
  };
  const { status, headers } = await fetch(new URL("/v1/nearest", base), { method: "OPTIONS", headers: asked });
  expect([status, headers.get("access-control-allow-origin"), headers.get("access-control-allow-headers")]).toEqual([
    204,
    "*",
    "content-type",
  ]);
  const put = await fetch(new URL("/v1/nearest", base), { method: "PUT" });
  expect([put.headers.get("allow"), (await put.json()).code]).toEqual([
    "GET, HEAD, OPTIONS, POST",
    "METHOD_NOT_ALLOWED",
  ]);
  expect(await (await fetch(new URL("/v2/nearest", base))).json()).toMatchObject({ status: 404, code: "NOT_FOUND" });
});

test("another Worker calls it over a service binding, with typed arrays", async () => {
  expect(await (await fetch(await workerd.urlOf("caller"))).json()).toEqual({
    kind: "Float64Array",
    x: [1, 0, -1],
    coefficients: [1, 1],
    codes: [
      "INVALID_LENGTH",
      "INVALID_ARGUMENT",
      "INVALID_ARGUMENT",
      "INVALID_ARGUMENT",
      "TOO_LARGE",
      "INVALID_ARGUMENT",
      "TOO_LARGE",
      "TOO_LARGE",
    ],
    rows: [[1, 0, -1]],
    near: [1, 0, -1, 0, 1, -1],
  });
});

test("an error's code crosses a binding from the date, or with the flag, that the manual names", async () => {
  const codeAt = async (name) => (await (await fetch(await workerd.urlOf(name))).json()).codes[0];
  expect(await Promise.all(["old", "since", "flagged"].map(codeAt))).toEqual([
    null,
    "INVALID_LENGTH",
    "INVALID_LENGTH",
  ]);
});

describe("access", () => {
  const ask = async (name, path, init) => call(new URL(path, await workerd.urlOf(name)), init);
  const ROUTES = [
    ["/v1/nearest?lattice=A2&y=1,0,-1", {}],
    ["/v1/nearest?lattice=A2", { method: "POST", body: "1,0,-1" }],
    ["/v1/neighbors?lattice=A2&y=1,0,-1&count=1", {}],
    ["/v1/lattice?lattice=A2", {}],
  ];

  test.each(ROUTES)("%s is closed until there is a token, and then needs it", async (path, init) => {
    const withToken = (name, authorization) =>
      ask(name, path, { ...init, headers: authorization && { authorization } });
    for (const authorization of [undefined, "Bearer ", "Bearer undefined"])
      expect((await withToken("closed", authorization)).body).toMatchObject({
        status: 403,
        detail: expect.stringContaining("wrangler secret put API_TOKEN"),
      });
    for (const authorization of [undefined, TOKEN, `Bearer ${TOKEN}0`]) {
      const { status, headers } = await withToken("guarded", authorization);
      expect([status, headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
    }
    expect((await withToken("guarded", `Bearer ${TOKEN}`)).status).toBe(200);
  });

  test("the document and preflights stay open, and the deployed settings open nothing else", async () => {
    const url = await workerd.urlOf("closed");
    expect((await fetch(new URL("/openapi.json", url))).status).toBe(200);
    const headers = { origin: "https://example.com", "access-control-request-headers": "authorization" };
    const preflight = await fetch(new URL("/v1/nearest", url), { method: "OPTIONS", headers });
    expect(preflight.headers.get("access-control-allow-headers")).toBe("authorization");
    expect(readFileSync("js/worker/wrangler.jsonc", "utf8")).not.toContain("ALLOW_ANYONE");
  });
});

describe("files as people save them", () => {
  const saved = (name) => readFileSync(`js/table/testdata/${name}`);

  test("the table comes back with its points, and the headers say how it was read", async () => {
    const { body, headers } = await post("lattice=A2", CSV, 'Title\nx,y,z,n\n5.4,5.3,4.3,"=a, b"\n,,,c');
    expect(body).toBe(`x,y,z,n,nearest_x,nearest_y,nearest_z\n5.4,5.3,4.3,"'=a, b",1,0,-1\n,,,c,,,\n`);
    expect(["skipped-lines", "header-line", "label-columns", "notice"].map((name) => headers.get(name))).toEqual([
      "3",
      "2",
      "4",
      expect.stringMatching(/^line 4: .*lacks.*line 3: .*formula/),
    ]);
  });

  test("a refusal has its line and column", async () => {
    const { body } = await post("hexagons=1", CSV, saved("three-decimals.tsv"));
    expect(body).toMatchObject({ status: 400, line: 2, column: 2, detail: expect.stringContaining("decimal") });
  });

  test("the options of the reader", async () => {
    const query = "lattice=A2&columns=2-4&header=true&skip=1&comments=false&delimiter=|&decimal=,&append=coefficients";
    const { body } = await post(query, CSV, "9|9|9|9\n7|8|9|10\n#a|5,400|5,3|4,3");
    expect(body).toBe('7,8,9,10,coefficient_1,coefficient_2\n#a,"5,400","5,3","4,3",1,1\n');
    for (const wrong of [
      "header=maybe",
      "columns=",
      "columns=a,b,c",
      "skip=-1",
      "skip=",
      "comments=maybe",
      "dtype=float32",
    ])
      expect((await post(`lattice=A2&${wrong}`, CSV, "1,2,3")).body.code).toBe("INVALID_ARGUMENT");
  });

  test.each([
    ['"Windows-1251"', [0xce, 0xec, 0xf1, 0xea], "Омск"],
    ["shift_jis", [0x93, 0x8c, 0x87, 0x40], "東①"],
    ["euc-kr", [0xbc, 0xad], "서"],
    ["latin1", [0x80, 0xe9], "€é"],
  ])("the Content-Type's charset %s", async (charset, label, text) => {
    const bytes = Buffer.from([...label, ...Buffer.from(",1,0,-1")]);
    expect((await post("lattice=A2", `${CSV}; charset=${charset}`, bytes)).body).toContain(`\n${text},1,0,-1,1,0,-1\n`);
    expect((await post("lattice=A2", CSV, bytes)).body.detail).toContain("set charset");
  });

  test("JSON records go as text", async () => {
    const record = '{"x":5.4,"y":5.3,"z":4.3}';
    expect(pointsIn((await post("lattice=A2", "application/x-ndjson", record)).body, 3)).toEqual([1, 0, -1]);
    expect((await post("lattice=A2", JSON_TYPE, `[${record}]`)).body.detail).toContain("text/plain");
  });

  test("a cell of four million line breaks is an ordinary one", async () => {
    const { body } = await post("lattice=A1&append=bin", CSV, `n,x,y\na,0,0\n"${"\n".repeat(4e6)}b",0,0`);
    expect(body.slice(-10)).toBe('\nb",0,0,0\n');
  });

  test("raw float32s are answered in float32s", async () => {
    const floats = Float32Array.of(5.4, 5.3, 4.3, 1.25, -0.5, -2.75);
    expect([...new Float32Array((await post("n=2&m=3&dtype=float32", BINARY, floats)).body)]).toEqual([
      1, 0, -1, 2, 0, -2,
    ]);
    expect((await post("lattice=A2&dtype=int8", BINARY, floats)).body.code).toBe("INVALID_ARGUMENT");
    expect((await post("lattice=A2&dtype=float32", BINARY, saved("float32.npy"))).body.detail).toContain(
      "names its own",
    );
  });

  test(".npy is answered in .npy", async () => {
    const { body } = await post("lattice=A2", BINARY, saved("fortran-order.npy"));
    const expected = { shape: [2, 3], values: Float64Array.of(1, 0, -1, 2, 1, -3) };
    expect(readNpy(new Uint8Array(body), Lattice.named("A2"), 6)).toEqual(expected);
    expect((await post("lattice=A2", BINARY, saved("float32.npy").subarray(0, -8))).body.code).toBe("INVALID_BYTES");
    const damaged = writeNpy({ shape: [2, 3], values: Float64Array.of(1, 2, 3, 4, Number.NaN, 6) });
    expect((await post("lattice=A2", BINARY, damaged)).body.index).toBe(4);
  });

  test.each([
    ["nearest", BINARY],
    ["nearest", CSV],
    ["neighbors", JSON_TYPE],
  ])("a compressed body to %s as %s is refused", async (route, type) => {
    const headers = { "content-type": type, "content-encoding": "gzip" };
    const response = await call(`/v1/${route}?lattice=A1`, {
      method: "POST",
      headers,
      body: gzipSync(new Uint8Array(16)),
    });
    expect([response.status, response.headers.get("accept-encoding")]).toEqual([415, "identity"]);
  });

  test("Helmert coordinates", async () => {
    const { body } = await call(`/v1/nearest?lattice=A_2&coordinates=helmert&scale=${10 * Math.sqrt(1.5)}&y=9,14`);
    expect(body.x).toEqual([expect.closeTo(5 * Math.sqrt(3), 12), expect.closeTo(15, 12)]);
  });
});

describe("real clients", () => {
  const TOWNS = "id;x;y;z\n007;5,4;5,3;4,3\n=A1;5,4;5,3;4,3\n";
  const postForm = (query, fields) => {
    const body = new FormData();
    for (const field of fields) body.append(...field);
    return call(`/v1/nearest?${query}`, { method: "POST", body });
  };

  test("append gives the table back, with a notice for a guarded cell", async () => {
    const { body, headers } = await post("lattice=A2&columns=x&columns=y,z&append=point&append=bin", CSV, TOWNS);
    expect(body).toBe(
      "id;x;y;z;nearest_x;nearest_y;nearest_z;bin\n007;5,4;5,3;4,3;1;0;-1;0\n'=A1;5,4;5,3;4,3;1;0;-1;0\n",
    );
    expect(headers.get("notice")).toMatch(/^line 3: .*formula/);
    const tabs = await post("lattice=A2&append=distance", CSV, "1\t0\t-1.25");
    expect([tabs.headers.get("content-type"), tabs.body.split("\n")[1]]).toEqual([
      "text/tab-separated-values; charset=utf-8",
      "1\t0\t-1.25\t0.0625",
    ]);
    const array = await post("lattice=A2&append=bin", BINARY, readFileSync("js/table/testdata/float32.npy"));
    expect(array.body).toMatch(/^column_1,column_2,column_3,bin\n/);
    for (const query of ["append=", "append=points"])
      expect((await post(`lattice=A2&${query}`, CSV, "1,2,3")).body.detail).toContain("use any of point");
  });

  test.each([BINARY, "application/vnd.ms-excel"])("text sent as %s is read as text", async (type) => {
    for (const text of ["1.4,0.1\n", "1.4 0.10", Buffer.from("\ufeffé,1.4,0.1\r\n", "utf16le"), "[[1.4, 0.1]]"])
      expect((await post("lattice=A2&coordinates=helmert", type, text)).body, `${text}`).toMatch(/1\.414\d*,0\n$/);
  });

  test("floats whose bytes are all printable are still floats", async () => {
    const ys = [
      Float64Array.of(19.2, 14.1),
      Float64Array.of(0.1, 1.3),
      Float32Array.of(0.7, 11.2),
      new Float32Array(new TextEncoder().encode("1,2@3 4A").buffer),
      new Float64Array(2000).fill(14.1),
    ];
    for (const y of ys) {
      const { body } = await post(`n=1&m=2&dtype=float${8 * y.BYTES_PER_ELEMENT}`, BINARY, y);
      expect(body).toEqual(new Lattice(1, 2).nearestBatch(y, y.slice()).buffer);
    }
  });

  test("a form has one file, or a field of text, and may have settings", async () => {
    const file = (content, type) => ["file", new Blob([content], { type }), "a.csv"];
    for (const data of [file("5.4,5.3,4.3", CSV), file("5.4,5.3,4.3", ""), ["rows", "5.4,5.3,4.3"]])
      expect((await postForm("lattice=A2", [data, ["scale", ""]])).body).toMatch(/,1,0,-1\n$/);
    const settings = [
      ["lattice", "A1"],
      ["append", "bin"],
      ["charset", "cp1251"],
    ];
    const cyrillic = file(readFileSync("js/table/testdata/windows-1251.csv"), "application/vnd.ms-excel");
    expect((await postForm("", [cyrillic, ...settings])).body).toMatch(/,bin\nТверь,.*,0\n$/);
    const { body } = await postForm("lattice=A2", [file(readFileSync("js/table/testdata/float32.npy"), CSV)]);
    expect(readNpy(new Uint8Array(body), Lattice.named("A2"), 6).values).toHaveLength(6);

    for (const [fields, detail] of [
      [[["lattice", "A2"]], "one file"],
      [[file("1,2,3"), file("1,2,3")], "one file"],
      [[file("1,2,3"), ["lattice", "E8"]], "lattice is given twice"],
      [Array(33).fill(["append", "bin"]), "32 fields"],
      [[file("0,0,0\n".repeat(2 ** 18))], "524288 numbers"],
    ])
      expect((await postForm("lattice=A2", fields)).body.detail).toContain(detail);
    expect((await post("lattice=A2", "multipart/form-data; boundary=x", "1,2,3")).body.detail).toContain("boundary");
  });

  test("forms as other clients write them", async () => {
    const send = (...parts) => {
      const text = parts
        .map(([headers, content]) => `--b\r\nContent-Disposition: form-data; ${headers}\r\n\r\n${content}\r\n`)
        .join("");
      return post("", 'multipart/form-data; boundary="b"', Buffer.from(`${text}--b--\r\n`, "latin1"));
    };
    const lattice = ["name=lattice\r\nContent-Type: text/plain; charset=utf-8", "A2"];
    expect((await send(lattice, ["name=file; filename=a.csv; filename*=utf-8''a.csv", "1,0,-1"])).body).toMatch(
      /,1,0,-1\n$/,
    );
    expect(
      (await send(lattice, ['name="file"\r\nContent-Type: text/csv; charset=latin1', "Zürich,1,0,-1"])).body,
    ).toContain("\nZürich,");
    expect((await send(lattice, ['name="header"', "on"], ['name="file"', "7,8,9\n1,0,-1"])).body).toMatch(
      /^7,8,9,nearest_7/,
    );
    const json = 'name="file"; filename="a.json"\r\nContent-Type: application/json';
    expect((await send([json, '{"lattice": "A2", "y": [1, 0, -1]}'])).body.x).toEqual([1, 0, -1]);
    expect((await send(lattice, [json, '{"y": [[1, 0, -1]]}'])).body.x).toEqual([[1, 0, -1]]);
  });

  test("hexagons, summary and guard", async () => {
    const table = "n,x,y,price\n=a,0.1,0,10\nb,,,1\nc,0,50,20";
    const { body, headers } = await post("hexagons=2,200&columns=x,y&summary=count&summary=mean:price", CSV, table);
    expect([body, headers.get("notice")]).toEqual([
      "bin,nearest_x,nearest_y,count,mean_price\n0,0,0,2,15\n",
      expect.stringMatching(/^line 3: /),
    ]);
    expect((await post("hexagons=99&columns=x,y&append=bin&guard=false", CSV, table)).body).toContain(
      "\n=a,0.1,0,10,0\nb,,,1,\n",
    );
    expect((await postJson({ hexagons: 10, y: [1, 29] })).body.x).toEqual([0, expect.closeTo(30, 12)]);
    expect((await call("/v1/nearest?hexagons=1,2&y=0,0")).body.detail).toContain("one radius");
  });

  test("a list may repeat its name, but nothing else may", async () => {
    expect((await call("/v1/nearest?lattice=A2&y=5.4&y=5.3,4.3")).body.x).toEqual([1, 0, -1]);
    expect((await call("/v1/neighbors?lattice=A2&count=1&y=5.4&y=5.3&y=4.3")).body.x).toEqual([[1, 0, -1]]);
    expect((await call("/v1/nearest?lattice=A2&y=1,2,3&scale=1&scale=2")).body.detail).toContain("twice");
  });

  test("a client generated from the document can call every route", async () => {
    const spec = await (await fetch(new URL("/openapi.json", base))).json();
    expect(JSON.stringify(spec), "some generators send every default").not.toContain('"default"');
    const output = resolve("build/client");
    await generateApi({ spec: structuredClone(spec), output, fileName: "api.ts", silent: true, moduleNameIndex: 0 });
    const { Api } = await import(/* @vite-ignore */ join(output, "api.ts"));
    const { v1 } = new Api({ baseUrl: base.origin });
    const y = [5.4, 5.3, 4.3];
    const answers = {
      nearestOne: (await v1.nearestOne({ lattice: "A2", y })).data.x,
      nearest: (await v1.nearest({ y }, { lattice: "A2" })).data.x,
      neighborsByQuery: (await v1.neighborsByQuery({ lattice: "A2", count: 1, y })).data.x[0],
      neighbors: (await v1.neighbors({ lattice: "A2", count: 1, y })).data.x[0],
      lattice: (await v1.lattice({ lattice: "A2" })).data.kissingNumber,
    };
    expect(Object.values(answers)).toEqual([...Array(4).fill([1, 0, -1]), 6]);
    const operations = Object.values(spec.paths).flatMap((path) => [path.get, path.post].filter(Boolean));
    expect(operations.map(({ operationId }) => operationId)).toEqual(Object.keys(answers));
    const table = await v1.nearest(
      "5.4,5.3,4.3",
      { lattice: "A2", append: ["point", "bin"] },
      { type: "text/plain", format: "text" },
    );
    expect(table.data).toContain("5.4,5.3,4.3,1,0,-1,0");
  });
});
