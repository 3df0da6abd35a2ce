// Listeners and screentips (5.7.10).

import assert from "node:assert/strict";
import { test } from "node:test";
import type { JSHandle } from "playwright-core";
import type { WebCGMElement } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { RED } from "../tools/pixels.js";
import type { Stage } from "../tools/stage.js";
import { callout, files, metafile, sample } from "./harness.js";

/** Records every event, and prevents its default action. */
function record(stage: Stage): Promise<JSHandle<string[]>> {
  return stage.element.evaluateHandle((viewer: WebCGMElement) => {
    const log: string[] = [];
    for (const type of [
      "mouseover",
      "mousedown",
      "mouseup",
      "click",
      "mouseout",
      "load",
      "unload",
    ] as const) {
      viewer.getWebCGMDocument().addEventListener(type, (event) => {
        const { target, button, numPressed, clientX, clientY, shiftKey } = event;
        const details =
          type === "click"
            ? [button, numPressed, Math.round(clientX), Math.round(clientY), shiftKey]
            : [];
        log.push([type, target?.apsId, ...details].join(" ").trim());
        event.preventDefault();
      });
    }
    return log;
  });
}

test("events come in order with their details, and can prevent the link and the tip", async (t) => {
  const stage = await sample(t);
  const log = await record(stage);
  await stage.page.keyboard.down("Shift");
  await stage.click(callout(stage), { clickCount: 2 });
  assert.equal(await stage.tip(), "");
  assert.deepEqual((await stage.look()).coloured(RED), []);
  const click = (count: number) => [
    "mousedown callout-3",
    "mouseup callout-3",
    `click callout-3 0 ${count} 98 112 true`,
  ];
  assert.deepEqual(await log.jsonValue(), [
    "mouseover callout-3",
    ...click(1),
    ...click(2),
    "mouseout callout-3",
  ]);
});

test("listeners outlast a metafile, and hear it go and the next one come", async (t) => {
  files.set("/next.cgm", metafile(""));
  const stage = await sample(t);
  const log = await record(stage);
  await stage.element.evaluate(async (viewer: WebCGMElement) => {
    viewer.getWebCGMDocument().src = "next.cgm";
    await viewer.whenLoaded();
  });
  assert.deepEqual(await log.jsonValue(), ["unload", "load"]);
});

test("the pointer gets a mark, a cursor and a screentip, which is text", async (t) => {
  const stage = await sample(t);
  const before = await stage.look();
  assert.equal(await stage.tipAt(callout(stage)), "Impeller");
  assert.equal(await stage.pointsAt(callout(stage)), true);
  exceeds((await stage.glance()).changedFrom(before, stage.boxAt([93, 107, 103, 117])).length, 80);
  const markup = "<b>bold</b> &amp; <i>";
  await stage.ask(
    (picture, tip: string) =>
      picture.getAppStructureById("callout-3")?.setAppStructureAttr("screentip", tip),
    markup,
  );
  await stage.hover(stage.at(20, 100));
  assert.equal(await stage.tip(), "");
  assert.equal(await stage.tipAt(callout(stage)), markup);
});

test("a blank screentip is neither shown nor a name, but the DOM has it", async (t) => {
  const stage = await sample(t);
  for (const blank of ["", " ", " \t\n\u00a0"]) {
    const read = (tip: string) =>
      stage.ask((picture, tip: string) => {
        const object = picture.getAppStructureById("callout-3");
        object?.setAppStructureAttr("linkuri", `"#impeller" "To the part" ""`);
        object?.setAppStructureAttr("screentip", tip);
        return object?.getAppStructureAttr("screentip");
      }, tip);
    const link = (name: string) => stage.page.getByRole("link", { name, exact: true });
    await read("A tip");
    await link("A tip").waitFor({ state: "attached" });
    assert.equal(await stage.tipAt(callout(stage)), "A tip");
    assert.equal(await read(blank), blank);
    await link("To the part").waitFor({ state: "attached" });
    await stage.look();
    assert(await stage.pointsAt(callout(stage)), "the pointer is not on the link");
    assert.equal(await stage.element.getByRole("tooltip").count(), 0);
  }
});
