// What the benchmarks of whole processes share: a scratch folder with its own cache, and timing through GNU time.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const work = mkdtempSync(join(tmpdir(), "mlfst-bench-"));
process.on("exit", () => rmSync(work, { recursive: true }));
export const at = (name) => join(work, name);
export const environment = { ...process.env, MLFST_CACHE: at("cache") };

export const OURS = fileURLToPath(new URL("../..", import.meta.url));
export const commandOf = (product) => [process.execPath, resolve(product, "dist/cli/main.js")];

export function measure(command, { cwd = work, output = "/dev/null" } = {}) {
  const stdout = openSync(output, "w");
  const start = performance.now();
  const { status, stderr } = spawnSync("time", ["-f", "%M", "-o", at("memory"), ...command], {
    cwd,
    env: environment,
    stdio: ["ignore", stdout, "pipe"],
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(stdout);
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr?.subarray(-500)}`);
  return { seconds, megabytes: Number(readFileSync(at("memory"), "utf8")) / 1024 };
}

export const median = (run, runs) => Array.from({ length: runs }, run).sort((a, b) => a.seconds - b.seconds)[runs >> 1];

export const show = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;

/** Compiles with an empty cache, which it then fills as a user's would be. */
export function coldCompile(product, source, output, flags = []) {
  rmSync(at("cache"), { recursive: true, force: true });
  return measure([...commandOf(product), "compile", resolve(source), "-o", output, ...flags]);
}
