// The canvases, and when and where they are drawn.
//
// The sharp layer holds the last frame. Until the next one arrives it is moved and stretched to
// match the view, over a coarse overview of the whole picture.

import { Connection } from "../drawing/connection.js";
import type { Frame } from "../drawing/protocol.js";
import type { Content } from "../loading/delivery.js";
import { Layer } from "./layer.js";

/** A picture that draws within this time is drawn all through a gesture. */
const QUICK_MS = 12;
const QUICK_IN_WORKER_MS = 25;
/** A slower one is drawn when the gesture has rested this long. The overview waits as long. */
const REST_MS = 120;
/**
 * During a long gesture the worker also draws a slow picture this often. If it drew without a pause,
 * it would starve the compositor on a machine with two cores.
 */
const OVERDUE_MS = 500;
const OVERVIEW_PIXELS = 1024 * 1024;

/** What is to be shown. */
export interface Subject {
  readonly content: Content;
  readonly frame: Frame;
  /** Whether more than a gesture has changed it. */
  readonly isChanged: boolean;
  /** Whether it must be on the screen when the browser next paints. */
  readonly isUrgent: boolean;
  readonly needsOverview: boolean;
  readonly isTransparent: boolean;
}

export interface PainterEvents {
  /** A frame has arrived, and is of the subject as it is. */
  drawn(): void;
  failed(error: unknown): void;
}

function isSame(one: Frame | undefined, other: Frame): boolean {
  return (
    one?.width === other.width &&
    one.height === other.height &&
    one.region.every((value, index) => value === other.region[index])
  );
}

export class Painter {
  readonly #sharp = new Layer("sharp");
  readonly #overview = new Layer("overview");
  readonly #events: PainterEvents;
  /** For each layer, the count of changes that it shows. */
  readonly #changes = new Map<Layer, number>();
  #subject: Subject | undefined;
  /** Stands for the request that the worker has. An answer to any other is dropped. */
  #request: object | undefined;
  #isExpecting = false;
  /** Whether a frame has arrived that `drawn` has not told of. */
  #isUnannounced = false;
  #drawTime = 0;
  #drawnAt = 0;
  #rest = 0;

  constructor(events: PainterEvents) {
    this.#events = events;
  }

  get canvas(): HTMLCanvasElement {
    return this.#sharp.canvas;
  }

