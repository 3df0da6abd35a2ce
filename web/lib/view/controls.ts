// The toolbar, and all that its buttons open and do.

import { messageOf } from "../dom/exception.js";
import type { Figure } from "../dom/figure.js";
import type { Strings } from "../strings.js";
import { type Format, save } from "./files.js";
import { html } from "./html.js";
import { zoomStep } from "./keys.js";
import { LayerList } from "./layer-list.js";
import { Marks } from "./marks.js";
import type { Screen } from "./screen.js";
import { Search } from "./search.js";
import { Toolbar } from "./toolbar.js";

type Panel = "search" | "layers" | "save";

/** The viewer, as its controls see it. */
export interface Controlled {
  readonly figure: Figure | undefined;
  readonly screen: Screen;
  readonly strings: Strings;
  readonly src: string;
  /** A parameter, in lower case. */
  keyword(name: string): string;
  showsHotspots: boolean;
}

export class Controls {
  readonly element = html("div", { class: "controls" });
  readonly marks: Marks;
  readonly search: Search;
  readonly #viewer: Controlled;
  readonly #frame: HTMLElement;
  readonly #toolbar: Toolbar;
  readonly #layers = new LayerList();
  readonly #formats = html("div", {
    class: "panel formats",
    part: "save-menu",
    role: "group",
    hidden: "",
  });
  #open: Panel | undefined;

  constructor(viewer: Controlled, frame: HTMLElement) {
    const { screen } = viewer;
    this.#viewer = viewer;
    this.#frame = frame;
    this.marks = new Marks(screen);
    this.search = new Search({
      get figure() {
        return viewer.figure;
      },
      get strings() {
        return viewer.strings;
      },
      searched: () => this.#markMatches(),
    });
    const toggle = (panel: Panel) => () => this.#expand(this.#open === panel ? undefined : panel);
    this.#toolbar = new Toolbar({
      zoomIn: () => zoomStep(screen, 1),
      zoomOut: () => zoomStep(screen, -1),
      fit: () => screen.fit(),
      search: toggle("search"),
      hotspots: () => (viewer.showsHotspots = !viewer.showsHotspots),
      layers: toggle("layers"),
      save: toggle("save"),
      fullScreen: () => void this.toggleFullScreen().catch(console.warn),
    });
    this.element.append(
      this.#toolbar.element,
      this.#toolbar.handle,
      this.search.element,
      this.#layers.element,
      this.#formats,
    );
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || event.isComposing || !this.#open) return;
      // A dialog around the viewer would close too.
      event.preventDefault();
      this.#dismiss();
    });
    frame.addEventListener("pointermove", ({ pointerType }) => {
      if (pointerType !== "touch") this.#toolbar.wake(true);
    });
    frame.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType !== "touch") this.#toolbar.wake(false);
    });
    frame.addEventListener("fullscreenchange", () => this.#showStates());
  }

  async toggleFullScreen(): Promise<void> {
    await (this.#frame.matches(":fullscreen")
      ? document.exitFullscreen()
      : this.#frame.requestFullscreen());
  }

  /** The picture has been pressed. A search goes on, so that the user can pan to its matches. */
  pressed(): void {
    if (this.#open !== "search") this.#expand(undefined);
  }

  /**
   * A finger has tapped the picture. The toolbar keeps out of the way of someone who taps hotspots.
   */
  tapped(isOnHotspot: boolean): void {
    this.#toolbar.wake(!isOnHotspot);
  }

  /** Forgets a figure that is gone. */
  reset(): void {
    this.#expand(undefined);
    this.search.find("");
    this.marks.showHotspots(undefined);
    this.#toolbar.element.hidden = true;
  }

  /** Reads the figure and the parameters again. */
  configure(): void {
    const { figure, strings } = this.#viewer;
    if (!figure) return;
    const place = this.#viewer.keyword("toolbar");
    this.element.dataset.place = place;
    this.element.hidden = place === "none";
    this.#layers.show(figure, strings);
    this.search.translate();
    this.#formats.ariaLabel = strings.save;
    this.#formats.replaceChildren(
      this.#saver("png", strings.savePng),
      this.#saver("svg", strings.saveSvg),
    );
    this.#showTools();
    this.#showStates();
  }

  #showTools(): void {
    const { figure, strings, screen } = this.#viewer;
    if (!figure) return;
    const tools = this.#viewer.keyword("tools");
    // A fixed figure is a plain picture, unless the page names its tools.
    const { movable } = screen;
    const isRich = movable || tools !== "";
    const isUseful = {
      zoomIn: movable,
      zoomOut: movable,
      fit: movable,
      search: isRich && figure.read((session) => session.hasText()),
      hotspots: isRich && figure.read((session) => session.hasHotspots()),
      layers: !this.#layers.isEmpty,
      save: isRich,
      fullScreen: isRich && document.fullscreenEnabled,
    };
    this.#toolbar.show(isUseful, tools, strings);
  }

  /** The picture's nodes or their attributes have changed. */
  refresh(): void {
    this.#showTools();
    this.#layers.refresh();
  }

  /** The picture or the view has changed on the screen. */
  shown(): void {
    const { figure, showsHotspots, screen } = this.#viewer;
    this.#markMatches();
    this.marks.showHotspots(showsHotspots && screen.nearness.isNear ? figure : undefined);
  }

  #markMatches(): void {
    this.marks.showMatches(
      this.search.matches.map(({ extent }) => extent),
      this.search.current?.extent,
    );
  }

  #saver(format: Format, text: string): HTMLButtonElement {
    const button = html("button", { type: "button" }, text);
    button.addEventListener("click", () => {
      const { figure, src } = this.#viewer;
      try {
        if (figure) save(figure, format, src);
        this.#dismiss();
      } catch (error) {
        this.#formats.querySelector("p")?.remove();
        this.#formats.append(html("p", { role: "alert" }, messageOf(error)));
      }
    });
    return button;
  }

  /** Closes the open panel, and gives the focus back to its button. */
  #dismiss(): void {
    if (this.#open) this.#toolbar.buttons[this.#open].focus({ preventScroll: true });
    this.#expand(undefined);
  }

  #expand(panel: Panel | undefined): void {
    if (panel === this.#open) return;
    this.#open = panel;
    this.search.expand(panel === "search");
    this.#layers.element.hidden = panel !== "layers";
    this.#formats.hidden = panel !== "save";
    this.#layers.refresh();
    this.#showStates();
  }

  #showStates(): void {
    const toolbar = this.#toolbar;
    for (const panel of ["search", "layers", "save"] as const)
      toolbar.buttons[panel].ariaExpanded = String(panel === this.#open);
    toolbar.buttons.hotspots.ariaPressed = String(this.#viewer.showsHotspots);
    toolbar.buttons.fullScreen.ariaPressed = String(this.#frame.matches(":fullscreen"));
  }
}
