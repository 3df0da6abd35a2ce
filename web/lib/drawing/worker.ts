// The worker. It has a copy of each session, repeats the page's changes to it, and draws.

import { WebCGMException } from "../dom/exception.js";
import { Engine, type Session } from "../engine/engine.js";
import type { Answer, Request } from "./protocol.js";

const engines = new Map<number, Engine>();
const sessions = new Map<number, readonly [Engine, Session]>();

function known<T>(map: Map<number, T>, id: number): T {
  const value = map.get(id);
  if (!value) throw new Error(`${id} is not known`);
  return value;
}

function answer(message: Answer): void {
  postMessage(message, { transfer: message.type === "drawn" ? [message.image] : [] });
}

async function serve(request: Request): Promise<void> {
  if (request.type === "start") {
    engines.set(request.engine, await Engine.start(request.module, request.faces));
    return;
  }
  if (request.type === "open") {
    const engine = known(engines, request.engine);
    for (const [name, bytes] of request.faces) engine.host.faces.bytes.set(name, bytes);
    sessions.set(request.id, [engine, engine.open(request.recipe)]);
    return;
  }
  const [engine, session] = known(sessions, request.id);
  if (request.type === "close") {
    session.free();
    sessions.delete(request.id);
  } else if (request.type === "change") {
    for (const [method, values] of request.calls) {
      try {
        (session[method] as (...values: unknown[]) => unknown)(...values);
      } catch {
        // The copy lacks the metadata of S1000D modules, which draws nothing.
      }
    }
  } else {
    const { region, width, height } = request.frame;
    try {
      const image = await createImageBitmap(engine.draw(session, region, width, height));
      answer({
        type: "drawn",
        image,
        warnings: [...session.warnings(), ...engine.host.failures.values()],
      });
    } catch (error) {
      if (!(error instanceof WebCGMException)) throw error;
      answer({ type: "refused", code: error.code, message: error.message });
    }
  }
}

let queue = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  queue = queue.then(() => serve(data)).catch(() => answer({ type: "broken" }));
});
addEventListener("messageerror", () => answer({ type: "broken" }));
postMessage("ready");
