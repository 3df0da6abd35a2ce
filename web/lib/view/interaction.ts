// The event model of 5.7.10: listeners first, then feedback and links, then zoom and pan.

import type { EventDetails, Listeners, WebCGMEventType } from "../dom/event.js";
import type { Figure } from "../dom/figure.js";
import { type Change, records } from "../engine/engine.js";
import type { Strings } from "../strings.js";
import { Gestures } from "./gestures.js";
import { Halo } from "./halo.js";
import type { Point } from "./html.js";
import type { Link } from "./links.js";
import { Menu } from "./menu.js";
import { ObjectList } from "./objects.js";
import type { Screen } from "./screen.js";
import { Screentip } from "./screentip.js";
import { wheelZooms } from "./scrolling.js";

/** A screentip that shows nothing. */
const BLANK = /^\p{White_Space}*$/u;
/** In CSS pixels: half of the 44 that a target for a finger should have. */
const FINGER_REACH = 22;
const DOUBLE_CLICK_ZOOM = 2;

/** The viewer, as its pointer and its keyboard see it. */
export interface Scene {
  readonly figure: Figure | undefined;
  readonly listeners: Listeners;
  readonly strings: Strings;
  /** A parameter, in lower case. */
  keyword(name: string): string;
  /** A finger has tapped the picture. */
  tapped(isOnHotspot: boolean): void;
  follow(link: Link, newWindow: boolean): void;
}

export class Interaction {
  readonly objects: ObjectList;
  readonly #halo = new Halo();
  readonly #tip: Screentip;
  readonly #menu: Menu;
  readonly #surface: HTMLElement;
  readonly #screen: Screen;
  readonly #scene: Scene;
  #pointer: Point | undefined;
  /** In CSS pixels, how far the pointer reaches for a hotspot. */
  #reach = 0;
  /** Whether the last click was on a hotspot, or a listener has prevented its default action. */
  #isClickTaken = false;
  #hovered: number | undefined;
  #focused: number | undefined;
  #traced: number | undefined;

