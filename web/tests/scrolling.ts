// A figure in a page that scrolls.

import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { BrowserContextOptions } from "playwright-core";
import type { WebCGMElement } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { Stage } from "../tools/stage.js";
import { MODULE, PHONE, callout, show, swipe } from "./harness.js";

/** The sample fills its frame, whose middle is at (140, 290) of the window. */
async function inLongPage(
  t: TestContext,
  attributes = "",
  options?: BrowserContextOptions,
): Promise<Stage> {
  const style = "width: 280px; height: 180px; margin: 500px 0 2000px";
  const page = await show(
    t,
    `${MODULE}<body style="margin: 0"><web-cgm ${attributes} src="sample.cgm" style="${style}"></web-cgm>`,
    options,
  );
  await page.evaluate(() => scrollTo(0, 300));
  const stage = await Stage.in(page, "web-cgm");
  await stage.look();
  return stage;
}

const magnification = (stage: Stage) =>
  stage.element.evaluate((viewer: WebCGMElement) => viewer.magnification);
const view = (stage: Stage) =>
  stage.element.evaluate(({ view }: WebCGMElement) =>
    [view?.xll, view?.yll, view?.xur, view?.yur].map((value) => Math.round(value ?? NaN) + 0),
  );

async function wheel(stage: Stage, deltaY: number, key?: string): Promise<void> {
  await stage.hover({ x: 140, y: 90 });
  if (key) await stage.page.keyboard.down(key);
  await stage.page.mouse.wheel(0, deltaY);
  if (key) await stage.page.keyboard.up(key);
}

const scrolledTo = (stage: Stage, y: number) => stage.page.waitForFunction((y) => scrollY === y, y);
const zoomedTo = (stage: Stage, factor: number) =>
  stage.page.waitForFunction(
    (factor) => Math.abs((document.querySelector("web-cgm")?.magnification ?? 0) - factor) < 1e-6,
    factor,
  );

test("at fit the wheel scrolls the page both ways, and zooms with Control or once zoomed", async (t) => {
  const stage = await inLongPage(t);
  await wheel(stage, -60);
  await scrolledTo(stage, 240);
  await wheel(stage, 60);
  await scrolledTo(stage, 300);
  await wheel(stage, -70, "Control");
  await zoomedTo(stage, 2);
  await wheel(stage, -300);
  await zoomedTo(stage, 4);
  await scrolledTo(stage, 300);
});

test("a page can ask for Control and wheel always, or for the wheel alone", async (t) => {
  const stage = await inLongPage(t, `wheel="ctrl"`);
  await wheel(stage, -70, "Control");
  await wheel(stage, -60);
  await scrolledTo(stage, 240);
  await zoomedTo(stage, 2);
  const eager = await inLongPage(t, `wheel="zoom"`);
  await wheel(eager, -300);
  await zoomedTo(eager, 2);
});

test("a swipe on a fitted figure scrolls the page, a pinch zooms, and a swipe then pans", async (t) => {
  const stage = await inLongPage(t, "", PHONE);
  const { page } = stage;
  await swipe(
    page,
    [
      { x: 110, y: 290 },
      { x: 170, y: 290 },
    ],
    [
      { x: 80, y: 290 },
      { x: 200, y: 290 },
    ],
  );
  await zoomedTo(stage, 2);
  await stage.look();
  await swipe(page, [{ x: 140, y: 290 }], [{ x: 140, y: 230 }]);
  assert.deepEqual(
    [await view(stage), await page.evaluate(() => scrollY)],
    [[70, 15, 210, 105], 300],
  );
  await stage.element.evaluate((viewer: WebCGMElement) => viewer.fit());
  await stage.look();
  await swipe(page, [{ x: 140, y: 330 }], [{ x: 140, y: 230 }]);
  await page.waitForFunction(() => scrollY > 350);
  assert.deepEqual(await view(stage), [0, 0, 280, 180]);
});

test("a drag stops at the picture's edge, and moves a fitted picture not at all", async (t) => {
  const stage = await inLongPage(t);
  const drag = async () => {
    await stage.hover({ x: 20, y: 20 });
    await stage.page.mouse.down();
    await stage.page.mouse.move(700, 590, { steps: 2 });
    await stage.page.mouse.up();
  };
  await drag();
  assert.deepEqual(await view(stage), [0, 0, 280, 180]);
  await stage.element.evaluate((viewer: WebCGMElement) => viewer.zoom(4));
  await drag();
  assert.deepEqual(await view(stage), [0, 135, 70, 180]);
  // Zooming out from a corner shows nothing beside the picture either.
  await stage.element.evaluate((viewer: WebCGMElement) => viewer.zoom(0.5));
  assert.deepEqual(await view(stage), [0, 90, 140, 180]);
  exceeds(await magnification(stage), 1.99);
});

test("a figure that a fragment has magnified takes the wheel only once it has been clicked", async (t) => {
  const stage = await inLongPage(t, `src="sample.cgm#id(impeller)" navigation-zoom="2"`);
  await wheel(stage, -60);
  await scrolledTo(stage, 240);
  await stage.element.locator(".surface").focus();
  await wheel(stage, -300);
  await zoomedTo(stage, 4);
});

test("a finger's screentip goes when the page scrolls", async (t) => {
  const stage = await inLongPage(t, "fixed", PHONE);
  await stage.element.evaluate((viewer: WebCGMElement) =>
    viewer.addEventListener("link", (event) => event.preventDefault()),
  );
  await stage.element.tap({ position: callout(stage) });
  assert.equal(await stage.tip(), "Impeller");
  await stage.page.evaluate(() => scrollTo(0, 350));
  await stage.page.getByRole("tooltip").waitFor({ state: "hidden" });
});
