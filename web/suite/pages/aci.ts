// Pages on ACI files (chapter 9). Their effects are too slight for likeness to tell, so each is
// measured, or is found by comparing with the picture that has no ACI file.

import assert from "node:assert/strict";
import type { Pixels } from "../../tools/pixels.js";
import type { Stage } from "../../tools/stage.js";
import { changedOnly, near, unchanged } from "../expect.js";
import { UNCONFIGURED } from "../site.js";
import { type Place, broken, inkAlong, overhang } from "../strokes.js";
import type { Resemblance, Script, Scripts, Trial } from "../trial.js";

/** In half widths: a third of 0.29, by which a round join exceeds the bevel of a right angle. */
const OVERHANG_TOLERANCE = 0.1;

/** The reference's hinted Arial falls short of its restriction box. */
const ARIAL: Resemblance = { reach: 5 };

async function unconfigured(trial: Trial): Promise<Pixels> {
  const { origin, pathname } = new URL(trial.url);
  return (await trial.open(origin + UNCONFIGURED + pathname)).look();
}

/**
 * The ACI file must change each of the texts in `boxes` and nothing else, and bring the picture
 * nearer to the reference.
 */
function resets(boxes: Parameters<Stage["boxAt"]>[0][], resemblance: Resemblance = {}): Script {
  return async (trial) => {
    const plain = await unconfigured(trial);
    const stage = await trial.open();
    const [seen, reference] = [await stage.look(), await trial.reference()];
    changedOnly(seen, plain, ...boxes.map((box) => stage.boxAt(box)));
    const { distance } = trial.matches(stage, seen, reference, resemblance);
    const without = trial.likeness(stage, plain, reference, resemblance).distance;
    assert(
      distance < without,
      `the ACI file takes the picture from ${without} to ${distance} from the reference`,
    );
  };
}

/** The metafile is not the one that the page describes, and gives the ACI file nothing to change. */
function ineffective(reason: string, resemblance: Resemblance = {}): Script {
  return async (trial) => {
    const plain = await unconfigured(trial);
    const [, seen] = await trial.start(resemblance);
    unchanged(seen, plain);
    trial.defects.push(
      `${reason} The picture is like the reference, but so it is without the ACI.`,
    );
  };
}

/** Checks the overhang at the middle one of three vertices, or at the last of two. */
async function overhangs(
  stage: Stage,
  width: number,
  [before, vertex, ...after]: [Place, Place, ...Place[]],
  expected: number,
  what: string,
): Promise<void> {
  const actual = await overhang(stage, width, vertex, before, ...after);
  near(actual, expected, OVERHANG_TOLERANCE, `the overhang of ${what}`);
}

export const ACI: Scripts = {
  aciDefaultFont: ineffective(
    "The page says that its metafile has no font list, but it names Helvetica, so the default font is not used.",
    ARIAL,
  ),
  aciSimpleFontSubstitution: ineffective(
    "The page says that its metafile uses the font Bogus, but it does not, so nothing is substituted.",
  ),
  aciFontNormalization: resets(
    [260, 180, 100].map((top) => [80, top - 30, 430, top]),
    ARIAL,
  ),
  aciForceSubstitution: resets([[80, 150, 380, 180]]),
  aciMapListOrder: resets([[20, 150, 570, 180]]),
  aciRestrictedTextType: resets([[4, 17, 54, 20]]),

  async aciGenericFonts(trial) {
    // Any cursive and any fantasy font will do. The other three are held to the usual tolerance.
    const lines = [280, 220, 160, 100, 40].map((top) => [40, top - 20, 490, top] as const);
    await resets(lines, { reach: 6 })(trial);
    await trial.start({ except: [[0, 0.42, 1, 0.78]] });
  },

  // A round join overhangs by 1, and a bevel by the sine of half the angle between the sides.
  async aciEdgeAttr(trial) {
    const [stage] = await trial.start();
    const corner = (x: number, y: number): [Place, Place, Place] => [
      [x - 1, y],
      [x, y],
      [x, y - 1],
    ];
    await overhangs(stage, 3, corner(62.29, 106.59), Math.SQRT1_2, "the ACI file's bevel");
    await overhangs(stage, 3, corner(63.2, 56.46), 1, "the metafile's round join");
  },

  async aciLineAttr(trial) {
    const [stage] = await trial.start();
    const [across, down] = [5.08, 7.62];
    for (const [x, y, join, source] of [
      [5.32, 81.59, across / Math.hypot(across, down), "the ACI file's"],
      [5.24, 42.32, 1, "the metafile's"],
    ] as const) {
      const start: Place = [x, y];
      const vertex: Place = [x + across, y - down];
      await overhangs(stage, 1, [vertex, start], 0, `${source} cap`);
      await overhangs(stage, 1, [start, vertex, [x + 2 * across, y]], join, `${source} join`);
    }
  },

  async aciMitreLimit(trial) {
    const [stage] = await trial.start();
    const tip = (x: number, y: number) =>
      overhang(stage, 1, [x, y], [x - 20.5, y + 4.95], [x - 20.5, y - 5.23]);
    const [configured, explicit] = [await tip(36, 56.2), await tip(35.77, 24.93)];
    // The whole mitre would overhang by 4.
    assert(configured < 1 + OVERHANG_TOLERANCE, "the upper line's mitre is not cut at the limit");
    near(configured, explicit, OVERHANG_TOLERANCE, "the overhang of the upper line's mitre");
  },

  async aciLineEdgeTypeDef(trial) {
    // The dashes of type 2 are the viewer's choice, so its line and its edges are only measured.
    const [stage] = await trial.start({
      except: [
        [0.14, 0.41, 0.53, 0.435],
        [0.16, 0.825, 0.375, 0.955],
      ],
    });
    await broken(stage, [29.82, 88.09], [105.94, 88.09], "the line of type 2");
    await broken(stage, [34.92, 24.69], [74.02, 24.69], "the edge of type 2");
    for (const [x, y, what] of [
      [29.82, 98.25, "line"],
      [34.92, 50.04, "edge"],
    ] as const) {
      // Type 1 is to repeat after 4 mm, of which 3 are drawn. A pixel is less than 0.1 mm here.
      const [, dash, next] = await inkAlong(stage, [x, y], [x + 16, y]);
      assert(dash && next, `the ${what} of type 1 is not dashed`);
      near(dash[1] - dash[0], 3, 0.2, `a dash of the ${what}`);
      near(next[0] - dash[0], 4, 0.2, `the cycle of the ${what}`);
    }
  },
};
