import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Lattice } from "coxeter-lattice";
import { describe, expect, onTestFinished, test } from "vitest";
import { uniform } from "../../bench/inputs.js";
import { readNpy } from "../../js/table/npy.js";
import {
  complaints,
  downloaded,
  eventually,
  leaveAndReturn,
  open,
  openFile,
  page,
  testEachWayBack,
  text,
} from "./harness.js";

const CYRILLIC = Buffer.from("\xce\xec\xf1\xea,5.4,5.3,4.3", "latin1");

describe("your data", () => {
  const choices = (name) => page.locator(`[name=${name}] option`).allTextContents();

  test("settings offer only what fits, and live in the URL", async () => {
    await open();
    await page.fill("[name=n]", "11");
    await page.press("[name=n]", "Tab");
    expect(await choices("m")).toEqual(["1", "2", "3", "4", "6", "12"]);
    await page.fill("[name=lattice]", "D4");
    await page.press("[name=lattice]", "Tab");
    await eventually("#data-settings-error").toContain("unknown lattice");
    await page.fill("[name=lattice]", "a2");
    await page.press("[name=lattice]", "Enter");
    expect(await choices("algo")).not.toContain("anstar-linear");
    await page.selectOption("[name=algo]", "an-linear");
    await page.selectOption("[name=coordinates]", "embedded");
    await expect.poll(() => page.url()).toContain("embedded");
    await page.reload();
    const fields = await page.$eval("#data-settings", (form) => Object.fromEntries(new FormData(form)));
    expect(fields).toMatchObject({
      scale: "1",
      lattice: "A2",
      n: "2",
      m: "3",
      algo: "an-linear",
      coordinates: "embedded",
    });
  });

  test("a bad link says why, as text", async () => {
    await open("?lattice=<img src=x>");
    expect(await text("#data-settings-error")).toContain('"<img src=x>"');
    await eventually("#data-status").toBe("4 vectors decoded.");
  });

  test("typed text gives a table and CSV, or an error with its place", async () => {
    await open("?lattice=A2&coordinates=embedded");
    await page.fill("#data-text", "x;y;z\n1;0;−1,25\n1;<b>2</b>;3");
    await eventually("#data-error").toBe('line 3, column 2: "<b>2</b>" is not a finite number1;<b>2</b>;3Go to line 3');
    expect(await page.isVisible("#data-results")).toBe(false);
    await page.fill("#data-text", "x;y;z\n1;0;−1,25");
    await eventually("#data-status").toBe("1 vector decoded.");
    expect(await page.locator("#data-results td").allTextContents()).toEqual(["2", "1, 0, -1", "1, 1", "0.0625"]);
    await page.uncheck("[name=point]");
    await expect.poll(() => page.isVisible("#data-no-additions")).toBe(true);
    expect(await page.isDisabled("#data-download")).toBe(true);
    for (const addition of ["distance", "bin"]) await page.check(`[name=${addition}]`);
    expect(await downloaded("#data-download")).toEqual(["x;y;z;squared_distance;bin", "1;0;−1,25;0,0625;0"]);
  });

  test("a table's header and labels are shown, chosen, and come back as text", async () => {
    await open("?lattice=A2&coordinates=embedded");
    await page.fill("#data-text", ",<i>who</i>,x,y,z\n0,=Zoë,1,0,-1.25");
    await eventually("#data-reading").toMatch(
      /^Line 1 is the header. .* columns 1, 2 \(<i>who<\/i>\). Note: line 2: .*formula/,
    );
    expect(await text("#data-results td:nth-child(2)")).toBe("0, =Zoë");
    expect(await downloaded("#data-download")).toEqual([
      ",<i>who</i>,x,y,z,nearest_x,nearest_y,nearest_z",
      "0,'=Zoë,1,0,-1.25,1,0,-1",
    ]);
    await page.selectOption("[name=coordinates]", "helmert");
    await page.fill("#data-text", "2024,2025,2026\n7,1.4,0.1");
    await page.fill("[name=columns]", "2025,2026");
    await page.selectOption("[name=header]", "true");
    await eventually("#data-results tbody").toMatch(/^2701.414, 01, 0/);
  });

  test("a .npy file is answered in .npy", async () => {
    await open("?lattice=A2&coordinates=embedded");
    await page.waitForSelector("#data-grid");
    await page.setInputFiles("#data-file", "js/table/testdata/fortran-order.npy");
    await eventually("#data-status").toBe("2 vectors decoded.");
    expect(await page.locator("#data-table :is(input, select):enabled").count()).toBe(0);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#data-download")]);
    const { values } = readNpy(readFileSync(await download.path()), Lattice.named("A2"), 6);
    expect([download.suggestedFilename(), ...values]).toEqual(["nearest-points.npy", 1, 0, -1, 2, 1, -3]);
  });

  test("a UTF-16 file can be opened", async () => {
    await open("?lattice=A2&coordinates=embedded");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#data-open")]);
    await chooser.setFiles({
      name: "y.txt",
      mimeType: "text/plain",
      buffer: Buffer.from("\ufeff5.4\t5.3\t4.3\r\n", "utf16le"),
    });
    await eventually("#data-results td:nth-child(2)").toBe("1, 0, -1");
  });

  async function expectManyRows(how) {
    await open();
    const ys = uniform(8e5).map((y) => Math.round(y * 1000) / 1000);
    const rows = Array.from({ length: 1e5 }, (_, v) => ys.subarray(8 * v, 8 * v + 8).join()).join("\n");
    await page.$eval(
      "#data-text",
      (area, [type, content]) => {
        const data = new DataTransfer();
        if (type === "drop") data.items.add(new File([content], "many.csv"));
        else data.setData("text/plain", content);
        const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
        area.dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
      },
      [how, rows],
    );
    await eventually("#data-status").toBe("100,000 vectors decoded.");
    expect(page.workers()).toHaveLength(1);
    expect((await page.inputValue("#data-text")).length).toBeLessThan(10_000);
    await page.click("#data-next");
    expect([await text("#data-page"), await page.locator("#data-results tbody tr").count()]).toEqual([
      "11 to 20 of 100,000",
      10,
    ]);
    await page.click("#data-last");
    expect(await text("#data-page")).toBe("99,991 to 100,000 of 100,000");
    await page.fill("#data-jump", "54321");
    expect(await text("#data-results td")).toBe("54321");
    const csv = await downloaded("#data-download");
    expect(csv).toHaveLength(100_001);
    expect(csv.at(-1)).toContain(
      `${ys.slice(-8)},${Lattice.named("E8", { coordinates: "intrinsic" }).nearest(ys.slice(-8))}`,
    );
    await page.click("#data-clear");
    await page.waitForSelector("#data-results", { state: "hidden" });
    expect(await page.isEditable("#data-text")).toBe(true);
  }

  test("100,000 dropped rows are decoded off the page's thread, and only a few are laid out", () =>
    expectManyRows("drop"));
  test("and so are pasted ones", { tags: "slow" }, () => expectManyRows("paste"));
});

