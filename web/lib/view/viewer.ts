// The viewer that both `<web-cgm>` and `<object>` show.

import { join, resolve } from "../address.js";
import { Listeners } from "../dom/event.js";
import { messageOf } from "../dom/exception.js";
import { Figure } from "../dom/figure.js";
import { type Presenter, WebCGMMetafile } from "../dom/metafile.js";
import { type Content, type Delivery, arrive } from "../loading/delivery.js";
import { UNNAMED } from "../loading/given.js";
import { readSync } from "../read.js";
import type { Settings } from "../settings.js";
import { ENGLISH, type Strings, filled } from "../strings.js";
import { type Controlled, Controls } from "./controls.js";
import { nameIn } from "./files.js";
import { HighlightColour } from "./highlight-colour.js";
import { html } from "./html.js";
import { Interaction, type Scene } from "./interaction.js";
import { moveByKey } from "./keys.js";
import { type Link, follow } from "./links.js";
import { Loader, type Recipient } from "./loader.js";
import { Print } from "./print.js";
import { Screen } from "./screen.js";
import { touchAction } from "./scrolling.js";
import { styleSheet } from "./styles.js";

/** The element that a viewer belongs to. */
export interface Host {
  /** Whether a script's changes are on the screen when the browser next paints, as in a plug-in. */
  readonly isSynchronous: boolean;
  settings(): Settings;
  strings(): Partial<Strings>;
  /** A parameter of 3.4 or of the viewer's own, or `name` or `label`; empty if it is not given. */
  parameter(name: string): string;
  /** The user has turned the marks of all hotspots on or off. */
  showHotspots(show: boolean): void;
  /** A script has set `src`. */
  setSource(iri: string): void;
  /** A metafile has been opened, or an open one has followed a fragment. */
  loaded(opened: boolean): void;
  moved?(): void;
  drawn?(): void;
  failed?(error: unknown): void;
  /** Returns false to keep the viewer from following the link. */
  allows?(link: Link): boolean;
}

/** The viewers that are in the page, for links that name one as their target. */
const present = new Set<Viewer>();

export function presentViewers(): Iterable<Viewer> {
  return present;
}

export function viewerNamed(name: string): Viewer | undefined {
  return name ? [...present].find((viewer) => viewer.name === name) : undefined;
}

