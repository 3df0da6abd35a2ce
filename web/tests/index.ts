// All the package's tests, which share one browser.

import "./element.js";
import "./dom.js";
import "./events.js";
import "./gestures.js";
import "./links.js";
import "./keyboard.js";
import "./legacy.js";
import "./demo.js";
import "./svg.js";
import "./tarball.js";
