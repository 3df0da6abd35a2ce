// Pages that pass if the viewer looks like the reference.

import assert from "node:assert/strict";
import { near } from "../expect.js";
import { broken, closeUp, inkAlong } from "../strokes.js";
import type { Resemblance, Script, Scripts } from "../trial.js";

function alike(resemblance: Resemblance = {}): Script {
  return async (trial) => {
    await trial.start(resemblance);
  };
}

/** Some references leave the last line of the title block narrower than its restriction box. */
const LAST_LINE: Resemblance = { except: [[0.55, 0.96, 1, 1]] };

export const PICTURES: Scripts = {
  NUBS01: alike(),
  NUBS02: alike(),
  // The reference spaces its letters unevenly along the arc.
  "Text-On-Path-cases": alike({ reach: 5 }),
  "interpolated-interior-01": alike(LAST_LINE),
  "interpolated-interior-02": alike(LAST_LINE),
  // The reference has 49 colours, in which the photograph's #000033 is black.
  region_clip: alike({ slack: 56 }),
  "utf16-chinese-v10": alike(),
  "utf16-chinese-v20": alike(),
  "utf8-chinese-v10": alike(),
  "utf8-chinese-v20": alike(),
  alphaEscape: alike(),
  // As the picture says, the lengths of line types 2 to 5 are the viewer's choice.
  lineOffset: alike({ reach: 2, except: [[0, 0.04, 0.47, 0.65]] }),
  // The reference drops cells to shrink a scan, and with them parts of its lines.
  transCellColor: alike({ reach: 6 }),
  // The reference's title block is in a hinted font that falls short of its boxes.
  zCompress: alike({ reach: 4 }),
  setView001: alike({ view: true }),
  setView002: alike({ view: true }),

  async "utf16-japanese-v10"(trial) {
    // Each font shapes the two characters in its own way, so their strokes are counted instead, as
    // are those of the same characters as paths, 20 mm below.
    const [stage] = await trial.start({ except: [[0.54, 0.07, 0.87, 0.31]] });
    for (const base of [45, 25]) {
      const crossings = [
        await inkAlong(stage, [51.4, base - 3], [51.4, base + 12]),
        await inkAlong(stage, [45, base + 6.8], [57, base + 6.8]),
        await inkAlong(stage, [65.6, base - 3], [65.6, base + 12]),
        await inkAlong(stage, [57, base + 4], [71, base + 4]),
      ].map(({ length }) => length);
      assert.deepEqual(crossings, [3, 2, 3, 3], "the characters are not those for Japan");
    }
  },

  async NURBS01(trial) {
    const [stage] = await trial.start();
    // The spline lies on a red circle, so likeness cannot tell whether it is there.
    const [middle, radius] = [101.6, 25.4];
    const colourAt = await closeUp(stage, [middle, middle], 2.2 * radius);
    for (const quarter of [0, 1, 2, 3]) {
      const reds = Array.from({ length: 180 }, (_, step) => {
        const angle = (Math.PI / 2) * (quarter + step / 180);
        return colourAt([middle + radius * Math.cos(angle), middle + radius * Math.sin(angle)])[0];
      });
      assert(Math.min(...reds) < 50, "no dash lies on a quarter of the circle");
      assert(Math.max(...reds) > 150, "a quarter of the spline has no gap");
    }
  },

  async NURBS02(trial) {
    const [stage] = await trial.start();
    // At this size the letters are like their control polygons. So the shoulder of an e, as a line
    // and as a filled figure, must pass through the middle of its cubic span, which lies `inset`
    // from the middle of the polygon's side.
    for (const [x, y, dx, dy] of [
      [129.78, 142.45, 1.07, 0.89],
      [183.06, 178.6, 0.85, 0.71],
    ] as const) {
      const inset = Math.hypot(dx, dy);
      const ink = await inkAlong(stage, [x - dx, y - dy], [x + dx, y + dy]);
      near(ink.at(-1)?.[1] ?? NaN, inset, inset / 10, "the distance to the spline");
    }
  },

  async transp01(trial) {
    // The length of a dash is the viewer's choice, so the two dashed lines are measured instead.
    const [stage] = await trial.start({
      reach: 5,
      except: [
        [0.39, 0.19, 0.81, 0.21],
        [0.39, 0.29, 0.81, 0.31],
      ],
    });
    const gapsOnBar = async (y: number) =>
      (await inkAlong(stage, [51, y], [69, y], ([, green]) => green > 64)).length;
    for (const y of [80, 70]) await broken(stage, [40, y], [80, y], "a line");
    assert.equal(await gapsOnBar(80), 0, "transparent gaps are painted");
    assert((await gapsOnBar(70)) > 0, "opaque gaps are not painted");
  },
};
