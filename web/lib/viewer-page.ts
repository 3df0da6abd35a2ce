// viewer.html?src=FILE#FRAGMENT: a metafile in a frame or a window of its own.

import { withoutFragment } from "./address.js";
import "./index.js";

const viewer = document.querySelector("web-cgm");
const file = new URLSearchParams(location.search).get("src") ?? "";

// A content security policy may forbid inline styles, but not those that a script sets.
if (viewer) viewer.style.cssText = "position: fixed; inset: 0; width: 100%; height: 100%";

function show(): void {
  if (viewer) viewer.src = withoutFragment(file) + location.hash;
}

// Anyone can link to this page, so it shows only its own site's files unless the site says more.
const allowed = [location.origin, ...(document.body.dataset.origins?.split(/\s+/) ?? [])];
if (
  file &&
  URL.canParse(file, location.href) &&
  allowed.includes(new URL(file, location.href).origin)
) {
  document.title = file.split("/").at(-1) ?? file;
  addEventListener("hashchange", show);
  show();
} else {
  document.body.textContent = `This page shows metafiles of ${location.origin}: add ?src=FILE.`;
}
