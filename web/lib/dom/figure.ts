import type { Session } from "../engine/engine.js";
import type { Bytes } from "../read.js";
import { WebCGMException, raising } from "./exception.js";
import { WebCGMAttr, WebCGMNode } from "./node.js";
import type { Owner } from "./owner.js";
import { WebCGMPicture } from "./picture.js";
import { WebCGMAppStructure } from "./structure.js";

const CLASSES: Partial<Record<number, typeof WebCGMNode>> = {
  [WebCGMNode.PICTURE_NODE]: WebCGMPicture,
  [WebCGMNode.APP_STRUCTURE_NODE]: WebCGMAppStructure,
  [WebCGMNode.ATTR_NODE]: WebCGMAttr,
};

/** @internal One open metafile: its state in the module, and the objects for its nodes. */
export class Figure implements Owner {
  readonly fetchSync: (iri: string) => Bytes;
  revision = 0;
  #session: Session | undefined;
  readonly #nodes = new Map<number, WebCGMNode>();
  readonly #changed: () => void;

  constructor(session: Session, fetchSync: (iri: string) => Bytes, changed: () => void) {
    this.fetchSync = fetchSync;
    this.#session = session;
    this.#changed = changed;
  }

  /** The picture on show. */
  get picture(): WebCGMPicture {
    return this.node(this.read((session) => session.picture())) as WebCGMPicture;
  }

  get firstPicture(): WebCGMPicture | null {
    return this.node(this.read((session) => session.firstPicture())) as WebCGMPicture | null;
  }

  get isOpen(): boolean {
    return this.#session !== undefined;
  }

  read<T>(query: (session: Session) => T): T {
    const session = this.#session;
    if (session) return raising(() => query(session));
    throw new WebCGMException(WebCGMException.INVALID_ACCESS_ERR, "the metafile is closed");
  }

  write<T>(change: (session: Session) => T): T {
    this.revision++;
    return this.restyle(change);
  }

  restyle<T>(change: (session: Session) => T): T {
    const result = this.read(change);
    this.#changed();
    return result;
  }

  node(handle: number | undefined): WebCGMNode | null {
    if (handle === undefined) return null;
    let node = this.#nodes.get(handle);
    if (!node) {
      const Class = CLASSES[this.read((session) => session.nodeType(handle))] ?? WebCGMNode;
      node = new Class(this, handle);
      this.#nodes.set(handle, node);
    }
    return node;
  }

  structure(handle: number): WebCGMAppStructure {
    return this.node(handle) as WebCGMAppStructure;
  }

  applyCompanion(xcf: Bytes): void {
    this.write((session) => session.applyCompanion(xcf));
  }

  /** Frees the metafile. Nodes that a script still holds throw from now on. */
  close(): void {
    this.#session?.free();
    this.#session = undefined;
    this.#nodes.clear();
  }
}
