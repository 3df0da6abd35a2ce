import { type Numeric, text } from "./arguments.js";
import { WebCGMMatrix, WebCGMRect, coefficients } from "./geometry.js";
import { WebCGMNodeList } from "./node-list.js";
import { WebCGMNode } from "./node.js";

/** The style properties of 5.7.5. */
export type StyleProperty =
  | "background-color"
  | "edge-visibility"
  | "fill-color"
  | "fill-offset"
  | "hatch-index"
  | "intensity"
  | "interior-style"
  | "pattern-index"
  | "raster-intensity"
  | "stroke-color"
  | "stroke-offset"
  | "stroke-type"
  | "stroke-weight"
  | "text-color"
  | "text-font"
  | "text-size";

/** The structure attributes of 5.7.6. */
export type StructureAttribute =
  | "content"
  | "interactivity"
  | "layerdesc"
  | "layername"
  | "linkuri"
  | "name"
  | "region"
  | "screentip"
  | "viewcontext"
  | "visibility";

/** Whether a transform takes the place of the structure's own or follows it. */
export type TransformMode = "replace" | "combine";

/** A layer, object, paragraph or group of the picture (5.7.6). */
export class WebCGMAppStructure extends WebCGMNode {
  get apsId(): string {
    return this.owner.read((session) => session.structureId(this.handle));
  }

  get nameCount(): number {
    return this.owner.read((session) => session.nameCount(this.handle));
  }

  get linkuriCount(): number {
    return this.owner.read((session) => session.linkCount(this.handle));
  }

  /** Empty if it is not set. Several values come as a delimited string (5.5.2.3). */
  getAppStructureAttr(name: StructureAttribute): string {
    return this.owner.read((session) => session.attribute(this.handle, text(name)));
  }

  /** @throws WebCGMException `NO_MODIFICATION_ALLOWED_ERR` for `name` and `layername`. */
  setAppStructureAttr(name: StructureAttribute, value: string): void {
    this.owner.write((session) => session.setAttribute(this.handle, text(name), text(value)));
  }

  /** @throws WebCGMException `NO_MODIFICATION_ALLOWED_ERR` for `name` and `layername`. */
  removeAppStructureAttr(name: StructureAttribute): void {
    this.owner.write((session) => session.removeAttribute(this.handle, text(name)));
  }

  /** A name or a value that is not valid changes nothing. */
  setStyleProperty(style: StyleProperty, value: Numeric): void {
    this.owner.restyle((session) => session.setStyle(this.handle, text(style), text(value)));
  }

  /** Empty unless the property was set on this very structure. */
  getStyleProperty(style: StyleProperty): string {
    return this.owner.read((session) => session.style(this.handle, text(style)));
  }

  /** A new list of this structure alone; null for a `grnode`. */
  toNodeList(): WebCGMNodeList<WebCGMAppStructure> | null {
    return this.nodeName === "grnode" ? null : new WebCGMNodeList<WebCGMAppStructure>([this]);
  }

  /** The bounds of its primitives, transformed; null if it has none. */
  getObjectExtent(): WebCGMRect | null {
    const extent = this.owner.read((session) => session.extent(this.handle));
    return extent ? new WebCGMRect(extent) : null;
  }

  translate(dx: Numeric, dy: Numeric, replace: TransformMode): void {
    this.setTransform(new WebCGMMatrix().translate(dx, dy), replace);
  }

  /** Turns counter-clockwise about (`cx`, `cy`), by `angle` in degrees. */
  rotate(angle: Numeric, cx: Numeric, cy: Numeric, replace: TransformMode): void {
    this.setTransform(new WebCGMMatrix().rotate(angle, cx, cy), replace);
  }

  scale(sx: Numeric, sy: Numeric, cx: Numeric, cy: Numeric, replace: TransformMode): void {
    this.setTransform(new WebCGMMatrix().scale(sx, sy, cx, cy), replace);
  }

  setTransform(matrix: WebCGMMatrix, replace: TransformMode): void {
    const values = coefficients(matrix);
    this.owner.restyle((session) => session.setTransform(this.handle, values, text(replace)));
  }

  /** Its own transform, or the product of its own and its ancestors'. */
  getTransform(type: "local" | "ctm"): WebCGMMatrix {
    const current = text(type) === "ctm";
    return new WebCGMMatrix(this.owner.read((session) => session.transform(this.handle, current)));
  }
}
