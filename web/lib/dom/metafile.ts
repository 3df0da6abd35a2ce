import { text } from "./arguments.js";
import type { Listeners, WebCGMEventListener, WebCGMEventType } from "./event.js";
import type { Figure } from "./figure.js";
import type { WebCGMPicture } from "./picture.js";

/** What an element that shows a metafile offers (5.7.2). */
export interface GetWebCGMDocument {
  /** The same object on every call, whether or not a metafile is open. */
  getWebCGMDocument(): WebCGMMetafile;
  getAppName(): string;
  getAppVersion(): string;
}

/** @internal The viewer, as the DOM sees it. */
export interface Presenter {
  readonly figure: Figure | undefined;
  readonly listeners: Listeners;
  readonly src: string;
  setSource(iri: string): void;
  setRedraw(enabled: boolean): void;
}

/** The entry to the DOM (5.7.3). With no metafile open, its properties are empty, zero or null. */
export class WebCGMMetafile {
  readonly #presenter: Presenter;

  /** @internal */
  constructor(presenter: Presenter) {
    this.#presenter = presenter;
  }

  get metafileDescription(): string {
    return this.#presenter.figure?.read((session) => session.metafileDescription()) ?? "";
  }

  get metafileID(): string {
    return this.#presenter.figure?.read((session) => session.metafileId()) ?? "";
  }

  get metafileVersion(): number {
    return this.#presenter.figure?.read((session) => session.metafileVersion()) ?? 0;
  }

  /** The first picture of the file, even if a fragment has chosen another to be shown. */
  get firstPicture(): WebCGMPicture | null {
    return this.#presenter.figure?.firstPicture ?? null;
  }

  /** The IRI of the metafile. Setting it to the open file follows the fragment without a reload. */
  get src(): string {
    return this.#presenter.src;
  }

  set src(iri: string) {
    this.#presenter.setSource(text(iri));
  }

  addEventListener(type: WebCGMEventType, listener: WebCGMEventListener): void {
    this.#presenter.listeners.of(type).add(listener);
  }

  removeEventListener(type: WebCGMEventType, listener: WebCGMEventListener): void {
    this.#presenter.listeners.of(type).delete(listener);
  }

  /** After `disableAll`, changes are not shown until `enableAll`. */
  setRedraw(value: "enableAll" | "disableAll"): void {
    const mode = text(value);
    if (mode === "enableAll" || mode === "disableAll") {
      this.#presenter.setRedraw(mode === "enableAll");
    }
  }
}
