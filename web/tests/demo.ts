// The demo page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { exceeds } from "../tools/measure.js";
import { RED } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { impeller, metafile, visit } from "./harness.js";

test("the demo's list and its picture highlight in each other", async (t) => {
  const page = await visit(t, "/", { viewport: { width: 1100, height: 600 } });
  const stage = await Stage.in(page, "web-cgm");
  const shaft = await stage.boxOf("shaft");
  await page.locator("#parts").getByText("Shaft").click();
  exceeds((await stage.look()).coloured(RED, shaft).length, 50);
  await stage.click(await impeller(stage));
  assert.match(
    await page.getByRole("button", { pressed: true }).innerText(),
    /^3\s+Impeller\s+CP-1210$/,
  );
  assert.deepEqual((await stage.look()).coloured(RED, shaft), []);
});

test("the demo opens a dropped file", async (t) => {
  const page = await visit(t, "/");
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "red.cgm"));
    return transfer;
  }, metafile("FILLCOLR 255 0 0; RECT (-50,-50) (50,50);"));
  await page.dispatchEvent("main", "drop", { dataTransfer });
  const stage = await Stage.in(page, "web-cgm", "blob:");
  assert.deepEqual(
    (await stage.look()).at({ x: stage.box.width / 2, y: stage.box.height / 2 }),
    RED,
  );
  assert.match(await page.locator("#facts").innerText(), /^red\.cgm/);
});
