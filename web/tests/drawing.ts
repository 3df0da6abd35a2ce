// Where and when figures are drawn: in a worker, over an overview, and only near the viewport.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { WebCGMElement } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { RED } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import {
  MODULE,
  SIZE,
  files,
  metafile,
  pageOf,
  requestsOf,
  sample,
  show,
  visit,
} from "./harness.js";

files.set("/red.cgm", metafile("FILLCOLR 255 0 0; RECT (-50,-50) (50,50);"));

test("the page's thread draws nothing, and an overview fills in until the worker answers", async (t) => {
  const spies = `<script>
    CanvasRenderingContext2D.prototype.putImageData = () => { throw new Error("drawn on the page's thread"); };
    const { drawImage } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.drawImage = function (...all) { document.title += this.canvas.className; drawImage.apply(this, all); };
  </script>`;
  const page = await show(
    t,
    `${spies}${MODULE}<web-cgm src="red.cgm" viewport="40% 40% 60% 60%" toolbar="none" ${SIZE}></web-cgm>`,
  );
  const stage = await Stage.in(page, "web-cgm");
  await page.waitForFunction(() => document.title.includes("overview"));
  await page.evaluate("Worker.prototype.postMessage = () => {}; undefined");
  await stage.hover({ x: 20, y: 20 });
  await page.mouse.down();
  await page.mouse.move(400, 300, { steps: 3 });
  await stage.element.locator(".overview").waitFor();
  assert.equal((await stage.glance()).coloured(RED).length, 560 * 360);
});

test("a worker that fails leaves the drawing to the page, with all changes", async (t) => {
  const stage = await sample(t);
  await stage.look();
  await stage.page
    .workers()[0]
    ?.evaluate("createImageBitmap = () => { throw new Error('broken'); }; undefined");
  await stage.ask((picture) => picture.highlight(picture.getAppStructuresByName("item-3"), "new"));
  exceeds((await stage.look()).coloured(RED).length, 100);
});

test("the worker's copy has thousands of changes that were made between two frames", async (t) => {
  const stage = await sample(t);
  const before = await stage.look();
  const turn = (times: number) =>
    stage.ask((picture, times: number) => {
      const impeller = picture.getAppStructureById("impeller");
      for (let step = 0; step < times; step++) impeller?.translate(1 / 128, 0, "combine");
    }, times);
  await turn(2560);
  exceeds((await stage.look()).changedFrom(before).length, 500);
  await stage.ask((picture) =>
    picture.getAppStructureById("impeller")?.translate(-20, 0, "combine"),
  );
  assert.deepEqual((await stage.look()).changedFrom(before), []);
});

test("of fifty figures only those near the viewport have pixels, and lazy ones wait", async (t) => {
  const figure = (index: number) =>
    `<web-cgm src="sample.cgm?${index}" ${index < 25 ? "" : `loading="lazy"`} ${SIZE}></web-cgm>`;
  const page = await visit(t, pageOf(""));
  const requests = requestsOf(page);
  await page.goto(
    new URL(
      pageOf(
        `${MODULE}<body style="margin: 0">${Array.from({ length: 50 }, (_, index) => figure(index)).join("")}`,
      ),
      page.url(),
    ).href,
  );
  const figures = () => requests.filter((path) => path.includes("sample")).length;
  const drawn = (expected: number[]) =>
    page.waitForFunction((expected) => {
      const widths = [...document.querySelectorAll("web-cgm")].map(
        (viewer) => viewer.shadowRoot?.querySelector("canvas")?.width,
      );
      return widths.flatMap((width, index) => (width ? [index] : [])).join() === expected;
    }, expected.join());
  await page
    .locator("web-cgm")
    .nth(24)
    .evaluate(async (viewer: WebCGMElement) => (await viewer.whenLoaded()).src);
  // The window is 600 pixels high, half of that counts as near, and a figure has 360.
  await drawn([0, 1, 2]);
  assert.equal(figures(), 25);
  await page.evaluate(() => scrollTo(0, 40 * 360));
  await drawn([39, 40, 41, 42]);
  assert.equal(figures(), 29);
  await page.evaluate(() => scrollTo(0, 0));
  await drawn([0, 1, 2]);
  assert.equal(page.workers().length, 1);
  const ended = page.workers()[0]?.waitForEvent("close");
  await page.evaluate(() => document.body.replaceChildren());
  await ended;
});

test("draw follows a frame that arrives while an update is due which changes nothing", async (t) => {
  // Setting the view that it has already makes an update due just before each frame is taken.
  const spy = `<script>Worker = class extends Worker { constructor(...all) { super(...all);
    this.addEventListener("message", ({ data }) => data.type === "drawn" && document.querySelector("web-cgm").fit()); } };
    addEventListener("draw", () => (document.title = "drawn"), true);</script>`;
  const page = await show(t, `${spy}${MODULE}<web-cgm src="sample.cgm" ${SIZE}></web-cgm>`);
  await (await Stage.in(page, "web-cgm")).look();
  assert.equal(await page.title(), "drawn");
});
