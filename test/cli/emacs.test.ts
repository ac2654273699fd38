import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ENV, isInstalled, ROOT, scratch } from "../support/cli.js";

const settings = /```elisp\n([^`]+)```/.exec(readFileSync(join(ROOT, "docs/spelling.md"), "utf8"))![1];
const home = scratch({
  "mlfst-ispell": `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, "dist/cli/ispell-main.js")}" "$@"\n`,
  "init.el": settings,
  "check.el": `(require 'flyspell)
(dolist (file command-line-args-left)
  (find-file file)
  (flyspell-mode 1)
  (flyspell-buffer)
  (dolist (overlay (overlays-in (point-min) (point-max)))
    (when (flyspell-overlay-p overlay)
      (princ (format "%s %s\\n" file (buffer-substring (overlay-start overlay) (overlay-end overlay)))))))
(kill-emacs 0)
`,
  "short.txt": "1947-ൽ ഒരു പുസ്ഥകം വായിച്ചു.\n",
  // Past 1,000 characters, Emacs asks for a list and not word by word.
  "long.txt": `${"1947-ൽ ഒരു പുസ്തകം വായിച്ചു.\n".repeat(50)}ഒരു പുസ്ഥകം\n`,
});
chmodSync(join(home, "mlfst-ispell"), 0o755);
const env = { ...ENV, HOME: home, LC_ALL: "C.UTF-8", PATH: `${home}:${process.env.PATH}` };

test.skipIf(!isInstalled("emacs"))("Emacs, set up as the manual says, flags the misspelt word alone", () => {
  const args = ["--batch", "-l", "init.el", "-l", "check.el", join(home, "short.txt"), join(home, "long.txt")];
  const { stdout, stderr } = spawnSync("emacs", args, { cwd: home, env, encoding: "utf8" });
  expect(stdout.replaceAll(`${home}/`, ""), stderr).toBe("short.txt പുസ്ഥകം\nlong.txt പുസ്ഥകം\n");
});

describe("mlfst-ispell", () => {
  const run = (args: string[], input: string) => spawnSync("mlfst-ispell", args, { env, input, encoding: "utf8" });

  test("lists misspelt words, whatever the markup", () => {
    expect(run(["-l", "-t", "-n", "-H", "-d", "ml"], "\\emph{പുസ്ഥകം} മരം")).toMatchObject({
      status: 0,
      stdout: "പുസ്ഥകം\n",
    });
  });

  test("needs a language", () => {
    expect(run(["-a"], "")).toMatchObject({ status: 2, stderr: expect.stringContaining("-d ml") });
  });
});
