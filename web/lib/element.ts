// `<web-cgm>`.

import { resolve, withoutFragment } from "./address.js";
import { text } from "./dom/arguments.js";
import { WebCGMException, messageOf } from "./dom/exception.js";
import { WebCGMRect } from "./dom/geometry.js";
import { type Part, objectsOfItems } from "./dom/items.js";
import type { ImageOptions } from "./dom/look.js";
import type { GetWebCGMDocument, WebCGMMetafile } from "./dom/metafile.js";
import type { WebCGMPicture } from "./dom/picture.js";
import type { WebCGMAppStructure } from "./dom/structure.js";
import { type Label, type TextMatch, labels } from "./dom/text.js";
import { APP } from "./identity.js";
import { type Given, type OpenOptions, type Source, receive } from "./loading/given.js";
import { configuredStrings, settingsOf } from "./options.js";
import { read } from "./read.js";
import { type Format, fileOf } from "./view/files.js";
import type { Point } from "./view/html.js";
import type { Link } from "./view/links.js";
import { Viewer } from "./view/viewer.js";

/** The events of `<web-cgm>`. Those of the standard are on `getWebCGMDocument()`. */
export interface WebCGMElementEventMap extends HTMLElementEventMap {
  /** A metafile has been opened. */
  load: Event;
  /** A metafile could not be shown; `error` is a `WebCGMException`. */
  error: ErrorEvent;
  /** A link is about to be followed, unless the event is cancelled. */
  link: CustomEvent<Link>;
  /** The view or the element's size has changed. It comes at most once for each frame. */
  view: Event;
  /** The screen shows the picture sharply, with all changes so far. `warnings` may have grown. */
  draw: Event;
}

/** A change to one of these applies to the open metafile. */
const PARAMETERS = [
  "fixed",
  "background",
  "mapping",
  "halign",
  "valign",
  "alt",
  "loading",
  "navigation-zoom",
  "toolbar",
  "tools",
  "highlight-color",
  "show-hotspots",
];
/** A change to one of these opens it again. */
const SETTINGS = ["aci", "fonts", "limits", "callouts", "callout-pattern", "s1000d"];
/** These mean `yes` by being there. */
const SWITCHES = ["fixed", "show-hotspots"];

// Server-side rendering imports the module where there is no DOM.
const Base = (globalThis as Partial<typeof globalThis>).HTMLElement ?? (Object as never);

/** Shows the metafile that its `src` attribute names. */
export class WebCGMElement extends Base implements GetWebCGMDocument {
  static readonly observedAttributes = ["src", ...SETTINGS, ...PARAMETERS];

