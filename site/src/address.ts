// A page's settings, kept in its address so that a view outlasts a reload and can be shared.
import { keep, recall } from "./storage.js";

/** Browsers refuse a page that rewrites its address at every move of a slider. */
const PAUSE_MS = 200;
const PAGE = `settings of ${location.pathname.replace(/index\.html$/, "")}`;

// Links between pages have no settings, so such an address gets those that this tab last had here, which go with the user's
// data. An example has no data, so its plain address resets it.
let query = new URLSearchParams(location.search || (document.querySelector("#example") ? "" : recall<string>(PAGE)));
let section: string | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
const followers: ((query: URLSearchParams) => void)[] = [];

function rewrite(): void {
  clearTimeout(timer);
  const url = new URL(location.href);
  url.search = `${query}`;
  if (section) url.hash = section;
  section = undefined;
  if (url.href !== location.href) history.replaceState(null, "", url);
}

function showAll(): void {
  keep(PAGE, `${query}`);
  for (const show of followers) show(query);
}

/** Calls `show` now, and whenever Back or Forward may have parted the controls from the address. */
export function followAddress(show: (query: URLSearchParams) => void): void {
  followers.push(show);
  show(query);
}

/**
 * Sets some settings, and removes those that are undefined.
 *
 * @param inSection The id of the section at which the address should open.
 */
export function putInAddress(settings: Record<string, string | undefined>, inSection?: string): void {
  for (const [name, value] of Object.entries(settings)) {
    if (value === undefined) query.delete(name);
    else query.set(name, value);
  }
  section = inSection;
  keep(PAGE, `${query}`);
  clearTimeout(timer);
  timer = setTimeout(rewrite, PAUSE_MS);
}

// The address must be current before a link leaves it behind.
addEventListener("click", ({ target }) => (target as Element).closest("a") && rewrite(), { capture: true });
addEventListener("pageshow", showAll);
addEventListener("popstate", () => {
  clearTimeout(timer);
  section = undefined;
  const current = new URLSearchParams(location.search);
  if (`${current}` === `${query}`) return;
  query = current;
  showAll();
});
rewrite();
