import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import axe from "axe-core";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { seeded } from "../../bench/inputs.js";
import { serve } from "../../js/test/browser.js";
import { EXAMPLES } from "../examples/list.js";
import { complaints, leaveAndReturn, newPage, open, page, siteUrl, testEachWayBack } from "./harness.js";

const NAMES = Object.keys(EXAMPLES);
const STILL = { reducedMotion: "reduce" };
const caption = async (tab = page) => (await tab.textContent("#example > p, body > p")).replace(/\s+/g, " ");
const eventually = () => expect.poll(caption);

async function openExample(name, options = {}) {
  await open(`examples/${name}/`, { ...STILL, ...options });
  await eventually().toMatch(/\d/);
}

/** What the figure shows, and what the caption says but for its times. */
const shown = async () => [
  await page
    .locator("#example > :is(canvas, figure, svg):not([aria-busy=true])")
    .evaluate((figure) => figure.toDataURL?.() ?? figure.innerHTML),
  (await caption()).replace(/in ([\d.]+ ms|less than a tick of the clock)/, ""),
];

// Each is a build of its own.
describe("copied into an empty project", { tags: "slow" }, () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "coxeter-example-")));
  beforeAll(() => {
    const tarball = readdirSync("site/dist/package").find((name) => name.endsWith(".tgz"));
    writeFileSync(join(folder, "package.json"), "{}");
    execFileSync("npm", ["install", "--no-audit", "--no-fund", resolve("site/dist/package", tarball)], {
      cwd: folder,
      stdio: "pipe",
    });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each(NAMES)("%s runs from the source that its page shows", async (name) => {
    await openExample(name);
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    for (const heading of await page.locator("h3:has(+ .snippet)").all()) {
      const [file, button] = [await heading.textContent(), heading.locator("+ .snippet button")];
      await button.click();
      await button.getByText("Copied").waitFor();
      const source = await page.evaluate(() => navigator.clipboard.readText());
      const served = readFileSync(`site/dist/examples/${name}/${file}`, "utf8");
      expect(source.replace(siteUrl(), "../../")).toBe(
        served.replace("../../package/coxeter-lattice.js", "coxeter-lattice"),
      );
      writeFileSync(join(folder, file), source);
    }
    writeFileSync(join(folder, "index.html"), await page.textContent("p code:has-text('<script')"));
    await vite.build({ root: folder, logLevel: "error" });
    const [host, tab] = await Promise.all([serve(join(folder, "dist")), newPage(STILL)]);
    onTestFinished(() => Promise.all([host.close(), tab.close()]));
    tab.on("pageerror", (error) => complaints.push(error.message));
    await tab.goto(host.url);
    const words = (text) => text.replace(/[\d.,]+( ms)?|less than a tick of the clock/g, "");
    await expect.poll(async () => words(await caption(tab))).toBe(words(await caption()));
  });
});

describe.each(NAMES)("%s", (name) => {
  test("on a phone each control works by keyboard at its extremes, and axe finds nothing serious", async () => {
    await openExample(name, { viewport: { width: 320, height: 700 }, colorScheme: name.length % 2 ? "dark" : "light" });
    for (const control of await page.locator("#example :is(select, [type=range])").all()) {
      const figures = [];
      for (const key of ["Home", "End"]) {
        await control.press(key);
        const [figure, words] = await shown();
        expect(words + (figure.startsWith("<") ? figure : "")).not.toMatch(/NaN|undefined|Infinity/);
        figures.push(figure);
      }
      // A whole turn comes back to the start.
      if ((await control.getAttribute("name")) !== "turn") expect(new Set(figures).size).toBe(2);
    }
    for (const field of await page.locator("#example :is(textarea, input:not([type]))").all())
      await field.fill("w".repeat(300));
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run({ preload: false })");
    expect(violations.filter(({ impact }) => /serious|critical/.test(impact)).map(({ id }) => id)).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  });

  async function expectFigureAfterBack(way) {
    await openExample(name);
    for (const control of await page.locator("#example :is(select, [type=range])").all()) await control.press("End");
    const settings = () => page.$eval("#example form", (form) => `${new URLSearchParams(new FormData(form))}`);
    for (const field of await page.locator("#example :is(textarea, input:not([type]))").all()) await field.fill("sea");
    const left = await settings();
    await leaveAndReturn(way);
    await eventually().toMatch(/\d/);
    await expect.poll(settings).toBe(left);
    const before = await shown();
    await page.$eval("#example input, #example select, #example button", (control) =>
      control.dispatchEvent(new Event("input", { bubbles: true })),
    );
    expect(`${await shown()}` === `${before}`).toBe(true);
  }

  // One script keeps every example's settings, and these two have each kind of control between them.
  const options = ["channel", "crystals"].includes(name) ? {} : { tags: "slow" };
  testEachWayBack("the controls are as they were left, and so is the figure", expectFigureAfterBack, options);
});

