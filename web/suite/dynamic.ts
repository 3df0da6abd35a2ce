// The operator's scripts of dynamic10. Each test is a frameset with the reference on the left.

import assert from "node:assert/strict";
import type { Frame } from "playwright-core";
import {
  Pixels,
  type Point,
  type Rgb,
  boundsOf,
  centre,
  grow,
  part,
  within,
} from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import {
  amid,
  highlightIn,
  highlighted,
  leftTip,
  onColour,
  opened,
  sameBox,
  zoomed,
} from "./expect.js";
import type { Resemblance, Script, Scripts, Trial } from "./trial.js";

const RED: Rgb = [255, 0, 0];
const GREEN: Rgb = [0, 204, 0];
const BLUE: Rgb = [0, 153, 221];
const MAGENTA: Rgb = [255, 0, 255];
const CYAN: Rgb = [0, 255, 255];

function frame(trial: Trial, name = "testRootFrame"): Frame {
  return trial.page.frame(name) ?? assert.fail(`there is no ${name}`);
}

/** The address of the test's file that ends so. */
function file(trial: Trial, ending: string): string {
  return trial.url.replace("-dyn.html", ending);
}

/** The viewer in the right-hand frame, once it shows a file with this in its name. */
function shown(trial: Trial, name: string): Promise<Stage> {
  return Stage.in(frame(trial), "web-cgm", name);
}

async function begin(trial: Trial): Promise<[Stage, Pixels]> {
  await trial.page.goto(trial.url);
  const stage = await shown(trial, ".cgm");
  return [stage, await stage.look()];
}

async function followHtmlLink(trial: Trial, nth = 0): Promise<Stage> {
  await trial.page.goto(trial.url);
  await frame(trial).locator("a[href]").nth(nth).click();
  await frame(trial).waitForURL(/viewer\.html/);
  return shown(trial, "-target");
}

/** Clicks, after checking the feedback that 3.2.1.1 asks for. */
async function pick(stage: Stage, point: Point): Promise<void> {
  const before = await stage.look();
  assert(await stage.pointsAt(point), "the cursor does not show the link");
  const belowToolbar = part(stage.box, 0, 0.12, 1, 1);
  assert(
    (await stage.glance()).changedFrom(before, belowToolbar).length > 50,
    "the object is not marked",
  );
  await stage.click(point);
}

async function misses(stage: Stage, point: Point): Promise<void> {
  assert(!(await stage.pointsAt(point)), "a link is offered beside the object");
}

async function arrives(trial: Trial, ending: string, name?: string): Promise<void> {
  await frame(trial, name).waitForURL(file(trial, ending));
}

/** The references leave the lines of the title block narrower than their restriction boxes. */
const TITLE_BLOCK = [0.4, 0.8, 1, 1] as const;

/** A zoom magnifies the rounding of the reference's viewer too. */
const MAGNIFIED: Resemblance = { reach: 8 };

/** Red, which marks a highlight in the references, becomes the black that it covers. */
function unmarked({ box, data }: Pixels): Pixels {
  const channel = (value: number, index: number) =>
    index % 4 === 0
      ? Math.max(0, value - 255 + Math.max(data[index + 1] ?? 0, data[index + 2] ?? 0))
      : value;
  return new Pixels(box.width, box.height, data.map(channel));
}

/** The method of highlighting is free, so this removes the highlight: check that first. */
async function likeReference(
  trial: Trial,
  stage: Stage,
  resemblance: Resemblance = { except: [TITLE_BLOCK] },
): Promise<void> {
  await stage.ask((picture) => picture.clearHighlight());
  const [seen, reference] = [await stage.look(), await trial.reference(file(trial, ".png"))];
  trial.matches(stage, unmarked(seen), unmarked(reference), resemblance);
}

/** Checks that just these objects are highlighted, in the view of the whole picture. */
async function highlightsOnly(stage: Stage, ...ids: string[]): Promise<void> {
  const seen = await stage.look();
  await stage.ask((picture) => picture.clearHighlight());
  highlighted(seen, await stage.look(), ...(await Promise.all(ids.map((id) => stage.boxOf(id)))));
}

