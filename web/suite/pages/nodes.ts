// Pages on the tree of nodes, most of which give their own verdict.

import assert from "node:assert/strict";
import { near } from "../expect.js";
import type { Script, Scripts } from "../trial.js";

export const selfJudging: Script = async (trial) => {
  await trial.start();
  await trial.pressAll();
  await trial.passed();
};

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

  async getObjectExtent(trial) {
    await trial.start();
    const extents = {
      n_1: [30, 150, 250, 250],
      n_2: [30, 150, 130, 250],
      n_3: [150, 150, 250, 250],
      n_4: [75, 72.2, 225, 112.4],
    };
    for (const [id, extent] of Object.entries(extents)) {
      const numbers = (await trial.result(id)).match(/[-\d.]+/g) ?? [];
      extent.forEach((expected, index) =>
        near(Number(numbers[index]), expected, 0.05, `number ${index + 1} of ${id}`),
      );
    }
    assert.equal(await trial.result("n_5"), "null");
  },
};
