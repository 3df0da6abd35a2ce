// When a viewer loads: at once, when it comes near, or as the page is printed. The last call wins.

import { type Address, companionOf, join, resolve, withoutFragment } from "../address.js";
import { type Delivery, type Order, deliver, discard } from "../loading/delivery.js";
import type { Given } from "../loading/given.js";
import { run, runSync } from "../loading/pace.js";
import type { Settings } from "../settings.js";
import type { Nearness } from "./nearness.js";

/** The viewer, as its loader sees it. */
export interface Recipient {
  /** The address of the open metafile. */
  file(): URL | undefined;
  settings(): Settings;
  language(): string;
  isLazy(): boolean;
  /** The load that was under way has been given up. Another follows if it `isBusy`. */
  restarted(isBusy: boolean): void;
  show(delivery: Delivery): void;
  fail(iri: string, error: unknown): void;
}

export class Loader {
  readonly #recipient: Recipient;
  readonly #nearness: Nearness;
  #loading = new AbortController();
  /**
   * What is being loaded, or waits for the viewer to come near. The settings may change meanwhile.
   */
  #order: (() => Order) | undefined;
  #isHurried = false;

  constructor(recipient: Recipient, nearness: Nearness) {
    this.#recipient = recipient;
    this.#nearness = nearness;
  }

  /**
   * Never rejects: a failure goes to the recipient. What is `given` is used if `iri` is its address,
   * is only a fragment, or is empty.
   */
  async load(iri: string, given?: Given | Promise<Given>): Promise<void> {
    const signal = this.restart(true);
    const aborted = new Promise<undefined>(
      (resolve) => (signal.onabort = () => resolve(undefined)),
    );
    let name = iri;
    try {
      // Elements start as soon as their class is defined: let the importing module configure them.
      const own = await Promise.race([given, aborted]);
      signal.throwIfAborted();
      if (own && !withoutFragment(iri)) name = iri ? withoutFragment(own.iri) + iri : own.iri;
      const orderNow = (this.#order = () => this.#orderFor(name, own));
      if (this.#recipient.isLazy() && !this.#isHurried) await this.#nearness.reached();
      signal.throwIfAborted();
      this.#hand(await run((pace) => deliver(pace, orderNow()), signal), signal);
    } catch (error) {
      if (!signal.aborted) this.#recipient.fail(name, error);
    }
  }

  loadSync(iri: string): void {
    const signal = this.restart();
    try {
      const order = this.#orderFor(iri);
      this.#order = () => order;
      this.#hand(
        runSync((pace) => deliver(pace, order)),
        signal,
      );
    } catch (error) {
      if (!signal.aborted) this.#recipient.fail(iri, error);
    }
  }

  /**
   * Firefox runs the page's `onload` during a synchronous request, so a script may come too early.
   */
  finishLoadSync(): void {
    if (this.#order) this.loadSync(join(this.#order().address));
  }

  /** Follows a fragment of the open metafile at once. Returns false if `iri` needs a download. */
  navigate(iri: string): boolean {
    if (!this.#recipient.file() || !URL.canParse(iri, document.baseURI)) return false;
    const address = this.#resolve(iri);
    if (!this.#isOpen(address) || companionOf(address)) return false;
    this.#hand({ address, content: undefined, companion: undefined }, this.restart());
    return true;
  }

  /** Makes a lazy load start now. */
  hurry(): void {
    this.#isHurried = true;
    this.#nearness.hurry();
  }

  /** Ends a load before it returns, unless only the page's `fetch` can get the files. */
  finishForPrint(): void {
    this.hurry();
    try {
      const order = this.#order?.();
      if (!order || order.settings.fetch) return;
      const delivery = runSync((pace) => deliver(pace, order));
      this.#hand(delivery, this.restart());
    } catch {
      // The load that goes on reports why.
    }
  }

  /** Gives up the load that is under way. */
  restart(isBusy = false): AbortSignal {
    this.#loading.abort();
    this.#nearness.hurry();
    this.#loading = new AbortController();
    this.#order = undefined;
    this.#isHurried = false;
    this.#recipient.restarted(isBusy);
    return this.#loading.signal;
  }

  #hand(delivery: Delivery, signal: AbortSignal): void {
    if (signal.aborted) {
      if (delivery.content) discard(delivery.content);
      return;
    }
    this.#order = undefined;
    this.#recipient.show(delivery);
  }

  #orderFor(iri: string, given?: Given): Order {
    const address = this.#resolve(iri);
    const isGiven = given && resolve(given.iri, document.baseURI).file.href === address.file.href;
    return {
      address,
      settings: this.#recipient.settings(),
      isOpen: this.#isOpen(address),
      given: isGiven ? given : undefined,
      language: this.#recipient.language(),
    };
  }

  #resolve(iri: string): Address {
    const file = this.#recipient.file();
    return file && iri.startsWith("#")
      ? { file, fragment: iri.slice(1) }
      : resolve(iri, document.baseURI);
  }

  #isOpen({ file }: Address): boolean {
    return file.href === this.#recipient.file()?.href;
  }
}
