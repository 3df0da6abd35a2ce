// The viewer that both `<web-cgm>` and `<object>` show.

import { type Address, companionOf, join, resolve } from "../address.js";
import { Listeners } from "../dom/event.js";
import { messageOf } from "../dom/exception.js";
import { Figure } from "../dom/figure.js";
import { type Presenter, WebCGMMetafile } from "../dom/metafile.js";
import { type Session, startEngine, startEngineSync } from "../engine.js";
import type { Settings } from "../settings.js";
import { html } from "./html.js";
import { Interaction, type Scene } from "./interaction.js";
import { moveByKey, zoomStep } from "./keys.js";
import { type Link, follow } from "./links.js";
import { type Delivery, arrive, deliver, deliverSync, openSession } from "./loading.js";
import { Screen } from "./screen.js";
import { styleSheet } from "./styles.js";
import { Toolbar } from "./toolbar.js";

/** The element that a viewer belongs to. */
export interface Host {
  settings(): Settings;
  /** A parameter of 3.4, or `name` or `label`; empty if it is not given. */
  parameter(name: string): string;
  /** A script has set `src`. */
  setSource(iri: string): void;
  /** A metafile has been opened, or an open one has followed a fragment. */
  loaded(opened: boolean): void;
  failed?(error: unknown): void;
  /** Returns false to keep the viewer from following the link. */
  allows?(link: Link): boolean;
}

/** The viewers that are in the page, for links that name one as their target. */
const present = new Set<Viewer>();

export function viewerNamed(name: string): Viewer | undefined {
  return name ? [...present].find((viewer) => viewer.name === name) : undefined;
}

