// The viewport: its size, its view, and what it asks the painter to show.

import type { Content } from "../loading/delivery.js";
import type { Point } from "./html.js";
import { Nearness } from "./nearness.js";
import { Painter } from "./painter.js";

/** Mobile browsers refuse a larger canvas. */
export const MAX_PIXELS = 4096 * 4096;
/** A magnification within this of 1 is that of the whole picture. */
export const ROUNDING = 1e-6;

/** Brings what was gripped to `point`, `factor` times as large as it was then. */
export type Grip = (point: Point, factor: number) => void;

export interface ScreenEvents {
  /** The picture or the view has changed on the screen. */
  shown(): void;
  /** The view has changed. It is told at most once for each time that the browser paints. */
  moved(): void;
  resized(): void;
  /** A frame has arrived, and is of the picture and the view as they are. */
  drawn(): void;
  failed(error: unknown): void;
}

export class Screen {
  readonly nearness: Nearness;
  /** Whether the user may zoom and pan. */
  movable = false;
  transparent = false;
  readonly #surface: HTMLElement;
  readonly #events: ScreenEvents;
  readonly #painter: Painter;
  readonly #observer = new ResizeObserver(([entry]) => this.#resized(entry));
  /** Whether a script's changes are on the screen when the browser next paints, as in a plug-in. */
  readonly #isSynchronous: boolean;
  #content: Content | undefined;
  /** In device pixels. */
  #size = { width: 0, height: 0 };
  #ratio = 1;
  /** The view that stays on show while redrawing is off. */
  #held: Float64Array | undefined;
  /** Whether anything but a gesture has changed since the last update. */
  #isChanged = false;
  #hasMoved = false;
  #reported = "";
  #update = 0;

