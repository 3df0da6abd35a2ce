// Pages that move, turn and scale a structure.

import assert from "node:assert/strict";
import { contains, grow } from "../../tools/pixels.js";
import { Stage } from "../../tools/stage.js";
import { changedOnly } from "../expect.js";
import type { Script, Scripts } from "../trial.js";

/** The references are JPEG files, whose colours bleed at edges. */
const JPEG_SLACK = 128;

/** Two viewers, for `replace` and `combine`. Each has two steps, and a reference for each step. */
function arrows(reach = 3): Script {
  return async (trial) => {
    await trial.open();
    for (const row of [0, 1]) {
      const stage = await Stage.in(trial.page, `#id${row + 1}`);
      for (const step of [0, 1]) {
        await trial.page.click(`#i${3 * row + step + 1}`);
        await stage.element.scrollIntoViewIfNeeded();
        const image = trial.page.locator("img").nth(2 * row + step);
        await trial.resembles(stage, {
          file: (await image.getAttribute("src")) ?? "",
          slack: JPEG_SLACK,
          reach,
        });
      }
      await trial.page.click(`#i${3 * row + 3}`);
    }
    await trial.passed();
  };
}

/** The page checks the last matrix. The runner checks that the object is seen on its way. */
function animation(id: string, halfway: number, end: number): Script {
  return async (trial) => {
    const stage = await trial.openPaused();
    let [before, from] = [await stage.look(), await stage.boxOf(id)];
    await trial.press("Start Animation");
    for (const time of [halfway, end - halfway]) {
      await trial.pass(time);

      const [seen, box] = [await stage.look(), await stage.boxOf(id)];
      changedOnly(seen, before, from, box);
      const left = grow(from, 8);
      assert(
        seen.changedFrom(before, box).some((point) => !contains(left, point)),
        `${id} has not moved on`,
      );
      [before, from] = [seen, box];
    }
    await trial.press("Get Transform");
    await trial.passed();
  };
}

export const TRANSFORMS: Scripts = {
  rotateAPS: arrows(),
  // The file leaves the join open. The reference rounds the tips, which our mitres lengthen.
  scaleAPS: arrows(12),
  transformAPS: arrows(),
  translateAPS: arrows(),
  rotateAnimation: animation("THROTTLE", 205, 500),
  translateAnimation: animation("FILTER", 205, 500),
  transformAnimation: animation("WHEEL", 800, 3000),
};
