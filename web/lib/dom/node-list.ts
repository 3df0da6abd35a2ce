import { WebCGMException } from "./exception.js";
import type { WebCGMNode } from "./node.js";

/**
 * Counts the calls of `appendItem`. A list finds out from it which nodes it has lost, so that no
 * node has to keep its lists alive.
 */
let appends = 0;
/** The count at which each node was last appended to a list. */
const appendedAt = new WeakMap<WebCGMNode, number>();

/**
 * An ordered collection of nodes (5.7.7).
 *
 * A node's children and attributes are live and read-only. The result of a search is the script's
 * own, to append to and remove from.
 */
export class WebCGMNodeList<Item extends WebCGMNode = WebCGMNode> implements Iterable<Item> {
  #source: Item[] | (() => readonly Item[]);
  /** The count of appends that the list has taken account of. */
  #upTo = appends;

  /** @internal */
  constructor(source: Item[] | (() => readonly Item[])) {
    this.#source = source;
  }

  get count(): number {
    return this.#items.length;
  }

  /** The node at `index`, or null beyond the end. */
  item(index: number): Item | null {
    return this.#items[index] ?? null;
  }

  /** @throws WebCGMException `NO_MODIFICATION_ALLOWED_ERR`, or `INDEX_SIZE_ERR`. */
  removeItem(index: number): Item {
    const items = this.#own;
    const item = items[index];
    if (!item) throw new WebCGMException(WebCGMException.INDEX_SIZE_ERR, `no item ${index}`);
    items.splice(index, 1);
    return item;
  }

  /**
   * Puts `newItem` at the end. It first leaves every list that it is in, but for the read-only ones.
   * @throws WebCGMException `NO_MODIFICATION_ALLOWED_ERR`.
   */
  appendItem(newItem: Item): Item {
    const items = this.#own;
    if (items.includes(newItem)) items.splice(items.indexOf(newItem), 1);
    appendedAt.set(newItem, ++appends);
    this.#upTo = appends;
    items.push(newItem);
    return newItem;
  }

  /** Goes through the nodes that the list has now, even if the loop appends them to another. */
  [Symbol.iterator](): Iterator<Item> {
    return [...this.#items].values();
  }

  get #items(): readonly Item[] {
    return Array.isArray(this.#source) ? this.#own : this.#source();
  }

  get #own(): Item[] {
    if (!Array.isArray(this.#source)) {
      const code = WebCGMException.NO_MODIFICATION_ALLOWED_ERR;
      throw new WebCGMException(code, "the list is read-only");
    }
    if (this.#upTo !== appends) {
      this.#source = this.#source.filter((item) => (appendedAt.get(item) ?? 0) <= this.#upTo);
      this.#upTo = appends;
    }
    return this.#source;
  }
}
