// Serves the demo. PORT chooses another port.

import { DEMO_SITE } from "./demo-site.js";
import { serve } from "./server.js";

const { origin } = await serve(DEMO_SITE, Number(process.env.PORT ?? 8000));
console.log(`The demo is at ${origin}/`);
