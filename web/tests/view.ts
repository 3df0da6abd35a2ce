// Reading and setting the view.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { WebCGMElement, WebCGMRect } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { Stage } from "../tools/stage.js";
import { callout, sample, visit } from "./harness.js";

const magnification = (stage: Stage) =>
  stage.element.evaluate((viewer: WebCGMElement) => Number(viewer.magnification.toFixed(6)));

test("the view is read and set, tells of its changes, and converts coordinates", async (t) => {
  const stage = await sample(t);
  await stage.look();
  const seen = await stage.element.evaluate(async (viewer: WebCGMElement) => {
    let events = 0;
    viewer.addEventListener("view", () => events++);
    viewer.zoom(3);
    // It is widened to the element's shape.
    viewer.view = { xll: 100, yll: 50, xur: 110, yur: 95 };
    await new Promise((resolve) => viewer.addEventListener("draw", resolve));
    viewer.picture?.clearHighlight();
    await new Promise((resolve) => viewer.addEventListener("draw", resolve));
    const { xll, yll, xur, yur } = viewer.view as Record<keyof WebCGMRect, unknown>;
    return {
      events,
      view: [xll, yll, xur, yur],
      pixel: viewer.toPixel({ x: 80, y: 90 }),
      point: viewer.toNvdc({ x: 280, y: 360 }),
    };
  });
  assert.deepEqual(seen, {
    events: 1,
    view: [70, 50, 140, 95],
    pixel: { x: 80, y: 40 },
    point: { x: 105, y: 50 },
  });
  assert.equal(await magnification(stage), 4);
});

test("navigation zooms no further than the page allows, and the demo sets a bound", async (t) => {
  const src = `src="sample.cgm#id(callout-3)"`;
  exceeds(await magnification(await sample(t, src)), 15);
  const stage = await sample(t, `${src} navigation-zoom="3"`);
  assert.equal(await magnification(stage), 3);
  const middle = await stage.element.evaluate((viewer: WebCGMElement) =>
    viewer.toNvdc({ x: 280, y: 180 }),
  );
  assert.deepEqual([Math.round(middle.x), Math.round(middle.y)], [98, 112]);
  const demo = await Stage.in(await visit(t, "/"), "web-cgm");
  await demo.element.evaluate((viewer: WebCGMElement) => (viewer.src = "#id(callout-3)"));
  assert.equal(await magnification(demo), 4);
});

test("a double click or tap zooms about its place, but not on a hotspot", async (t) => {
  const stage = await sample(t, "", { hasTouch: true });
  await stage.element.evaluate((viewer: WebCGMElement) =>
    viewer.addEventListener("link", (event) => event.preventDefault()),
  );
  await stage.click(callout(stage), { clickCount: 2 });
  assert.equal(await magnification(stage), 1);
  const blank = stage.at(130, 30);
  await stage.click(blank, { clickCount: 2 });
  assert.equal(await magnification(stage), 2);
  assert.deepEqual(
    await stage.element.evaluate((viewer: WebCGMElement) => viewer.toPixel({ x: 130, y: 30 })),
    blank,
  );
  // The times are stated, so that a slow machine makes no difference.
  const session = await stage.page.context().newCDPSession(stage.page);
  const [point, start] = [await stage.inWindow(blank), Date.now() / 1000];
  for (const [index, type] of (
    ["touchStart", "touchEnd", "touchStart", "touchEnd"] as const
  ).entries()) {
    await session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: type === "touchEnd" ? [] : [point],
      timestamp: start + index / 20,
    });
  }
  assert.equal(await magnification(stage), 4);
});

test("full screen fills the window with a sharp picture, and comes back", async (t) => {
  const stage = await sample(t);
  const [button, canvas] = [
    stage.page.getByRole("button", { name: "Full screen" }),
    stage.element.locator(".sharp"),
  ];
  await button.click();
  await canvas.and(stage.page.locator(`[width="800"][height="600"]`)).waitFor();
  assert.equal(await button.getAttribute("aria-pressed"), "true");
  await button.click();
  await canvas.and(stage.page.locator(`[width="560"]`)).waitFor();
});
