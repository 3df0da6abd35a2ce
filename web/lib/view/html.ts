// Building the viewer's own elements. Text only ever becomes text nodes and attribute values.

type Attributes = Readonly<Record<string, string>>;

function fill<E extends Element>(node: E, attributes: Attributes, children: (Node | string)[]): E {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Node[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** `icon` is the data of a path in a square of 18. */
export function iconButton(icon: string, action: () => void): HTMLButtonElement {
  const picture = svg(
    "svg",
    { viewBox: "0 0 18 18", "aria-hidden": "true" },
    svg("path", { d: icon }),
  );
  const button = html("button", { type: "button", class: "icon" }, picture);
  button.addEventListener("click", action);
  return button;
}

/** Names a button that has no text. */
export function label(button: HTMLElement, text: string): void {
  if (button.title !== text) button.title = button.ariaLabel = text;
}

/** A position: in CSS pixels from the viewer's top left corner, unless it is said to be in NVDC. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Shows `popover` at `point` of `surface`, in the top layer and within the window. */
export function showAt(popover: HTMLElement, surface: Element, point: Point): void {
  if (!popover.isConnected) return;
  popover.togglePopover(true);
  const { left, top } = surface.getBoundingClientRect();
  const within = (start: number, room: number) => `${Math.max(4, Math.min(start, room - 4))}px`;
  popover.style.left = "0";
  popover.style.left = within(left + point.x, innerWidth - popover.offsetWidth);
  popover.style.top = within(top + point.y, innerHeight - popover.offsetHeight);
}

export function hide(popover: HTMLElement): void {
  if (popover.matches(":popover-open")) popover.hidePopover();
}
