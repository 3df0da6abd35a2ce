// Whether a viewer is in the viewport or near it.

/** How far beyond each side counts as near, as a part of the viewport. */
const MARGIN = 0.5;

export class Nearness {
  #isNear = false;
  readonly #element: Element;
  readonly #observer: IntersectionObserver;
  readonly #waiting: (() => void)[] = [];

  constructor(element: Element, changed: () => void) {
    this.#element = element;
    const margin = `${100 * MARGIN}%`;
    // The first holds for a scrolling box within the page too, but not every browser knows it.
    const options =
      "scrollMargin" in IntersectionObserver.prototype
        ? { scrollMargin: margin }
        : { rootMargin: margin };
    this.#observer = new IntersectionObserver((entries) => {
      this.#isNear = entries.at(-1)?.isIntersecting ?? false;
      if (this.#isNear) this.hurry();
      changed();
    }, options);
  }

  get isNear(): boolean {
    return this.#isNear;
  }

  start(): void {
    this.#observer.observe(this.#element);
  }

  stop(): void {
    this.#observer.disconnect();
    this.#isNear = false;
  }

  /** Measures now, since the observer reports only after the browser has painted. */
  measure(): void {
    const { top, bottom } = this.#element.getBoundingClientRect();
    this.#isNear ||= bottom > 0 && top < innerHeight;
    // Observing afresh makes it report, even if its last report still holds.
    this.#observer.disconnect();
    this.start();
  }

  /** Resolves when the viewer is near, or on `hurry`. */
  async reached(): Promise<void> {
    if (!this.#isNear) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  hurry(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