  /** Whether the screen shows the subject as it is. */
  get #isSharp(): boolean {
    const subject = this.#subject;
    return (
      !subject ||
      (isSame(this.#sharp.frame, subject.frame) && this.#isCurrent(this.#sharp, subject))
    );
  }

  /**
   * Says that `show` is about to be called. A canvas has a transform for as long as it is stale.
   */
  expect(): void {
    this.#isExpecting = true;
    this.canvas.style.transform ||= "scale(1)";
  }

  show(subject: Subject): void {
    this.#subject = subject;
    this.#isExpecting = false;
    if (subject.isUrgent && !this.#isSharp) this.#drawHere(this.#sharp, subject.frame, subject);
    this.#next();
  }

  /** Lets go of all pixels. */
  clear(): void {
    this.#subject = this.#request = undefined;
    this.#isExpecting = false;
    clearTimeout(this.#rest);
    this.#changes.clear();
    this.#sharp.clear();
    this.#overview.clear();
    this.#place();
  }

  #isCurrent(layer: Layer, { content }: Subject): boolean {
    return this.#changes.get(layer) === content.replica.changes;
  }

  /** Decides what to draw next. */
  #next(hasRested = false): void {
    this.#place();
    clearTimeout(this.#rest);
    const subject = this.#subject;
    if (subject && this.#isUnannounced && this.#isSharp && !this.#isExpecting) {
      this.#isUnannounced = false;
      queueMicrotask(() => this.#events.drawn());
    }
    if (!subject || this.#request) return;
    const hasWorker = Connection.isPossible;
    const hasSharp = this.#sharp.frame !== undefined;
    const lacksOverview = subject.needsOverview && hasSharp && !this.#overview.frame;
    if (!this.#isSharp && !(lacksOverview && hasWorker)) {
      const isSlow = this.#drawTime >= (hasWorker ? QUICK_IN_WORKER_MS : QUICK_MS);
      const isOverdue = hasWorker && performance.now() - this.#drawnAt > OVERDUE_MS;
      const mayWait = isSlow && hasSharp && !subject.isChanged && !isOverdue;
      if (!mayWait || hasRested) this.#draw(this.#sharp, subject.frame, subject);
      else this.#awaitRest();
    } else if (subject.needsOverview && !this.#isCurrent(this.#overview, subject)) {
      if (lacksOverview || hasRested) this.#draw(this.#overview, overviewOf(subject), subject);
      else this.#awaitRest();
    }
  }

  #awaitRest(): void {
    this.#rest = window.setTimeout(() => this.#next(true), REST_MS);
  }

  #draw(layer: Layer, frame: Frame, subject: Subject): void {
    if (!Connection.isPossible) {
      if (this.#drawHere(layer, frame, subject)) this.#next();
      return;
    }
    const { replica } = subject.content;
    const [request, changes] = [(this.#request = {}), replica.changes];
    const start = performance.now();
    replica.draw(frame).then(
      (image) => {
        if (this.#request !== request) {
          image?.close();
          return;
        }
        this.#request = undefined;
        if (image) this.#put(layer, frame, image, changes, start);
        this.#next();
      },
      (error: unknown) => {
        if (this.#request === request) this.#events.failed(error);
      },
    );
  }

  /** Returns whether it has succeeded. */
  #drawHere(layer: Layer, frame: Frame, { content }: Subject): boolean {
    const start = performance.now();
    this.#request = undefined;
    try {
      const image = content.engine.draw(content.session, frame.region, frame.width, frame.height);
      this.#put(layer, frame, image, content.replica.changes, start);
    } catch (error) {
      this.#events.failed(error);
      return false;
    }
    return true;
  }

  #put(
    layer: Layer,
    frame: Frame,
    image: ImageData | ImageBitmap,
    changes: number,
    start: number,
  ): void {
    layer.put(frame, image);
    this.#changes.set(layer, changes);
    if (layer !== this.#sharp) return;
    this.#drawnAt = performance.now();
    this.#drawTime = this.#drawnAt - start;
    this.#isUnannounced = true;
  }

  #place(): void {
    const [subject, overview] = [this.#subject, this.#overview.canvas];
    if (!subject || this.#isSharp) {
      this.canvas.style.transform = this.#isExpecting ? "scale(1)" : "";
      overview.remove();
      return;
    }
    const place = this.#sharp.placeIn(subject.frame.region);
    this.#sharp.moveTo(place);
    const covers = place.left <= 0 && place.top <= 0 && place.right >= 1 && place.bottom >= 1;
    if (covers || !this.#overview.frame) {
      overview.remove();
      return;
    }
    const under = this.#overview.placeIn(subject.frame.region);
    this.#overview.moveTo(under);
    // It must not show through the sharp layer.
    overview.style.clipPath = subject.isTransparent ? around(place, under) : "";
    if (!overview.isConnected) this.canvas.after(overview);
  }
}

function overviewOf({ content }: Subject): Frame {
  const region = content.session.overviewRect();
  const [left = 0, bottom = 0, right = 1, top = 1] = region;
  const width = Math.sqrt((OVERVIEW_PIXELS * (right - left)) / (top - bottom));
  const side = (pixels: number) => Math.max(1, Math.min(4096, Math.round(pixels) || 1));
  return { region, width: side(width), height: side(OVERVIEW_PIXELS / width) };
}

/** The clip path for an element at `box` that leaves out `hole`. */
function around(hole: DOMRect, box: DOMRect): string {
  const at = (x: number, y: number) =>
    `${(100 * (x - box.x)) / box.width}% ${(100 * (y - box.y)) / box.height}%`;
  const ring = ({ left, top, right, bottom }: DOMRect) =>
    [at(left, top), at(right, top), at(right, bottom), at(left, bottom), at(left, top)].join();
  return `polygon(evenodd, ${ring(box)}, ${ring(hole)})`;
}
