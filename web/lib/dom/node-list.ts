import { WebCGMException } from "./exception.js";
import type { WebCGMNode } from "./node.js";

/**
 * An ordered collection of nodes (5.7.7).
 *
 * A node's children and attributes are live and read-only. The result of a search is the script's
 * own, to append to and remove from.
 */
export class WebCGMNodeList<Item extends WebCGMNode = WebCGMNode> implements Iterable<Item> {
  readonly #source: Item[] | (() => readonly Item[]);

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
   * Puts `newItem` at the end, moving it if it is already in the list.
   * @throws WebCGMException `NO_MODIFICATION_ALLOWED_ERR`.
   */
  appendItem(newItem: Item): Item {
    const items = this.#own;
    if (items.includes(newItem)) items.splice(items.indexOf(newItem), 1);
    items.push(newItem);
    return newItem;
  }

  [Symbol.iterator](): Iterator<Item> {
    return this.#items.values();
  }

  get #items(): readonly Item[] {
    return Array.isArray(this.#source) ? this.#source : this.#source();
  }

  get #own(): Item[] {
    if (Array.isArray(this.#source)) return this.#source;
    throw new WebCGMException(WebCGMException.NO_MODIFICATION_ALLOWED_ERR, "the list is read-only");
  }
}