  constructor(surface: HTMLElement, screen: Screen, scene: Scene) {
    this.#surface = surface;
    this.#screen = screen;
    this.#scene = scene;
    // A finger's screentip outlasts its tap, but not this.
    this.#tip = new Screentip(surface, () => {
      this.#pointer = undefined;
      this.refresh();
    });
    this.#menu = new Menu(surface);
    this.objects = new ObjectList({
      focus: (handle) => this.#focus(handle),
      activate: (handle, event) => this.#activate(handle, event),
    });
    surface.append(this.#halo.element, this.objects.element);
    surface.after(this.#tip.element, this.#menu.element);
    surface.addEventListener("contextmenu", (event) => this.#contextMenu(event));
    // This follows the release, so that a toolbar that the tap brings up does not take its click.
    surface.addEventListener("click", () => {
      if (this.#reach > 0) scene.tapped(this.#isClickTaken);
    });
    new Gestures(surface, {
      input: (change, point, event) => this.#input(change, point, event),
      pan: (offset) => {
        this.#pointer = undefined;
        screen.pan(offset);
      },
      zoom: (centre, factor) => screen.movable && screen.zoom(centre, factor),
      grip: (point) => {
        this.#pointer = undefined;
        return screen.grip(point);
      },
      isMovable: () => screen.movable,
      wheelZooms: () => wheelZooms(scene.keyword("wheel"), screen, surface),
      doubled: (point, { shiftKey }) => {
        if (!this.#isClickTaken) screen.zoom(point, DOUBLE_CLICK_ZOOM ** (shiftKey ? -1 : 1));
      },
    });
  }

  /** Forgets the objects of a picture that is gone. */
  reset(): void {
    this.#hovered = this.#focused = undefined;
    this.#menu.close();
    if (this.objects.element.matches(":focus-within")) this.#surface.focus({ preventScroll: true });
    this.objects.clear();
    this.redrawn();
  }

  /** Shows the cursor, the outline and the screentip of the object in hand. */
  refresh(): void {
    const pointer = this.#pointer;
    const stillThere =
      pointer && this.#hovered !== undefined && this.#pick(pointer) === this.#hovered;
    const hovered = stillThere && this.#isHotspot(this.#hovered) ? this.#hovered : undefined;
    const handle = hovered ?? this.#focused;
    this.#trace(handle);
    this.#surface.classList.toggle("pointing", hovered !== undefined && this.#responds(hovered));
    this.#showTip(handle, hovered === undefined ? undefined : pointer);
  }

  /** The picture or the view has changed. */
  redrawn(): void {
    this.#traced = undefined;
    this.#halo.show([], 1);
    this.refresh();
  }

  #trace(handle: number | undefined): void {
    if (handle === this.#traced) return;
    this.#traced = handle;
    const paths =
      handle === undefined ? [] : this.#scene.figure?.read((session) => session.outline(handle));
    this.#halo.show(paths ?? [], this.#screen.ratio);
  }

  #isHotspot(handle: number | undefined): boolean {
    return (
      handle !== undefined &&
      this.#scene.figure?.read((session) => session.isHotspot(handle)) === true
    );
  }

  #responds(handle: number): boolean {
    return this.#links(handle).length > 0 || this.#listensToButtons();
  }

  #showTip(handle: number | undefined, pointer: Point | undefined): void {
    const text =
      handle === undefined
        ? ""
        : this.#scene.figure?.read((session) => session.attribute(handle, "screentip"));
    if (handle === undefined || !text || BLANK.test(text) || this.#menu.isOpen) {
      this.#tip.hide();
      return;
    }
    this.#tip.show(text, pointer ?? this.#screen.cssView().transformPoint(this.#centre(handle)));
  }

  #pick(point: Point): number | undefined {
    const { x, y } = this.#screen.toDevice(point);
    return this.#scene.figure?.read((session) =>
      session.pick(x, y, this.#reach * this.#screen.ratio),
    );
  }

  /** In NVDC. */
  #centre(handle: number): Point {
    const [x = 0, y = 0] = this.#scene.figure?.read((session) => session.centre(handle)) ?? [];
    return { x, y };
  }

  #links(handle: number): Link[] {
    const fields = this.#scene.figure?.read((session) => session.links(handle)) ?? [];
    return records(fields, 3).map(([uri = "", title = "", behavior = ""]) => ({
      uri,
      title,
      behavior,
    }));
  }

  #listensToButtons(): boolean {
    return ["click", "mousedown", "mouseup"].some(
      (type) => this.#scene.listeners.of(type).size > 0,
    );
  }

  /** Returns whether the default action should follow. It does not if the picture was replaced. */
  #dispatch(
    figure: Figure,
    type: WebCGMEventType,
    handle: number,
    details: EventDetails,
    event: MouseEvent,
  ): boolean {
    if (!figure.isOpen) return false;
    const { ctrlKey, shiftKey, altKey, metaKey } = event;
    const all = {
      ...details,
      target: figure.structure(handle),
      ctrlKey,
      shiftKey,
      altKey,
      metaKey,
    };
    return this.#scene.listeners.dispatch(type, all) && figure === this.#scene.figure;
  }

  #input(change: Change, point: Point, event: PointerEvent): boolean {
    const { figure } = this.#scene;
    if (!figure) return false;
    const { x, y } = this.#screen.toDevice(point);
    this.#pointer = change === "leave" ? undefined : point;
    this.#reach = event.pointerType === "touch" ? FINGER_REACH : 0;
    if (change === "press") {
      this.#menu.close();
      this.#isClickTaken = false;
    }
    if (change !== "move") this.#surface.classList.toggle("pressed", change === "press");
    let mayDrag = this.#screen.movable;
    for (const record of figure.read((session) =>
      session.events(change, x, y, event.button, event.timeStamp, this.#reach * this.#screen.ratio),
    )) {
      const [type, ...fields] = record.split(" ") as [WebCGMEventType, ...string[]];
      const [handle = 0, button = 0, numPressed = 0, clientX = 0, clientY = 0] = fields.map(Number);
      const proceeds = this.#dispatch(
        figure,
        type,
        handle,
        { button, numPressed, clientX, clientY },
        event,
      );
      if (type === "click") this.#isClickTaken = !proceeds || this.#isHotspot(handle);
      // A listener that prevents `mouseover` takes away the feedback.
      if (type === "mouseover") this.#hovered = proceeds ? handle : undefined;
      else if (type === "mouseout") this.#hovered = undefined;
      else if (type === "mousedown") mayDrag &&= proceeds;
      else if (type === "click" && proceeds && button !== 2)
        this.#followLinks(handle, point, event);
    }
    this.refresh();
    return mayDrag;
  }

  #activate(handle: number, event: MouseEvent): void {
    const [{ figure }, centre] = [this.#scene, this.#centre(handle)];
    const details = { numPressed: 1, clientX: centre.x, clientY: centre.y };
    if (figure && this.#dispatch(figure, "click", handle, details, event)) {
      this.#followLinks(handle, this.#screen.cssView().transformPoint(centre), event);
    }
  }

  #followLinks(handle: number, point: Point, event: MouseEvent): void {
    const newWindow = event.button === 1 || event.ctrlKey || event.metaKey;
    const choices = this.#links(handle).map((link) => ({
      label: link.title || link.uri,
      choose: () => this.#scene.follow(link, newWindow),
    }));
    if (choices.length > 1) {
      this.#tip.hide();
      // After a tap the browser has yet to move the focus, which would close the menu.
      setTimeout(() => this.#menu.open(choices, point, this.#scene.strings.links));
    } else {
      choices[0]?.choose();
    }
  }

  #focus(handle: number | undefined): void {
    this.#focused = handle;
    if (handle !== undefined) {
      this.#pointer = undefined;
      const moved =
        this.#screen.movable && this.#scene.figure?.read((session) => session.reveal(handle));
      if (moved) this.#screen.invalidate();
      this.objects.scrollTo(this.#screen.cssView().transformPoint(this.#centre(handle)));
    }
    this.refresh();
  }

  /** The browser's menu would take the secondary button from a page that listens for it. */
  #contextMenu(event: MouseEvent): void {
    if (this.#hovered !== undefined && this.#listensToButtons()) event.preventDefault();
  }
}
