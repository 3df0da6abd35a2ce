// The toolbar's buttons, which show while the user is at work and then recede.

import type { Strings } from "../strings.js";
import { html, iconButton, label } from "./html.js";

/** Without a movement of the pointer, the toolbar stays this long. */
const AWAKE_MS = 3000;

/** For each button, its name in the `tools` parameter, and its icon. */
const BUTTONS = {
  zoomIn: ["zoom", "M9 4v10M4 9h10"],
  zoomOut: ["zoom", "M4 9h10"],
  fit: ["fit", "M2.5 3.5h13v11h-13zM5 9h8M7 7 5 9l2 2M11 7l2 2-2 2"],
  search: ["search", "M11.5 11.5l4 4M12.8 7.8a5 5 0 1 1-10 0a5 5 0 1 1 10 0"],
  hotspots: [
    "hotspots",
    "M14.5 9a5.5 5.5 0 1 1-11 0a5.5 5.5 0 1 1 11 0M10 9a1 1 0 1 1-2 0a1 1 0 1 1 2 0M9 1.5v3M9 13.5v3M1.5 9h3M13.5 9h3",
  ],
  layers: ["layers", "M9 2.5 16 6 9 9.5 2 6zM2 9.2l7 3.5 7-3.5M2 12.4l7 3.5 7-3.5"],
  save: ["save", "M9 3v8M5.5 8 9 11.5 12.5 8M3.5 15h11"],
  fullScreen: ["fullscreen", "M3 7V3h4M11 3h4v4M15 11v4h-4M7 15H3v-4"],
} as const satisfies Partial<Record<keyof Strings, readonly [string, string]>>;

type Tool = keyof typeof BUTTONS;

const TOOLS = Object.keys(BUTTONS) as Tool[];

export class Toolbar {
  readonly element = html("div", { class: "toolbar", part: "toolbar", role: "group", hidden: "" });
  readonly buttons: Readonly<Record<Tool, HTMLButtonElement>>;
  /** Where there is no mouse, this is what remains of the toolbar when it has receded. */
  readonly handle = iconButton("M4 9h.01M9 9h.01M14 9h.01", () => this.wake(true));
  #sleep = 0;

  constructor(actions: Record<Tool, () => void>) {
    const buttons = TOOLS.map((tool) => {
      const button = iconButton(BUTTONS[tool][1], actions[tool]);
      button.part.add("tool", BUTTONS[tool][0]);
      return [tool, this.element.appendChild(button)];
    });
    this.buttons = Object.fromEntries(buttons) as Record<Tool, HTMLButtonElement>;
    this.handle.classList.add("handle");
    this.handle.part.add("handle");
    // The keyboard reaches the toolbar itself.
    this.handle.tabIndex = -1;
    this.element.addEventListener("click", () => this.wake(true));
  }

  /** `tools` lists those that the page wants, with spaces between. Empty means all. */
  show(isUseful: Record<Tool, boolean>, tools: string, strings: Strings): void {
    this.element.ariaLabel = strings.toolbar;
    label(this.handle, strings.showToolbar);
    for (const tool of TOOLS) {
      const isWanted = !tools || tools.split(/\s+/).includes(BUTTONS[tool][0]);
      this.buttons[tool].hidden = !isUseful[tool] || !isWanted;
      label(this.buttons[tool], strings[tool]);
    }
    this.element.hidden = Object.values(this.buttons).every((button) => button.hidden);
  }

  wake(isAwake: boolean): void {
    this.element.classList.toggle("awake", isAwake);
    clearTimeout(this.#sleep);
    if (isAwake) this.#sleep = window.setTimeout(() => this.wake(false), AWAKE_MS);
  }
}
