// The canvas, and when it is drawn.

import type { Figure } from "../dom/figure.js";
import { frameAt } from "../engine.js";
import { type Point, html } from "./html.js";

/** A picture that draws within this time is drawn on every frame of a gesture. */
const QUICK_MS = 12;
/** A slower one is drawn when the gesture has rested this long. Until then its last frame moves. */
const REST_MS = 120;
/** Mobile browsers refuse a larger canvas. */
const MAX_PIXELS = 4096 * 4096;

export interface ScreenEvents {
  /** The picture or the view has changed on the screen. */
  shown(): void;
  failed(error: unknown): void;
}

export class Screen {
  readonly canvas = html("canvas", { "aria-hidden": "true" });
  readonly #surface: HTMLElement;
  readonly #events: ScreenEvents;
  readonly #observer = new ResizeObserver(([entry]) => this.#resized(entry));
  #figure: Figure | undefined;
  /** In device pixels. */
  #size = { width: 0, height: 0 };
  /** The view in which the canvas was drawn. */
  #drawnView = new DOMMatrix();
  #drawTime = 0;
  #stale = false;
  #frozen = false;
  #frame = 0;
  #rest = 0;

  constructor(surface: HTMLElement, events: ScreenEvents) {
    this.#surface = surface;
    this.#events = events;
  }

  /** Device pixels to a CSS pixel. */
  get ratio(): number {
    return this.#size.width / this.#surface.clientWidth || 1;
  }

  show(figure: Figure): void {
    this.#figure = figure;
    this.#frozen = false;
    // A script may set a view before the observer first reports.
    this.#setSize(this.#surface.clientWidth, this.#surface.clientHeight, devicePixelRatio);
    this.#observer.disconnect();
    const exact = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
    this.#observer.observe(this.#surface, exact ? { box: "device-pixel-content-box" } : {});
    this.invalidate();
  }

  /** Lets go of the figure and of the canvas's pixels. */
  clear(): void {
    this.#figure = undefined;
    this.#observer.disconnect();
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#rest);
    this.#frame = this.canvas.width = this.canvas.height = 0;
  }

  /** Draws before the browser next paints. */
  invalidate(): void {
    this.#stale = true;
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  /** 5.7.3, setRedraw: what was changed before is shown, and what follows is held back. */
  setRedraw(enabled: boolean): void {
    this.#draw();
    this.#frozen = !enabled;
    if (enabled) this.invalidate();
  }

  /** Zooms about `centre`. Returns false if the zoom is at its limit. */
  zoom(centre: Point, factor: number): boolean {
    const { x, y } = this.toDevice(centre);
    const changed = this.#figure?.read((session) => session.zoom(x, y, factor)) ?? false;
    if (changed) this.#moved();
    return changed;
  }

  pan(offset: Point): void {
    const { x, y } = this.toDevice(offset);
    this.#figure?.read((session) => session.pan(x, y));
    this.#moved();
  }

  /** No gesture follows, and the last frame may hold only a part, so even a slow frame is drawn. */
  fit(): void {
    this.#figure?.read((session) => session.fit());
    if (this.#frozen) this.#moved();
    else this.invalidate();
  }

  toDevice({ x, y }: Point): Point {
    return { x: x * this.ratio, y: y * this.ratio };
  }

  /** From NVDC to CSS pixels. */
  cssView(): DOMMatrix {
    return new DOMMatrix().scale(1 / this.ratio).multiply(this.#view());
  }

  #view(): DOMMatrix {
    return new DOMMatrix([
      ...(this.#figure?.read((session) => session.view()) ?? [1, 0, 0, 1, 0, 0]),
    ]);
  }

  #moved(): void {
    if (this.#drawTime < QUICK_MS && !this.#frozen) {
      this.invalidate();
      return;
    }
    const movement = this.cssView().multiply(this.#drawnView.inverse()).scale(this.ratio);
    this.canvas.style.transform = movement.toString();
    this.#events.shown();
    clearTimeout(this.#rest);
    this.#rest = window.setTimeout(() => this.invalidate(), REST_MS);
  }

  #resized(entry: ResizeObserverEntry | undefined): void {
    if (!entry) return;
    const { width, height } = entry.contentRect;
    const before = this.#size;
    // Only the browser knows how the box was snapped to device pixels. Safari does not tell, and
    // under device emulation the answer is in CSS pixels.
    const [box] =
      (entry.devicePixelContentBoxSize as readonly ResizeObserverSize[] | undefined) ?? [];
    if (box && Math.abs(box.inlineSize - width * devicePixelRatio) <= 1) {
      this.#setSize(box.inlineSize, box.blockSize, 1);
    } else {
      this.#setSize(width, height, devicePixelRatio);
    }
    this.#stale ||= before.width !== this.#size.width || before.height !== this.#size.height;
    this.#draw();
  }

  #setSize(width: number, height: number, scale: number): void {
    const fitted = Math.min(scale, Math.sqrt(MAX_PIXELS / (width * height)));
    const size = { width: Math.round(width * fitted), height: Math.round(height * fitted) };
    this.#size = size;
    if (size.width === 0 || size.height === 0) return;
    this.#figure?.read((session) => session.resize(size.width, size.height, this.ratio));
  }

  #draw(): void {
    const { width, height } = this.#size;
    if (!this.#figure || !this.#stale || this.#frozen || width === 0 || height === 0) return;
    this.#stale = false;
    const start = performance.now();
    try {
      const frame = frameAt(
        this.#figure.read((session) => session.draw()),
        width,
        height,
      );
      if (this.canvas.width !== width) this.canvas.width = width;
      if (this.canvas.height !== height) this.canvas.height = height;
      this.canvas.getContext("2d")?.putImageData(frame, 0, 0);
    } catch (error) {
      this.#events.failed(error);
      return;
    }
    this.#drawTime = performance.now() - start;
    this.#drawnView = this.#view();
    this.canvas.style.transform = "";
    this.#events.shown();
  }
}
