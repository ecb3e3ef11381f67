// The front page's settings in its address.
import { expect, test } from "vitest";
import { eventually, leaveAndReturn, newPage, open, page, testEachWayBack, text } from "./harness.js";

const inAddress = (name) => expect.poll(() => new URL(page.url()).searchParams.get(name));

const viewOf = (tab) =>
  Promise.all([
    ...["#drag", "#how-table", "#how-verdict", "#how-skipped"].map((selector) => tab.textContent(selector)),
    ...["#drag-view", "#how-m", "[name=scale]", "#bench-seconds"].map((selector) => tab.inputValue(selector)),
  ]);

async function changeEverything() {
  await open();
  await page.selectOption("#drag-view", "7");
  await page.click("#plane-a2 svg", { position: { x: 201, y: 163 } });
  await page.selectOption("#how-n", "11");
  await page.selectOption("#how-m", "4");
  await page.click("#how-crowded");
  await page.press("#how-lambda", "PageUp");
  await page.check("#how-skip");
  await page.fill("[name=scale]", "2");
  await page.selectOption("#bench-seconds", "60");
  return viewOf(page);
}

testEachWayBack("every figure is as it was left", async (way) => {
  const before = await changeEverything();
  await leaveAndReturn(way);
  expect(await viewOf(page)).toEqual(before);
});

test("the address shows the same view in another tab", async () => {
  const before = await changeEverything();
  await inAddress("seconds").toBe("60");
  const tab = await newPage();
  await tab.goto(page.url());
  expect(await viewOf(tab)).toEqual(before);
  await tab.close();
});

test("a mistyped address shows the figures all the same", async () => {
  await open("?show=9&at=x_1e999&how-n=0&how-m=7&seed=1e999&lambda=7&seconds=-1&hexagons=0");
  await eventually("#data-status").toBe("4 vectors decoded.");
  expect((await viewOf(page)).join()).not.toMatch(/NaN|undefined/);
  expect([await page.inputValue("#bench-seconds"), await text("#data-settings-error")]).toEqual([
    "20",
    expect.stringContaining("were not used: hexagons"),
  ]);
});

test("the docs' link to Your data brings back the lattice with the data", async () => {
  await open();
  await page.fill("[name=lattice]", "BCC");
  await page.fill("[name=scale]", "2.86");
  await page.fill("#data-text", "1.5,1.3,1.4");
  await page.click("header a[href*='docs/']");
  await page.click("header a:text('Your data')");
  await eventually("#data-results .found").toBe("1.43, 1.43, 1.43");
  await inAddress("scale").toBe("2.86");
});

test("Back and Forward within the page keep the form and the address together", async () => {
  await open();
  await page.fill("[name=scale]", "2");
  await page.click("header a[href='#get']");
  await page.fill("[name=scale]", "3");
  await inAddress("scale").toBe("3");
  for (const [go, scale] of [
    [() => page.goBack(), "2"],
    [() => page.goForward(), "3"],
  ]) {
    await go();
    await expect.poll(() => page.inputValue("[name=scale]")).toBe(scale);
    await inAddress("scale").toBe(scale);
  }
});
