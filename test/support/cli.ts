import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");

const scratchRoot = mkdtempSync(join(tmpdir(), "mlfst-test-"));
afterAll(() => rmSync(scratchRoot, { recursive: true, force: true }));

export const ENV = { ...process.env, MLFST_CACHE: join(scratchRoot, "cache") };

/** A new folder holding the given files, removed when the test file ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(scratchRoot, "case-"));
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  return folder;
}

/** Runs the built command line. */
export function mlfst(args: string[], { input = "" as string | Uint8Array, cwd = ROOT } = {}) {
  const options = { input, cwd, env: ENV, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], options);
  return { status, stdout, stderr };
}

export function jsonLines(text: string) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function isInstalled(program: string) {
  return spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;
}
