// WebCGM 2.1's pages that set a style property and read it back.

import assert from "node:assert/strict";
import { exceeds } from "../../tools/measure.js";
import {
  BLACK,
  BLUE,
  type Box,
  GREEN,
  type Pixels,
  type Point,
  RED,
  WHITE,
  boundsOf,
  centre,
  distance,
  grow,
  part,
  rgb,
  within,
} from "../../tools/pixels.js";
import {
  changedOnly,
  colourIs,
  faded,
  fadedBy,
  has,
  lacks,
  near,
  sameBox,
  unchanged,
} from "../expect.js";
import { marks } from "../strokes.js";
import type { Resemblance, Script, Scripts } from "../trial.js";
import { amount, lineHeight, stepper } from "./styles-20.js";

/** The pitch of a hatch is the viewer's choice, and the references ignore PATTERN SIZE. */
const TEXTURED: Resemblance = { reach: 8 };

const left = (box: Box) => part(box, 0, 0, 0.5, 1);
const right = (box: Box) => part(box, 0.5, 0, 1, 1);

/** How much the picture differs from itself, moved by `dx` and `dy`. It is 0 along a hatch. */
function roughness(seen: Pixels, box: Box, dx: number, dy: number): number {
  return seen.where(
    (colour, { x, y }) => distance(colour, seen.at({ x: x + dx, y: y + dy })) > 100,
    box,
  ).length;
}

function hatchRuns(seen: Pixels, box: Box, dx: number, dy: number): void {
  assert(
    roughness(seen, box, dx, dy) < roughness(seen, box, -dy, dx) / 4,
    `no hatch runs along ${dx}, ${dy}`,
  );
}

/** The mean ink of each channel, within `reach` of a point. */
function toneAt(seen: Pixels, point: Point, reach: number): number[] {
  return seen
    .ink(grow({ ...point, width: 0, height: 0 }, reach))
    .map((ink) => ink / (2 * reach) ** 2);
}

function sameTone(actual: number[], expected: number[]): void {
  expected.forEach((ink, channel) => near(actual[channel] ?? NaN, ink, 0.04, "a pattern's tone"));
}

const styledByCompanion: Script = async (trial) => {
  const stage = await trial.open();
  const plain = await stage.look();
  const [wall, opening, lines, rectangle] = [
    await stage.boxOf("wall"),
    await stage.boxOf("opening"),
    await stage.boxOf("offset"),
    await stage.boxOf("edge"),
  ];
  // At the page's size the wheel's dots are finer than a pixel, so it is looked at closely.
  const wheelInk = async () => {
    await stage.ask((picture) =>
      picture.setView(picture.getAppStructureById("wheel")?.getObjectExtent() ?? null),
    );
    const [ink] = (await stage.look()).ink();
    await stage.fit();
    return ink;
  };
  const dotted = await wheelInk();
  await trial.press("Style Illustration");
  exceeds(await wheelInk(), 1.1 * dotted);
  // The patterns and the hatch are measured instead.
  const seen = await trial.resembles(stage, {
    except: [
      [0.04, 0.05, 0.46, 0.44],
      [0.6, 0.6, 0.9, 0.9],
    ],
  });
  const [inWall, inOpening] = [within(wall, 0.15, 0.6), centre(opening)];
  sameTone(toneAt(seen, inWall, 10), toneAt(plain, inOpening, 10));
  sameTone(toneAt(seen, inOpening, 10), toneAt(plain, inWall, 10));
  exceeds(seen.changedFrom(plain, grow(lines, 2)).length, 20);
  hatchRuns(seen, grow(rectangle, -4), 2, 0);
  assert.deepEqual(
    seen.where(([red, , blue]) => blue > red, grow(rectangle, 6)),
    [],
    "the blue edge shows",
  );
};

