// What "Your data" shows of a table: its first rows, its bins and its summary.
import { describe, expect, test } from "vitest";
import { downloaded, eventually, open, openFile, page, text } from "./harness.js";

const HOMES = `Prices in 2026
town,lon,lat,price
St Ives,-5.48,50.21,410
# moved
<b>Hayle</b>,-5.42,50.19,290
Lost,,,1
=Truro,-1.12,46.49,NA
`;

const gridRows = () =>
  page.$$eval("#data-grid tr", (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent).join("|")));
const ticked = () =>
  expect.poll(() => page.$$eval("#data-grid :checked", (all) => all.map((box) => box.parentNode.textContent)));
const tick = (name) => page.click(`#data-grid label:text-is("${name}")`);

describe("the grid", () => {
  test("shows a table that does not fit the lattice, and two clicks choose its coordinates", async () => {
    await open();
    await openFile(HOMES);
    await eventually("#data-error").toContain("E8");
    expect(await gridRows()).toEqual([
      "2|town|lon|lat|price",
      "1|skippedPrices in 2026",
      "3|St Ives|-5.48|50.21|410",
      "4|skipped# moved",
      "5|<b>Hayle</b>|-5.42|50.19|290",
      "6|Lost|||1",
      "7|=Truro|-1.12|46.49|NA",
    ]);
    expect(await text("#data-grid figcaption")).toContain("needs 8 columns");
    await page.selectOption("[name=cells]", "hexagons");
    await eventually("#data-grid figcaption").toContain("of x, and then of y");
    await tick("lat");
    await eventually("#data-ticks").toContain("has 1 coordinate");
    const before = await page.locator("#data-grid").boundingBox();
    await tick("lon");
    await eventually("#data-status").toBe("3 vectors decoded; 2 lines skipped.");
    expect(await page.locator("#data-grid").boundingBox(), "the boxes stay under the pointer").toEqual(before);
    expect([await page.inputValue("[name=columns]"), await page.evaluate("document.activeElement.value")]).toEqual([
      "lat,lon",
      "lon",
    ]);
    await tick("price");
    await eventually("#data-ticks").toContain("has 3 coordinates");
    await tick("price");
    await eventually("#data-status").toContain("3 vectors");
    expect([await page.inputValue("[name=columns]"), (await gridRows())[0]]).toEqual([
      "lat,lon",
      "2|town|lonis y|latis x|price",
    ]);
  });

  test("ticks the guess, and stays unticked when the last tick is taken off", async () => {
    await open("?hexagons=1");
    await openFile("name,x,y\nA,1,2\nB,3,4\n\nSource: us\n");
    await ticked().toEqual(["x", "y"]);
    await eventually("#data-reading").toContain("line 5: this row lacks a coordinate");
    await tick("x");
    await tick("y");
    await eventually("#data-ticks").toBe("No column is ticked.");
    await page.waitForTimeout(500);
    await ticked().toEqual([]);
    expect(await page.isDisabled("#data-download")).toBe(true);
  });

  test.each([
    ["blank, repeated and odd names", ',v,v,"a,b"\n1,20,30,40', [2, 3], "3,4"],
    ["names that are other columns' positions", "2,3,4,x\n1,20,30,40", [2, 3], "3-3,x"],
    ["JSON records", '{"a":1,"b":20,"c":30,"d":40}', [2, 3], "c,d"],
  ])("chooses the right columns among %s", async (_, table, columns, list) => {
    await open("?hexagons=0.001");
    await openFile(table);
    await page.selectOption("[name=header]", "true");
    await expect.poll(async () => (await gridRows()).length).toBe(2);
    await eventually("#data-error").toContain("hexagons take 2");
    for (const column of columns) await page.locator("#data-grid input").nth(column).check();
    await eventually("#data-results .found").toMatch(/^(30|29\.99)\S*, (40|39\.99)/);
    expect(await page.inputValue("[name=columns]")).toBe(list);
  });

  test("of a wide table under a long preamble is bounded, and an array has none", async () => {
    await open("?lattice=A99&coordinates=embedded");
    const row = Array.from({ length: 100 }, (_, i) => i + 0.5).join();
    await openFile(`${"# note\n".repeat(500)}${`${row}\n`.repeat(50)}`);
    // The page's own example has the same caption.
    await eventually("#data-status").toContain("50 vectors");
    expect(await text("#data-grid figcaption")).toContain("the first 64 of 100 columns");
    const rows = await gridRows();
    expect([rows.length, rows[12], await page.locator("#data-grid input:enabled").count()]).toEqual([
      19,
      "500|skipped# note",
      0,
    ]);
    await openFile(`[[${row}]]`);
    await eventually("#data-status").toBe("1 vector decoded.");
    expect(await page.isVisible("#data-grid")).toBe(false);
  });
});

