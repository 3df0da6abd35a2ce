// The keyboard and accessible names (appendix E).

import assert from "node:assert/strict";
import { test } from "node:test";
import { Stage } from "../tools/stage.js";
import { sample } from "./harness.js";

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
  // The picture, its title, the pump, and then the pump's first part.
  for (let presses = 0; presses < 4; presses++) await keyboard.press("Tab");
  assert.equal(await stage.tip(), "Bearing housing");
  await keyboard.press("Enter");
  await Stage.in(stage.page, "web-cgm", "#name(item-8");
  for (const key of ["Escape", "Tab"]) await keyboard.press(key);
  assert.equal(await stage.page.locator("button:focus").getAttribute("aria-label"), "Zoom in");
});
