// The keyboard and accessible names (appendix E).

import assert from "node:assert/strict";
import { test } from "node:test";
import { Stage } from "../tools/stage.js";
import { MODULE, files, metafile, object, sample, show } from "./harness.js";

test("the picture and its objects have names, and hidden objects are left out", async (t) => {
  const stage = await sample(t, `alt="A pump"`);
  const links = stage.page
    .getByRole("group", { name: "A pump" })
    .getByRole("link", { name: "Impeller" });
  await links.nth(2).waitFor({ state: "attached" });
  await stage.ask((picture) =>
    picture.getAppStructureById("callouts")?.setAppStructureAttr("visibility", "off"),
  );
  await links.nth(2).waitFor({ state: "detached" });
  assert.equal(await links.count(), 2);
});

test("Tab goes through the objects, Enter follows a link, and Escape skips the rest", async (t) => {
  const stage = await sample(t);
  const { keyboard } = stage.page;
  await stage.page.getByRole("link").first().waitFor({ state: "attached" });
  // The picture, and then the pump's first part. Its title and the pump itself are no hotspots.
  for (let presses = 0; presses < 2; presses++) await keyboard.press("Tab");
  assert.equal(await stage.tip(), "Bearing housing");
  await keyboard.press("Enter");
  await Stage.in(stage.page, "web-cgm", "#name(item-8");
  for (const key of ["Escape", "Tab"]) await keyboard.press(key);
  assert.equal(await stage.page.locator("button:focus").getAttribute("aria-label"), "Zoom in");
});

test("Tab scrolls to a hotspot, and the focus stays in the viewer when its link opens another file", async (t) => {
  files.set(
    "/low.cgm",
    metafile(object("low", "RECT (0,-49) (2,-47);", ["linkuri", "14 3 'sample.cgm' '' ''"])),
  );
  const page = await show(
    t,
    `${MODULE}<web-cgm src="low.cgm" style="width: 700px; height: 1600px"></web-cgm>`,
  );
  await page.getByRole("link").waitFor({ state: "attached" });
  for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
  // The hotspot is 1,136 pixels down the element, and the window is 600 high.
  await page.waitForFunction(() => scrollY > 544 && scrollY < 1144);
  await page.keyboard.press("Enter");
  await Stage.in(page, "web-cgm", "sample.cgm");
  assert.equal(await page.locator(".surface:focus").count(), 1);
});
