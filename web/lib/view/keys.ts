// Zoom and pan from the keyboard.

import type { Point } from "./html.js";
import type { Screen } from "./screen.js";

const ZOOM_STEP = Math.SQRT2;
/** An arrow key moves the view by this part of the viewer. */
const PAN_STEP = 1 / 8;
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/** One step in or out, about the middle of the viewer. */
export function zoomStep(surface: HTMLElement, screen: Screen, direction: 1 | -1): void {
  screen.zoom({ x: surface.clientWidth / 2, y: surface.clientHeight / 2 }, ZOOM_STEP ** direction);
}

export function moveByKey(surface: HTMLElement, screen: Screen, event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = ARROWS[event.key];
  if (arrow) {
    const step = PAN_STEP * Math.min(surface.clientWidth, surface.clientHeight);
    screen.pan({ x: arrow.x * step, y: arrow.y * step });
  } else if (event.key === "+" || event.key === "=") zoomStep(surface, screen, 1);
  else if (event.key === "-") zoomStep(surface, screen, -1);
  else if (event.key === "0" || event.key === "Home") screen.fit();
  else return;
  event.preventDefault();
}