test("the slice moves by itself, unless motion is to be reduced", async () => {
  await open("examples/slice/");
  await expect.poll(async () => Number(await page.inputValue("[name=offset]"))).toBeGreaterThan(0.01);
  await page.emulateMedia(STILL);
  await page.reload();
  await eventually().toContain("8 dimensions");
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  expect(await page.inputValue("[name=offset]")).toBe("0");
});

test("an example's address has the settings that were changed, and gives them back", async () => {
  await open("examples/crystals/?lattice=FCC&tilt=1e9&turn=x");
  await eventually().toContain("12 faces");
  await page.selectOption("[name=lattice]", "BCC");
  await expect.poll(() => new URL(page.url()).search).toBe("?tilt=90&turn=0");
  await page.goto(`${siteUrl()}examples/crystals/?lattice=E9`);
  await eventually().toContain("BCC");
});

test("an example's plain address has the usual settings, whatever this tab had before", async () => {
  await open("examples/crystals/?lattice=FCC");
  await eventually().toContain("12 faces");
  await page.click("a:text('Reset the example')");
  await eventually().toContain("14 faces");
  expect(new URL(page.url()).search).toBe("");
});

test.each(["hexagons", "crystals"])("%s shows the same numbers each time", async (name) => {
  await openExample(name);
  const first = await shown();
  await page.reload();
  await eventually().toMatch(/\d/);
  expect(`${await shown()}` === `${first}`).toBe(true);
});

test("the second moments agree with the exact ones, within their errors", async () => {
  await openExample("rounding");
  expect(await page.locator("circle").count()).toBe(86);
  for (const [name, exact] of Object.entries({
    "A2/3": 5 / (36 * Math.sqrt(3)),
    "A3/1": 19 / (192 * Math.cbrt(2)),
    "A3/2": 1 / 12,
    "A8/3": 929 / 12960,
  })) {
    await page.fill("[name=n]", name[1]);
    const [, moment, error] = new RegExp(`${name} ([\\d.]+) ± (\\d+\\.\\d+)`).exec(await caption()).map(Number);
    expect(Math.abs(moment - exact), name).toBeLessThan(1.5 * error);
    expect(error).toBeLessThan(4e-4);
  }
  expect(await caption()).toMatch(/errors: A8\/3/);
});

test("an example that fails to load says so, and can be tried again", async () => {
  await open("examples/crystals/", {}, () =>
    page.route("**/coxeter-lattice.js", (route) => route.abort(), { times: 1 }),
  );
  await page.click("#failure button");
  await eventually().toContain("BCC's cell has 14 faces and 24 corners");
  complaints.length = 0;
  await page.selectOption("[name=lattice]", "FCC");
  expect(await caption()).toContain("12 faces and 14 corners");
});

