// Callouts, S1000D modules and parts tables.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { WebCGMElement } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { RED, centre, grow } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { MODULE, SIZE, sample, show } from "./harness.js";

const FIGURE = `src="s1000d/ICN-PUMP0-00002-001-01.CGM"`;

test("the attributes make hotspots of item numbers, with the catalogue's screentips", async (t) => {
  const stage = await sample(
    t,
    `${FIGURE} callouts s1000d="s1000d/catalogue.xml absent.xml sample.cgm"`,
  );
  assert.equal(await stage.tipAt(centre(await stage.boxOf("3"))), "CP-1210: Impeller");
  const [part, warnings] = await stage.element.evaluate(
    (viewer: WebCGMElement) => [viewer.parts[0], viewer.warnings.join("\n")] as const,
  );
  assert.deepEqual(part, {
    item: "001",
    partNumber: "CP-0816",
    description: "Casing bolt",
    quantity: "4",
  });
  assert.match(warnings, /absent.xml is not used.*\n.*sample.cgm is not used/);
  const counts = await stage.element.evaluate(async (viewer: WebCGMElement) => {
    viewer.setAttribute("callout-pattern", "[23]");
    await viewer.whenLoaded();
    return viewer.objectsOfItems(["001", "002", "3A"]).map((objects) => objects.length);
  });
  assert.deepEqual(counts, [0, 1, 1]);
});

test("a bound table and its figure select in each other", async (t) => {
  const table = `<table><tr data-item="002"><td>Casing<tr data-item="003"><td>Impeller</table>`;
  const script = `<script type="module">import { bindParts } from "/webcgm.js";
    bindParts(document.querySelector("web-cgm"), document.querySelector("table"));
    addEventListener("partselect", ({ detail }) => (document.title += detail + ";"));</script>`;
  const page = await show(
    t,
    `${MODULE}<web-cgm ${FIGURE} callouts ${SIZE}></web-cgm>${table}${script}`,
  );
  const stage = await Stage.in(page, "web-cgm");
  const [casing, impeller] = [grow(await stage.boxOf("2"), 8), grow(await stage.boxOf("3"), 8)];
  await page.getByRole("cell", { name: "Casing" }).click();
  exceeds((await stage.look()).coloured(RED, casing).length, 10);
  await stage.hover(centre(impeller));
  assert.equal(await page.locator("tr[data-pointed]").innerText(), "Impeller");
  await stage.click(centre(impeller));
  assert.equal(await page.locator("tr[aria-current]").innerText(), "Impeller");
  const seen = await stage.look();
  assert.deepEqual(
    [seen.coloured(RED, casing).length, seen.coloured(RED, impeller).length > 10],
    [0, true],
  );
  assert.equal(await page.title(), "002;003;");
});
