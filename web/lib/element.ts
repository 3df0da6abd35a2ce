// `<web-cgm>`.

import { resolve } from "./address.js";
import { WebCGMException, messageOf } from "./dom/exception.js";
import type { GetWebCGMDocument, WebCGMMetafile } from "./dom/metafile.js";
import type { WebCGMPicture } from "./dom/picture.js";
import { APP } from "./identity.js";
import { read } from "./read.js";
import { type Settings, urlList } from "./settings.js";
import type { Link } from "./view/links.js";
import { Viewer } from "./view/viewer.js";

/** Settings for every `<web-cgm>` of the page. Relative URLs are relative to the page. */
export interface Options {
  /** Where `webcgm.wasm` is, if not beside the package's script. */
  wasm?: string | URL;
  /** Where `viewer.html` is, if not beside the package's script. */
  viewerPage?: string | URL;
  /** An ACI file, for elements that have no `aci` attribute. */
  aci?: string | URL;
  /** Fallback fonts, after those of an element's `fonts` attribute. */
  fonts?: readonly (string | URL)[];
  /** Changes to the limits, such as `memory-bytes=2G`. An element's `limits` attribute comes after. */
  limits?: string;
}

/** The events of `<web-cgm>`. Those of the standard are on `getWebCGMDocument()`. */
export interface WebCGMElementEventMap extends HTMLElementEventMap {
  /** A metafile has been opened. */
  load: Event;
  /** A metafile could not be shown; `error` is a `WebCGMException`. */
  error: ErrorEvent;
  /** A link is about to be followed, unless the event is cancelled. */
  link: CustomEvent<Link>;
}

const options: Options = {};

/** Applies to the metafiles that are opened from now on. */
export function configure(changes: Options): void {
  Object.assign(options, changes);
}

/** Not a literal in `new URL`, which bundlers would take for an asset to process. */
const VIEWER_PAGE = "viewer.html";
const PARAMETERS = ["fixed", "background", "mapping", "halign", "valign", "alt"];

// Server-side rendering imports the module where there is no DOM.
const Base = (globalThis as Partial<typeof globalThis>).HTMLElement ?? (Object as never);

/** Shows the metafile that its `src` attribute names. */
export class WebCGMElement extends Base implements GetWebCGMDocument {
  static readonly observedAttributes = ["src", "aci", "fonts", "limits", ...PARAMETERS];