describe("smoothing", () => {
  /** Opens a picture whose columns are black and white in turn. */
  async function openStripes(width, height, isAwaited = true) {
    const address = await page.evaluate(
      (size) => {
        const context = Object.assign(document.createElement("canvas"), size).getContext("2d");
        context.fillRect(0, 0, size.width, size.height);
        context.fillStyle = "white";
        for (let x = 0; x < size.width; x += 2) context.fillRect(x, 0, 1, size.height);
        return context.canvas.toDataURL();
      },
      { width, height },
    );
    const buffer = Buffer.from(address.split(",")[1], "base64");
    await page.setInputFiles("[name=picture]", { name: "a.png", mimeType: "image/png", buffer });
    if (isAwaited) await eventually().toContain("It is saved at");
  }

  /** Saves by a double click, and returns the size of each file. */
  async function savedSizes() {
    const downloads = [];
    page.on("download", (download) => downloads.push(download));
    await page.dblclick("[name=save]");
    await expect.poll(() => downloads.length, { timeout: 120_000 }).toBeGreaterThan(0);
    await page.waitForSelector("[name=save]:enabled");
    const files = await Promise.all(downloads.map(async (download) => readFileSync(await download.path())));
    return files.map((png) => [png.readUInt32BE(16), png.readUInt32BE(20)]);
  }

  test("fine stripes are shown grey, another file is refused in sight, and the picture is saved once", async () => {
    await openExample("smoothing", { viewport: { width: 1000, height: 700 } });
    await openStripes(2101, 1001);
    const levels = await page.$eval("canvas", (canvas) =>
      [...canvas.getContext("2d").getImageData(5, 100, 200, 1).data].filter((_, i) => i % 4 === 0),
    );
    expect(levels.filter((level) => Math.abs(level - 128) > 8)).toEqual([]);
    await page.setInputFiles("[name=picture]", "LICENSE");
    const warning = page.locator("#example .error:text('LICENSE is no picture')");
    expect((await warning.boundingBox()).y).toBeLessThan(500);
    expect(await page.inputValue("[name=picture]")).toBe("");
    expect(await savedSizes()).toEqual([[2101, 1001]]);
  });

  test("saving needs no network, waits for a picture that is opening, and takes back its error", async () => {
    await openExample("smoothing");
    await expect.poll(() => page.workers().length).toBe(2);
    await page.waitForLoadState("networkidle");
    await page.route("**", (route) => route.abort());
    await page.evaluate(() => {
      const { toBlob } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.toBlob = (done) => {
        HTMLCanvasElement.prototype.toBlob = toBlob;
        done(null);
      };
    });
    await page.click("[name=save]");
    await page.waitForSelector("#example .error:text('could not be saved')");
    expect(await savedSizes()).toEqual([[640, 400]]);
    expect(await page.isVisible("#example .error")).toBe(false);
    await page.evaluate(() => {
      const read = createImageBitmap;
      window.createImageBitmap = (file) => new Promise((done) => setTimeout(done, 500)).then(() => read(file));
    });
    await openStripes(30, 20, false);
    expect(await savedSizes()).toEqual([[30, 20]]);
  });

  test("if the worker fails to load, that is still said after a picture is opened", async () => {
    await open("examples/smoothing/", STILL, () => page.route("**/worker.js", (route) => route.abort()));
    await page.waitForSelector("#example .error:text('failed to load')");
    await page.$eval("#example .error", (error) => error.replaceChildren());
    await openStripes(30, 20, false);
    await page.waitForSelector("#example .error:text('failed to load')");
    await page.waitForSelector("canvas[aria-busy=false]");
    complaints.length = 0;
  });

  test("at full size each stripe shows, and the view moves", async () => {
    await openExample("smoothing", { viewport: { width: 1000, height: 700 } });
    await openStripes(2101, 1001);
    await page.check("[name=full]");
    await eventually().toContain("arrow keys");
    const levels = () =>
      page.$eval("canvas[aria-busy=false]", (canvas) => {
        const { data } = canvas.getContext("2d").getImageData(canvas.width - 2, 9, 2, 1);
        return [canvas.clientWidth - canvas.width, data[0], data[4]];
      });
    expect((await levels()).toSorted()).toEqual([0, 0, 255]);
    for (let i = 0; i < 9; i++) await page.press("canvas", "ArrowRight");
    // The picture's last column is white.
    await expect.poll(() => levels().catch(() => [])).toEqual([0, 0, 255]);
  });

  test("where a canvas is too small, the largest size that fits is offered", async () => {
    await openExample("smoothing");
    await page.evaluate(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, options) {
        return options && this.width * this.height > 1000 * 750 ? null : getContext.call(this, kind, options);
      };
    });
    await openStripes(2000, 1500);
    expect(await page.textContent("#example .error")).toMatch(/too small for 2000 × 1500.*\s+1000 × 750/);
    expect(await savedSizes()).toEqual([[1000, 750]]);
  });

  test("a phone's 24 megapixels are saved, with a sign meanwhile", { tags: "slow" }, async () => {
    await openExample("smoothing");
    await openStripes(5712, 4284);
    const [sizes] = await Promise.all([savedSizes(), page.waitForSelector("[name=save]:disabled:text('Saving')")]);
    expect(sizes).toEqual([[5712, 4284]]);
  });
});

test("the channel's caption counts what its figure marks, and a message stays as it was typed", async () => {
  await openExample("channel");
  for (const noise of ["-14.5", "-13.5", "-12.5", "-10"]) {
    await page.fill("[name=noise]", noise);
    const [e8, pam] = await page.$$eval("blockquote", (all) =>
      all.map((quote) => quote.textContent.split("×").length - 1),
    );
    expect(await caption()).toContain(`E8 gets ${e8} wrong, and PAM ${pam}.`);
  }
  await page.fill("[name=message]", "👩🏽‍🚀".repeat(40));
  for (const arrived of await page.locator("blockquote").allTextContents())
    expect(arrived.replaceAll("👩🏽‍🚀", "×")).toBe("×".repeat(40));
  const message = "<b>Zoë</b>\n\n  🙂";
  await page.fill("[name=message]", message);
  await page.press("[name=noise]", "Home");
  expect([await page.innerText("blockquote"), await caption()]).toEqual([
    message,
    expect.stringMatching(/22 dB.*E8 gets none wrong/),
  ]);
});

