// Compiles the two modules of the Rust binding, and generates their glue into build/.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { inPackage } from "./paths.js";

const TARGET = "wasm32-unknown-unknown";
/** The features of the binding. `src/base/lean.rs` says what the lean module leaves out. */
const KINDS = ["lean", "complete"];
const TARGET_DIR = process.env.CARGO_TARGET_DIR ?? inPackage("../target");

/** Less inlining makes the modules a tenth smaller, at the same speed. */
const RUSTFLAGS =
  "-C target-feature=+simd128 -C llvm-args=-inlinehint-threshold=45 -C llvm-args=-inline-threshold=30";

interface Toolchain {
  readonly cargo: string;
  readonly flags: readonly string[];
  readonly rustflags: string;
  readonly env: Readonly<Record<string, string>>;
}

/** Debian's packages have no standard library for the target, but have its source. */
const DEBIAN: Toolchain = {
  cargo: "/usr/bin/cargo",
  flags: ["-Zbuild-std=std,panic_abort"],
  // Since the standard library is built too, it can leave out the messages of panics, which no one
  // would see.
  rustflags: "-Z unstable-options -C panic=immediate-abort",
  env: {
    RUSTC: "/usr/bin/rustc",
    RUSTC_BOOTSTRAP: "1",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-22",
  },
};

function toolchain(): Toolchain {
  const query = spawnSync("rustc", ["--print", "target-libdir", "--target", TARGET], {
    encoding: "utf8",
  });
  if (query.status === 0 && existsSync(query.stdout.trim()))
    return { cargo: "cargo", flags: [], rustflags: "", env: {} };
  if (existsSync(DEBIAN.cargo) && spawnSync("wasm-ld-22", ["--version"]).status === 0)
    return DEBIAN;
  throw new Error(
    `Run \`rustup target add ${TARGET}\`, or install Debian's rustc-web, cargo-web, rust-web-src and lld-22.`,
  );
}

async function run(command: string, options: string[], folder: string, env = {}): Promise<void> {
  const child = spawn(command, options, {
    cwd: inPackage(folder),
    env: { ...process.env, ...env },
    stdio: "inherit",
  });
  await once(child, "exit");
  if (child.exitCode !== 0) throw new Error(`${command} ${options.join(" ")} failed`);
}

/** `quick` gives larger and slower modules, sooner after a change. */
export async function buildWasm(quick: boolean): Promise<void> {
  const { cargo, flags, rustflags, env } = toolchain();
  const profile = quick ? ["--config", "profile.dev.panic='abort'"] : ["--profile", "wasm"];
  // Another compiler may be at work here than in the rest of the target folder.
  const folder = join(TARGET_DIR, "web");
  const CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS = `${RUSTFLAGS} ${rustflags}`;
  const build = ["build", "--package", "webcgm-web", "--target", TARGET, "--target-dir", folder];
  const tools = join(TARGET_DIR, "bindgen");
  const module = join(folder, TARGET, quick ? "debug" : "wasm", "webcgm_web.wasm");
  // The end of a module's build uses only one core, which leaves room for the tool's.
  const tool = run("cargo", ["build", "--quiet", "--target-dir", tools], "bindgen");
  for (const kind of KINDS) {
    const options = [...build, "--no-default-features", "--features", kind, ...profile, ...flags];
    await Promise.all([
      run(cargo, options, ".", { ...env, CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS }),
      tool,
    ]);
    await run(join(tools, "debug", "webcgm-bindgen"), [module, inPackage(`build/${kind}`)], ".");
  }
}
