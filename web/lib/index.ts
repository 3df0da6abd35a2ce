// The package's module. Importing it defines `<web-cgm>`.

import { WebCGMElement } from "./element.js";

export type { WebCGMAttributes } from "./attributes.js";
export * from "./dom/index.js";
export { WebCGMElement, type WebCGMElementEventMap } from "./element.js";
export type * from "./jsx.js";
export type { OpenOptions, Source } from "./loading/given.js";
export { type Options, configure } from "./options.js";
export { type PartsBinding, bindParts } from "./parts-binding.js";
export type { Strings } from "./strings.js";
export type { Point } from "./view/html.js";
export type { Link } from "./view/links.js";

if (typeof customElements !== "undefined" && !customElements.get("web-cgm")) {
  customElements.define("web-cgm", WebCGMElement);
}