test("your data takes a scale, lines to skip, comments, an encoding, a delimiter and a decimal mark", async () => {
  await open("?lattice=A2&coordinates=embedded&scale=2");
  await page.fill("#data-text", "2 3\n#a 2.2 0 -2\nb 0 4 -4");
  await eventually("#data-error").toContain("set “Lines to skip” to 1");
  await page.fill("[name=skip]", "1");
  await eventually("#data-results tbody").toMatch(/^2#a2, 0, -21, 10.04/);
  await page.selectOption("[name=comments]", "true");
  await eventually("#data-status").toBe("1 vector decoded; 2 lines skipped.");

  await openFile(CYRILLIC);
  await eventually("#data-error").toContain("set “Encoding”");
  await page.selectOption("#data-error select", "windows-1251");
  await eventually("#data-results td:nth-child(2)").toBe("Омск");
  expect([await page.inputValue("#data-text"), await page.inputValue("[name=charset]")]).toEqual([
    expect.stringContaining("Омск"),
    "windows-1251",
  ]);

  await openFile("2,200|0|-2");
  // Once it has been read, a new file resets the options.
  await expect.poll(() => page.inputValue("#data-text")).toBe("2,200|0|-2");
  await page.selectOption("[name=delimiter]", "|");
  await eventually("#data-error").toContain("set “Decimal mark”");
  await page.selectOption("#data-error select", "comma");
  await eventually("#data-results .found").toBe("2, 0, -2");

  await page.fill("[name=scale]", "0");
  await page.press("[name=scale]", "Enter");
  await eventually("#data-settings-error").toContain("scale must be");
});

describe("nothing is lost, and the download matches the form", () => {
  const A2 = "?lattice=A2&coordinates=embedded";
  const rows = (count) => Array.from({ length: count }, (_, i) => `r${i},${i}.4,0.3,-${i}.7`).join("\n");
  const invalid = () => page.$$eval("#data [aria-invalid=true]", (all) => all.map(({ name }) => name));

  async function paste(content, where = "at the cursor") {
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.click("#data-text");
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), content);
    if (where === "over all") await page.keyboard.press("ControlOrMeta+A");
    await page.keyboard.press("ControlOrMeta+V");
  }

  test("a paste replaces the example, which is marked as one, but joins the visitor's own rows", async () => {
    await open(A2);
    expect(await page.isVisible("#data-example")).toBe(true);
    await paste(`${rows(2)}\n`);
    await eventually("#data-status").toBe("2 vectors decoded.");
    expect(await page.isVisible("#data-example")).toBe(false);
    await paste(rows(3));
    await eventually("#data-status").toBe("5 vectors decoded.");
  });

  testEachWayBack("rows and options are still there", async (way) => {
    await open(A2);
    await paste(`junk 1\n${rows(25)}`);
    await page.fill("[name=skip]", "1");
    await page.check("[name=bin]");
    await page.selectOption("[name=algo]", "linear");
    await leaveAndReturn(way);
    await page.fill("[name=scale]", "2");
    await eventually("#data-status").toBe("25 vectors decoded; 1 line skipped.");
    expect([await page.inputValue("[name=algo]"), (await downloaded("#data-download")).at(-1)]).toEqual([
      "linear",
      "r24,24.4,0.3,-24.7,24,0,-24,12",
    ]);
  });

  testEachWayBack("a large file is whole or plainly gone", async (way) => {
    await open(A2);
    await openFile(rows(1e5));
    await eventually("#data-status").toBe("100,000 vectors decoded.");
    const isFromCache = await leaveAndReturn(way);
    await page.fill("[name=scale]", "2");
    if (isFromCache) return expect(await downloaded("#data-download")).toHaveLength(100_001);
    await expect.poll(() => page.isDisabled("#data-download")).toBe(true);
    expect([await page.inputValue("#data-text"), await text("#data-held")]).toEqual([
      "",
      expect.stringContaining("rows.csv was not kept"),
    ]);
  });

  test("a wrong field keeps its mark and stops the download, and other changes hold", async () => {
    await open();
    await page.fill("[name=scale]", "half");
    await page.selectOption("[name=coordinates]", "helmert");
    await page.fill("[name=lattice]", "A8");
    await eventually("#data-settings-error").toContain('not "half"');
    await page.waitForSelector("#data-download:disabled");
    expect([await invalid(), await page.isVisible("#data-results")]).toEqual([["scale"], false]);
    await page.fill("[name=scale]", "0,5");
    await eventually("#data-status").toBe("4 vectors decoded.");
    expect([await invalid(), new URL(page.url()).search]).toEqual([
      [],
      "?lattice=A8&algo=auto&coordinates=helmert&scale=0.5",
    ]);
    await page.fill("[name=skip]", "-1");
    await eventually("#data-error").toContain("set “Lines to skip” to 0 or more");
  });

  test("one click downloads a scale that has just been typed, and a small scale can be read", async () => {
    await open(A2);
    await page.fill("#data-text", "0.00012,0,-0.00012");
    await page.fill("[name=scale]", "");
    await page.type("[name=scale]", "0.0001");
    expect((await downloaded("#data-download"))[1]).toBe("0.00012,0,-0.00012,0.0001,0,-0.0001");
    await eventually("#data-results td:nth-child(2)").toBe("0.0001, 0, -0.0001");
  });

  test("options go with the data that they were set for", async () => {
    await open(A2);
    for (const next of [() => page.click("#data-clear"), () => {}]) {
      await openFile(rows(9));
      await eventually("#data-status").toBe("9 vectors decoded.");
      await page.fill("[name=skip]", "2");
      await next();
      await openFile(rows(5));
      await eventually("#data-status").toBe("5 vectors decoded.");
    }
  });

  test.each([
    ["pasted over", 5],
    ["pasted over, at length,", 6000],
  ])("a table that is %s takes its options with it", async (_, count) => {
    await open(A2);
    await paste(rows(9));
    await page.fill("[name=skip]", "2");
    await page.selectOption("[name=header]", "true");
    await eventually("#data-status").toBe("6 vectors decoded; 2 lines skipped.");
    await paste(rows(count), "over all");
    await eventually("#data-status").toBe(`${count.toLocaleString("en")} vectors decoded.`);
  });

  test("the options of a file that was not kept do not pass to the next", async () => {
    await open(A2);
    await openFile(rows(6000));
    await eventually("#data-status").toContain("6,000");
    await page.fill("[name=skip]", "2");
    await page.reload();
    await eventually("#data-held").toContain("was not kept");
    await openFile(rows(5));
    await eventually("#data-status").toBe("5 vectors decoded.");
  });

  test("a download that fails offline can be tried again", async () => {
    await open(A2);
    await eventually("#data-status").toBe("4 vectors decoded.");
    await page.route("**/worker*.js", (route) => route.abort());
    await page.click("#data-download");
    await eventually("#data-error").toContain("check your connection");
    await page.unroute("**/worker*.js");
    complaints.length = 0;
    expect([(await downloaded("#data-download")).length, await page.isVisible("#data-error")]).toEqual([5, false]);
  });

  test("a paste into a large file's preview is refused, unless all of it is selected", async () => {
    await open(A2);
    await openFile(rows(6000));
    await eventually("#data-status").toContain("6,000");
    await paste("7");
    await eventually("#data-held").toContain("nothing was pasted");
    expect(await downloaded("#data-download")).toHaveLength(6001);
    await paste(rows(2), "over all");
    await eventually("#data-status").toBe("2 vectors decoded.");
  });

  test("a large file's preview may be cut anywhere in a character", async () => {
    await open(A2);
    for (const before of [3996, 3997, 3998, 3999]) {
      const start = `${"a".repeat(before - 7)},1,2,3\n`;
      await openFile(start + "東京,1,2,3\n".repeat(10_000), `${before}.csv`);
      await eventually("#data-held").toContain(`${before}.csv`);
      expect(await page.inputValue("#data-text")).toBe(before > 3997 ? start : `${start}東`);
    }
  });

  test("after Back by reloading, a file's charset can still be chosen, and stays chosen", async () => {
    await open(A2);
    await openFile(CYRILLIC);
    await eventually("#data-error").toContain("Encoding");
    await leaveAndReturn("by reloading");
    await eventually("#data-error").toContain("Encoding");
    await page.selectOption("[name=charset]", "windows-1251");
    await leaveAndReturn("by reloading");
    await eventually("#data-results td:nth-child(2)").toBe("Омск");
    expect(await page.inputValue("#data-text")).toContain("Омск");
  });

  test("a file that is saved again after it was opened still decodes", async () => {
    const folder = mkdtempSync(join(tmpdir(), "coxeter-data-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    await open(A2);
    writeFileSync(join(folder, "a.csv"), rows(2e4));
    await page.setInputFiles("#data-file", join(folder, "a.csv"));
    await eventually("#data-status").toBe("20,000 vectors decoded.");
    writeFileSync(join(folder, "a.csv"), rows(3));
    await page.fill("[name=scale]", "2");
    expect(await downloaded("#data-download")).toHaveLength(20_001);
  });

  test("on a phone an error is under the box, shows its line, and leads to it", async () => {
    await open(A2, { viewport: { width: 390, height: 700 } });
    await openFile(`${rows(300)}\nlate,1,O,3\n${rows(50)}`, `${"long".repeat(40)}.csv`);
    await page.click("#data-error button");
    const [box, error] = await Promise.all(["#data-text", "#data-error"].map((id) => page.locator(id).boundingBox()));
    expect(error.y - box.y - box.height).toBeLessThan(20);
    const seen = await page.$eval("#data-text", (area) => [
      area.value.slice(area.selectionStart, area.selectionEnd),
      area.scrollTop > 5000,
      document.documentElement.scrollWidth,
    ]);
    expect(seen).toEqual(["late,1,O,3", true, 390]);
    await openFile(`${rows(3e4)}\nlater,1,O,3`);
    await eventually("#data-error").toMatch(/^line 30001, .*later,1,O,3$/);
  });
});
