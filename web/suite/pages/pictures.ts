// Pages that pass if the viewer looks like the reference.

import assert from "node:assert/strict";
import { UNCONFIGURED } from "../site.js";
import type { Resemblance, Script, Scripts } from "../trial.js";

function alike(resemblance: Resemblance = {}): Script {
  return async (trial) => {
    await trial.start(resemblance);
  };
}

/** An ACI file's effect may be slight, so the picture must also be nearer than it is without. */
function configured(resemblance: Resemblance = {}): Script {
  return async (trial) => {
    const stage = await trial.open();
    const reference = await trial.reference();
    const { distance } = trial.matches(stage, await stage.look(), reference, resemblance);
    const { origin, pathname } = new URL(trial.url);
    const plain = await trial.open(origin + UNCONFIGURED + pathname);
    const without = trial.likeness(plain, await plain.look(), reference, resemblance).distance;
    assert(
      distance < without,
      `the ACI file takes the picture from ${without} to ${distance} from the reference`,
    );
  };
}

/** Some references leave the last line of the title block narrower than its restriction box. */
const LAST_LINE: Resemblance = { except: [[0.55, 0.96, 1, 1]] };

/** The reference's hinted Arial falls short of its restriction box. */
const ARIAL: Resemblance = { reach: 5 };

export const PICTURES: Scripts = {
  NUBS01: alike(),
  NUBS02: alike(),
  NURBS01: alike(),
  // The reference spaces its letters unevenly along the arc.
  "Text-On-Path-cases": alike({ reach: 5 }),
  "interpolated-interior-01": alike(LAST_LINE),
  "interpolated-interior-02": alike(LAST_LINE),
  // The reference has 49 colours, in which the photograph's #000033 is black.
  region_clip: alike({ slack: 56 }),
  // The length of a dash is the viewer's choice.
  transp01: alike({ reach: 5 }),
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

  // This file names the font that is our default already.
  aciDefaultFont: alike(ARIAL),
  // This metafile lacks the font that its ACI file replaces, and the reference shows no change.
  aciSimpleFontSubstitution: alike(),
  aciFontNormalization: configured(ARIAL),
  aciForceSubstitution: configured(),
  // Any cursive and any fantasy font will do.
  aciGenericFonts: configured({ reach: 6 }),
  aciLineAttr: configured(),
  aciLineEdgeTypeDef: configured(),
  aciMapListOrder: configured(),
  aciMitreLimit: configured(),
  aciRestrictedTextType: configured(),
};
