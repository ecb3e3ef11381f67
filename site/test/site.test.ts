import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { Lattice, nearestPoint } from "coxeter-lattice";
import { launch } from "puppeteer-core";
import { describe, expect, test } from "vitest";
import { findFirefox } from "../../js/test/browser.js";
import { EXAMPLES } from "../examples/list.js";
import {
  about,
  complaints,
  downloaded,
  eventually,
  leaveAndReturn,
  numbersIn,
  open,
  page,
  siteUrl,
  testEachWayBack,
  text,
} from "./harness.js";

test("its first load, Web Worker included, is under 180 kB gzipped", async () => {
  const paths = new Set(["index.html"]);
  // The option gives this test a context of its own, with an empty cache.
  await open("", { locale: "en" }, () =>
    page.context().on("request", (request) => paths.add(request.url().replace(siteUrl(), "") || "index.html")),
  );
  await eventually("#data-status").toBe("4 vectors decoded.");
  expect([...paths].filter((path) => /worker|words/.test(path))).toEqual([expect.stringContaining("worker")]);
  expect([...paths].reduce((sum, path) => sum + gzipSync(readFileSync(`site/dist/${path}`)).length, 0)).toBeLessThan(
    180_000,
  );
});

test("every page fits a phone, and no link is broken", async () => {
  await open("", { viewport: { width: 320, height: 700 } });
  const pages = [
    "index.html",
    "examples/index.html",
    ...Object.keys(EXAMPLES).map((name) => `examples/${name}/index.html`),
    ...readdirSync("docs").flatMap((file) => (file.endsWith(".md") ? [`docs/${file.slice(0, -3)}.html`] : [])),
  ];
  const places = new Set(
    ["", "licences.txt", ...readdirSync("site/dist/package").map((file) => `package/${file}`)].map(
      (path) => siteUrl() + path,
    ),
  );
  const links = new Set();
  for (const path of pages) {
    await page.goto(siteUrl() + path);
    expect(await page.evaluate("document.documentElement.scrollWidth"), path).toBe(320);
    places.add(siteUrl() + path);
    for (const id of await page.$$eval("[id]", (all) => all.map(({ id }) => id)))
      places.add(`${siteUrl()}${path}#${id}`);
    for (const href of await page.$$eval("a", (all) => all.map(({ href }) => href))) links.add(href);
  }
  expect([...links].filter((href) => !href.startsWith("https:") && !places.has(href))).toEqual([]);
  expect(pages.filter((path) => !links.has(siteUrl() + path))).toEqual([]);
});

test("the notices of what is bundled are shipped", () => {
  const notices = readFileSync("site/dist/licences.txt", "utf8");
  for (const file of ["dist/LICENSE.go.txt", "node_modules/uplot/LICENSE", "LICENSE"])
    expect(notices).toContain(readFileSync(file, "utf8").trim());
});

test("before it is touched, the benchmark shows only the paper's times", async () => {
  await open();
  const cells = await page.locator("#bench-tables td").allTextContents();
  expect([cells.length, cells[0]]).toEqual([30, "61.4 µs"]);
  expect(cells.filter((cell) => !/\d [µm]s$/.test(cell))).toEqual([]);
  expect([await page.isVisible("#bench-figure"), await text("#race-results")]).toEqual([false, ""]);
});

test("the race times both sides on each lattice", { tags: "slow" }, async () => {
  await open();
  await page.click("#race-run");
  await eventually("#race-status").toMatch(/^(Done|Failed)/);
  expect(await text("#race-status")).toContain("equally near");
  const cards = await page.locator("#race-results .card").allTextContents();
  expect(cards.map((card) => /^(.*?),.* as .*package[\d.]+ .s.*JS[\d.]+ .s$/.exec(card)?.[1])).toEqual([
    "E8",
    "A3",
    "A2",
    "A3*",
    "E8",
    "A3",
    "A2",
    "A3*",
  ]);
  await page.reload();
  expect(await page.locator("#race-results .card").allTextContents()).toEqual(cards);
});

async function expectAccessible(colorScheme, width) {
  await open("", { colorScheme, viewport: { width, height: 800 } });
  await page.check("#how-skip");
  await page.selectOption("#how-n", "23");
  await page.evaluate(axe.source);
  for (const [input, shown] of [
    ["1,2,3,4,5,6,7,8\n".repeat(30), "#data-pages"],
    ["A title\n\na,b,c,d,e,f,g,h\n1,2,O,4,5,6,7,8", "#data-error"],
  ]) {
    await page.fill("#data-text", input);
    await page.waitForSelector(shown);
    const { violations } = await page.evaluate("axe.run({ preload: false })");
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
  }
}