  declare addEventListener: (<Type extends keyof WebCGMElementEventMap>(
    type: Type,
    listener: (event: WebCGMElementEventMap[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ) => void) &
    HTMLElement["addEventListener"];

  readonly #viewer = new Viewer(this.attachShadow({ mode: "open" }), {
    isSynchronous: false,
    settings: () => settingsOf(this),
    strings: configuredStrings,
    showHotspots: (show) => (this.showHotspots = show),
    drawn: () => this.dispatchEvent(new Event("draw")),
    moved: () => this.dispatchEvent(new Event("view")),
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
  /** The file that `src` last named, or empty after `open`. */
  #lastFile = "";
  /** What `open` was last given: a promise, until it has been read. */
  #given: Given | Promise<Given> | undefined;

  /**
   * The metafile's IRI, with a fragment if wanted. A bare fragment applies to the open metafile.
   */
  get src(): string {
    return this.getAttribute("src") ?? "";
  }

  set src(iri: string) {
    iri = text(iri);
    const file = iri.startsWith("#") ? withoutFragment(this.src) : "";
    this.setAttribute("src", file + iri);
  }

  /** What was skipped or could not be read, so that the picture may differ from its author's. */
  get warnings(): string[] {
    const { content } = this.#viewer;
    return content
      ? [...new Set([...content.session.warnings(), ...content.engine.host.failures.values()])]
      : [];
  }

  /** Reflects `loading`. A lazy element loads its metafile when it comes near the viewport. */
  get loading(): "eager" | "lazy" {
    return this.#viewer.keyword("loading") === "lazy" ? "lazy" : "eager";
  }

  set loading(value: "eager" | "lazy") {
    this.setAttribute("loading", text(value));
  }

  /** Reflects `highlight-color`: a CSS colour, which comes before `--webcgm-highlight`. */
  get highlightColor(): string {
    return this.getAttribute("highlight-color") ?? "";
  }

  set highlightColor(colour: string) {
    this.setAttribute("highlight-color", text(colour));
  }

  /** Reflects `show-hotspots`, which marks them all. */
  get showHotspots(): boolean {
    return this.#viewer.showsHotspots;
  }

  set showHotspots(show: boolean) {
    if (show) this.setAttribute("show-hotspots", "");
    else this.removeAttribute("show-hotspots");
  }

  /**
   * Shows a metafile that the page has got by its own means, and removes `src`.
   * @throws WebCGMException if it cannot be shown.
   */
  open(source: Source | Promise<Source>, options: OpenOptions = {}): Promise<WebCGMMetafile> {
    this.#given = undefined;
    this.removeAttribute("src");
    this.#viewer.close();
    const given = (this.#given = receive(source, options));
    // A failure is reported by the load.
    given.then(
      (received) => this.#given === given && (this.#given = received),
      () => undefined,
    );
    if (this.#entered) this.#load();
    this.#viewer.loader.hurry();
    return this.whenLoaded();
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
    const { figure, file } = this.#viewer;
    if (!figure || !file) return;
    figure.applyCompanion(
      typeof xcf === "string"
        ? await read(resolve(xcf, file).file, null, settingsOf(this).fetch)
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
    this.#viewer.screen.zoom(this.#viewer.screen.middle, factor);
  }

  /**
   * The rectangle of NVDC that fills the element. Setting it fits a rectangle in, as `setView`
   * does.
   */
  get view(): WebCGMRect | null {
    const corners = this.#viewer.content?.session.visibleRect();
    return corners ? new WebCGMRect(corners) : null;
  }

  set view(rect: Pick<WebCGMRect, "xll" | "yll" | "xur" | "yur"> | null) {
    if (rect) this.picture?.setView(new WebCGMRect([rect.xll, rect.yll, rect.xur, rect.yur]));
    else this.fit();
  }

  /** How many times larger the picture is than when it fits. */
  get magnification(): number {
    return this.#viewer.content?.session.magnification() ?? 1;
  }

  /** From NVDC to CSS pixels from the top left corner of the element's padding box. */
  toPixel({ x, y }: Point): Point {
    const pixel = this.#viewer.screen.cssView().transformPoint({ x, y });
    return { x: pixel.x, y: pixel.y };
  }

  /** The inverse of `toPixel`. */
  toNvdc({ x, y }: Point): Point {
    const point = this.#viewer.screen.cssView().inverse().transformPoint({ x, y });
    return { x: point.x, y: point.y };
  }

  /** Brings an object into view unless all of it is there. */
  reveal(object: WebCGMAppStructure): void {
    const { figure } = this.#viewer;
    if (object.owner === figure) figure.restyle((session) => session.reveal(object.handle));
  }

  /** Enters or leaves full screen. Browsers allow entering only in answer to the user. */
  toggleFullscreen(): Promise<void> {
    return this.#viewer.controls.toggleFullScreen();
  }

  /** The strings of the picture on show, in painting order. */
  labels(): Label[] {
    return this.#viewer.figure ? labels(this.#viewer.figure) : [];
  }

  /**
   * Marks the visible texts that contain `query`, whatever their letter case and their spacing, and
   * brings the first into view. An empty query ends the search.
   */
  search(query: string): TextMatch[] {
    return this.#viewer.controls.search.find(text(query));
  }

  /** Steps to the next match, or from the last to the first. Null if there is none. */
  nextMatch(): TextMatch | null {
    return this.#viewer.controls.search.step(1);
  }

  previousMatch(): TextMatch | null {
    return this.#viewer.controls.search.step(-1);
  }

  /** The lines of the parts catalogues among its S1000D modules. */
  get parts(): readonly Part[] {
    return this.#viewer.content?.parts ?? [];
  }

  /**
   * For each item number or name, its objects; or else the structure with that id. Letter case and
   * leading zeros do not count.
   */
  objectsOfItems(items: readonly string[]): WebCGMAppStructure[][] {
    const { figure } = this.#viewer;
    return figure ? objectsOfItems(figure, items) : items.map(() => []);
  }

  /** The picture in its current view, with its highlights and styles. */
  toPng(options: ImageOptions = {}): Promise<Blob> {
    return this.#file("png", options);
  }

  /** The same as vectors, with its screentips and links. */
  toSvg(options: ImageOptions = {}): Promise<Blob> {
    return this.#file("svg", options);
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
    this.#adoptEarlyProperties();
    if (this.#entered) return;
    this.#entered = true;
    this.#viewer.enter();
    this.#load();
  }

  /** @internal */
  adoptedCallback(): void {
    this.#viewer.adoptStyle();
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
    if (name === "src" && !now) this.#given = undefined;
    if (!this.#entered || (before === now && name !== "src")) return;
    if (PARAMETERS.includes(name)) {
      this.#viewer.configure();
      return;
    }
    if (name !== "src") this.#viewer.close();
    this.#load();
  }

  /** A property that was assigned before the class was defined hides the accessor. */
  #adoptEarlyProperties(): void {
    for (const name of ["src", "loading", "highlightColor", "showHotspots"] as const) {
      if (!Object.hasOwn(this, name)) continue;
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  async #file(format: Format, options: ImageOptions): Promise<Blob> {
    // A lazy element is needed now.
    this.#viewer.loader.hurry();
    await this.whenLoaded();
    const { figure } = this.#viewer;
    if (figure) return fileOf(figure, format, options);
    throw new WebCGMException(WebCGMException.INVALID_ACCESS_ERR, "the metafile is closed");
  }

  #load(): void {
    this.#error = undefined;
    // An attribute that is only a fragment means the file that was named last.
    const src = (this.src.startsWith("#") ? this.#lastFile : "") + this.src;
    this.#lastFile = withoutFragment(src);
    // Another file does not wait for one that is still being read, nor fail with it.
    if (this.#given instanceof Promise && this.#lastFile) this.#given = undefined;
    if (!src && !this.#given) this.#viewer.close();
    else if (!src || !this.#viewer.loader.navigate(src))
      this.#loading = this.#viewer.loader.load(src, this.#given);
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
    return SWITCHES.includes(name) && ["", "true", name].includes(value ?? "no")
      ? "yes"
      : (value ?? "");
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "web-cgm": WebCGMElement;
  }
}
