// Pages on the tree of nodes, most of which give their own verdict.

import assert from "node:assert/strict";
import { near } from "../expect.js";
import type { Script, Scripts } from "../trial.js";

export const selfJudging: Script = async (trial) => {
  await trial.start();
  await trial.pressAll();
  await trial.passed();
};

const SQUARE = [150, 150, 250, 250];
const TEXT = [75, 72.2, 225, 112.4];

/** Cells `n_1` to `n_4` must have these extents, which the page gives to one decimal, and `n_5` none. */
function extents(...expected: number[][]): Script {
  return async (trial) => {
    await trial.start();
    for (const [row, extent] of expected.entries()) {
      const id = `n_${row + 1}`;
      const numbers = (await trial.result(id)).match(/[-\d.]+/g) ?? [];
      extent.forEach((value, index) =>
        near(Number(numbers[index]), value, 0.05, `number ${index + 1} of ${id}`),
      );
    }
    assert.equal(await trial.result("n_5"), "null");
  };
}

export const NODES: Scripts = {
  "Node-aps": selfJudging,
  "Node-attr": selfJudging,
  "Node-metadata": selfJudging,
  "Node-ns": selfJudging,
  "Node-text": selfJudging,
  NodeList: selfJudging,

  async "Node-text-2nd"(trial) {
    await trial.page.goto(trial.url);
    assert.equal(trial.errors.splice(0)[0]?.name, "SyntaxError");
    trial.defects.push(
      "An unfinished draft of Node-text that the suite's contents do not list: its script has a syntax error, so no viewer can run it.",
    );
  },

  async "Node-pict"(trial) {
    // The reference shows another drawing than the metafile's, and no step refers to it.
    const stage = await trial.open();
    await trial.passed("_1", "_3", "_4", "_5", "_6", "_7", "_8");
    assert.deepEqual(await stage.ask((it) => [it.parentNode, it.ownerPicture]), [null, null]);
    trial.contradicts(
      "Step 2 contradicts 5.7.4: it expects a picture to be its own ownerPicture, where the standard and the step's own comment have null.",
      "Failed! Error: wrong ownerPicture",
    );
  },

  getObjectExtent: extents([30, 150, 250, 250], [30, 150, 130, 250], SQUARE, TEXT),
  // The page has moved the circle into the square.
  getObjectExtentTransformed: extents(SQUARE, SQUARE, SQUARE, TEXT),
};
