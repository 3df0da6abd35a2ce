// Pages that are worked with the mouse.

import assert from "node:assert/strict";
import { BLUE, type Point, RED, centre, grow, within } from "../../tools/pixels.js";
import type { Stage } from "../../tools/stage.js";
import { amid, near, onColour, opened } from "../expect.js";
import type { Scripts } from "../trial.js";

/** The left and the right of two panels, each a rectangle under a polygon under an ellipse. */
function panels({ whole }: Stage): Record<"rectangle" | "polygon" | "ellipse", Point>[] {
  return [0, 0.535].map((left) => ({
    rectangle: within(whole, left + 0.03, 0.9),
    polygon: within(whole, left + 0.16, 0.3),
    ellipse: within(whole, left + 0.235, 0.5),
  }));
}

const clicked = (id: string) => [`You have clicked on grobject_${id}`];

export const EVENTS: Scripts = {
  async CGM_Metafile(trial) {
    const [stage, seen] = await trial.start();
    await trial.passed("_1", "_2", "_3");
    const graphics = onColour(seen, [255, 255, 190]);
    await trial.press("Start 2");
    await stage.click(graphics);
    assert.deepEqual(await trial.alerts(), ["Event listener installed and called."]);
    await trial.press("Start 3");
    await stage.click(graphics);
  },

  async WebCGM_Event(trial) {
    const [stage] = await trial.start();
    const [left, right] = panels(stage);
    assert(left && right, "a panel is missing");
    const { keyboard, mouse } = trial.page;
    const holding = async (key: string, point: Point) => {
      await stage.hover(point);
      await keyboard.down(key);
      await mouse.down();
      const onPress = await trial.alerts();
      await mouse.up();
      await keyboard.up(key);
      return [onPress, await trial.alerts()];
    };
    await stage.click(left.rectangle);
    assert.deepEqual(await trial.alerts(), clicked("rect_1"));
    const message = (await holding("Control", right.rectangle)).flat().join();
    const position =
      /^ClientX = (\S+)\s+ClientY = (\S+)$/.exec(message) ??
      assert.fail(`the alert says "${message}"`);
    const shown = stage.at(Number(position[1]), Number(position[2]));
    near(
      Math.hypot(shown.x - right.rectangle.x, shown.y - right.rectangle.y),
      0,
      1.5,
      "the position's error",
    );
    assert.deepEqual(await holding("Shift", left.polygon), [clicked("polycircle_1"), []]);
    assert.deepEqual(await holding("Alt", right.polygon), [[], clicked("polycircle_2")]);
    await stage.hover(left.ellipse);
    assert.deepEqual(await trial.alerts(), clicked("circle_1"));
    await stage.click(right.ellipse, { button: "right", clickCount: 2 });
    assert.deepEqual(await trial.alerts(), clicked("circle_2"));
  },

  async "gr-interactivity"(trial) {
    const [stage] = await trial.start();
    const targets = ["rect_1", "polycircle_1", "circle_1", "all_2", "all_2", "circle_2"];
    for (const point of panels(stage).flatMap((panel) => Object.values(panel)))
      await stage.click(point);
    assert.deepEqual(await trial.alerts(), targets.flatMap(clicked));
  },

  async subString(trial) {
    // The reference draws the empty first and last pieces of two texts as spaces.
    const [stage, seen] = await trial.start({ reach: 12 });
    const links = { first: "link at beginning", middle: "link in middle", last: "link at end" };
    for (const [id, tip] of Object.entries(links)) {
      const line = grow(await stage.boxOf(id), 2);
      assert.match(await stage.tipAt(amid(seen.coloured(RED, line))), /^string with subString/);
      const word = onColour(seen, BLUE, line);
      assert.equal(await stage.tipAt(word), tip);
      const window = await opened(stage, () => stage.click(word));
      assert.equal(window.url(), "http://www.cgmopen.org/");
      await window.close();
    }
  },

  /** The reference has three stages: the pipe is empty, then it flows, then the tank is full. */
  async lineAnimation(trial) {
    const stage = await trial.openPaused();
    const [pipe, tank] = [await stage.boxOf("PIPE"), await stage.boxOf("TANK")];
    const fluid = async () => (await stage.look()).coloured(RED);
    assert.deepEqual(await fluid(), []);
    await stage.click(centre(await stage.boxOf("START")));
    await trial.pass(4000);
    const flowing = await stage.look();
    assert(flowing.coloured(RED, grow(pipe, 4)).length > 0, "nothing flows");
    await trial.pass(5000);
    assert((await fluid()).length > 2 * flowing.coloured(RED).length, "the tank has not filled");
    assert.deepEqual((await stage.look()).at(centre(tank)), RED);
  },
};
