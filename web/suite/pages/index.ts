// The pass criteria of the pages in 20tests and 21tests, by the page's name.

import type { Script, Scripts } from "../trial.js";
import { ACI } from "./aci.js";
import { ATTRIBUTES } from "./attributes.js";
import { EVENTS } from "./events.js";
import { NODES } from "./nodes.js";
import { PICTURES } from "./pictures.js";
import { STYLES_20 } from "./styles-20.js";
import { STYLES_21 } from "./styles-21.js";
import { TRANSFORMS } from "./transforms.js";
import { VIEWS } from "./views.js";

export const PAGES: Scripts = {
  ...ACI,
  ...ATTRIBUTES,
  ...EVENTS,
  ...NODES,
  ...PICTURES,
  ...STYLES_20,
  ...STYLES_21,
  ...TRANSFORMS,
  ...VIEWS,
};

/**
 * A page that is not listed passes only by its own verdict. Likeness can fail it but not pass it,
 * since the feature under test may be too slight for the comparison to tell.
 */
export const unknownPage: Script = async (trial) => {
  const stage = await trial.open();
  await trial.pressAll();
  const results = await trial.results();
  if (results.length === 0) await trial.resembles(stage);
  if (results.length === 0 || !results.every((result) => result.startsWith("Passed"))) {
    trial.defects.push(
      "The page leaves its verdict to the eye, and the runner has no criteria for it.",
    );
  }
};
