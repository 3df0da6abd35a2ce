// What the DOM exports, in the browser and in Node.js alike.

export { WebCGMEvent, type WebCGMEventListener, type WebCGMEventType } from "./event.js";
export { WebCGMException } from "./exception.js";
export { WebCGMMatrix, WebCGMRect } from "./geometry.js";
export type { Part } from "./items.js";
export type { ImageOptions } from "./look.js";
export { type GetWebCGMDocument, WebCGMMetafile } from "./metafile.js";
export { WebCGMNodeList } from "./node-list.js";
export { WebCGMAttr, WebCGMNode } from "./node.js";
export { WebCGMPicture } from "./picture.js";
export {
  type StructureAttribute,
  type StyleProperty,
  type TransformMode,
  WebCGMAppStructure,
} from "./structure.js";
export type { Label, TextMatch } from "./text.js";