test.each([
  ["light", 1200],
  ["dark", 320],
])("in %s at %i pixels it fits, and axe finds nothing serious", expectAccessible);
test.each([
  ["dark", 1200],
  ["light", 320],
])("and so in %s at %i pixels", { tags: "slow" }, expectAccessible);

test("its policy allows no more than wasm-unsafe-eval", async () => {
  await open();
  const policy = await page.getAttribute("meta[http-equiv]", "content");
  const sources = policy.split(";").flatMap((directive) => directive.trim().split(" ").slice(1));
  expect(new Set(sources)).toEqual(new Set(["'none'", "'self'", "'wasm-unsafe-eval'"]));
});

describe("drag a point", () => {
  /** Checks both figures against the library, and returns y. */
  async function shownPoint() {
    const y = numbersIn(await text("#plane-a2 .call"));
    for (const [figure, m] of [
      ["#plane-a2", 3],
      ["#plane-a2-star", 1],
    ]) {
      expect(numbersIn(await text(`${figure} output`))).toEqual(about(nearestPoint(y, 2, m)));
      const inside = await page.$eval(figure, (root) => {
        const { cx, cy } = root.querySelector(".handle");
        const cell = root.querySelector(".cell.chosen");
        const point = new DOMPoint(cx.baseVal.value, cy.baseVal.value);
        return cell.isPointInFill(point) || cell.isPointInStroke(point);
      });
      expect(inside).toBe(true);
    }
    return y;
  }

  test("by pointer and by keyboard", async () => {
    await open();
    const { x, y, width, height } = await page.locator("#plane-a2 svg").boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    expect(await shownPoint()).toEqual(about([0, 0, 0]));
    const seen = new Set();
    for (const share of [0.03, 0.21, 0.38, 0.66, 0.83, 1.2]) {
      await page.mouse.move(x + share * width, y + (1 - share) * height);
      seen.add(`${await shownPoint()}`);
    }
    await page.mouse.up();
    for (const key of ["ArrowLeft", "ArrowDown"]) {
      await page.keyboard.press(key);
      seen.add(`${await shownPoint()}`);
    }
    expect(seen.size).toBe(8);
  });

  test.each(["1", "12"])("with %s shown, the point stops on the dashed line", async (view) => {
    await open(`?show=${view}`);
    await page.click("#plane-a2 svg", { position: { x: 15, y: 15 } });
    const [line, handle] = await Promise.all(
      [".limit", ".handle"].map((shape) => page.locator(`#plane-a2 ${shape}`).boundingBox()),
    );
    expect(Math.hypot(handle.x + handle.width / 2 - line.x, handle.y + handle.height / 2 - line.y)).toBeLessThan(3);
  });

  test("the nearest few are ranked as the handle moves", async () => {
    await open();
    await page.selectOption("#drag-view", "7");
    for (const key of ["ArrowLeft", "ArrowDown"]) {
      await page.press("#plane-a2 svg", key);
      const { squaredDistances } = new Lattice(2, 3).neighbors(numbersIn(await text("#plane-a2 .call")), { count: 7 });
      const drawn = await page.$eval("#plane-a2", (root) => {
        const { cx, cy } = root.querySelector(".handle");
        const places = [...root.querySelectorAll(".rank")].map((rank) => rank.transform.baseVal[0].matrix);
        return places.map(({ e, f }) => Math.hypot(e - cx.baseVal.value, f - cy.baseVal.value) / 82);
      });
      expect(drawn).toEqual(Array.from(squaredDistances, (squared) => expect.closeTo(Math.sqrt(squared), 1)));
    }
  });

  test("the enclosing triangle's weights give the handle back", async () => {
    await open();
    await page.selectOption("#drag-view", "simplex");
    for (const key of ["ArrowLeft", "ArrowDown", "ArrowDown", "ArrowDown"]) {
      await page.press("#plane-a2-star svg", key);
      const [mixed, handle] = await page.$eval("#plane-a2-star", (root) => {
        const { cx, cy } = root.querySelector(".handle");
        const weights = [...root.querySelectorAll(".weight")].map((label) => Number(label.textContent));
        const corners = [...root.querySelector(".simplex").points];
        const mix = (axis) => corners.reduce((sum, corner, k) => sum + corner[axis] * weights[k], 0);
        return [
          [mix("x"), mix("y")],
          [cx.baseVal.value, cy.baseVal.value],
        ];
      });
      expect(Math.hypot(mixed[0] - handle[0], mixed[1] - handle[1])).toBeLessThan(3);
    }
    expect(await text("#plane-a2 .call")).toContain("nearestPoint");
  });

  async function expectInsideFrame(view) {
    await open();
    await page.selectOption("#drag-view", view);
    const outside = () =>
      page.$$eval(
        ".plane :is(.rank, .site.chosen, .weight, .simplex, .handle)",
        (all) =>
          all.filter((shape) => {
            const [own, frame] = [shape, shape.closest("svg")].map((element) => element.getBoundingClientRect());
            return own.left < frame.left || own.right > frame.right || own.top < frame.top || own.bottom > frame.bottom;
          }).length,
      );
    expect([await outside(), await page.locator("#plane-a2 .rank").count()]).toEqual([
      0,
      Number(view) > 1 ? Number(view) : 0,
    ]);
    const { x, y, width, height } = await page.locator("#plane-a2 svg").boundingBox();
    for (let step = 0; step <= 16; step++) {
      for (const [across, down] of [
        [step / 16, 0.02],
        [step / 16, 0.98],
        [0.02, step / 16],
        [0.98, step / 16],
      ]) {
        await page.mouse.click(x + across * width, y + down * height);
        expect(await outside()).toBe(0);
      }
    }
  }

  test.each(["12", "simplex"])("all that %s draws is inside the frame, wherever the handle is", expectInsideFrame);
  test.each(["1", "3", "7"])("and so is all that %s draws", { tags: "slow" }, expectInsideFrame);

  test("a swipe to scroll moves neither the point nor λ", async () => {
    await open("", { hasTouch: true, isMobile: true, viewport: { width: 360, height: 700 } });
    const session = await page.context().newCDPSession(page);
    const state = async () => [await text("#plane-a2 .call"), await text("#how-verdict")];
    const before = await state();
    for (const figure of ["#plane-a2 svg", "#how-figure"]) {
      await page.locator(figure).scrollIntoViewIfNeeded();
      const [{ x, y }, scrolled] = [await page.locator(figure).boundingBox(), await page.evaluate("scrollY")];
      for (const step of [0, 1, 2, 3, 4, 5]) {
        const touchPoints = [{ x: x + 40 + step, y: y + 190 - 25 * step }];
        await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await expect.poll(() => page.evaluate("scrollY")).toBeGreaterThan(scrolled);
    }
    expect(await state()).toEqual(before);
  });

  test("by finger, without scrolling the page", async () => {
    await open("", { hasTouch: true, isMobile: true, viewport: { width: 360, height: 700 } });
    const before = await shownPoint();
    const { x, y, width } = await page.locator("#plane-a2 .grip").boundingBox();
    const session = await page.context().newCDPSession(page);
    for (const step of [0, 1, 2, 3, 4]) {
      const touchPoints = [{ x: x + width / 2 - 30 * step, y: y + width / 2 - 12 * step }];
      await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
    }
    await expect.poll(async () => before[0] - numbersIn(await text("#plane-a2 .call"))[0]).toBeGreaterThan(1);
    expect(await page.evaluate("scrollY")).toBe(0);
  });
});

test("how it works: sliding to the marked winner gives the module's answer", async () => {
  await open();
  expect(await text("#how-name")).toBe("E8");
  const labels = await page.locator("#how-figure text, #how-table td").allTextContents();
  const sizes = labels.flatMap((label) => /\d\.\d\d$/.exec(label) ?? []);
  expect(sizes.length).toBeGreaterThan(12);
  expect(sizes.length - new Set(sizes).size, "only the two ends, which are one point, look alike").toBeLessThanOrEqual(
    1,
  );
  for (const [n, m, button] of [
    [8, 3, "random"],
    [5, 1, "crowded"],
    [11, 4, "random"],
    [23, 24, "crowded"],
  ]) {
    await page.selectOption("#how-n", `${n}`);
    await page.selectOption("#how-m", `${m}`);
    await page.click(`#how-${button}`);
    await page.locator("#how-figure").scrollIntoViewIfNeeded();
    const { x, y, width } = await page.locator("#how-figure .ring").boundingBox();
    await page.mouse.click(x + width / 2 - 2, y);
    expect(await text("#how-verdict")).toMatch(/, the nearest\.$/);
    const [given, integers] = await page.$$eval("#how-table tbody tr", (rows) =>
      rows.map((row) => [...row.cells].slice(1).map((cell) => Number(cell.textContent))),
    );
    const mean = integers.reduce((a, b) => a + b) / (n + 1);
    const answer = about(nearestPoint(given, n, m));
    expect([integers.map((u) => u - mean), numbersIn(await text("#how-answer output"))]).toEqual([answer, answer]);
  }
  await page.press("#how-lambda", "Home");
  expect(await page.locator(".fraction.up").count()).toBe(0);
  await page.press("#how-lambda", "End");
  expect(await page.locator(".fraction.up").count()).toBe(24);
  await page.check("#how-skip");
  expect(await text("#how-skipped")).toContain("measures 1 of 24");
});

test("how it works: the distance is the package's, λ is shown, and a green group is spoken of only if it is drawn", async () => {
  await open();
  const y = await page.$$eval("#how-table tbody tr:first-child td", (cells) =>
    cells.map((cell) => Number(cell.textContent)),
  );
  await page.locator("#how-figure .ring").click({ force: true });
  const distance = Number(Math.sqrt(new Lattice(8, 3).decode(y).squaredDistances[0]).toFixed(3));
  const λ = Number(await page.inputValue("#how-lambda")).toFixed(2);
  expect(await text("#how-verdict")).toMatch(new RegExp(`^At λ = ${λ} .* distance ${distance}, the nearest`));
  await page.check("#how-skip");
  const drawn = new Set();
  await page.selectOption("#how-n", "2");
  for (const m of ["1", "3"]) {
    await page.selectOption("#how-m", m);
    const isDrawn = (await page.locator(".unsorted").count()) > 0;
    expect((await text("#how-skipped")).includes("green")).toBe(isDrawn);
    drawn.add(isDrawn);
  }
  expect(drawn.size).toBe(2);
});

test("how it works: among crowded fractions on a phone, all of the ring leads to the winner", async () => {
  await open("?how-n=11&how-m=4", { viewport: { width: 320, height: 700 } });
  for (let trial = 0; trial < 6; trial++) {
    await page.click("#how-crowded");
    await page.locator("#how-figure .ring").scrollIntoViewIfNeeded();
    const { x, y, width, height } = await page.locator("#how-figure .ring").boundingBox();
    for (const share of [0, 0.5, 1]) {
      await page.mouse.click(x + share * width, y + height / 2);
      expect(await text("#how-verdict")).toMatch(/, the nearest\.$/);
    }
  }
});

test("a Web Worker that fails to load says so, and loads at the next try", async () => {
  await open();
  await eventually("#data-status").toBe("4 vectors decoded.");
  await page.context().route("**/worker-*.js", (route) => route.abort(), { times: 1 });
  await page.click("#bench-run");
  await eventually("#bench-status").toContain("could not be loaded");
  complaints.length = 0;
  await page.click("#bench-run");
  await page.waitForSelector("#bench-chart canvas");
});

test("on a phone the docs' menu is at the top and leads to the front page, and the tree of folders does not wrap", async () => {
  await open("docs/design.html", { viewport: { width: 320, height: 700 } });
  const tree = page.locator("pre:has-text('lattice/')");
  const lineCount = (await tree.textContent()).trim().split("\n").length;
  expect((await tree.boundingBox()).height).toBeLessThan(24 * (lineCount + 2));
  expect((await page.locator("summary").boundingBox()).y).toBeLessThan(200);
  await page.click("summary");
  await page.click("details a:text('Front page')");
  expect(await text("h1")).toBe("Which lattice point is nearest?");
});

test("the docs have a front page, contents, titles for links, and the addresses of the site's files", async () => {
  await open("docs/");
  expect(await text("h1")).toBe("First steps");
  await page.goto(`${siteUrl()}docs/javascript.html`);
  expect(await page.locator(".contents a").allTextContents()).toEqual(await page.locator("h2").allTextContents());
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  const tarball = `coxeter-lattice-${version}.tgz`;
  expect(await text(".snippet code")).toBe(`curl -fO ${siteUrl()}package/${tarball}\nnpm install ./${tarball}\n`);
  for (const file of readdirSync("site/dist/docs"))
    expect(readFileSync(`site/dist/docs/${file}`, "utf8")).not.toMatch(/\.md<\/a>|SITE|VERSION/);
});

describe("benchmark", () => {
  test("the race and a run take turns", async () => {
    await open();
    await page.click("#bench-run");
    expect(await page.isDisabled("#race-run")).toBe(true);
    await page.click("#bench-stop");
    await page.click("#race-run");
    expect(await page.isDisabled("#bench-run")).toBe(true);
  });

  testEachWayBack("a run or a race that was left keeps its times, and says so", async (way) => {
    await open();
    await page.click("#bench-run");
    await page.waitForSelector("#bench-export:enabled");
    await leaveAndReturn(way);
    await eventually("#bench-status").toMatch(/^Stopped when you left the page. This run is partial: it has \d+ of/);
    await page.click("#race-run");
    await page.waitForSelector("#race-results .card");
    await leaveAndReturn(way);
    await eventually("#race-status").toBe("Stopped when you left the page.");
    expect(await page.locator("#race-results .card").count()).toBeGreaterThan(0);
    expect(await page.isEnabled("#bench-run")).toBe(true);
  });

  async function runToTheEnd() {
    await page.selectOption("#bench-seconds", "5");
    await page.click("#bench-run");
    await eventually("#bench-status").toMatch(/^(Done|Failed)/);
    expect(await text("#bench-status")).toContain("All answers agree");
    const rows = (await downloaded("#bench-export")).slice(1).map((row) => row.split(","));
    expect(rows.filter((row) => !(Number(row[4]) > 0 && Number(row[4]) < Infinity))).toEqual([]);
    return rows;
  }

  test("it stops, runs again, fills the tables and exports every algorithm", async () => {
    await open();
    await page.evaluate(() => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      window.drawn = {};
      CanvasRenderingContext2D.prototype.fillText = function (label, x, y) {
        window.drawn[label] = y;
        fillText.call(this, label, x, y);
      };
    });
    await page.click("#bench-run");
    await page.waitForSelector("#bench-export:enabled");
    await page.click("#bench-stop");
    expect(await text("#bench-status")).toMatch(/^Stopped. This run is partial: it has \d+ of 132/);
    expect((await downloaded("#bench-export"))[1]).toMatch(/,partial: \d+ of 132$/);
    const rows = await runToTheEnd();
    expect(new Set(rows.map((row) => row[3])).size).toBe(9);
    const heights = Object.entries(await page.evaluate("drawn")).flatMap(([label, y]) =>
      /linear|auto|glue|plain/.test(label) ? [y] : [],
    );
    expect(
      heights.sort((a, b) => a - b).filter((y, i) => !(y - heights[i - 1] < 12)),
      "labels that are clear of the last",
    ).toHaveLength(9);
    const cells = await page.locator("#bench-tables td b").allTextContents();
    expect(cells.filter((cell) => /^[\d.]+ [nµm]s$/.test(cell))).toHaveLength(42);

    await page.click("#bench-run");
    await page.waitForSelector("#bench-export:enabled");
    await page.click("#bench-stop");
    expect(await text("#bench-status")).toMatch(/^Stopped. An earlier, fuller run is shown. All answers agree/);
    await leaveAndReturn("by reloading");
    await page.waitForSelector("#bench-chart canvas");
    expect((await downloaded("#bench-export")).slice(1)).toEqual(rows.map(String));
    expect(rows[0].at(-1)).toBe("complete");
  });

  test("it copes with a clock that ticks every 16 ms", { tags: "slow" }, async () => {
    const coarse =
      "{ const now = performance.now.bind(performance); performance.now = () => Math.floor(now() / 16) * 16; }";
    await open("", {}, () =>
      page.context().route("**/worker-*.js", async (route) => {
        const response = await route.fetch();
        await route.fulfill({ response, body: coarse + (await response.text()) });
      }),
    );
    expect(await runToTheEnd()).toHaveLength(132);
    expect(await page.workers().at(-1).evaluate("performance.now() % 16")).toBe(0);
  });
});