export const STYLES_21: Scripts = {
  spXCF: styledByCompanion,
  "spXCF-refpic": styledByCompanion,

  async setGetBGColor(trial) {
    const [stage] = await trial.start();
    const seen = await stepper(trial, stage)("Start 1");
    colourIs(seen, within(stage.whole, 0.5, 0.97), GREEN);
    exceeds(seen.coloured(GREEN).length, 0.9 * stage.whole.width * stage.whole.height);
    await trial.reads("Start 2", "s2", "#00FF00");
  },

  async setGetEdgeVisibility(trial) {
    const [stage, plain] = await trial.start();
    const rectangle = await stage.boxOf("sdi-1");
    has(plain, BLACK, grow(rectangle, 4));
    const seen = await stepper(trial, stage)("Start 1");
    changedOnly(seen, plain, rectangle);
    // Blue, white and their blends all have the whole of the blue channel.
    assert.deepEqual(
      seen.where(([, , blue]) => blue < 255, grow(rectangle, 4)),
      [],
      "the edge shows",
    );
    sameBox(boundsOf(seen.coloured(BLUE, grow(rectangle, 4))), rectangle, 2, "the interior");
    await trial.reads("Start 2", "s2", "off");
  },

  async setGetFillOffset2(trial) {
    const [stage] = await trial.start();
    const square = await stage.boxOf("sdi-1");
    const seen = await stepper(trial, stage)("Start 1");
    for (const [across, down] of [
      [0.1, 0.3],
      [0.1, 0.9],
      [0.7, 0.9],
    ] as const)
      colourIs(seen, within(square, across, down), WHITE);
    const shades = [
      [0.55, 0.45],
      [0.8, 0.4],
      [0.95, 0.05],
    ].map(([across = 0, down = 0]) => seen.at(within(square, across, down))[0]);
    const [light = 0, middle = 0, dark = 0] = shades;
    assert(
      light > 230 && light > middle && middle > dark && dark > 100,
      `section 2 has the shades ${shades.join()}`,
    );
    await trial.reads("Start 2", "T2", "50 50");
  },

  async "setGetFillStyles2.0"(trial) {
    const [stage, plain] = await trial.start();
    const step = stepper(trial, stage);
    const [one, other] = [
      plain.coloured(BLUE, left(stage.box), 0),
      plain.coloured(BLUE, right(stage.box), 0),
    ];
    const red = await step("Start 1");
    for (const point of [...one, ...other]) colourIs(red, point, RED);
    await trial.reads("Start 2", "s2", "#FF0000");
    const green = await step("Start 3");
    unchanged(green, red, left(stage.box));
    for (const point of other) colourIs(green, point, GREEN);
    has(green, GREEN);
    await trial.reads("Start 4", "s4", "#00FF00");
  },

  async setGetHatchIndex(trial) {
    const [stage, plain] = await trial.start(TEXTURED);
    const rectangle = await stage.boxOf("plane");
    hatchRuns(plain, grow(rectangle, -8), 2, 0);
    const seen = await stepper(trial, stage)("Start 1");
    changedOnly(seen, plain, rectangle);
    hatchRuns(seen, grow(rectangle, -8), 2, -2);
    await trial.reads("Start 2", "s2", "3");
  },

  async setGetIntensity(trial) {
    const [stage, plain] = await trial.start();
    const step = stepper(trial, stage);
    const half = await step("Start 1");
    fadedBy(half, plain, stage.box, 0.5);
    has(half, faded(BLUE, 0.5));
    await trial.reads("Start 2", "s2", /^50%?$/);
    const fifth = await step("Start 3");
    unchanged(fifth, half, left(stage.box));
    fadedBy(fifth, plain, right(stage.box), 0.2);
    await trial.reads("Start 4", "s4", "20%");
  },

  async setGetInteriorStyle(trial) {
    const stage = await trial.open();
    const [plain, rectangle] = [await stage.look(), await stage.boxOf("plane")];
    await trial.press("Start 1");
    changedOnly(await trial.resembles(stage, TEXTURED), plain, rectangle);
    await trial.reads("Start 2", "s2", "4");
  },

  async "setGetLineStyles2.0"(trial) {
    const [stage, plain] = await trial.start();
    const step = stepper(trial, stage);
    const strokes =
      amount(plain, RED, right(stage.box)) + plain.coloured(BLACK, right(stage.box), 128).length;
    const red = await step("Start 1");
    lacks(red, BLACK);
    for (const side of [left, right])
      near(
        red.coloured(RED, side(stage.box), 128).length / strokes,
        2,
        0.25,
        "the strokes' growth",
      );
    await trial.reads("Start 2", "s2", "#FF0000");
    await trial.reads("Start 3", "s3", "200%");
    const green = await step("Start 4");
    changedOnly(green, red, grow(await stage.boxOf("sdi-1"), 12));
    near(green.coloured(GREEN, stage.box, 128).length / strokes, 4, 0.5, "the strokes' growth");
    await trial.reads("Start 5", "s5", "#00FF00");
    await trial.reads("Start 6", "s6", "400%");
  },

  async setGetPatternIndex(trial) {
    const [stage] = await trial.start(TEXTURED);
    const seen = await stepper(trial, stage)("Start 1");
    const tone = (across: number) => toneAt(seen, within(stage.whole, across, 0.72), 30);
    sameTone(tone(0.54), tone(0.15));
    await trial.reads("Start 2", "s2", "1");
  },

  async setGetStrokeOffset(trial) {
    const [stage, plain] = await trial.start();
    const lines = await stage.boxOf("sdi-1");
    const seen = await stepper(trial, stage)("Start 1");
    changedOnly(seen, plain, lines);
    // The pattern repeats at the red lines, so it must have moved by half their distance.
    const columns = plain
      .coloured(RED, { ...grow(lines, 8), y: centre(lines).y, height: 1 }, 100)
      .map(({ x }) => x);
    const half =
      ((columns.find((x) => x > (columns[0] ?? 0) + 10) ?? NaN) - (columns[0] ?? NaN)) / 2;
    const isDark = (pixels: Pixels, x: number, y: number) => pixels.at({ x, y })[1] < 128;
    for (const y of [lines.y, lines.y + lines.height]) {
      const row = { x: lines.x, y: Math.floor(y), width: lines.width - half, height: 1 };
      const wrong = seen.where(
        (_, { x }) => isDark(seen, x, y) !== isDark(plain, x + Math.round(half), y),
        row,
      );
      assert(
        wrong.length < row.width / 10,
        `${wrong.length} pixels of a line are not moved by half a pattern`,
      );
    }
    await trial.reads("Start 2", "s2", "50%");
  },

  async setGetStrokeType(trial) {
    const [stage, plain] = await trial.start();
    const step = stepper(trial, stage);
    const dashed = await step("Start 1");
    changedOnly(dashed, plain, await stage.boxOf("sdi-1"));
    for (const colour of [RED, BLACK]) {
      const share =
        dashed.coloured(colour, right(stage.box)).length /
        plain.coloured(colour, right(stage.box)).length;
      // How long the dashes are is the viewer's choice, but they are not dots.
      exceeds(share, 0.4);
      assert.equal(marks(plain, colour, right(stage.box)), 1);
      exceeds(marks(dashed, colour, right(stage.box)), 1);
    }
    await trial.reads("Start 2", "s2", "2");
    unchanged(await step("Start 3"), plain);
    await trial.reads("Start 4", "s4", "1");
  },

  async setGetTextStyles(trial) {
    const [stage, plain] = await trial.start();
    const step = stepper(trial, stage);
    const text = await stage.boxOf("subpara");
    const height = lineHeight(plain, BLACK, text);
    near(
      lineHeight(await step("Start 1"), rgb("#0000A0")) / height,
      1.25,
      0.15,
      "the text's growth",
    );
    await trial.reads("Start 2", "s2", "Times");
    await trial.reads("Start 3", "s3", "125%");
    await trial.reads("Start 4", "s4", "#0000A0");
    await trial.reads("Start 5", "s5", "");
    trial.contradicts(
      "Step 5 contradicts 5.7.6: it expects getStyleProperty to give a structure's inherited value, where the standard has the empty string.",
    );
    const red = await step("Start 6");
    has(red, rgb("#0000A0"));
    // The longer line now runs out of the picture, so only the starts are compared.
    const start = (width: number) => ({ ...stage.box, x: text.x, width });
    const inked = amount(plain, BLACK, { ...text, width: 150 });
    near(amount(red, RED, start(300)) / inked, 4, 0.8, "the text's growth in area");
    await trial.reads("Start 7", "s7", "Arial");
    await trial.reads("Start 8", "s8", "200%");
    await trial.reads("Start 9", "s9", "#FF0000");
  },
};
