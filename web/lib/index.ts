// The package's module. Importing it defines `<web-cgm>`.

import { WebCGMElement } from "./element.js";

export { WebCGMEvent, type WebCGMEventListener, type WebCGMEventType } from "./dom/event.js";
export { WebCGMException } from "./dom/exception.js";
export { WebCGMMatrix, WebCGMRect } from "./dom/geometry.js";
export { type GetWebCGMDocument, WebCGMMetafile } from "./dom/metafile.js";
export { WebCGMNodeList } from "./dom/node-list.js";
export { WebCGMAttr, WebCGMNode } from "./dom/node.js";
export { WebCGMPicture } from "./dom/picture.js";
export {
  type StructureAttribute,
  type StyleProperty,
  type TransformMode,
  WebCGMAppStructure,
} from "./dom/structure.js";
export { type Options, WebCGMElement, type WebCGMElementEventMap, configure } from "./element.js";
export type { Link } from "./view/links.js";

if (typeof customElements !== "undefined" && !customElements.get("web-cgm")) {
  customElements.define("web-cgm", WebCGMElement);
}