  constructor(surface: HTMLElement, isSynchronous: boolean, events: ScreenEvents) {
    this.#surface = surface;
    this.#events = events;
    this.#isSynchronous = isSynchronous;
    this.#painter = new Painter(events);
    this.nearness = new Nearness(surface, () => this.invalidate());
    surface.append(this.#painter.canvas);
  }

  /** Device pixels to a CSS pixel. */
  get ratio(): number {
    return this.#ratio;
  }

  get isZoomed(): boolean {
    return (this.#content?.session.magnification() ?? 1) > 1 + ROUNDING;
  }

  /** Whether the picture has been zoomed or panned by hand, and not only by fragments. */
  get hasMoved(): boolean {
    return this.#hasMoved;
  }

  get middle(): Point {
    return { x: this.#surface.clientWidth / 2, y: this.#surface.clientHeight / 2 };
  }

  show(content: Content): void {
    this.#content = content;
    // A script may set a view before the observer first reports.
    const { clientWidth, clientHeight } = this.#surface;
    this.#setSize(clientWidth * devicePixelRatio, clientHeight * devicePixelRatio, clientWidth);
    this.#observer.disconnect();
    const exact = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
    this.#observer.observe(this.#surface, exact ? { box: "device-pixel-content-box" } : {});
    this.nearness.measure();
    this.invalidate();
  }

  /** Lets go of the figure and of the canvases' pixels. */
  clear(): void {
    this.#content = this.#held = undefined;
    this.#hasMoved = false;
    this.#reported = "";
    this.#observer.disconnect();
    cancelAnimationFrame(this.#update);
    this.#update = 0;
    this.#painter.clear();
  }

  /** A script or a control has changed the picture or the view. */
  invalidate(): void {
    this.#isChanged = true;
    this.#schedule();
  }

  /** 5.7.3, setRedraw: what was changed before is shown, and what follows is held back. */
  setRedraw(enabled: boolean): void {
    const session = this.#content?.session;
    session?.setRedraw(enabled);
    this.#held = enabled ? undefined : (this.#held ?? session?.visibleRect());
    this.invalidate();
  }

  /** Zooms about `centre`. Returns false if the zoom is at its limit. */
  zoom(centre: Point, factor: number): boolean {
    const { x, y } = this.toDevice(centre);
    return this.#moved(this.#content?.session.zoom(x, y, factor));
  }

  /** Returns false if the view is at its limit. */
  pan(offset: Point): boolean {
    const { x, y } = this.toDevice(offset);
    return this.#moved(this.#content?.session.pan(x, y));
  }

  /** Takes hold of what is at `start`. A move that the view's limits cut short is not lost. */
  grip(start: Point): Grip {
    const [held, { a: scale }] = [this.cssView().inverse().transformPoint(start), this.cssView()];
    return (point, factor) => {
      this.zoom(point, (scale * factor) / this.cssView().a);
      const { x, y } = this.cssView().transformPoint(held);
      this.pan({ x: point.x - x, y: point.y - y });
    };
  }

  canPan({ x, y }: Point): boolean {
    return this.movable && (this.#content?.session.canPan(x, y) ?? false);
  }

  /** No gesture follows, so even a slow frame is drawn at once. */
  fit(): void {
    this.#content?.session.fit();
    this.#held = undefined;
    this.invalidate();
  }

  toDevice({ x, y }: Point): Point {
    return { x: x * this.#ratio, y: y * this.#ratio };
  }

  /** From NVDC to CSS pixels. */
  cssView(): DOMMatrix {
    const view = new DOMMatrix([...(this.#content?.session.view() ?? [1, 0, 0, 1, 0, 0])]);
    return new DOMMatrix().scale(1 / this.#ratio).multiply(view);
  }

  #moved(hasChanged = false): boolean {
    if (!hasChanged) return false;
    this.#held = undefined;
    this.#hasMoved = true;
    this.#schedule();
    return true;
  }

  #schedule(): void {
    if (!this.#content) return;
    if (!(this.#isSynchronous && this.#isChanged)) this.#painter.expect();
    this.#update ||= requestAnimationFrame(() => this.#updateNow());
  }

  #updateNow(): void {
    cancelAnimationFrame(this.#update);
    const [content, isChanged] = [this.#content, this.#isChanged];
    this.#update = 0;
    this.#isChanged = false;
    if (!content) return;
    const view = content.session.visibleRect();
    if (this.nearness.isNear && this.#size.width > 0 && this.#size.height > 0) {
      const mayMove = this.movable && (this.#hasMoved || !this.#isSynchronous);
      const canPan = [1, -1].some((step) => this.canPan({ x: step, y: step }));
      this.#painter.show({
        content,
        frame: { region: this.#held ?? view, ...this.#size },
        isChanged,
        isUrgent: isChanged && this.#isSynchronous,
        needsOverview: mayMove && canPan,
        isTransparent: this.transparent,
      });
    } else {
      this.#painter.clear();
    }
    // A failure has closed the figure.
    if (this.#content !== content) return;
    this.#events.shown();
    const report = [...view, this.#size.width].join();
    if (report === this.#reported) return;
    this.#reported = report;
    this.#events.moved();
  }

  #resized(entry: ResizeObserverEntry | undefined): void {
    if (!entry) return;
    const { width, height } = entry.contentRect;
    const before = this.#size;
    // Only the browser knows how the box was snapped to device pixels. Safari does not tell, and
    // under device emulation the answer is in CSS pixels.
    const [box] =
      (entry.devicePixelContentBoxSize as readonly ResizeObserverSize[] | undefined) ?? [];
    if (box && Math.abs(box.inlineSize - width * devicePixelRatio) <= 1)
      this.#setSize(box.inlineSize, box.blockSize, width);
    else this.#setSize(width * devicePixelRatio, height * devicePixelRatio, width);
    if (before.width === this.#size.width && before.height === this.#size.height) return;
    this.#held = undefined;
    this.#isChanged = true;
    this.#events.resized();
    this.#updateNow();
  }

  #setSize(width: number, height: number, cssWidth: number): void {
    const fitted = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
    const size = { width: Math.round(width * fitted), height: Math.round(height * fitted) };
    this.#size = size;
    if (size.width === 0 || size.height === 0) return;
    this.#ratio = size.width / cssWidth;
    this.#content?.session.resize(size.width, size.height, this.#ratio);
  }
}
