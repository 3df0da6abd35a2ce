// WebCGM 2.0's pages on style properties.

import assert from "node:assert/strict";
import {
  BLACK,
  BLUE,
  type Box,
  type Pixels,
  RED,
  type Rgb,
  YELLOW,
  boundsOf,
  distance,
  grow,
  part,
  rgb,
  within,
} from "../../tools/pixels.js";
import type { Stage } from "../../tools/stage.js";
import { changedOnly, colourIs, faded, fadedBy, has, lacks, near, unchanged } from "../expect.js";
import type { Scripts, Trial } from "../trial.js";
import { circles } from "./views.js";

/** Presses a button, and gives the picture. */
export function stepper(trial: Trial, stage: Stage): (label: string) => Promise<Pixels> {
  return async (label) => {
    await trial.press(label);
    return stage.look();
  };
}

/** Whether a pixel is `colour`, or that colour blended with white at the edge of a mark. */
export function tinted(colour: Rgb): (pixel: Rgb) => boolean {
  const depth = (each: Rgb) => 255 - Math.min(...each);
  return (pixel) =>
    depth(pixel) > 60 && distance(pixel, faded(colour, depth(pixel) / depth(colour))) < 8;
}

/** How many pixels' worth of `colour` there is. For text it grows with the square of the size. */
export function amount(seen: Pixels, colour: Rgb, box = seen.box): number {
  const points = seen.where(tinted(colour), box);
  return points.reduce(
    (sum, point) => sum + (255 - Math.min(...seen.at(point))) / (255 - Math.min(...colour)),
    0,
  );
}

/** The height of the lowest line of text in `colour`. */
export function lineHeight(seen: Pixels, colour: Rgb, box = seen.box): number {
  const rows = new Set(seen.where(tinted(colour), box).map(({ y }) => y));
  let [top, height] = [Math.max(...rows), 0];
  while (rows.has(top--)) height++;
  return height;
}

const NAVY = rgb("#0000A0");
const MAROON = rgb("#A00000");
const FOREST = rgb("#00A000");

/** The same steps are taken on structures and on the whole picture. */
async function restyle(
  trial: Trial,
  stage: Stage,
  plain: Pixels,
  text: Box,
  strokes: Box,
): Promise<Pixels> {
  const step = stepper(trial, stage);
  const blue = await step("Start 2");
  near(lineHeight(blue, NAVY) / lineHeight(plain, BLACK, text), 1.25, 0.15, "the text's growth");
  assert.equal(amount(blue, BLACK, part(text, 0, 0.7, 1, 1)), 0, "black text is left");
  const red = await step("Start 3");
  assert.equal(amount(red, BLACK, strokes), 0, "black lines are left");
  assert(
    amount(red, MAROON, strokes) >= 0.9 * amount(plain, BLACK, strokes),
    "the lines are not red",
  );
  return red;
}

async function shrinksText(
  trial: Trial,
  stage: Stage,
  label: string,
  plain: Pixels,
  text: Box,
): Promise<void> {
  const green = await stepper(trial, stage)(label);
  const isGreen = (pixel: Rgb) => pixel[1] > pixel[0] + 20 && pixel[0] === pixel[2];
  const left = part(text, 0, 0, 0.9, 1.1);
  near(
    boundsOf(green.where(isGreen, left)).height / boundsOf(plain.inked(left)).height,
    1.02,
    0.06,
    "the text's growth",
  );
  lacks(green, NAVY);
  lacks(green, faded(NAVY, 0.5));
}

/** What the four steps of each property give A, B, C and D. */
function inheritance<T>(a: T, c: T, d: T): T[][] {
  return [
    [a, a, a, a],
    [a, a, c, c],
    [a, a, c, d],
    [a, a, a, d],
  ];
}

