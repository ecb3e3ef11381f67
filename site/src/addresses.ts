// "Get it" shows addresses on this site, whose host and path are known only when the page is open.

export function startAddresses(): void {
  for (const link of document.querySelectorAll<HTMLAnchorElement>("#get pre a")) link.textContent = link.href;
}
