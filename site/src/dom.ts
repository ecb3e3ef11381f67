// Small helpers for the page. Text always goes in as text, never as markup.

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function find<Kind extends Element>(selector: string, kind: new () => Kind, root: ParentNode = document): Kind {
  const element = root.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${selector}`);
  return element;
}

function withContent<Kind extends Element>(element: Kind, attributes: Attributes, children: Child[]): Kind {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export const html = (tag: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement =>
  withContent(document.createElement(tag), attributes, children);

export const svg = (tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement =>
  withContent(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Fills a menu, and picks `preferred` if it is there, or else the first choice. */
export function setChoices<Choice extends string | number>(
  menu: HTMLSelectElement,
  choices: Choice[],
  preferred: unknown,
): void {
  menu.replaceChildren(...choices.map((choice) => new Option(`${choice}`)));
  menu.selectedIndex = Math.max(0, choices.map(String).indexOf(`${preferred}`));
}

/** Shows a message, or hides the element if there is none. */
export function showMessage(element: HTMLElement, ...message: Child[]): void {
  element.replaceChildren(...message);
  element.hidden = message.length === 0;
}

/** Calls `show` now, and each time the page is shown. By then a browser has restored or reset its forms. */
export function onShown(show: () => void): void {
  show();
  addEventListener("pageshow", show);
}

export function onResize(element: Element, draw: () => void): void {
  let width = element.clientWidth;
  addEventListener("resize", () => {
    if (width === element.clientWidth) return;
    width = element.clientWidth;
    draw();
  });
}

/** A finger must go this far sideways before it is taken for a drag. */
const SLOP_PIXELS = 8;

/**
 * Calls `move` while a pointer is held down on the figure, with its position in the figure's coordinates.
 * A finger that swipes up or down scrolls the page instead, unless it starts on a `.grip`.
 */
export function onDrag(figure: SVGSVGElement, move: (x: number, y: number) => void): void {
  let press: PointerEvent | undefined;
  let isDragging = false;
  const report = ({ clientX, clientY }: PointerEvent): void => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(figure.getScreenCTM()?.inverse());
    move(x, y);
  };
  figure.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    press = event;
    isDragging = event.pointerType !== "touch" || (event.target as Element).matches(".grip");
    figure.setPointerCapture(event.pointerId);
    if (isDragging) report(event);
  });
  figure.addEventListener("pointermove", (event) => {
    if (!press || !figure.hasPointerCapture(event.pointerId)) return;
    isDragging ||= Math.abs(event.x - press.x) > Math.max(SLOP_PIXELS, Math.abs(event.y - press.y));
    if (isDragging) report(event);
  });
  // A tap moves it too. A scroll ends in pointercancel instead.
  figure.addEventListener("pointerup", (event) => figure.hasPointerCapture(event.pointerId) && report(event));
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  // Some browsers start reading only after the click returns.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