export const STYLES_20: Scripts = {
  async "StyleProperties-aps"(trial) {
    const [stage, plain] = await trial.start();
    const step = stepper(trial, stage);
    const [text, plane, nut, figure] = [
      await stage.boxOf("subpara"),
      await stage.boxOf("plane"),
      await stage.boxOf("AUTOID_2475"),
      await stage.boxOf("AUTOID_2476"),
    ];
    const red = await restyle(trial, stage, plain, text, plane);
    const pale = await step("Start 4");
    changedOnly(pale, red, nut);
    fadedBy(pale, red, nut, 0.5);
    const para = await stage.boxOf("para");
    const paler = await step("Start 5");
    changedOnly(paler, pale, para);
    fadedBy(paler, pale, part(para, 0, 0, 0.8, 0.4), 0.5);
    const filled = await step("Start 6");
    changedOnly(filled, paler, figure);
    has(filled, rgb("#00C000"), figure);
    await shrinksText(trial, stage, "Start 8", plain, text);
  },

  async "StyleProperties-picture"(trial) {
    const [stage, plain] = await trial.start();
    const step = stepper(trial, stage);
    const [text, plane] = [await stage.boxOf("subpara"), await stage.boxOf("plane")];
    unchanged(await step("Start 1"), plain);
    trial.contradicts(
      "Step 1 contradicts 5.7.5: it expects a background-color to outlast reloadPicture, after which the picture is as in the metafile.",
    );
    await restyle(trial, stage, plain, text, plane);
    const before = await step("Start 4");
    // 5.7.5: the intensity supersedes the colours set before, and fades the metafile's black.
    const pale = await step("Start 5");
    lacks(pale, MAROON, plane);
    lacks(pale, BLACK, plane);
    has(pale, faded(BLACK, 0.5), plane);
    // Navy has as little red as black has, so in that channel the text's ink is halved.
    near(pale.ink(text)[0] / before.ink(text)[0], 0.5, 0.02, "the intensity");
    const filled = await step("Start 6");
    const figure = await stage.boxOf("AUTOID_2476");

    has(filled, rgb("#C0C0C0"), figure);
    await shrinksText(trial, stage, "Start 7", plain, text);
    has(await stage.look(), FOREST);
  },

  async "StyleProperty-inherit"(trial) {
    const [stage, plain] = await trial.start();
    const { edges, pitch, row } = circles(plain);
    const insides = edges.map(({ x, y }) => ({ x: x - pitch / 2, y }));
    const above = { ...stage.box, height: row.y - 2 };
    const letters = edges.map((_, index) => ({
      ...above,
      x: boundsOf(plain.inked(above)).x - 12 + index * pitch,
      width: pitch,
    }));
    let buttons = 0;
    async function property<T>(
      steps: T[][],
      check: (seen: Pixels, index: number, value: T) => void,
    ): Promise<void> {
      const button = () => trial.page.locator("input[type=button]").nth(buttons++).click();
      await Promise.all([trial.page.waitForEvent("load"), button()]);
      for (const values of steps) {
        await button();
        await stage.element.scrollIntoViewIfNeeded();
        const seen = await stage.look();
        values.forEach((value, index) => check(seen, index, value));
      }
    }
    const of = <T>(items: T[], index: number) => items[index] ?? assert.fail();
    const colours = inheritance(RED, BLUE, YELLOW);
    const across = (index: number) => ({
      ...grow({ ...of(edges, index), width: 0, height: 0 }, 12),
      y: of(edges, index).y,
      height: 1,
    });
    const height = (seen: Pixels, index: number) => boundsOf(seen.inked(of(letters, index))).height;

    await property(inheritance(1.25, 2, 0.8), (seen, index, size) =>
      near(height(seen, index), size * height(plain, index), 3, "a letter's height"),
    );
    await property(colours, (seen, index, colour) => colourIs(seen, of(insides, index), colour));
    await property(inheritance(0.2, 0.9, 0.5), (seen, index, intensity) =>
      colourIs(seen, of(insides, index), faded(plain.at(of(insides, index)), intensity), 1),
    );
    await property(colours, (seen, index, colour) =>
      assert(
        seen.coloured(colour, grow(across(index), 2), 130).length > 0,
        "an edge has the wrong colour",
      ),
    );
    await property(inheritance(2, 5, 1), (seen, index, width) =>
      near(
        seen.coloured(BLACK, across(index), 100).length,
        width * stage.scale,
        1.2,
        "an edge's width",
      ),
    );
    await property(colours, (seen, index, colour) => has(seen, colour, of(letters, index)));
  },

  async "xcf-styles"(trial) {
    const stage = await trial.open();
    const plain = await stage.look();
    await trial.press("Test 1");
    // The lines whose size or font is set, and the photograph, are checked against 5.7.5 instead.
    const except = [
      [0, 0.05, 1, 0.43],
      [0, 0.8, 1, 1],
      [0.72, 0, 1, 1],
    ] as const;
    const styled = await trial.resembles(stage, { except });
    const photograph = await stage.boxOf("DOM");
    colourIs(
      styled,
      within(photograph, 0.95, 0.05),
      faded(plain.at(within(photograph, 0.95, 0.05)), 0.5),
    );
    near(
      (await stage.boxOf("line 2")).width / stage.scale,
      (279.285 * 15) / 12.771,
      1,
      "the width of line 2",
    );
    trial.contradicts(
      "The reference contradicts 5.7.5: it draws text-size 15 far smaller than 15 mm, lets text-font overflow the restriction box, and fades the photograph by another equation.",
    );
    unchanged(await stepper(trial, stage)("Test 2"), plain);
  },
};
