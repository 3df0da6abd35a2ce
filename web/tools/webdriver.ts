// Firefox and WebKit as Debian ships them, which Playwright cannot drive.
//
// Both take WebDriver's commands: WebKit's driver over HTTP, and Firefox itself over Marionette, as
// JSON with its length in front.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Point } from "./pixels.js";

/** For each command, its name in Marionette, and its method and path in HTTP. */
const COMMANDS = {
  open: ["Navigate", "POST", "url"],
  run: ["ExecuteScript", "POST", "execute/sync"],
  act: ["PerformActions", "POST", "actions"],
  screenshot: ["TakeScreenshot", "GET", "screenshot"],
} as const;

type Send = (command: keyof typeof COMMANDS, parameters: object) => Promise<unknown>;

export class Driven {
  readonly #send: Send;
  readonly close: () => Promise<void>;

  constructor(send: Send, close: () => Promise<void>) {
    this.#send = send;
    this.close = close;
  }

  async open(url: string): Promise<void> {
    await this.#send("open", { url });
  }

  /** Runs the body of an asynchronous function in the page. */
  run(body: string): Promise<unknown> {
    // The driver's own scope may lack the page's global variables.
    return this.#send("run", {
      script: "return window.eval(arguments[0]);",
      args: [`(async () => { ${body} })()`],
    });
  }

  async click({ x, y }: Point): Promise<void> {
    const actions = [
      { type: "pointerMove", x, y },
      { type: "pointerDown", button: 0 },
      { type: "pointerUp", button: 0 },
    ];
    await this.#send("act", {
      actions: [{ type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions }],
    });
  }

  async screenshot(): Promise<Buffer> {
    return Buffer.from(String(await this.#send("screenshot", { full: false })), "base64");
  }
}

/** Starts a program with a home folder of its own. What it returns ends it and removes that. */
async function start(
  home: string,
  program: string,
  parameters: string[],
  env = {},
): Promise<() => Promise<void>> {
  const child: ChildProcess = spawn(program, parameters, {
    env: { ...process.env, HOME: home, ...env },
    stdio: "ignore",
    detached: true,
  });
  await once(child, "spawn");
  const ended = once(child, "exit");
  return async () => {
    if (child.pid && child.exitCode === null) process.kill(-child.pid, "SIGTERM");
    await ended;
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };
}

/** Tries until a program that has just started answers. If it never does, it is ended. */
async function eventually<T>(attempt: () => Promise<T>, end: () => Promise<void>): Promise<T> {
  for (let left = 300; ; left--) {
    try {
      return await attempt();
    } catch (error) {
      if (left === 0) {
        await end();
        throw error;
      }
      await setTimeout(200);
    }
  }
}

/** `origin` is made the proxy for everything else, so that the browser reaches no other host. */
export async function firefox(origin: string): Promise<Driven> {
  const [home, { hostname, port }] = [
    mkdtempSync(join(tmpdir(), "webcgm-firefox-")),
    new URL(origin),
  ];
  const proxies = ["http", "ssl"].flatMap((scheme) => [
    [`network.proxy.${scheme}`, hostname],
    [`network.proxy.${scheme}_port`, Number(port)],
  ]);
  const preferences = [
    ["marionette.port", 0],
    ["network.proxy.type", 1],
    ["network.proxy.failover_direct", false],
    ...proxies,
  ];
  writeFileSync(
    join(home, "user.js"),
    preferences.map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`).join(""),
  );
  const end = await start(home, process.env.FIREFOX ?? "firefox-esr", [
    "--headless",
    "--marionette",
    "--no-remote",
    "--profile",
    home,
  ]);
  const socket = await eventually(async () => {
    const socket = connect(
      Number(readFileSync(join(home, "MarionetteActivePort"), "utf8")),
      "127.0.0.1",
    );
    await once(socket, "connect");
    return socket;
  }, end);
  const chunks = socket[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let buffer = Buffer.alloc(0);
  const receive = async (): Promise<unknown> => {
    for (;;) {
      const start = buffer.indexOf(":") + 1;
      const stop = start + Number(buffer.subarray(0, start - 1).toString());
      if (start > 0 && stop <= buffer.length) {
        const message = buffer.subarray(start, stop);
        buffer = buffer.subarray(stop);
        return JSON.parse(message.toString());
      }
      const { value } = await chunks.next();
      if (!value) throw new Error("Firefox has gone");
      buffer = Buffer.concat([buffer, value]);
    }
  };
  const ask = async (name: string, parameters: object) => {
    const message = JSON.stringify([0, 1, `WebDriver:${name}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = (await receive()) as [
      1,
      1,
      object | null,
      { value?: unknown } | null,
    ];
    if (error) throw new Error(JSON.stringify(error));
    return result?.value;
  };
  // It greets first.
  await receive();
  await ask("NewSession", {});
  return new Driven(
    (command, parameters) => ask(COMMANDS[command][0], parameters),
    () => {
      socket.destroy();
      return end();
    },
  );
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** WebKitGTK has no headless mode, so it runs on a virtual screen. */
export async function webkit(): Promise<Driven> {
  const [home, port] = [mkdtempSync(join(tmpdir(), "webcgm-webkit-")), await freePort()];
  const end = await start(
    home,
    "xvfb-run",
    ["--auto-servernum", "WebKitWebDriver", `--port=${port}`],
    { no_proxy: "127.0.0.1" },
  );
  const ask = async (method: string, path: string, parameters: object = {}) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, {
      method,
      body: method === "POST" ? JSON.stringify(parameters) : null,
    });
    const { value } = (await response.json()) as { value: unknown };
    if (!response.ok) throw new Error(JSON.stringify(value));
    return value;
  };
  const { sessionId } = (await eventually(
    () => ask("POST", "session", { capabilities: {} }),
    end,
  )) as { sessionId: string };
  return new Driven(
    (command, parameters) =>
      ask(COMMANDS[command][1], `session/${sessionId}/${COMMANDS[command][2]}`, parameters),
    end,
  );
}
