import type { WebCGMAppStructure } from "./structure.js";

/** The events of 5.7.10. Their names may be written in any letter case. */
export type WebCGMEventType =
  "click" | "mousedown" | "mouseup" | "mouseover" | "mouseout" | "load" | "unload";

/** A function, or an object with `handleEvent` (5.7.9). */
export type WebCGMEventListener =
  ((event: WebCGMEvent) => void) | { handleEvent(event: WebCGMEvent): void };

/** @internal */
export type EventDetails = Partial<Omit<WebCGMEvent, "type" | "defaultPrevented">>;

/** What a listener is told (5.7.10). */
export class WebCGMEvent {
  readonly type: WebCGMEventType;
  /** The object under the pointer; null for `load` and `unload`. */
  readonly target: WebCGMAppStructure | null = null;
  /** 0 is the main button, 1 the middle and 2 the secondary. */
  readonly button: number = 0;
  /** 1 for a click, 2 for a double click, 0 if the pointer moved while it was down. */
  readonly numPressed: number = 0;
  /** In NVDC. */
  readonly clientX: number = 0;
  /** In NVDC. */
  readonly clientY: number = 0;
  readonly ctrlKey: boolean = false;
  readonly shiftKey: boolean = false;
  readonly altKey: boolean = false;
  readonly metaKey: boolean = false;
  #prevented = false;

  /** @internal */
  constructor(type: WebCGMEventType, details: EventDetails) {
    this.type = type;
    Object.assign(this, details);
  }

  /** Whether a listener has called `preventDefault`. */
  get defaultPrevented(): boolean {
    return this.#prevented;
  }

  /** Stops the link, the screentip or the drag that would follow. */
  preventDefault(): void {
    this.#prevented = true;
  }
}

/** @internal The listeners of one viewer. They outlast the metafiles that it shows. */
export class Listeners {
  readonly #byType = new Map<string, Set<WebCGMEventListener>>();

  of(type: string): Set<WebCGMEventListener> {
    const key = type.toLowerCase();
    const listeners = this.#byType.get(key) ?? new Set();
    this.#byType.set(key, listeners);
    return listeners;
  }

  /** Returns whether the default action should follow. */
  dispatch(type: WebCGMEventType, details: EventDetails = {}): boolean {
    const event = new WebCGMEvent(type, details);
    const listeners = this.of(type);
    // 5.7.3: a listener that is added meanwhile is not called, nor is one that is removed.
    for (const listener of [...listeners]) {
      if (!listeners.has(listener)) continue;
      try {
        if (typeof listener === "function") listener(event);
        else listener.handleEvent(event);
      } catch (error) {
        reportError(error);
      }
    }
    return !event.defaultPrevented;
  }
}
