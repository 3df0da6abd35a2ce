// Which objects get feedback, what it costs, and how a finger reaches them.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { WebCGMElement } from "../lib/index.js";
import { exceeds } from "../tools/measure.js";
import { Stage } from "../tools/stage.js";
import { MODULE, PHONE, files, metafile, object, sample, show } from "./harness.js";

const zigzag = (y: number) =>
  Array.from(
    { length: 600 },
    (_, index) => `LINE (${(index % 40) - 45},${y}) (${(index % 40) - 44},${y + 20});`,
  ).join("");
const name = (text: string): [string, string] => ["name", `14 1 '${text}'`];

// A group of many lines with a callout on it, a hotspot of as many, and two callouts side by side.
files.set(
  "/groups.cgm",
  metafile(
    object(
      "group",
      `${zigzag(20)} FILLCOLR 200 200 200; RECT (-50,-10) (50,10);`,
      name("Main assembly"),
    ) +
      object("wheel", zigzag(-45), ["screentip", "14 1 'Wheel'"]) +
      [
        "FILLCOLR 0 0 0;",
        object("seven", "RECT (0,0) (2,2);", name("7")),
        object("eight", "RECT (10,0) (12,2);", name("8")),
        object("corner", "RECT (34,44) (36,46);", name("9")),
      ].join(""),
  ),
);

const halo = (stage: Stage) => stage.element.locator(".halo").getAttribute("d");

function clicksOn(stage: Stage) {
  return stage.element.evaluateHandle((viewer: WebCGMElement) => {
    const log: (string | undefined)[] = [];
    viewer.getWebCGMDocument().addEventListener("click", ({ target }) => log.push(target?.apsId));
    return log;
  });
}

test("a mere group gets events, but no mark, cursor or stop for the Tab key", async (t) => {
  const stage = await sample(t, `src="groups.cgm"`);
  const clicks = await clicksOn(stage);
  assert.equal(await stage.pointsAt(stage.at(30, 50)), false);
  assert.equal(await halo(stage), "");
  await stage.click(stage.at(30, 50));
  assert.deepEqual(await clicks.jsonValue(), ["group"]);
  assert.equal(await stage.pointsAt(stage.at(51, 51)), true);
  assert.notEqual(await halo(stage), "");
  assert.deepEqual(await stage.element.locator(".objects button").allTextContents(), [
    "Wheel",
    "7",
    "8",
    "9",
  ]);
});

test("a hotspot of many lines is marked by its box", async (t) => {
  const stage = await sample(t, `src="groups.cgm"`);
  assert.equal(await stage.tipAt(stage.at(20, 15)), "Wheel");
  // From (-45, -45) to (-5, -25), at 3.6 pixels to a unit.
  assert.equal(await halo(stage), "M118.0 270.0L262.0 270.0L262.0 342.0L118.0 342.0L118.0 270.0");
});

test("a finger takes the nearest hotspot within its reach, and a mouse does not", async (t) => {
  const page = await show(
    t,
    `${MODULE}<body style="margin: 0"><web-cgm src="groups.cgm" style="height: 390px; width: 390px"></web-cgm>`,
    PHONE,
  );
  const stage = await Stage.in(page, "web-cgm");
  const clicks = await clicksOn(stage);
  // At 3.9 pixels to a unit: 12 and 20 pixels from the callouts, the other way round, and 27 away.
  for (const point of [stage.at(55, 51), stage.at(57, 51), stage.at(51, 59)])
    await page.touchscreen.tap(point.x, point.y);
  await stage.click(stage.at(55, 51));
  assert.deepEqual(await clicks.jsonValue(), ["seven", "eight", "group", "group"]);
});

test("on a phone the toolbar comes with a tap beside the hotspots, and recedes from them", async (t) => {
  const page = await show(
    t,
    `${MODULE}<body style="margin: 0"><web-cgm src="groups.cgm" style="height: 390px; width: 390px"></web-cgm>`,
    PHONE,
  );
  const stage = await Stage.in(page, "web-cgm");
  const [clicks, corner] = [await clicksOn(stage), stage.at(85, 95)];
  const opacity = () =>
    stage.element.locator(".toolbar").evaluate((toolbar) => getComputedStyle(toolbar).opacity);
  await page.clock.install();
  await page.touchscreen.tap(corner.x, corner.y);
  assert.equal(await opacity(), "0");
  await page.touchscreen.tap(340, 350);
  await stage.element.locator(".awake").waitFor();
  assert.equal(await opacity(), "1");
  await page.clock.runFor(3000);
  assert.equal(await opacity(), "0");
  await page.touchscreen.tap(corner.x, corner.y);
  assert.deepEqual(await clicks.jsonValue(), ["corner", "corner"]);
  await page.getByRole("button", { name: "Tools" }).tap();
  assert.equal(await opacity(), "1");
});

test("all hotspots are marked by the button or the attribute, and groups are not", async (t) => {
  const stage = await sample(t, `src="groups.cgm"`);
  const before = await stage.look();
  await stage.page.getByRole("button", { name: "Show all hotspots" }).click();
  assert.equal(await stage.element.getAttribute("show-hotspots"), "");
  const marked = await stage.look();
  for (const corners of [
    [49, 49, 53, 53],
    [59, 49, 63, 53],
  ] as const)
    exceeds(marked.changedFrom(before, stage.boxAt(corners)).length, 20);
  assert.deepEqual(marked.changedFrom(before, stage.boxAt([0, 35, 45, 65])), []);
  await stage.element.evaluate((viewer: WebCGMElement) => (viewer.showHotspots = false));
  assert.deepEqual((await stage.look()).changedFrom(before), []);
});
