// Frames and links that lead straight to a metafile, which a browser would only download.

import { hasMetafileName, inViewerPage, isMetafileType } from "../address.js";
import { viewerNamed } from "../view/viewer.js";

function metafileAt(element: Element, attribute: string): URL | undefined {
  const iri = element.getAttribute(attribute);
  if (!iri || !URL.canParse(iri, element.baseURI)) return undefined;
  const url = new URL(iri, element.baseURI);
  return hasMetafileName(url) || isMetafileType(element.getAttribute("type")) ? url : undefined;
}

/** Sends a `<frame>` or an `<iframe>` to the viewer page instead. */
export function redirectFrame(frame: Element, viewerPage: URL): void {
  const url = metafileAt(frame, "src");
  if (url) frame.setAttribute("src", inViewerPage(url, viewerPage).href);
}

/**
 * The same for a link that is being clicked. The browser still applies its target and modifiers.
 */
export function redirectLink(event: MouseEvent, viewerPage: URL): void {
  const link = event
    .composedPath()
    .find((node) => node instanceof HTMLAnchorElement || node instanceof HTMLAreaElement);
  const url = link && metafileAt(link, "href");
  if (!url || event.defaultPrevented || link.hasAttribute("download")) return;
  const viewer = viewerNamed(link.target);
  if (viewer) {
    event.preventDefault();
    viewer.setSource(url.href);
    return;
  }
  const written = link.getAttribute("href") ?? "";
  link.href = inViewerPage(url, viewerPage).href;
  setTimeout(() => link.setAttribute("href", written));
}
