// Sorts mouse, pen and touch input into what is for the objects, and drags, pinches and the wheel.

import type { Change } from "../engine/engine.js";
import type { Point } from "./html.js";
import type { Grip } from "./screen.js";

/** A pointer that strays further, in CSS pixels, is dragging and no longer clicking. */
const SLOP = { mouse: 4, touch: 10 };
/** A second click that comes this soon, and within this many CSS pixels, makes a double one. */
const DOUBLE = { milliseconds: 400, mouse: 4, touch: 30 };
/** CSS pixels to a unit of each `WheelEvent.deltaMode`. */
const WHEEL_UNITS = [1, 33, 400];

export interface GestureEvents {
  /** Returns, for a press, whether a drag may follow. */
  input(change: Change, point: Point, event: PointerEvent): boolean;
  pan(offset: Point): void;
  /** Returns whether the view has changed. */
  zoom(centre: Point, factor: number): boolean;
  grip(point: Point): Grip;
  isMovable(): boolean;
  /** Whether the wheel zooms without the Control key. */
  wheelZooms(): boolean;
  /** A double click or a double tap, after the release that ends it. */
  doubled(point: Point, event: PointerEvent): void;
}

const kindOf = ({ pointerType }: PointerEvent) => (pointerType === "touch" ? "touch" : "mouse");
const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);
const middle = (a: Point, b: Point) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const between = (from: Point, to: Point) => ({ x: to.x - from.x, y: to.y - from.y });

export class Gestures {
  readonly #surface: HTMLElement;
  readonly #events: GestureEvents;
  /** The pointers that are down, and where each last moved the view from. */
  readonly #pointers = new Map<number, Point>();
  /** Where the pointer went down, until it strays from there. */
  #anchor: Point | undefined;
  #pinch: { spread: number; move: Grip } | undefined;
  #mayDrag = false;
  #lastClick: (Point & { time: number }) | undefined;

  constructor(surface: HTMLElement, events: GestureEvents) {
    this.#surface = surface;
    this.#events = events;
    surface.addEventListener("pointerdown", (event) => this.#down(event));
    surface.addEventListener("pointermove", (event) => this.#move(event));
    surface.addEventListener("pointerup", (event) => this.#up(event));
    surface.addEventListener("pointercancel", (event) => {
      this.#forget(event);
      events.input("leave", this.#locate(event), event);
    });
    surface.addEventListener("pointerleave", (event) => {
      // A finger leaves as it lifts, and its screentip should outlast that.
      if (event.pointerType !== "touch") events.input("leave", this.#locate(event), event);
    });
    // Where one finger scrolls the page, two must still be a pinch.
    surface.addEventListener(
      "touchmove",
      (event) => {
        if (event.targetTouches.length > 1 && this.#mayDrag && event.cancelable)
          event.preventDefault();
      },
      { passive: false },
    );
    surface.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  /** Allows for a CSS transform that scales the viewer. */
  #locate({ clientX, clientY }: MouseEvent): Point {
    const box = this.#surface.getBoundingClientRect();
    return {
      x: ((clientX - box.left) * this.#surface.clientWidth) / box.width,
      y: ((clientY - box.top) * this.#surface.clientHeight) / box.height,
    };
  }

  #down(event: PointerEvent): void {
    const point = this.#locate(event);
    if (event.isPrimary) this.#pointers.clear();
    this.#pointers.set(event.pointerId, point);
    this.#pinch = undefined;
    if (event.isTrusted) this.#surface.setPointerCapture(event.pointerId);
    this.#anchor = this.#pointers.size === 1 ? point : undefined;
    if (this.#anchor)
      this.#mayDrag = this.#events.input("press", point, event) && event.button !== 2;
    else this.#events.input("leave", point, event);
  }

  #move(event: PointerEvent): void {
    // A dialog that a listener opens swallows the release.
    if (event.buttons === 0) this.#forget(event);
    const point = this.#locate(event);
    const slop = SLOP[kindOf(event)];
    if (this.#anchor && distance(point, this.#anchor) <= slop) return;
    const last = this.#mayDrag ? this.#pointers.get(event.pointerId) : undefined;
    // A drag's first move is passed on too, so that its release is not a click.
    if (!last || this.#anchor) this.#events.input("move", point, event);
    this.#anchor = undefined;
    if (last) this.#drag(event.pointerId, last, point);
  }

  #drag(id: number, from: Point, to: Point): void {
    const other = [...this.#pointers].find(([otherId]) => otherId !== id)?.[1];
    this.#pointers.set(id, to);
    this.#surface.classList.add("dragging");
    if (!other) {
      this.#events.pan(between(from, to));
      return;
    }
    const pinch = (this.#pinch ??= {
      spread: distance(from, other),
      move: this.#events.grip(middle(from, other)),
    });
    const factor = distance(to, other) / pinch.spread;
    if (factor > 0 && Number.isFinite(factor)) pinch.move(middle(to, other), factor);
  }

  #up(event: PointerEvent): void {
    const isClick = this.#anchor !== undefined && event.button === 0;
    const point = this.#anchor ?? this.#locate(event);
    this.#forget(event);
    if (this.#pointers.size === 0) this.#events.input("release", point, event);
    const last = this.#lastClick;
    const isSecond =
      last &&
      event.timeStamp - last.time <= DOUBLE.milliseconds &&
      distance(last, point) <= DOUBLE[kindOf(event)];
    this.#lastClick = isClick && !isSecond ? { ...point, time: event.timeStamp } : undefined;
    if (isClick && isSecond && this.#mayDrag) this.#events.doubled(point, event);
  }

  #forget(event: PointerEvent): void {
    this.#pointers.delete(event.pointerId);
    this.#pinch = undefined;
    this.#anchor = undefined;
    if (this.#pointers.size === 0) this.#surface.classList.remove("dragging");
  }

  #wheel(event: WheelEvent): void {
    const isAsked = event.ctrlKey || event.metaKey;
    if (!isAsked && !this.#events.wheelZooms()) return;
    const pixels = event.deltaY * (WHEEL_UNITS[event.deltaMode] ?? 1);
    // A touchpad's pinch arrives as small wheel steps with the control key.
    const doublings = Math.max(-1, Math.min(1, -pixels / (event.ctrlKey ? 70 : 300)));
    // At the end of the zoom's range the wheel scrolls the page, so the viewer is never a trap.
    // With Control it would zoom the whole page.
    const hasZoomed = this.#events.zoom(this.#locate(event), 2 ** doublings);
    if (hasZoomed || (isAsked && this.#events.isMovable())) event.preventDefault();
  }
}
