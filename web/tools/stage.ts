// A viewer in Chromium, as a person meets it: by its pixels, with the mouse.

import assert from "node:assert/strict";
import type { Frame, Locator, Page } from "playwright-core";
import type { GetWebCGMDocument, StructureAttribute, WebCGMPicture } from "../lib/index.js";
import { type Box, Pixels, type Point } from "./pixels.js";

type Corners = readonly [xll: number, yll: number, xur: number, yur: number];

/** Positions are in CSS pixels from the viewer's top left corner. */
export class Stage {
  readonly element: Locator;
  readonly page: Page;
  /** The viewer's own rectangle. */
  readonly box: Box;
  /** Where 3.4 puts the whole picture: fitted and centred. */
  readonly whole: Box;
  /** Pixels to a millimetre, when the whole picture shows. */
  readonly scale: number;

  private constructor(
    element: Locator,
    { width, height }: Box,
    [across, down]: readonly [number, number],
  ) {
    this.element = element;
    this.page = element.page();
    this.box = { x: 0, y: 0, width, height };
    this.scale = Math.min(width / across, height / down);
    const size = { width: across * this.scale, height: down * this.scale };
    this.whole = { x: (width - size.width) / 2, y: (height - size.height) / 2, ...size };
  }

  /** Waits until the viewer shows a metafile, whose `src` must include `file`. */
  static async in(frame: Frame | Page, selector: string, file = ""): Promise<Stage> {
    const found = await frame.waitForFunction(
      ([selector, file]) => {
        const viewer = document.querySelector<Element & Partial<GetWebCGMDocument>>(selector);
        const metafile = viewer?.getWebCGMDocument?.();
        const picture = metafile?.src.toLowerCase().includes(file) && metafile.firstPicture;
        return picture && ([picture.width, picture.height] as const);
      },
      [selector, file.toLowerCase()] as const,
    );
    const element = frame.locator(selector).first();
    const [box, size] = [await element.boundingBox(), await found.jsonValue()];
    assert(box && size, "the viewer is not shown");
    return new Stage(element, box, size);
  }

  /** Runs `query` in the page. It can use nothing but its arguments. */
  async ask<Result, Argument = undefined>(
    query: (picture: WebCGMPicture, argument: Argument) => Result,
    argument?: Argument,
  ): Promise<Result> {
    const picture = await this.element.evaluateHandle(
      (viewer: HTMLElement & GetWebCGMDocument) => viewer.getWebCGMDocument().firstPicture,
    );
    return picture.evaluate(query as never, argument);
  }

  /** Where a point of NVDC is, when the whole picture shows. */
  at(x: number, y: number): Point {
    return {
      x: this.whole.x + x * this.scale,
      y: this.whole.y + this.whole.height - y * this.scale,
    };
  }

  boxAt([xll, yll, xur, yur]: Corners): Box {
    return {
      ...this.at(xll, yur),
      width: (xur - xll) * this.scale,
      height: (yur - yll) * this.scale,
    };
  }

  /** Where the structure with this id or name is, when the whole picture shows. */
  async boxOf(id: string): Promise<Box> {
    const corners = await this.ask((picture, id: string) => {
      const structure =
        picture.getAppStructureById(id) ?? picture.getAppStructuresByName(id)?.item(0);
      const extent = structure?.getObjectExtent();
      return extent && ([extent.xll, extent.yll, extent.xur, extent.yur] as const);
    }, id);
    assert(corners, `${id} has no extent`);
    return this.boxAt(corners);
  }

  /** The same for a `viewcontext` or a rectangular `region`. */
  async attributeBox(id: string, name: "viewcontext" | "region"): Promise<Box> {
    const value = await this.ask(
      (picture, [id, name]: readonly [string, StructureAttribute]) =>
        picture.getAppStructureById(id)?.getAppStructureAttr(name),
      [id, name] as const,
    );
    const [x1 = NaN, y1 = NaN, x2 = NaN, y2 = NaN] = value?.split(" ").slice(-4).map(Number) ?? [];
    return this.boxAt([Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)]);
  }

  async fit(): Promise<void> {
    await this.element.getByRole("button", { name: "Fit" }).click();
  }

  /** The picture once it has been drawn in its view, without the pointer's feedback. */
  async look(): Promise<Pixels> {
    await this.page.mouse.move(-1, -1);
    await this.element.locator(".sharp[style*=transform]").waitFor({ state: "detached" });
    return this.glance();
  }

  /** The picture with whatever is over it. */
  async glance(): Promise<Pixels> {
    return Pixels.of(this.page, { ...this.box, ...(await this.inWindow(this.box)) });
  }

  async inWindow({ x, y }: Point): Promise<Point> {
    const box = await this.element.boundingBox();
    assert(box, "the viewer is not shown");
    return { x: box.x + x, y: box.y + y };
  }

  async hover(point: Point): Promise<void> {
    const { x, y } = await this.inWindow(point);
    await this.page.mouse.move(x, y);
  }

  async click(
    point: Point,
    options: { button?: "right"; clickCount?: number } = {},
  ): Promise<void> {
    const { x, y } = await this.inWindow(point);
    await this.page.mouse.click(x, y, options);
  }

  /** The screentip that shows; empty if none does. */
  async tip(): Promise<string> {
    return (await this.element.getByRole("tooltip").allTextContents()).join();
  }

  async tipAt(point: Point): Promise<string> {
    await this.hover(point);
    return this.tip();
  }

  /** Whether the cursor promises a link there. */
  async pointsAt(point: Point): Promise<boolean> {
    await this.hover(point);
    return this.element
      .locator(".sharp")
      .evaluate((canvas) => getComputedStyle(canvas).cursor === "pointer");
  }
}
