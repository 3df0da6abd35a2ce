// The command's SVG, which needs no script of ours.

import assert from "node:assert/strict";
import { test } from "node:test";
import { command, files, origin, visit } from "./harness.js";

test("a hotspot in the command's SVG has its screentip, and leads to its part", async (t) => {
  files.set(
    "/sample.svg",
    command("render", "examples/sample.cgm", "--format", "svg", "--width", "560", "-o", "-"),
  );
  const page = await visit(t, "/sample.svg");
  // Callout 3 is at (98, 112) mm.
  const [x, y] = [196, 136];
  const tip = await page.evaluate(
    ([x, y]) =>
      document.elementFromPoint(x, y)?.closest(":has(> title)")?.querySelector("title")
        ?.textContent,
    [x, y] as const,
  );
  assert.equal(tip, "Impeller");
  await page.mouse.click(x, y);
  await page.waitForURL(`${origin}/sample.svg#impeller`);
  assert.equal(await page.locator(":target").getAttribute("id"), "impeller");
});
