// All the package's tests, which share one browser.

import "./element.js";
import "./dom.js";
import "./events.js";
import "./gestures.js";
import "./scrolling.js";
import "./hotspots.js";
import "./view.js";
import "./toolbar.js";
import "./drawing.js";
import "./loading.js";
import "./fonts.js";
import "./print.js";
import "./s1000d.js";
import "./links.js";
import "./keyboard.js";
import "./legacy.js";
import "./demo.js";
import "./svg.js";
import "./node.js";
import "./tarball.js";
import "./browsers.js";
