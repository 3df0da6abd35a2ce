// Pages on the attributes of structures.

import assert from "node:assert/strict";
import { type Box, boundsOf, grow } from "../../tools/pixels.js";
import {
  changedOnly,
  highlightIn,
  leftTip,
  opened,
  sameBox,
  unchanged,
  zoomed,
} from "../expect.js";
import type { Script, Scripts } from "../trial.js";
import { selfJudging } from "./nodes.js";

/** Buttons "Test 1" and so on must put these values in cells `_1` and so on. */
function values(...expected: string[]): Script {
  return async (trial) => {
    await trial.start();
    for (const [index, value] of expected.entries())
      await trial.reads(`Test ${index + 1}`, `_${index + 1}`, value);
  };
}

export const ATTRIBUTES: Scripts = {
  AppAttContent: values("limerick", "limerick", "", "five line poem"),
  "AppStructure-screentip": values("red", "red", "", "FF0000"),
  "AppStructure-visibility2": values("off", "on", "on", "on", "off"),
  "AppStructure-layerdesc": selfJudging,

  async "AppStructure-name"(trial) {
    await trial.start();
    await trial.reads("Start 1", "_1", /^Passed! -- name is ['"]?plane['"]?$/);
  },

  async "AppStructure-layername"(trial) {
    const [stage, before] = await trial.start();
    const plane = await stage.boxOf("plane");
    await trial.pressAll();
    await trial.passed();
    const seen = await stage.look();
    changedOnly(seen, before, plane);
    assert.deepEqual(seen.inked(plane), []);
  },

  async "AppStructure-linkuri"(trial) {
    const [stage, seen] = await trial.start();
    const plane = leftTip(seen, await stage.boxOf("plane_3"));
    await trial.reads("Start 1", "_1", /^Passed.*http:\/\/www\.cgmopen\.org\/.*_blank/);
    await trial.reads("Start 2", "_2", /^Passed/);
    await trial.press("Start 3");
    const entries = { delimiter: '"', uri: "Node-aps.png", title: "A title", behavior: "_blank" };
    for (const [field, value] of Object.entries(entries))
      await trial.page.fill(`#text3_${field}`, value);
    await trial.reads("Entry", "_3", /^Passed/);
    await trial.reads("Start 4", "_4", /^Passed/);
    await trial.reads("Start 5", "_5", "1");
    const window = await opened(stage, () => stage.click(plane));
    assert.equal(window.url(), new URL(entries.uri, trial.url).href);
    await window.close();
    await trial.reads("Start 6", "_6", /^Passed/);
    assert(!(await stage.pointsAt(plane)), "the link is still there");
  },

  async "AppStructure-interactivity"(trial) {
    const [stage, seen] = await trial.start();
    const points = await Promise.all(
      ["plane", "plane_1", "plane_5"].map(async (id) => leftTip(seen, await stage.boxOf(id))),
    );
    const responding = async () => {
      const tips = [];
      for (const point of points) tips.push((await stage.tipAt(point)) !== "");
      return tips;
    };
    assert.deepEqual(await responding(), [true, true, true]);
    await trial.press("Start 2");
    assert.deepEqual(await responding(), [false, true, true]);
    await trial.press("Start 3");
    assert.deepEqual(await responding(), [false, true, false]);
    await trial.press("Start 4");
    await trial.press("Start 5");
    assert.deepEqual(await responding(), [true, true, true]);
    await trial.passed("_4");
    assert.equal(
      await stage.ask((picture) =>
        picture.getAppStructureById("plane")?.getAppStructureAttr("interactivity"),
      ),
      "",
    );
    trial.contradicts(
      "Step 1 contradicts 5.7.6: it expects 'on' for an attribute that is not set, where the standard and AppStructure-visibility have the empty string.",
      "Failed! Error: wrong interactivity value",
    );
  },

  async "AppStructure-region"(trial) {
    // The reference is older than the metafile, and lacks the larger rectangle that the notes name.
    const stage = await trial.open();
    const tips = async () => [
      await stage.tipAt(stage.at(98, 13)),
      await stage.tipAt(stage.at(52, 22)),
      await stage.tipAt(stage.at(98, 5)),
      await stage.tipAt(stage.at(98, 65)),
    ];
    assert.deepEqual(await tips(), ["Fleet", "", "", ""]);
    await trial.reads("Start 2", "_2", "No errors.");
    assert.deepEqual(await tips(), ["Fleet", "Big Plane", "", ""]);
    await trial.reads("Start 3", "_3", "No errors.");
    assert.deepEqual(await tips(), ["Fleet", "Big Plane", "Fleet", "Fleet"]);
    await trial.press("Start 4");
    await trial.press("Start 5");
    assert.deepEqual(await tips(), ["Fleet", "", "Fleet", "Fleet"]);
    await trial.passed("_1", "_4", "_5");
  },

  async "AppStructure-viewcontext"(trial) {
    const [stage, whole] = await trial.start();
    const [small, big] = [await stage.boxOf("plane_1"), await stage.boxOf("big_plane")];
    const shows = async (link: string, target: Box, view: Box) => {
      await stage.click(leftTip(whole, await stage.boxOf(link)));
      sameBox(
        boundsOf(highlightIn(await stage.look())),
        zoomed(stage, view, target),
        10,
        "the target",
      );
      await stage.fit();
    };
    await shows("plane_5", small, stage.boxAt([103.5, 24.36, 139.5, 48.36]));
    await trial.reads("Start 2", "_2", "No errors.");
    await shows("plane_6", big, stage.boxAt([1.5, 8.36, 87.5, 39.36]));
    await trial.reads("Start 3", "_3", "No errors.");
    await shows("plane_5", small, stage.boxAt([103.5, 24.36, 156.5, 48.36]));
    await trial.press("Start 4");
    await trial.reads("Start 5", "_5", "No errors.");
    await shows("plane_6", big, big);
    await shows("plane_5", small, small);
    await trial.passed("_1", "_4");
  },

  async "AppStructure-visibility"(trial) {
    const [stage, before] = await trial.start();
    const middle = await stage.boxOf("middleId");
    await trial.press("Start 2");
    const without = await stage.look();
    changedOnly(without, before, middle);
    assert(without.ink(middle)[0] < before.ink(middle)[0] / 2, "the middle part still shows");
    await trial.press("Start 3");
    sameBox(boundsOf((await stage.look()).inked()), grow(middle, 1), 4, "what shows");
    await trial.press("Start 4");
    await trial.press("Start 5");
    unchanged(await stage.look(), before);
    await trial.passed("_1", "_4");
  },
};
