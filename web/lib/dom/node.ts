import type { Session } from "../engine/engine.js";
import { text } from "./arguments.js";
import { WebCGMNodeList } from "./node-list.js";
import type { Owner } from "./owner.js";
import type { WebCGMPicture } from "./picture.js";

/** A node of a picture's tree (5.7.4). A node is always the same object, so `==` compares them. */
export class WebCGMNode {
  static readonly PICTURE_NODE = 1;
  static readonly APP_STRUCTURE_NODE = 2;
  static readonly XML_METADATA_NODE = 3;
  static readonly TEXT_NODE = 4;
  static readonly ATTR_NODE = 5;

  /** @internal */
  readonly owner: Owner;
  /** @internal */
  readonly handle: number;

  /** @internal */
  constructor(owner: Owner, handle: number) {
    this.owner = owner;
    this.handle = handle;
  }

  /** A structure's type, `#picture`, `#text`, or the qualified name of an element or attribute. */
  get nodeName(): string {
    return this.owner.read((session) => session.nodeName(this.handle));
  }

  /** The content of a text node; otherwise empty. */
  get nodeValue(): string {
    return this.owner.read((session) => session.nodeValue(this.handle));
  }

  /** One of the class's constants. */
  get nodeType(): number {
    return this.owner.read((session) => session.nodeType(this.handle));
  }

  get parentNode(): WebCGMNode | null {
    return this.find((session) => session.parentNode(this.handle));
  }

  /** Null if there are none. */
  get childNodes(): WebCGMNodeList | null {
    return this.#live((session) => session.childNodes(this.handle));
  }

  get firstChild(): WebCGMNode | null {
    return this.find((session) => session.firstChild(this.handle));
  }

  get lastChild(): WebCGMNode | null {
    return this.find((session) => session.lastChild(this.handle));
  }

  get previousSibling(): WebCGMNode | null {
    return this.find((session) => session.previousSibling(this.handle));
  }

  get nextSibling(): WebCGMNode | null {
    return this.find((session) => session.nextSibling(this.handle));
  }

  /** Null if there are none. */
  get attributes(): WebCGMNodeList<WebCGMAttr> | null {
    const list = this.#live((session) => session.attributes(this.handle));
    return list as WebCGMNodeList<WebCGMAttr> | null;
  }

  /** Null for the picture itself. */
  get ownerPicture(): WebCGMPicture | null {
    return this.find((session) => session.ownerPicture(this.handle)) as WebCGMPicture | null;
  }

  get namespaceURI(): string {
    return this.owner.read((session) => session.namespaceUri(this.handle));
  }

  get prefix(): string {
    return this.owner.read((session) => session.prefix(this.handle));
  }

  get localName(): string {
    return this.owner.read((session) => session.localName(this.handle));
  }

  hasChildNodes(): boolean {
    return this.firstChild !== null;
  }

  hasAttributes(): boolean {
    return this.attributes !== null;
  }

  /** Empty if the node has no such attribute. */
  getAttributeNS(namespaceURI: string | null, localName: string): string {
    return this.owner.read((session) =>
      session.attributeNs(this.handle, text(namespaceURI), text(localName)),
    );
  }

  /** @throws WebCGMException `INVALID_CHARACTER_ERR` if `qualifiedName` is not an XML name. */
  setAttributeNS(namespaceURI: string | null, qualifiedName: string, value: string): void {
    this.owner.write((session) =>
      session.setAttributeNs(this.handle, text(namespaceURI), text(qualifiedName), text(value)),
    );
  }

  /** The companion file's elements below this node, in document order; null if there are none. */
  getElementsByTagNameNS(namespaceURI: string | null, localName: string): WebCGMNodeList | null {
    return this.search((session) =>
      session.elementsByTagNameNs(this.handle, text(namespaceURI), text(localName)),
    );
  }

  /** @internal */
  protected find(query: (session: Session) => number | undefined): WebCGMNode | null {
    return this.owner.node(this.owner.read(query));
  }

  /** @internal */
  protected search(query: (session: Session) => Float64Array): WebCGMNodeList | null {
    const nodes = this.#findAll(query);
    return nodes.length > 0 ? new WebCGMNodeList(nodes) : null;
  }

  #findAll(query: (session: Session) => Float64Array): WebCGMNode[] {
    return [...this.owner.read(query)].flatMap((handle) => this.owner.node(handle) ?? []);
  }

  #live(query: (session: Session) => Float64Array): WebCGMNodeList | null {
    let revision = this.owner.revision;
    let nodes = this.#findAll(query);
    if (nodes.length === 0) return null;
    return new WebCGMNodeList(() => {
      if (revision !== this.owner.revision) nodes = this.#findAll(query);
      revision = this.owner.revision;
      return nodes;
    });
  }
}

/** An attribute of a picture, a structure or a companion file's element (5.7.8). */
export class WebCGMAttr extends WebCGMNode {
  get name(): string {
    return this.nodeName;
  }

  /** Setting a read-only attribute throws `NO_MODIFICATION_ALLOWED_ERR`. */
  get value(): string {
    return this.owner.read((session) => session.attrValue(this.handle));
  }

  set value(value: string) {
    this.owner.write((session) => session.setAttrValue(this.handle, text(value)));
  }

  get ownerNode(): WebCGMNode | null {
    return this.find((session) => session.ownerNode(this.handle));
  }
}
