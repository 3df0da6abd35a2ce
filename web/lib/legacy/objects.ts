// `<object type="image/cgm">` (3.4).

import { hasMetafileName, isMetafileType } from "../address.js";
import { WebCGMEvent } from "../dom/event.js";
import type { GetWebCGMDocument } from "../dom/metafile.js";
import { APP } from "../identity.js";
import { type Settings, urlList } from "../settings.js";
import type { Strings } from "../strings.js";
import { html } from "../view/html.js";
import { Viewer } from "../view/viewer.js";

/** An object's size when it states none, as for any replaced element. */
const DEFAULT_SIZE = { width: "300", height: "150" };

/** No specificity, so the page's own rules for its objects win. */
const OBJECT_STYLE = ":where(object[data-webcgm]:not([hidden])) { display: inline-block; }";

export function showsMetafile(object: HTMLObjectElement): boolean {
  if (object.type) return isMetafileType(object.type);
  return URL.canParse(object.data) && hasMetafileName(new URL(object.data));
}

/** 3.4: the names of parameters are case-insensitive. */
function parameter(object: HTMLObjectElement, name: string): string {
  if (name === "name") return object.name;
  if (name === "label") return object.getAttribute("alt") ?? object.title;
  const params = [...object.querySelectorAll(":scope > param")];
  const param = params.find((each) => each.getAttribute("name")?.trim().toLowerCase() === name);
  return param?.getAttribute("value") ?? "";
}

/** The `onload` parameter is the page's own script: `handler(evt);`, or just `handler`. */
function runOnload(source: string): void {
  const event = new WebCGMEvent("load", {});
  const name = /^\s*([\w$]+)\s*(\(\s*evt\s*\))?[\s;]*$/.exec(source)?.[1];
  const named: unknown = name && Reflect.get(window, name);
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- as for an event attribute
    const handler = typeof named === "function" ? named : new Function("evt", source);
    Reflect.apply(handler, window, [event]);
  } catch (error) {
    reportError(error);
  }
}

/** Calls `action` once the page's scripts and elements are all there. */
export function whenParsed(action: () => void): void {
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", action);
  else action();
}

/** Keeps a viewer in each of the page's CGM objects. */
export class Objects {
  readonly #settings: Settings;
  readonly #strings: Partial<Strings>;
  readonly #viewers = new WeakMap<HTMLObjectElement, Viewer>();
  readonly #present = new Set<HTMLObjectElement>();

  constructor(settings: Settings, strings: Partial<Strings>) {
    this.#settings = settings;
    this.#strings = strings;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(OBJECT_STYLE);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  }

  /** The methods of 5.7.2. A script may call them before the page has been parsed. */
  methods(object: HTMLObjectElement): GetWebCGMDocument {
    return {
      getWebCGMDocument: () => {
        const viewer = this.enter(object);
        viewer.loader.finishLoadSync();
        return viewer.metafile;
      },
      getAppName: () => APP.name,
      getAppVersion: () => APP.version,
    };
  }

  enter(object: HTMLObjectElement): Viewer {
    const viewer = this.#viewers.get(object) ?? this.#mount(object);
    if (!this.#present.has(object)) {
      this.#present.add(object);
      viewer.enter();
      this.load(object);
    }
    return viewer;
  }

  /** Shows what the `data` attribute names. */
  load(object: HTMLObjectElement): void {
    const iri = object.getAttribute("data") ?? parameter(object, "src");
    if (iri) this.#viewers.get(object)?.loader.loadSync(iri);
  }

  has(object: HTMLObjectElement): boolean {
    return this.#present.has(object);
  }

  /** Frees the viewers of the objects that have left the page. */
  sweep(): void {
    for (const object of this.#present) {
      if (object.isConnected) continue;
      this.#present.delete(object);
      this.#viewers.get(object)?.leave();
    }
  }

  #mount(object: HTMLObjectElement): Viewer {
    // The fallback content stays in the document, unseen: the viewer's shadow tree has no slot.
    const fallback = [...object.childNodes].filter(
      (node) => node.nodeName.toLowerCase() !== "param",
    );
    const host = html("span", {}, ...fallback);
    host.style.cssText = "width: 100%; height: 100%";
    object.append(host);
    object.dataset.webcgm = "";
    if (!object.hasAttribute("width")) object.width = DEFAULT_SIZE.width;
    if (!object.hasAttribute("height")) object.height = DEFAULT_SIZE.height;
    let announced = false;
    let hotspots: string | undefined;
    const viewer: Viewer = new Viewer(host.attachShadow({ mode: "open" }), {
      isSynchronous: true,
      settings: () => this.#settingsOf(object),
      strings: () => this.#strings,
      parameter: (name) =>
        (name === "show-hotspots" ? hotspots : undefined) ?? parameter(object, name),
      showHotspots: (show) => {
        hotspots = show ? "yes" : "no";
        viewer.configure();
      },
      setSource: (iri) => (iri ? viewer.loader.loadSync(iri) : viewer.close()),
      loaded: () => {
        const source = announced ? "" : parameter(object, "onload");
        announced = true;
        if (source) whenParsed(() => runOnload(source));
      },
    });
    this.#viewers.set(object, viewer);
    return viewer;
  }

  #settingsOf(object: HTMLObjectElement): Settings {
    const aci = parameter(object, "aci");
    return {
      ...this.#settings,
      aci: aci ? new URL(aci, object.baseURI) : this.#settings.aci,
      fonts: [...urlList(parameter(object, "fonts"), object.baseURI), ...this.#settings.fonts],
      limits: `${this.#settings.limits} ${parameter(object, "limits")}`,
      callouts:
        parameter(object, "callout-pattern") ||
        (/^\s*yes\s*$/i.test(parameter(object, "callouts")) ? "" : undefined),
      s1000d: urlList(parameter(object, "s1000d"), object.baseURI),
    };
  }
}
