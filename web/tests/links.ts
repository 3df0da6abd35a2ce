// Links, their targets and their behaviours (3.1.2.2).

import assert from "node:assert/strict";
import { test } from "node:test";
import type { WebCGMElement } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { RED, boundsOf, centre } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import {
  MODULE,
  SIZE,
  callout,
  files,
  linkCallout,
  metafile,
  origin,
  sample,
  show,
} from "./harness.js";

files.set("/other.cgm", metafile(""));
files.set("/manual.html", "The manual");

test("a link within the picture zooms to its object", async (t) => {
  const stage = await sample(t);
  await stage.click(callout(stage));
  exceeds(boundsOf((await stage.look()).coloured(RED)).height, 350);
});

test("several links give a menu, which Escape closes", async (t) => {
  const stage = await sample(t);
  const bearing = centre(await stage.boxOf("bearing"));
  const menu = stage.page.getByRole("menu");
  await stage.click(bearing);
  await menu.waitFor();
  assert.deepEqual(await menu.getByRole("menuitem").allTextContents(), [
    "Select",
    "Show its section",
  ]);
  await stage.page.keyboard.press("Escape");
  assert.equal(await menu.isHidden(), true);
  await stage.click(bearing);
  await menu.waitFor();
  for (const key of ["ArrowDown", "Enter"]) await stage.page.keyboard.press(key);
  await Stage.in(stage.page, "web-cgm", "#id(section,zoom)");
});

test("a metafile replaces the picture, and a page replaces the page", async (t) => {
  const stage = await sample(t);
  await linkCallout(stage, "other.cgm", "", "");
  await stage.click(callout(stage));
  await Stage.in(stage.page, "web-cgm", "other.cgm");
  await stage.page.reload();
  await Stage.in(stage.page, "web-cgm", "sample.cgm");
  await linkCallout(stage, "manual.html", "", "");
  await stage.click(callout(stage));
  await stage.page.waitForURL(`${origin}/manual.html`);
});

test("a behaviour names another viewer, a frame or a new window", async (t) => {
  const page = await show(
    t,
    `${MODULE}<web-cgm src="sample.cgm" ${SIZE}></web-cgm><web-cgm name="side" style="height: 50px"></web-cgm><iframe name="text"></iframe>`,
  );
  const stage = await Stage.in(page, "web-cgm");
  await linkCallout(stage, "other.cgm", "", "side");
  await stage.click(callout(stage));
  await Stage.in(page, "[name=side]", "other.cgm");
  await linkCallout(stage, "manual.html", "", "text");
  await stage.click(callout(stage));
  await page.frameLocator("iframe").getByText("The manual").waitFor();
  await linkCallout(stage, "sample.cgm#shaft", "", "_blank");
  const [window] = await Promise.all([
    page.context().waitForEvent("page"),
    stage.click(callout(stage)),
  ]);
  await Stage.in(window, "web-cgm", "sample.cgm#shaft");
});

test("a page can cancel a link", async (t) => {
  const stage = await sample(t);
  const links = await stage.element.evaluateHandle((viewer: WebCGMElement) => {
    const titles: string[] = [];
    viewer.addEventListener("link", (event) => {
      titles.push(event.detail.title);
      event.preventDefault();
    });
    return titles;
  });
  await stage.click(callout(stage));
  assert.deepEqual((await stage.look()).coloured(RED), []);
  assert.deepEqual(await links.jsonValue(), ["Impeller"]);
});

test("links to javascript: and data: are followed only if the page opts in", async (t) => {
  const script = "javascript:void(document.title='ran')";
  const stage = await sample(t);
  for (const uri of [script, script.replace("java", " JAVA"), "data:text/html,x"]) {
    await linkCallout(stage, uri, "", "_self");
    const [message] = await Promise.all([
      stage.page.waitForEvent("console"),
      stage.click(callout(stage)),
    ]);
    assert.match(message.text(), /are not followed/);
  }
  assert.equal(await stage.page.title(), "");
  await stage.element.evaluate((viewer) => viewer.toggleAttribute("allow-script-links"));
  await linkCallout(stage, script, "", "_self");
  await stage.click(callout(stage));
  await stage.page.waitForFunction(() => document.title === "ran");
});
