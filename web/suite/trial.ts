// One test of the suite in a browser tab: what its operator does, and what they check.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Page } from "playwright-core";
import { Pixels, part } from "../tools/pixels.js";
import { Stage } from "../tools/stage.js";
import { type Likeness, compare } from "./likeness.js";

/** The most strays in a window that still look alike. */
const MOST_STRAYS = 10;
/** Larger references are shrunk to this as they are read. */
const LARGEST_REFERENCE = 640;

export type Script = (trial: Trial) => Promise<void>;
export type Scripts = Readonly<Record<string, Script>>;

/** Each tolerance beyond the defaults has its reason where it is given. */
export interface Resemblance {
  /** The reference, relative to the page; by default the page's first image. */
  readonly file?: string;
  /** The reference shows the viewer's rectangle, so the zoom and the position count too. */
  readonly view?: boolean;
  /** How far a mark may have moved, in pixels. The references' hinted text needs 3. */
  readonly reach?: number;
  /** How far a colour's channel may be off. */
  readonly slack?: number;
  /** Parts that are not compared, as fractions of the whole picture from its top left corner. */
  readonly except?: readonly (readonly [
    left: number,
    top: number,
    right: number,
    bottom: number,
  ])[];
}

export class Trial {
  readonly page: Page;
  readonly url: string;
  /** The uncaught errors of the page's scripts. */
  readonly errors: Error[] = [];
  /** Why the page cannot pass as it is written, though the viewer does what the standard says. */
  readonly defects: string[] = [];
  /** The comparisons that have failed. The test goes on, so that one run shows them all. */
  readonly unlike: string[] = [];
  readonly #alerts: string[] = [];
  readonly #sheets: string | undefined;
  #compared = 0;
  #excused = "";

  constructor(page: Page, url: string, sheets: string | undefined) {
    [this.page, this.url, this.#sheets] = [page, url, sheets];
    page.on("pageerror", (error) => this.errors.push(error));
    page.on("dialog", (dialog) => {
      this.#alerts.push(dialog.message());
      void dialog.dismiss();
    });
  }

  /** Loads the page, and gives its first viewer. */
  async open(url = this.url): Promise<Stage> {
    await this.page.goto(url);
    return Stage.in(this.page, "object");
  }

  /** The same, with timers that run only in `pass`. */
  async openPaused(): Promise<Stage> {
    await this.page.clock.install({ time: 0 });
    await this.page.clock.pauseAt(3_600_000);
    const stage = await this.open();
    await this.pass(20);
    return stage;
  }

  async pass(milliseconds: number): Promise<void> {
    await this.page.clock.runFor(milliseconds);
  }

  /** Presses the button with this label; `nth` counts among those that share it. */
  async press(label: string, nth = 0): Promise<void> {
    await this.page.locator(`input[type=button][value="${label}"]`).nth(nth).click();
  }

  /** Presses every button in turn. */
  async pressAll(): Promise<void> {
    for (const button of await this.page.locator("input[type=button]").all()) await button.click();
  }

  /** The text of the cells in which the page reports, in order. */
  async results(): Promise<string[]> {
    return (await this.page.locator("td[id]").allTextContents()).map((text) => text.trim());
  }

  async result(id: string): Promise<string> {
    return ((await this.page.locator(`td[id="${id}"]`).textContent()) ?? "").trim();
  }

  /** Presses a button, and checks the cell in which it reports. */
  async reads(label: string, id: string, expected: string | RegExp): Promise<void> {
    await this.press(label);
    const result = await this.result(id);
    const matches = typeof expected === "string" ? result === expected : expected.test(result);
    assert(matches, `${label} gives "${result}", not ${String(expected)}`);
  }

  /** Checks that these cells say so; with none named, that all do. */
  async passed(...ids: string[]): Promise<void> {
    const results =
      ids.length > 0 ? await Promise.all(ids.map((id) => this.result(id))) : await this.results();
    assert(results.length > 0, "the page reports nothing");
    for (const result of results) assert.match(result, /^Passed/);
  }

  /** The messages of the alerts since the last call. */
  async alerts(): Promise<string[]> {
    // The page answers only when its alerts have been dismissed.
    await this.page.evaluate(() => undefined);
    return this.#alerts.splice(0);
  }

  async reference(file?: string): Promise<Pixels> {
    const encoded = await this.page.evaluate(
      async ([file, largest]) => {
        const image = new Image();
        image.src = file ?? document.images[0]?.src ?? "";
        await image.decode();
        const scale = Math.min(1, largest / Math.max(image.width, image.height));
        const canvas = document.createElement("canvas");
        [canvas.width, canvas.height] = [image.width * scale, image.height * scale];
        const context = canvas.getContext("2d");
        if (!context) throw new Error("no canvas");
        Object.assign(context, { fillStyle: "white", imageSmoothingQuality: "high" });
        context.fillRect(0, 0, canvas.width, canvas.height);
        context.drawImage(image, 0, 0, canvas.width, canvas.height);
        return canvas.toDataURL().split(",")[1] ?? "";
      },
      [file, LARGEST_REFERENCE] as const,
    );
    return Pixels.decode(Buffer.from(encoded, "base64"));
  }

  likeness(
    stage: Stage,
    seen: Pixels,
    reference: Pixels,
    { view = false, reach = 3, slack = 28, except = [] }: Resemblance = {},
  ): Likeness {
    const frames = view ? [stage.box] : [stage.whole, stage.box];
    const comparison = {
      frames,
      cropped: !view,
      reach,
      slack,
      except: except.map((each) => part(stage.whole, ...each)),
    };
    const likeness = compare(seen, reference, comparison);
    const name = `${basename(this.url).replace(/\.\w+$/, "")}.${++this.#compared}.png`;
    if (this.#sheets) writeFileSync(join(this.#sheets, name), likeness.sheet().encode());
    return likeness;
  }

  matches(stage: Stage, seen: Pixels, reference: Pixels, resemblance: Resemblance = {}): Likeness {
    const likeness = this.likeness(stage, seen, reference, resemblance);
    if (likeness.strays > MOST_STRAYS)
      this.unlike.push(`comparison ${this.#compared} has ${likeness.strays} strays in a window`);
    return likeness;
  }

  /** Checks that the viewer looks like the reference, and gives what it shows. */
  async resembles(stage: Stage, resemblance: Resemblance = {}): Promise<Pixels> {
    const seen = await stage.look();
    this.matches(stage, seen, await this.reference(resemblance.file), resemblance);
    return seen;
  }

  /** Loads the page, and checks that it starts like its reference. */
  async start(resemblance: Resemblance = {}): Promise<[Stage, Pixels]> {
    const stage = await this.open();
    return [stage, await this.resembles(stage, resemblance)];
  }

  /** Records that a step expects what the standard rules out, and what the page then reports. */
  contradicts(explanation: string, report = ""): void {
    this.defects.push(`${explanation} The other steps pass.`);
    this.#excused = report;
  }

  /** What no test may leave behind. */
  async finish(): Promise<void> {
    assert(this.unlike.length === 0, this.unlike.join(", "));
    assert.deepEqual(await this.alerts(), [], "an alert was not expected");
    assert.deepEqual(this.errors.map(String), []);
    for (const result of await this.results()) {
      if (result !== this.#excused) assert.doesNotMatch(result, /^(Fail|Not Impl)/);
    }
  }
}
