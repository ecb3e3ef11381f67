// `make pictures` photographs each example for the gallery, and the slice for the README.
import { launchChromium, serve } from "../js/test/browser.js";
import { EXAMPLES } from "./examples/list.js";

const WIDTH = 400;
/** This leaves 640 pixels for the figure. */
const VIEWPORT = { width: 682, height: 1000 };

const [host, browser] = await Promise.all([serve("site/dist"), launchChromium()]);
const settings = { viewport: VIEWPORT, reducedMotion: "reduce", colorScheme: "dark" } as const;
const page = await browser.newPage({ ...settings, deviceScaleFactor: WIDTH / 640 });
for (const name of Object.keys(EXAMPLES)) {
  await page.goto(`${host.url}examples/${name}/`);
  await page.waitForSelector("#example p:not(:empty):not(:has-text('Loading'))");
  const figure = page.locator("#example > :is(canvas, figure, svg)");
  await figure.evaluate((element) => {
    const look = {
      height: "400px",
      alignContent: "center",
      objectPosition: "center",
      paddingTop: element.tagName === "svg" ? "100px" : "",
      background: "#10131c",
    };
    Object.assign(element.style, look, { border: "0", borderRadius: "0" });
  });
  await figure.screenshot({ path: `site/examples/${name}/picture.jpg`, quality: 72 });
}
const large = await browser.newPage(settings);
await large.goto(`${host.url}examples/slice/`);
await large.locator("#example canvas").screenshot({ path: "docs/slice.png" });
await browser.close();
host.close();