/** Checks that the object is highlighted and fills the frame. */
async function zoomsTo(stage: Stage, id: string): Promise<void> {
  sameBox(boundsOf(highlightIn(await stage.look())), zoomed(stage, await stage.boxOf(id)), 30, id);
}

function linkTo(colour: Rgb, ending: string, name?: string): Script {
  return async (trial) => {
    const [stage, seen] = await begin(trial);
    await pick(stage, onColour(seen, colour));
    await arrives(trial, ending, name);
    if (name) await shown(trial, ".cgm");
  };
}

function replacedBy(colour: Rgb): Script {
  return async (trial) => {
    const [stage, seen] = await begin(trial);
    await pick(stage, onColour(seen, colour));
    await likeReference(trial, await shown(trial, "-target"));
  };
}

function selects(id: string): Script {
  return async (trial) => {
    const stage = await followHtmlLink(trial);
    await zoomsTo(stage, id);
    await likeReference(trial, stage, MAGNIFIED);
  };
}

function marks(...ids: string[]): Script {
  return async (trial) => {
    const stage = await followHtmlLink(trial);
    await highlightsOnly(stage, ...ids);
    await likeReference(trial, stage);
  };
}

/** Each of the points leads to the test's HTML page. */
async function allLink(trial: Trial, points: Point[]): Promise<void> {
  for (const point of points) {
    await pick((await begin(trial))[0], point);
    await arrives(trial, "-target.html");
  }
}

