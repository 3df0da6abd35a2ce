import type { Session } from "../engine/engine.js";
import type { Bytes } from "../read.js";
import type { WebCGMNode } from "./node.js";

/** @internal What a node needs of the document that it belongs to. */
export interface Owner {
  /** Counts the changes to the nodes and their attributes. */
  readonly revision: number;
  /** Asks the module something. */
  read<T>(query: (session: Session) => T): T;
  /** Changes the document, which is then drawn again. */
  write<T>(change: (session: Session) => T): T;
  /** The same, for a change that leaves the nodes and their attributes as they are. */
  restyle<T>(change: (session: Session) => T): T;
  /** The one object that stands for the node `id`. */
  node(id: number | undefined): WebCGMNode | null;
  /** Reads a file, relative to the metafile, before it returns. */
  fetchSync(iri: string): Bytes;
}