test.skipIf(!findFirefox())("it works in Firefox", { tags: "slow" }, async () => {
  const firefox = await launch({ browser: "firefox", executablePath: findFirefox() });
  try {
    const tab = await firefox.newPage();
    tab.on("pageerror", (error) => complaints.push(error.message));
    await tab.goto(siteUrl());
    await tab.select("#bench-seconds", "5");
    await tab.click("#bench-run");
    const shown = (selector) =>
      expect.poll(() => tab.$eval(selector, (element) => element.textContent), { timeout: 100_000 });
    await shown("#plane-a2 output").toBe("→ [1, 0, -1]");
    await shown("#data-status").toBe("4 vectors decoded.");
    await shown("#bench-status").toContain("All answers agree");
    expect(await tab.$eval("#how-figure .bucket", (bucket) => bucket.getBBox().width)).toBeGreaterThan(100);
  } finally {
    await firefox.close();
  }
});

test("on a phone, the end of a page of the docs leads on, and back to the top", async () => {
  await open("docs/nearest.html", { viewport: { width: 320, height: 700 } });
  await page.click(".onward a:text('Back to the top')");
  await expect.poll(() => page.evaluate("scrollY")).toBe(0);
  await page.click(".onward a:text('Next')");
  expect(await text("h1")).toBe("Experiments");
});