export const DYNAMIC: Scripts = {
  "linking-basicC2H-BE-02": linkTo(BLUE, "-target.html"),
  "linking-basicC2C-BE-03": replacedBy(GREEN),
  "linking-basicC2P-BE-04": linkTo(GREEN, "-target.png"),
  "linking-selectId-BE-05": selects("myObject"),
  "linking-selectName-BE-06": selects("secondObject"),
  "behavior-picReplaceC2C-BE-02": replacedBy(MAGENTA),
  "behavior-picTargetC2H-BE-04": linkTo(MAGENTA, "-target.html", "referenceFrame"),
  "behavior-objHighlight-BE-05": marks("rightCylinder"),
  "behavior-objHighlightAll-BE-06": marks("smallTopCylinder", "smallBottomCylinder"),

  async "linking-basicH2C-BE-01"(trial) {
    await likeReference(trial, await followHtmlLink(trial));
  },

  /** The browser is confined to the runner's server, which stands in for the remote site. */
  async "linking-anyURI-BE-07"(trial) {
    const [first, seen] = await begin(trial);
    await pick(first, onColour(seen, RED));
    await frame(trial).waitForURL("http://www.cgmopen.org/");
    const [stage] = await begin(trial);
    await pick(stage, onColour(seen, MAGENTA));
    await zoomsTo(await shown(trial, "#thirdObject"), "thirdObject");
    await likeReference(trial, stage, MAGNIFIED);
  },

  async "linking-multiLink-BE-08"(trial) {
    const links = {
      "Link to raster copy of this CGM": "-target.png",
      "Link to WebCGM 1.0 reference text": "-target.html",
    };
    for (const [name, ending] of Object.entries(links)) {
      const [stage, seen] = await begin(trial);
      await pick(stage, onColour(seen, GREEN));
      await stage.element.getByRole("menu").waitFor();
      assert.deepEqual(
        await stage.element.getByRole("menuitem").allTextContents(),
        Object.keys(links),
      );
      await stage.element.getByRole("menuitem", { name }).click();
      await arrives(trial, ending);
    }
  },

  async "behavior-picBlankC2C-BE-01"(trial) {
    const [stage, seen] = await begin(trial);
    const window = await opened(stage, () => pick(stage, onColour(seen, RED)));
    await window.setViewportSize({ width: 480, height: 460 });
    await likeReference(trial, await Stage.in(window, "web-cgm", "-target"));
    await shown(trial, "BE-01.cgm");
  },

  async "behavior-picBlankC2H-BE-03"(trial) {
    const [stage, seen] = await begin(trial);
    const window = await opened(stage, () => pick(stage, onColour(seen, CYAN)));
    assert.equal(window.url(), file(trial, "-target.html"));
    await shown(trial, "BE-03.cgm");
  },

  /** The script allows any fit of the view context, so the reference is not compared. */
  async "behavior-objViewContext-BE-07"(trial) {
    const stage = await followHtmlLink(trial);
    const context = await stage.attributeBox("smallTopCylinder", "viewcontext");
    const cylinder = zoomed(stage, context, await stage.boxOf("smallTopCylinder"));
    sameBox(boundsOf(highlightIn(await stage.look())), cylinder, 12, "the cylinder");
  },

  async "fragment-idC2H-BE-01"(trial) {
    await linkTo(CYAN, "-target.html#linkRulesTable")(trial);
    const phrase = await frame(trial)
      .getByText("Here's the anchor")
      .evaluate((element) => element.getBoundingClientRect().bottom / innerHeight);
    assert(phrase > 0 && phrase < 1, "the anchor is not in view");
  },

  async "fragment-fiveForms-BE-03"(trial) {
    await marks("rightCylinder")(trial);
    await zoomsTo(await followHtmlLink(trial, 1), "rightCylinder");
  },

  async "interact-pick-BE-01"(trial) {
    const [stage, seen] = await begin(trial);
    const [lines, filled] = [await stage.boxOf("leftCylinder"), await stage.boxOf("rightCylinder")];
    await misses(stage, centre(lines));
    await misses(stage, within(filled, 0.05, 0.05));
    await allLink(trial, [leftTip(seen, lines), centre(filled)]);
  },

  async "interact-pickRegion-BE-02"(trial) {
    const [stage] = await begin(trial);
    const [cylinder, dashed] = [
      await stage.boxOf("leftCylinder"),
      await stage.attributeBox("rightRegion", "region"),
    ];
    await misses(stage, within(cylinder, 0.05, 0.05));
    await misses(stage, within(grow(dashed, 6), 0, 0.5));
    await allLink(trial, [centre(cylinder), within(grow(dashed, -6), 0, 0.5)]);
  },

  async "interact-screenTip-BE-03"(trial) {
    const [stage, seen] = await begin(trial);
    const tips = {
      bigLeftCylinder: "Large left-side cylinder",
      bigRightCylinder: "Large right-side cylinder",
      smallTopCylinder: "Small top-side cylinder",
      smallBottomCylinder: "",
    };
    for (const [id, tip] of Object.entries(tips)) {
      assert.equal(
        await stage.tipAt(leftTip(seen, part(await stage.boxOf(id), 0, 0.6, 1, 0.8))),
        tip,
      );
    }
  },

  async "otherAPS-para-BE-01"(trial) {
    const [first, seen] = await begin(trial);
    const [blue, green] = [
      await first.boxOf("firstParaObject"),
      await first.boxOf("secondParaObject"),
    ];
    await misses(first, within(blue, 0.97, 0.95));
    for (const point of [amid(seen.inked(blue)), within(green, 0.97, 0.95)]) {
      await pick((await begin(trial))[0], point);
      const stage = await shown(trial, "-target");
      await highlightsOnly(stage, "secondObject");
      await likeReference(trial, stage);
    }
  },

  async "otherAPS-para-BE-02"(trial) {
    const [first, seen] = await begin(trial);
    await pick(first, onColour(seen, MAGENTA));
    const whole = await shown(trial, "-target");
    await highlightsOnly(whole, "firstParaObject");
    // The reference highlights the first para with boxes, and spaces its letters unevenly.
    await likeReference(trial, whole, { reach: 6, except: [TITLE_BLOCK, [0, 0.15, 0.6, 0.45]] });
    await pick((await begin(trial))[0], onColour(seen, RED));
    const stage = await shown(trial, "-target");
    const [context, region] = [
      await stage.attributeBox("secondParaObject", "viewcontext"),
      await stage.attributeBox("secondParaObject", "region"),
    ];
    sameBox(
      boundsOf(highlightIn(await stage.look())),
      zoomed(stage, context, region),
      8,
      "the region",
    );
  },
};