describe("hexagons", () => {
  async function openHomes(query) {
    await open(query);
    await openFile(HOMES);
    await page.fill("[name=columns]", "lon,lat");
    await eventually("#data-status").toContain("3 vectors");
  }

  test("each row's bin is the download's, and the figure shades it by its count", async () => {
    await openHomes("?hexagons=1");
    await page.uncheck("[name=point]");
    await page.check("[name=bin]");
    expect((await downloaded("#data-download")).slice(1)).toEqual([
      "St Ives,-5.48,50.21,410,0",
      "<b>Hayle</b>,-5.42,50.19,290,0",
      "Lost,,,1,",
      "'=Truro,-1.12,46.49,NA,1",
    ]);
    expect(await page.locator("#data-results td:nth-child(3)").allTextContents()).toEqual(["0", "0", "1"]);
    expect(await text("#data-bins figcaption")).toMatch(/^2 bins.* has 2 rows/);
    const [full, lone] = await page.$eval("#data-bins svg", (figure) =>
      Array.from(figure.querySelectorAll(".bin-count"), (number) => {
        const place = new DOMPoint(number.x.baseVal[0].value, number.y.baseVal[0].value);
        const cell = [...figure.querySelectorAll("[fill-opacity]")].find((one) => one.isPointInFill(place));
        return { x: place.x, y: place.y, shade: Number(cell.getAttribute("fill-opacity")) };
      }),
    );
    // The full bin is to the north-west of the other.
    expect([full.x < lone.x, full.y < lone.y, full.shade > lone.shade]).toEqual([true, true, true]);
    expect(await page.locator(".bin-count").allTextContents()).toEqual(["2", "1"]);
    await page.uncheck("[name=guard]");
    expect((await downloaded("#data-download")).at(-1)).toBe("=Truro,-1.12,46.49,NA,1");
  });

  test("a summary is previewed and downloaded, with a radius for each axis", async () => {
    await openHomes("?hexagons=1");
    await page.check("[name=distance]");
    await page.fill("[name=radius-y]", "0,5");
    await page.selectOption("[name=answer]", "summary");
    await page.fill("[name=summary]", "count,mean:prize");
    await eventually("#data-error").toContain('"prize"');
    await page.fill("[name=summary]", "count,mean:price");
    await eventually("#data-summary").toMatch(/^bin,nearest_lon,nearest_lat,count,mean_price\n0,\S+,50.25,2,350\n/);
    expect(await downloaded("#data-download")).toEqual((await text("#data-summary")).split("\n"));
    await page.selectOption("[name=answer]", "append");
    expect((await downloaded("#data-download"))[0]).toBe("town,lon,lat,price,nearest_lon,nearest_lat");
    expect(new URL(page.url()).searchParams.get("hexagons")).toBe("1,0.5");
    for (const cells of ["lattice", "hexagons"]) await page.selectOption("[name=cells]", cells);
    expect(await page.inputValue("[name=radius-y]")).toBe("0.5");
    await page.fill("[name=radius]", "-1");
    await eventually("#data-settings-error").toBe('a radius must be a positive number, not "-1"');
  });

  test("a summary says how many bins it leaves unshown, and an amount's refusal has a cure", async () => {
    await open("?hexagons=1");
    await openFile(`x,y,price\n${Array.from({ length: 9 }, (_, i) => `${9 * i},0,$410`).join("\n")}`);
    await page.selectOption("[name=answer]", "summary");
    await eventually("#data-summary").toMatch(/\n5,.*\n… and 3 more bins, in the download$/);
    await page.fill("[name=summary]", "mean:price");
    await eventually("#data-error").toContain("format its column without the sign of its unit");
  });

  test("a hundred thousand bins are drawn inside the frame, with no more shapes than it can show", {
    tags: "slow",
  }, async () => {
    await open("?hexagons=0.001", { viewport: { width: 320, height: 700 } });
    await openFile(Array.from({ length: 1e5 }, (_, i) => `${5e5 + (i % 400)},${i >> 9}`).join("\n"));
    await eventually("#data-bins figcaption").toMatch(/^\d{2,3},\d{3} bins.*drawn larger/);
    const [shapes, fits] = await page.$eval("#data-bins svg", (figure) => {
      const { x, width } = figure.getBBox();
      return [figure.innerHTML.split("Z").length, x >= 0 && x + width <= figure.clientWidth + 1];
    });
    expect([shapes < 20_000, fits]).toEqual([true, true]);
  });
});