export class Viewer implements Presenter, Scene {
  readonly metafile = new WebCGMMetafile(this);
  readonly listeners = new Listeners();
  readonly screen: Screen;
  figure: Figure | undefined;
  src = "";
  readonly #host: Host;
  readonly #surface = html("div", {
    class: "surface",
    role: "group",
    "aria-roledescription": "illustration",
    tabindex: "0",
  });
  readonly #message = html("div", { class: "message", part: "message", role: "alert", hidden: "" });
  readonly #frame = html("div", { class: "frame" }, this.#surface, this.#message);
  readonly #toolbar: Toolbar;
  readonly #interaction: Interaction;
  #loading = new AbortController();
  #listedRevision = -1;

  constructor(root: ShadowRoot, host: Host) {
    this.#host = host;
    this.screen = new Screen(this.#surface, {
      shown: () => this.#shown(),
      failed: (error) => this.#fail(this.src, error),
    });
    this.#surface.append(this.screen.canvas);
    this.#interaction = new Interaction(this.#surface, this.screen, this);
    this.#toolbar = new Toolbar({
      zoom: (direction) => zoomStep(this.#surface, this.screen, direction),
      fit: () => this.screen.fit(),
    });
    this.#toolbar.show(undefined, false);
    this.#surface.addEventListener("keydown", (event) => this.#key(event));
    this.#surface.addEventListener("pointerdown", () => this.#toolbar.expand(false));
    this.#frame.append(this.#toolbar.element, this.#toolbar.layers);
    root.adoptedStyleSheets = [styleSheet()];
    root.append(this.#frame);
  }

  get name(): string {
    return this.#host.parameter("name");
  }

  get movable(): boolean {
    return this.figure !== undefined && this.#keyword("fixed") !== "yes";
  }

  /** Makes the viewer a target for links, before it has shown anything. */
  enter(): void {
    present.add(this);
  }

  /** Frees the metafile, the frame and the canvas. The viewer can be entered again. */
  leave(): void {
    present.delete(this);
    this.close();
  }

  /** Never rejects: a failure is shown, and told to the host. */
  async load(iri: string): Promise<void> {
    const { signal } = this.#restart();
    this.#frame.ariaBusy = "true";
    try {
      // Elements start as soon as their class is defined: let the importing module configure them.
      await Promise.resolve();
      const settings = this.#host.settings();
      await startEngine(settings.wasm);
      const address = this.#resolve(iri);
      const delivery = await deliver(address, this.#has(address.file), settings, signal);
      signal.throwIfAborted();
      this.#show(delivery);
    } catch (error) {
      if (!signal.aborted) this.#fail(iri, error);
    }
  }

  loadSync(iri: string): void {
    this.#restart();
    try {
      const settings = this.#host.settings();
      startEngineSync(settings.wasm);
      const address = this.#resolve(iri);
      this.#show(deliverSync(address, this.#has(address.file), settings));
    } catch (error) {
      this.#fail(iri, error);
    }
  }

  /** Follows a fragment of the open metafile at once. Returns false if `iri` needs a download. */
  navigate(iri: string): boolean {
    if (!this.figure || !URL.canParse(iri, document.baseURI)) return false;
    const address = this.#resolve(iri);
    if (!this.#has(address.file) || companionOf(address)) return false;
    this.#restart();
    this.#show({ address, content: undefined, limits: "", companion: undefined });
    return true;
  }

  close(): void {
    this.#restart();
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
    const [mapping, halign, valign] = [
      this.#keyword("mapping"),
      this.#keyword("halign"),
      this.#keyword("valign"),
    ];
    this.figure?.read((session) =>
      session.setLayout(mapping, halign, valign, this.#keyword("background")),
    );
    this.#surface.classList.toggle("movable", this.movable);
    this.#surface.ariaLabel =
      this.#host.parameter("label") || (this.figure?.picture.pictid ?? null);
    this.#toolbar.show(this.figure, this.movable);
    this.screen.invalidate();
  }

  follow(link: Link, newWindow: boolean): void {
    const file = this.figure?.url;
    if (!file || this.#host.allows?.(link) === false) return;
    const origin = { file, settings: this.#host.settings(), viewer: this, named: viewerNamed };
    follow(link, origin, newWindow).catch((error: unknown) =>
      console.warn(`webcgm: ${link.uri}: ${messageOf(error)}`),
    );
  }

  #keyword(name: string): string {
    return this.#host.parameter(name).trim().toLowerCase();
  }

  #resolve(iri: string): Address {
    if (this.figure && iri.startsWith("#"))
      return { file: this.figure.url, fragment: iri.slice(1) };
    return resolve(iri, document.baseURI);
  }

  #has(file: URL): boolean {
    return file.href === this.figure?.url.href;
  }

  /** Gives up the load that is under way. */
  #restart(): AbortController {
    this.#loading.abort();
    this.#loading = new AbortController();
    this.#frame.ariaBusy = null;
    this.#message.hidden = true;
    return this.#loading;
  }

  #show(delivery: Delivery): void {
    const { address, content } = delivery;
    const before = this.figure?.picture;
    if (content) this.#open(address.file, openSession(content, delivery.limits));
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

  #open(url: URL, session: Session): void {
    this.#unload();
    this.figure = new Figure(url, session, () => this.screen.invalidate());
    this.screen.show(this.figure);
    this.configure();
  }

  #unload(): void {
    if (this.figure) this.listeners.dispatch("unload");
    const figure = this.figure;
    this.figure = undefined;
    this.src = "";
    this.#listedRevision = -1;
    this.screen.clear();
    this.#interaction.reset();
    this.#toolbar.show(undefined, false);
    figure?.close();
  }

  #fail(iri: string, error: unknown): void {
    this.close();
    const name = /[^/]*$/.exec(iri.split(/[?#]/, 1).join())?.[0] ?? "";
    const title = html(
      "strong",
      {},
      `${iri.startsWith("blob:") || !name ? "The file" : name} cannot be shown`,
    );
    this.#message.replaceChildren(title, html("span", {}, messageOf(error)));
    this.#message.hidden = false;
    this.#host.failed?.(error);
  }

  #shown(): void {
    if (this.figure && this.figure.revision !== this.#listedRevision) {
      this.#listedRevision = this.figure.revision;
      this.#interaction.objects.refresh(this.figure);
      this.#toolbar.refresh();
    }
    this.#interaction.redrawn();
  }

  #key(event: KeyboardEvent): void {
    if (event.key === "Escape") this.#interaction.objects.skip(this.#surface);
    else if (this.movable) moveByKey(this.#surface, this.screen, event);
  }
}
