// The classic script that stands in for a WebCGM plug-in.

import { assetsAt, folderAt } from "../assets.js";
import { WebCGMException } from "../dom/exception.js";
import { WebCGMNode } from "../dom/node.js";
import { type Settings, urlList } from "../settings.js";
import type { Strings } from "../strings.js";
import { redirectFrame, redirectLink } from "./navigation.js";
import { Objects, showsMetafile, whenParsed } from "./objects.js";

/** The script element's `data-` attributes are the settings. */
function settingsOf(script: HTMLScriptElement): Settings {
  const { assets, wasm, viewerPage, aci, fonts, limits, allowScriptLinks } = script.dataset;
  const inPage = (url: string) => new URL(url, script.baseURI);
  const folder = assets ? folderAt(inPage(assets)) : script.src || script.baseURI;
  return {
    assets: wasm ? { ...(assets ? assetsAt(folder) : {}), wasm: inPage(wasm) } : assetsAt(folder),
    viewerPage: viewerPage ? inPage(viewerPage) : new URL("viewer.html", folder),
    aci: aci ? inPage(aci) : undefined,
    fonts: urlList(fonts, script.baseURI),
    limits: limits ?? "",
    scriptLinks: allowScriptLinks !== undefined,
  };
}

/** Other objects stay without the methods, so `if (object.getWebCGMDocument)` still tells. */
function defineMethods(objects: Objects): void {
  for (const name of ["getWebCGMDocument", "getAppName", "getAppVersion"] as const) {
    Object.defineProperty(HTMLObjectElement.prototype, name, {
      configurable: true,
      get(this: HTMLObjectElement) {
        if (this === HTMLObjectElement.prototype || !showsMetafile(this)) return undefined;
        return () => objects.methods(this)[name]();
      },
    });
  }
}

/**
 * In `onclick="translate()"` a member of the element hides the page's function. Elements have
 * gained these two since such pages were written, so they get the treatment that `remove` has.
 */
function revealPageFunctions(): void {
  const unscopables = Reflect.get(Element.prototype, Symbol.unscopables) as object;
  for (const name of ["translate", "animate"]) {
    Object.defineProperty(unscopables, name, {
      configurable: true,
      get: () => Object.hasOwn(window, name),
    });
  }
}

/** `data-strings` is JSON. */
function stringsOf(script: HTMLScriptElement): Partial<Strings> {
  try {
    return JSON.parse(script.dataset.strings ?? "{}") as Partial<Strings>;
  } catch (error) {
    reportError(error);
    return {};
  }
}

function install(settings: Settings, strings: Partial<Strings>): void {
  const objects = new Objects(settings, strings);
  const scan = () => {
    for (const name of ["frame", "iframe"]) {
      for (const frame of document.getElementsByTagName(name))
        redirectFrame(frame, settings.viewerPage);
    }
    // While the page is being parsed, an object may still lack its parameters.
    if (document.readyState === "loading") return;
    objects.sweep();
    for (const object of [...document.getElementsByTagName("object")]) {
      if (showsMetafile(object)) objects.enter(object);
    }
  };
  new MutationObserver((records) => {
    for (const { target, attributeName } of records) {
      if (attributeName === "data" && target instanceof HTMLObjectElement && objects.has(target))
        objects.load(target);
    }
    scan();
  }).observe(document, {
    subtree: true,
    childList: true,
    attributeFilter: ["src", "data", "type"],
  });
  for (const type of ["click", "auxclick"] as const) {
    addEventListener(type, (event) => redirectLink(event, settings.viewerPage));
  }
  defineMethods(objects);
  revealPageFunctions();
  Object.assign(window, { WebCGMException, WebCGMNode });
  whenParsed(scan);
}

const script = document.currentScript;
if (script instanceof HTMLScriptElement && !("getWebCGMDocument" in HTMLObjectElement.prototype)) {
  install(settingsOf(script), stringsOf(script));
}