  declare addEventListener: (<Type extends keyof WebCGMElementEventMap>(
    type: Type,
    listener: (event: WebCGMElementEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ) => void) &
    HTMLElement["addEventListener"];

  readonly #viewer = new Viewer(this.attachShadow({ mode: "open" }), {
    settings: () => this.#settings(),
    parameter: (name) => this.#parameter(name),
    setSource: (iri) => (this.src = iri),
    loaded: (opened) => {
      this.#error = undefined;
      if (opened) this.dispatchEvent(new Event("load"));
    },
    failed: (error) => this.#failed(error),
    allows: (detail) =>
      this.dispatchEvent(new CustomEvent("link", { detail, cancelable: true, bubbles: true })),
  });
  #entered = false;
  #loading: Promise<unknown> = Promise.resolve();
  #error: WebCGMException | undefined;

  /** The metafile's IRI, with a fragment if wanted. A bare fragment applies to the open metafile. */
  get src(): string {
    return this.getAttribute("src") ?? "";
  }

  set src(iri: string) {
    const file = iri.startsWith("#") ? this.src.split("#", 1).join() : "";
    this.setAttribute("src", file + iri);
  }

  /** What was skipped or could not be read, so that the picture may differ from its author's. */
  get warnings(): string[] {
    return this.#viewer.figure?.read((session) => session.warnings()) ?? [];
  }

  /**
   * Resolves when `src` has been opened; if `src` changes meanwhile, when the new one has.
   * @throws WebCGMException if it cannot be shown.
   */
  async whenLoaded(): Promise<WebCGMMetafile> {
    let awaited: Promise<unknown> | undefined;
    while (awaited !== this.#loading) await (awaited = this.#loading);
    if (this.#viewer.figure) return this.#viewer.metafile;
    throw (
      this.#error ??
      new WebCGMException(
        WebCGMException.FILE_NOT_FOUND_ERR,
        "the element has no src, or is not in a page",
      )
    );
  }

  /**
   * `applyCompanionFile` without blocking the page. An IRI is relative to the metafile.
   * @throws WebCGMException `FILE_NOT_FOUND_ERR` or `FILE_INVALID_ERR`.
   */
  async applyCompanion(xcf: string | Blob): Promise<void> {
    await this.whenLoaded();
    const figure = this.#viewer.figure;
    if (!figure) return;
    figure.applyCompanion(
      typeof xcf === "string"
        ? await read(resolve(xcf, figure.url).file)
        : new Uint8Array(await xcf.arrayBuffer()),
    );
  }

  /** The picture on show: `firstPicture`, unless a fragment has chosen another of the file. */
  get picture(): WebCGMPicture | null {
    return this.#viewer.figure?.picture ?? null;
  }

  /** Shows the whole picture. */
  fit(): void {
    this.#viewer.screen.fit();
  }

  /** Magnifies the view by `factor`, about its middle. */
  zoom(factor: number): void {
    this.#viewer.screen.zoom({ x: this.clientWidth / 2, y: this.clientHeight / 2 }, factor);
  }

  getWebCGMDocument(): WebCGMMetafile {
    return this.#viewer.metafile;
  }

  getAppName(): string {
    return APP.name;
  }

  getAppVersion(): string {
    return APP.version;
  }

  /** @internal */
  connectedCallback(): void {
    this.#adoptEarlySource();
    if (this.#entered) return;
    this.#entered = true;
    this.#viewer.enter();
    this.#load();
  }

  /** @internal */
  disconnectedCallback(): void {
    // An element that is only being moved is back before this runs, and keeps its state.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#entered = false;
      this.#viewer.leave();
    });
  }

  /** @internal */
  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (!this.#entered || (before === now && name !== "src")) return;
    if (PARAMETERS.includes(name)) {
      this.#viewer.configure();
      return;
    }
    if (name !== "src") this.#viewer.close();
    this.#load();
  }

  /** A `src` that was assigned before the class was defined hides the accessor. */
  #adoptEarlySource(): void {
    if (!Object.hasOwn(this, "src")) return;
    const { src } = this;
    Reflect.deleteProperty(this, "src");
    this.src = src;
  }

  #load(): void {
    this.#error = undefined;
    if (!this.src) this.#viewer.close();
    else if (!this.#viewer.navigate(this.src)) this.#loading = this.#viewer.load(this.src);
  }

  #failed(cause: unknown): void {
    const error =
      cause instanceof WebCGMException
        ? cause
        : new WebCGMException(WebCGMException.FILE_INVALID_ERR, messageOf(cause));
    this.#error = error;
    this.dispatchEvent(new ErrorEvent("error", { error, message: error.message }));
  }

  #parameter(name: string): string {
    const value = this.getAttribute(name === "label" ? "alt" : name);
    return name === "fixed" && value === "" ? "yes" : (value ?? "");
  }

  #settings(): Settings {
    const inPage = (url: string | URL) => new URL(url, this.baseURI);
    const aci = this.getAttribute("aci") ?? options.aci;
    return {
      wasm: options.wasm ? inPage(options.wasm) : new URL("./webcgm.wasm", import.meta.url),
      viewerPage: options.viewerPage
        ? inPage(options.viewerPage)
        : new URL(VIEWER_PAGE, import.meta.url),
      aci: aci ? inPage(aci) : undefined,
      fonts: [
        ...urlList(this.getAttribute("fonts"), this.baseURI),
        ...(options.fonts ?? []).map(inPage),
      ],
      limits: `${options.limits ?? ""} ${this.getAttribute("limits") ?? ""}`,
      scriptLinks: this.hasAttribute("allow-script-links"),
    };
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "web-cgm": WebCGMElement;
  }
}
