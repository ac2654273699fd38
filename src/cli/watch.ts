// Runs a command again whenever one of its sources changes.
import { statSync, watchFile } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { Option } from "commander";
import { InputError } from "../errors.js";
import { highlight, messageColour, progress, tell } from "./io/terminal.js";

/** An editor's save is often several writes in quick succession. */
const SETTLE_MS = 15;
/** The watcher tells only the first of a file's changes within 50 ms, so the file is looked at again after that. */
const LOOK_AGAIN_MS = 60;
const POLL_MS = 100;
const UNWATCHED = /^(?:\..+|compiled|node_modules)$|~$/;

export const watchOption = (): Option => new Option("-w, --watch", "run again whenever a source changes");

function stampOf(path: string): string | undefined {
  try {
    const { mtimeMs, size } = statSync(path);
    return `${mtimeMs} ${size}`;
  } catch {
    return undefined;
  }
}

/**
 * Runs `work` now and after each change under the folders or to a file that it passes to `reads`, until interrupted.
 * A fault in the sources is shown, and the watch goes on.
 */
export async function watching(
  folders: string[],
  work: (reads: (files: string[]) => void) => Promise<void>,
): Promise<never> {
  const { watch } = await import("chokidar");
  const roots = folders.map((folder) => resolve(folder));
  const read = new Set<string>();
  const isSource = (path: string): boolean => read.has(path) || /\.(?:(?:ml)?fst|[tc]sv|json|txt|lex)$/i.test(path);
  const isUnwatched = (path: string): boolean =>
    roots.some(
      (root) =>
        path.startsWith(root + sep) &&
        relative(root, path)
          .split(sep)
          .some((name) => UNWATCHED.test(name)),
    );
  const watcher = watch(roots, { ignoreInitial: true, ignored: isUnwatched, ignorePermissionErrors: true, depth: 8 });
  let changed: string | undefined;
  let wake = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  const noticed = new Set<string>();
  const notice = (path: string): void => {
    clearTimeout(timer);
    noticed.add(path);
    timer = setTimeout(() => {
      for (const file of noticed) {
        const stamp = stampOf(file);
        setTimeout(() => stampOf(file) !== stamp && notice(file), LOOK_AGAIN_MS);
      }
      noticed.clear();
      changed = path;
      wake();
    }, SETTLE_MS);
  };
  const reads = (files: string[]): void => {
    for (const path of files.map((file) => resolve(file))) {
      // A watch on a single file ends with that file. Polling outlives it, and its folder too.
      if (!read.has(path) && !roots.some((root) => path.startsWith(root + sep)))
        watchFile(path, { interval: POLL_MS }, (now, then) => (now.ino !== 0 || then.ino !== 0) && notice(path));
      read.add(path);
    }
  };
  watcher.on("error", (error) => tell(highlight(`warning: cannot watch: ${(error as Error).message}`)));
  watcher.on("all", (_event, path) => isSource(path) && notice(path));
  await new Promise<void>((ready) => watcher.once("ready", ready));

  for (;;) {
    changed = undefined;
    try {
      await work(reads);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(highlight(error.report()));
      // A fault may lie in a file outside the folders, which no successful run has named yet.
      const places = "diagnostics" in error ? (error.diagnostics as { file: string }[]) : [error.place ?? []].flat();
      reads(places.map((place) => place.file));
    }
    progress();
    tell(messageColour.dim("Watching for changes. Press Ctrl-C to stop."));
    if (changed === undefined) await new Promise<void>((woken) => (wake = woken));
    tell(messageColour.dim(`\n${relative(".", changed!)} changed`));
  }
}