export class Viewer implements Presenter, Scene, Controlled {
  readonly metafile = new WebCGMMetafile(this);
  readonly listeners = new Listeners();
  readonly screen: Screen;
  readonly loader: Loader;
  figure: Figure | undefined;
  content: Content | undefined;
  /** The address of the open metafile. */
  file: URL | undefined;
  src = "";
  readonly #host: Host;
  readonly #surface = html("div", { class: "surface", role: "group", tabindex: "0" });
  readonly #message = html("div", { class: "message", part: "message", role: "alert", hidden: "" });
  readonly #print = new Print();
  readonly #colour = new HighlightColour(() => this.#recolour());
  readonly #frame = html(
    "div",
    { class: "frame" },
    this.#surface,
    this.#print.element,
    this.#message,
  );
  readonly #interaction: Interaction;
  #controls: Controls | undefined;
  #listedRevision = -1;
  #searchedChanges: number | undefined;

  constructor(root: ShadowRoot, host: Host) {
    this.#host = host;
    this.screen = new Screen(this.#surface, host.isSynchronous, {
      shown: () => this.#shown(),
      moved: () => host.moved?.(),
      // A hidden element has no transitions.
      resized: () => this.#recolour(),
      drawn: () => host.drawn?.(),
      failed: (error) => this.#fail(this.src, error),
    });
    const recipient: Recipient = {
      file: () => this.file,
      settings: () => host.settings(),
      language: () => root.host.closest("[lang]")?.getAttribute("lang") ?? navigator.language,
      isLazy: () => this.keyword("loading") === "lazy",
      restarted: (isBusy) => {
        this.#frame.ariaBusy = isBusy ? "true" : null;
        this.#message.hidden = true;
      },
      show: (delivery) => this.#show(delivery),
      fail: (iri, error) => this.#fail(iri, error),
    };
    this.loader = new Loader(recipient, this.screen.nearness);
    this.#interaction = new Interaction(this.#surface, this.screen, this);
    this.#surface.addEventListener("keydown", (event) => this.#key(event));
    this.#surface.addEventListener("pointerdown", () => this.#controls?.pressed());
    this.#frame.append(this.#colour.element);
    root.append(this.#frame);
    this.adoptStyle();
  }

  /** A style sheet belongs to one document, so an element that moves to another needs a new one. */
  adoptStyle(): void {
    const document = this.#frame.ownerDocument;
    if (document.defaultView)
      (this.#frame.getRootNode() as ShadowRoot).adoptedStyleSheets = [styleSheet(document)];
  }

  /** Made when they are first needed, since a long page starts many viewers at once. */
  get controls(): Controls {
    if (!this.#controls) {
      this.#controls = new Controls(this, this.#frame);
      this.#surface.append(this.#controls.marks.element);
      this.#frame.append(this.#controls.element);
    }
    return this.#controls;
  }

  get strings(): Strings {
    return { ...ENGLISH, ...this.#host.strings() };
  }

  get name(): string {
    return this.#host.parameter("name");
  }

  get showsHotspots(): boolean {
    return this.keyword("show-hotspots") === "yes";
  }

  set showsHotspots(show: boolean) {
    this.#host.showHotspots(show);
  }

  keyword(name: string): string {
    return this.#host.parameter(name).trim().toLowerCase();
  }

  /** Makes the viewer a target for links, before it has shown anything. */
  enter(): void {
    present.add(this);
    this.screen.nearness.start();
    addEventListener("beforeprint", this.#beforePrint);
    addEventListener("afterprint", this.#afterPrint);
  }

  /** Frees the metafile and the canvases. The viewer can be entered again. */
  leave(): void {
    present.delete(this);
    this.close();
    this.screen.nearness.stop();
    removeEventListener("beforeprint", this.#beforePrint);
    removeEventListener("afterprint", this.#afterPrint);
  }

  close(): void {
    this.loader.restart();
    this.#unload();
  }

  setSource(iri: string): void {
    this.#host.setSource(iri);
  }

  setRedraw(enabled: boolean): void {
    this.screen.setRedraw(enabled);
  }

  /** Reads the host's parameters again. */
  configure(): void {
    const { figure, screen } = this;
    if (this.keyword("loading") !== "lazy") this.loader.hurry();
    const [mapping = "", halign = "", valign = "", background = ""] = [
      "mapping",
      "halign",
      "valign",
      "background",
    ].map((name) => this.keyword(name));
    figure?.read((session) => {
      session.setLayout(mapping, halign, valign, background);
      session.setNavigationZoom(Number.parseFloat(this.keyword("navigation-zoom")));
    });
    screen.movable = figure !== undefined && this.keyword("fixed") !== "yes";
    screen.transparent = background === "disable";
    this.#surface.ariaRoleDescription = this.strings.illustration;
    this.#surface.ariaLabel = this.#host.parameter("label") || (figure?.picture.pictid ?? null);
    this.#recolour();
    if (figure) this.controls.configure();
    screen.invalidate();
  }

  tapped(isOnHotspot: boolean): void {
    this.#controls?.tapped(isOnHotspot);
  }

  follow(link: Link, newWindow: boolean): void {
    const { file } = this;
    if (!file || this.#host.allows?.(link) === false) return;
    const origin = { file, settings: this.#host.settings(), viewer: this, named: viewerNamed };
    follow(link, origin, newWindow).catch((error: unknown) =>
      console.warn(`webcgm: ${link.uri}: ${messageOf(error)}`),
    );
  }

  readonly #beforePrint = (): void => {
    this.loader.finishForPrint();
    if (this.content) this.#print.prepare(this.content, this.#surface.clientWidth);
  };

  readonly #afterPrint = (): void => this.#print.clear();

  #recolour(): void {
    const colour = this.figure && this.#colour.take(this.#host.parameter("highlight-color"));
    if (colour) this.figure?.restyle((session) => session.setHighlightColour(colour));
  }

  #show(delivery: Delivery): void {
    const { address, content } = delivery;
    const before = this.figure?.picture;
    if (content) this.#open(address.file, content);
    const viewport = content ? this.#host.parameter("viewport") : "";
    this.figure?.write((session) => {
      arrive(session, delivery);
      // 3.4: the parameter has precedence over the fragment.
      if (viewport) session.setViewport(viewport);
    });
    if (!content && this.figure?.picture !== before) {
      this.#interaction.reset();
      this.configure();
    }
    this.src = join(address);
    this.#frame.ariaBusy = null;
    if (content) this.listeners.dispatch("load");
    this.#host.loaded(content !== undefined);
  }

  #open(file: URL, content: Content): void {
    this.#unload();
    this.file = file;
    this.content = content;
    const fetchSync = (iri: string) => readSync(resolve(iri, file).file);
    this.figure = new Figure(content.session, fetchSync, () => this.screen.invalidate());
    this.screen.show(content);
    this.#colour.reset();
    this.configure();
  }

  #unload(): void {
    if (this.figure) this.listeners.dispatch("unload");
    const { figure, content } = this;
    this.figure = this.content = this.file = undefined;
    this.src = "";
    this.#listedRevision = -1;
    this.screen.clear();
    this.screen.movable = false;
    this.#surface.style.touchAction = "";
    this.#interaction.reset();
    this.#controls?.reset();
    this.#print.clear();
    content?.replica.close();
    figure?.close();
  }

  #fail(iri: string, error: unknown): void {
    this.close();
    const { strings } = this;
    const own = nameIn(iri);
    const name = own && own !== UNNAMED ? own : strings.unnamedFile;
    const title = html("strong", {}, filled(strings.cannotShow, { name }));
    this.#message.replaceChildren(title, html("span", {}, messageOf(error)));
    this.#message.hidden = false;
    this.#host.failed?.(error);
  }

  #shown(): void {
    if (this.figure && this.figure.revision !== this.#listedRevision) {
      this.#listedRevision = this.figure.revision;
      this.#interaction.objects.refresh(this.figure);
      this.controls.refresh();
    }
    const changes = this.content?.replica.changes;
    if (changes !== this.#searchedChanges) this.controls.search.refresh();
    this.#searchedChanges = changes;
    this.#surface.style.touchAction = touchAction(this.screen);
    this.controls.shown();
    this.#interaction.redrawn();
  }

  #key(event: KeyboardEvent): void {
    if (event.key === "Escape") this.#interaction.objects.skip(this.#surface);
    else if (this.screen.movable) moveByKey(this.screen, event);
  }
}
