// The demo page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { exceeds } from "../tools/measure.js";
import { inPackage } from "../tools/paths.js";
import { RED, centre } from "../tools/pixels.js";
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
    /^3\s+Impeller\s+CP-1210\s*$/,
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
  const stage = await Stage.in(page, "web-cgm", "red.cgm");
  assert.deepEqual(
    (await stage.look()).at({ x: stage.box.width / 2, y: stage.box.height / 2 }),
    RED,
  );
  assert.match(await page.locator("#facts").innerText(), /^red\.cgm/);
});

test("an S1000D folder that is dropped on the demo shows its figure with its parts list", async (t) => {
  const page = await visit(t, "/", { viewport: { width: 1100, height: 600 } });
  await Stage.in(page, "web-cgm");
  const session = await page.context().newCDPSession(page);
  // The folder has the sample too, and the set in a folder of its own.
  const data = { items: [], files: [inPackage("../examples")], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  }
  const stage = await Stage.in(page, "web-cgm", "ICN-PUMP0");
  assert.deepEqual(await page.locator("#figures button").allInnerTexts(), [
    "ICN-PUMP0-00002-001-01.CGM\nParts catalogue",
    "sample.cgm",
  ]);
  await stage.click(centre(await stage.boxOf("1")));
  assert.match(
    await page.getByRole("button", { pressed: true }).innerText(),
    /^1\s+Casing bolt\s+CP-0816\s+× 4$/,
  );
  await page.getByRole("button", { name: "sample.cgm" }).click();
  await page.locator("#parts").getByText("Section of the ball bearing").waitFor();
});
