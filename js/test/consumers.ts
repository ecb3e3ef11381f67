// The programs that use the packed package, each as a user would write it.

const ESM = 'import * as lattice from "coxeter-lattice"; import { check } from "./check.js";';
const RAW = ESM.replace('"coxeter-lattice"', '"./node_modules/coxeter-lattice/dist/index.js"');
const REPORT =
  "let report; try { report = check(lattice); } catch (error) { report = error.code + ': ' + error.message; }";
const SHOW = 'document.querySelector("output").textContent';
export const page = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><output></output><script type="module" src="${script}"></script>`;

export const CONSUMERS = {
  "package.json": '{ "private": true, "type": "module" }',
  "print.js": `${ESM} console.log(check(lattice));`,
  "print.cjs":
    'const lattice = require("coxeter-lattice"); import("./check.js").then(({ check }) => console.log(check(lattice)));',
  "edge.js": `${ESM} export default { fetch: () => new Response(check(lattice)) };`,
  "dom.test.js": `${ESM} test("in jsdom", () => console.log(navigator.userAgent.includes("jsdom") && check(lattice)));`,
  "plain.html": page("plain.js"),
  "plain.js": `${RAW} ${REPORT} ${SHOW} = report;`,
  "threaded.html": page("threaded.js"),
  "threaded.js": `new Worker("thread.js", { type: "module" }).onmessage = ({ data }) => { ${SHOW} = data; };`,
  "thread.js": `${RAW} ${REPORT} postMessage(report);`,
  "index.html": page("./app.js"),
  "app.js": `${ESM} ${REPORT} ${SHOW} = report;`,
  "types.mts": 'import { nearestPoint } from "coxeter-lattice"; export const x: number[] = nearestPoint([1, 2], 1, 2);',
  "types.cts":
    'import l = require("coxeter-lattice"); export const x: Float64Array = l.nearestPoint(new Int8Array(2), 1, 2);',
};
