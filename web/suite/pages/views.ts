// Pages on highlighting, object behaviours and redrawing.

import assert from "node:assert/strict";
import {
  BLACK,
  type Box,
  type Pixels,
  type Point,
  type Rgb,
  boundsOf,
  centre,
  distance,
  grow,
  within,
} from "../../tools/pixels.js";

import { Stage } from "../../tools/stage.js";
import { colourIs, highlightIn, highlighted, sameBox, unchanged, zoomed } from "../expect.js";
import type { Resemblance, Script, Scripts } from "../trial.js";

/** Four grey circles, A to D, evenly spaced and each partly under the one before. */
export function circles(plain: Pixels): { edges: Point[]; pitch: number; row: Box } {
  const isGrey = (point: Point) => distance(plain.at(point), [192, 192, 192]) < 12;
  const row = boundsOf(
    plain.where((_, { x, y }) =>
      [-1, 0, 1].every((step) => isGrey({ x: x + step, y }) && isGrey({ x: x + 2 * step, y })),
    ),
  );
  const pitch = (row.width + 4 - row.height) / 3;
  // The rightmost point of each, which no other covers.
  const edges = [3, 2, 1, 0].map((later) => ({
    x: row.x + row.width + 2 - later * pitch,
    y: centre(row).y,
  }));
  return { edges, pitch, row };
}

function highlights(...expected: string[]): Script {
  return async (trial) => {
    const [stage, plain] = await trial.start();
    const { edges } = circles(plain);
    for (const [index, letters] of expected.entries()) {
      await trial.press(`Step ${index + 1}`);
      const seen = await stage.look();
      const isMarked = (edge: Point) =>
        highlightIn(seen, grow({ ...edge, width: 0, height: 0 }, 4)).length > 0;
      const marked = edges.map((edge, place) => (isMarked(edge) ? "ABCD"[place] : "")).join("");
      assert.equal(marked, letters, `step ${index + 1} highlights ${marked}`);
      if (!letters) unchanged(seen, plain);
    }
  };
}

/** Clicks the link on "456", whose target's id or name is in Japanese. */
function linkInJapanese(resemblance: Resemblance): Script {
  return async (trial) => {
    const stage = await trial.open();
    await stage.click(within(stage.whole, 0.58, 0.2));
    await Stage.in(trial.page, "object", "#");
    await trial.resembles(stage, resemblance);
  };
}

export const VIEWS: Scripts = {
  "Picture-highlight": highlights("B", "BCD", "", "AB", "CD"),
  setRedraw002: highlights("", "B", "BCD", "", "AB", "CD"),
  // The digits are 170 pixels high, and in another sans-serif font.
  "utf16-sf-apsid-01": linkInJapanese({ reach: 12 }),
  // The page points out the flaw in its reference's lower left corner.
  "utf16-sf-name-01": linkInJapanese({ reach: 4, except: [[0, 1.65, 0.15, 2]] }),

  async object_behaviors(trial) {
    const [stage, plain] = await trial.start();
    const [rect, path, polygon, ellipse] = [
      await stage.boxOf("rect"),
      await stage.boxOf("path"),
      await stage.boxOf("polygon"),
      await stage.boxOf("ellipse"),
    ];
    const step = async (number: number) => {
      await trial.press(`Start ${number}`);
      return stage.look();
    };
    const fills = (seen: Pixels, box: Box) =>
      sameBox(boundsOf(highlightIn(seen, grow(box, 3))), box, 8, "the highlight");
    fills(await step(0), zoomed(stage, await stage.attributeBox("rect", "viewcontext"), rect));
    highlighted(await step(1), plain, path);
    fills(await step(2), zoomed(stage, polygon));
    // Its view context is larger than what shows, so moving there zooms out (3.1.2.4.3).
    const green = boundsOf((await step(3)).coloured(plain.at(centre(ellipse))));
    sameBox(
      green,
      zoomed(stage, await stage.attributeBox("ellipse", "viewcontext"), ellipse),
      4,
      "the ellipse",
    );
    await stage.fit();
    highlighted(await stage.look(), plain, path, polygon);
    highlighted(await step(4), plain, rect);
    unchanged(await step(5), plain);
  },

  async setRedraw001(trial) {
    const stage = await trial.openPaused();
    const [above, below] = [centre(await stage.boxOf("above")), centre(await stage.boxOf("below"))];
    const shows = async (top: Rgb, bottom: Rgb) => {
      const seen = await stage.look();
      colourIs(seen, above, top);
      colourIs(seen, below, bottom);
    };
    // The page adds 25 to the red every 200 ms, ten times, and then does the same unseen below.
    for (const red of [25, 100, 175, 250]) {
      await shows([red, 0, 0], BLACK);
      await trial.pass(600);
    }
    for (let look = 0; look < 3; look++) {
      await shows([250, 0, 0], BLACK);
      await trial.pass(600);
    }
    await shows([250, 0, 0], [250, 250, 0]);
    await trial.resembles(stage);
  },
};