test("similar words: a failed load, a known word, a click, and unknown words", async () => {
  await open("examples/words/", {}, () =>
    page.route("**/words.index", (route) => route.fulfill({ body: "E8VI" }), { times: 1 }),
  );
  await eventually().toContain("could not be loaded");
  await page.click("[name=retry]");
  await page.fill("[name=word]", " Tuesday");
  await eventually().toMatch(
    /Searched 10,000 words in .* estimate of the cosine.* 31\d kB; the raw vectors would be 4,000 kB/,
  );
  const choices = () => page.$$eval("figure button", (all) => all.map(({ value }) => value));
  expect((await choices()).slice(0, 4).sort()).toEqual(["friday", "monday", "thursday", "wednesday"]);
  expect(await page.textContent("figure")).not.toMatch(/1\.0[1-9]/);
  await page.press("figure [value=friday]", "Enter");
  await expect.poll(choices).toContain("tuesday");
  await page.fill("[name=word]", "guitarz<b>");
  await eventually().toContain("“guitarz<b>” is not here");
  expect(await choices()).toContain("guitar");
  await page.fill("[name=word]", "a");
  await eventually().toContain("two or more letters");
});

test("compressing beats a scalar quantiser that is as good as the tables of Lloyd and Max", async () => {
  await openExample("compress");
  for (const [bits, decibels] of [
    [2, 9.3],
    [4, 20.2],
    [6, 31.9],
    [8, 43.9],
  ]) {
    await page.selectOption("[name=bits]", `${bits}`);
    await page.selectOption("[name=vector]", "Gaussian");
    expect(Math.abs(/([\d.]+) dB/.exec(await page.textContent("figure h2"))[1] - decibels)).toBeLessThan(0.3);
    expect(await caption()).toMatch(
      new RegExp(`in ${(16 + 1100 * bits).toLocaleString("en")} bytes.* is 1\\.\\d+ times`),
    );
    await page.selectOption("[name=vector]", "with outliers");
    expect(await caption()).toMatch(/which make [89]\d% or more/);
  }
});

describe("the beat", () => {
  async function tap(times) {
    await page.click("[name=again]");
    await page.$eval(
      "[name=tap]",
      (button, all) => {
        for (const value of all)
          button.dispatchEvent(Object.defineProperty(new PointerEvent("pointerdown"), "timeStamp", { value }));
      },
      times,
    );
    return caption();
  }
  const steady = (start, period, count) =>
    Array.from({ length: count }, (_, i) => start + period * i + 6 * Math.sin(i * i));

  test("is described truly", async () => {
    await openExample("beat");
    for (const [times, words] of [
      [
        [...steady(0, 600, 6), 3300, ...steady(4200, 600, 6)],
        /^A beat every 600 ms, or 100 a minute, from 13 taps. A hollow/,
      ],
      [[0, 430, 1210, 1490, 2380, 2620, 3550, 4310, 4700], /no one steady beat/],
      [steady(0, 200, 12), /or 300 a minute/],
      [steady(0, 90, 30), /faster than 400/],
      [[...steady(0, 500, 8), ...steady(20_000, 500, 8)], /120 a minute, from 16 taps/],
    ])
      expect(await tap(times), `${times}`).toMatch(words);
  });

  test("is seldom found in eight random taps, and nearly always in eight uneven ones", async () => {
    await openExample("beat");
    const random = seeded(1);
    const countFound = (timeOf) =>
      page.$eval(
        "[name=taps]",
        (field, trials) =>
          trials.filter((times) => {
            field.value = times.join(" ");
            field.dispatchEvent(new Event("input", { bubbles: true }));
            return document.querySelector("#example > p").textContent.startsWith("A beat");
          }).length,
        Array.from({ length: 100 }, () =>
          Array.from({ length: 8 }, (_, i) => Math.round(timeOf(i))).sort((a, b) => a - b),
        ),
      );
    expect(await countFound(() => 5000 * random())).toBeLessThan(8);
    expect(await countFound((i) => 500 * i + 60 * random())).toBeGreaterThan(92);
  });

  test("has a line at each tap after it starts afresh", async () => {
    await openExample("beat");
    expect(await tap([...steady(0, 500, 10), ...steady(7200, 500, 10)])).toContain("starts afresh once");
    const [taps, lines] = await Promise.all(
      ["circle", "line"].map((shape) =>
        page.$$eval(shape, (all) => all.map((one) => (one.cx ?? one.x1).baseVal.value)),
      ),
    );
    expect(taps.filter((x) => !lines.some((other) => Math.abs(other - x) < 2))).toEqual([]);
  });

  test("takes a click and either key as one tap each", async () => {
    await openExample("beat");
    await page.click("[name=tap]");
    await page.keyboard.press("Space");
    await page.keyboard.press("Enter");
    expect([await page.locator("circle").count(), await caption()]).toEqual([3, "Keep tapping."]);
  });
});
