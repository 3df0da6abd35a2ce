import type { Session } from "../engine/engine.js";
import { type Numeric, text } from "./arguments.js";
import { WebCGMRect, corners } from "./geometry.js";
import type { WebCGMNodeList } from "./node-list.js";
import { WebCGMNode } from "./node.js";
import type { StyleProperty, WebCGMAppStructure } from "./structure.js";

/** The root of the tree (5.7.5). */
export class WebCGMPicture extends WebCGMNode {
  /** In millimetres. */
  get width(): number {
    return this.owner.read((session) => session.pictureSize(this.handle))[0] ?? 0;
  }

  /** In millimetres. */
  get height(): number {
    return this.owner.read((session) => session.pictureSize(this.handle))[1] ?? 0;
  }

  get pictid(): string {
    return this.owner.read((session) => session.pictureId(this.handle));
  }

  /**
   * Reads an XCF, relative to the metafile, and applies it before returning.
   * @throws WebCGMException `FILE_NOT_FOUND_ERR` or `FILE_INVALID_ERR`.
   */
  applyCompanionFile(fileURI: string): boolean {
    const xcf = this.owner.fetchSync(text(fileURI));
    this.owner.write(this.#here((session) => session.applyCompanion(xcf)));
    return true;
  }

  getAppStructureById(apsId: string): WebCGMAppStructure | null {
    const node = this.find((session) => session.structureById(this.handle, text(apsId)));
    return node as WebCGMAppStructure | null;
  }

  /** `getAppStructureById`, as an example in 5.7.1.1 and pages that follow it spell the name. */
  getAppStructureByID(apsId: string): WebCGMAppStructure | null {
    return this.getAppStructureById(apsId);
  }

  /** In document order; null if there are none. */
  getAppStructuresByName(apsName: string): WebCGMNodeList<WebCGMAppStructure> | null {
    const list = this.search((session) => session.structuresByName(this.handle, text(apsName)));
    return list as WebCGMNodeList<WebCGMAppStructure> | null;
  }

  /** Highlights `nodes`, instead of or as well as what is highlighted. Other types do nothing. */
  highlight(nodes: Iterable<WebCGMNode> | null, type: "new" | "add"): void {
    const own = [...(nodes ?? [])].filter((node) => node.owner === this.owner);
    const handles = Float64Array.from(own, (node) => node.handle);
    this.owner.restyle(this.#here((session) => session.highlight(handles, text(type))));
  }

  clearHighlight(): void {
    this.owner.restyle(this.#here((session) => session.clearHighlight()));
  }

  setPictureVisibility(visibility: "on" | "off"): void {
    this.owner.write(this.#here((session) => session.setPictureVisibility(text(visibility))));
  }

  /** A name or a value that is not valid changes nothing. */
  setStyleProperty(style: StyleProperty, value: Numeric): void {
    this.owner.restyle((session) => session.setStyle(this.handle, text(style), text(value)));
  }

  /** Empty unless the property was set on the picture. */
  getStyleProperty(style: StyleProperty): string {
    return this.owner.read((session) => session.style(this.handle, text(style)));
  }

  /** Discards companion information, and keeps the zoom and pan. */
  reloadPicture(): void {
    this.owner.write(this.#here((session) => session.reload()));
  }

  /** Fits `viewRect` into the viewer. Returns false, and changes nothing, if it is not valid. */
  setView(viewRect: WebCGMRect | null): boolean {
    return (
      !!viewRect && this.owner.restyle(this.#here((session) => session.setView(corners(viewRect))))
    );
  }

  /** A rectangle of zeros. */
  createWebCGMRect(): WebCGMRect {
    return new WebCGMRect();
  }

  /** Makes a change to the current picture act on this one, which need not be the one on show. */
  #here<T>(change: (session: Session) => T): (session: Session) => T {
    return (session) => {
      const shown = session.picture();
      session.selectPicture(this.handle);
      try {
        return change(session);
      } finally {
        session.selectPicture(shown);
      }
    };
  }
}
