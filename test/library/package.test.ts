import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type BuildOptions } from "esbuild";
import { globSync } from "tinyglobby";
import { beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchBrowser } from "../support/browser.js";
import { ENV, ROOT, scratch } from "../support/cli.js";

const PROGRAM = `import { type Analysis, compileSource, loadLanguage } from "mlfst";

const best = (code: string, word: string): Analysis => loadLanguage(code).analyze(word)[0];
// @ts-expect-error The types are real ones.
export const wrong = (): number => loadLanguage("ml").name;

void compileSource('@import "dravidian/sandhi"\\na:b').then(({ transducer }) =>
  console.log([best("ml", "മരങ്ങൾ").output, best("kn", "ಮರಗಳು").output, transducer.generate("a")[0].output].join(" ")),
);
`;
const PRINTED = "മരം<n><pl> ಮರ<n><pl> b";

// The variables that `npm test` sets would point the inner npm at the checkout.
const env = Object.fromEntries(
  Object.entries(ENV).filter(([name]) => !/^npm_(?:config_local_prefix|package|lifecycle)/.test(name)),
);
const run = (cwd: string, [program, ...args]: string[], input = "") =>
  execFileSync(program, args, { cwd, env, input, encoding: "utf8", stdio: "pipe" }).trim();

function install(source: string, ...flags: string[]) {
  const project = scratch({ "package.json": '{ "type": "module", "private": true }', "main.ts": PROGRAM });
  run(project, ["npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...flags, source]);
  return project;
}

function expectBothLanguages(project: string) {
  const analyze = (code: string, word: string) =>
    run(project, ["node_modules/.bin/mlfst", "analyze", "-l", code], word);
  expect(analyze("ml", "മരങ്ങൾ")).toContain("മരം<n><pl>");
  expect(analyze("kn", "ಮರಗಳು")).toContain("ಮರ<n><pl>");
  const tsc = join(ROOT, "node_modules/.bin/tsc");
  run(project, [tsc, "--strict", "--module", "nodenext", "--target", "es2022", "main.ts"]);
  expect(run(project, [process.execPath, "main.js"])).toBe(PRINTED);
}

const contentsOf = (project: string) =>
  globSync("**", { cwd: join(project, "node_modules/mlfst"), ignore: "node_modules" }).sort();

describe("the package, installed from its tarball", () => {
  let [tarball, project] = ["", ""];
  beforeAll(() => {
    // npm prepares a folder that it packs, which would rebuild dist/ under the other tests.
    const copy = scratch();
    const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    cpSync(ROOT, copy, {
      recursive: true,
      filter: (path) => !/^(?:node_modules|\.git)$/.test(path.slice(ROOT.length)),
    });
    writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
    tarball = join(copy, run(copy, ["npm", "pack", "--silent"]));
    project = install(tarball);
  });

  /** Bundles into a folder far from any node_modules. */
  async function bundle(options: BuildOptions, program = PROGRAM) {
    const outfile = join(scratch(), options.format === "esm" ? "bundle.mjs" : "bundle.js");
    const stdin = { contents: program, loader: "ts" as const, resolveDir: project };
    const { warnings } = await build({ stdin, bundle: true, outfile, logLevel: "silent", ...options });
    expect(warnings).toEqual([]);
    return outfile;
  }

  test("is small, and holds no source or test", () => {
    expect(statSync(tarball).size).toBeLessThan(10e6);
    expect(contentsOf(project).filter((path) => /^(?:src|test|scripts)\//.test(path))).toEqual([]);
  });

  test("analyses both languages, from the command line and from typed code", () => expectBothLanguages(project));

  test("unpacks each language as it was built, with the resources of its source", () => {
    for (const file of globSync(["compiled/*/**", "lang/*/{resources,segment}/*"], { cwd: ROOT }))
      expect([
        file,
        readFileSync(join(project, "node_modules/mlfst", file)).equals(readFileSync(join(ROOT, file))),
      ]).toEqual([file, true]);
  });

  test("works without its install script, whether or not it can write to itself", () => {
    const other = install(tarball, "--ignore-scripts");
    const blocked = join(other, "node_modules/mlfst/compiled/kn");
    const analyze = () =>
      run(other, ["node_modules/.bin/mlfst", "analyze", "-l", "node_modules/mlfst/lang/kn"], "ಮರಗಳು");
    writeFileSync(blocked, "a file where the folder would go");
    expect(analyze()).toContain("ಮರ<n><pl>");
    rmSync(blocked);
    expect(analyze()).toContain("ಮರ<n><pl>");
    expect(existsSync(join(blocked, "analyzer.mlt"))).toBe(true);
  });

  test("has every command's dependencies, and the playground", () => {
    expect(run(project, ["node_modules/.bin/mlfst", "--help"])).toContain("lsp");
    run(project, ["node_modules/.bin/mlfst", "serve", "-l", "kn", "--export", "site"]);
    expect(existsSync(join(project, "site/app.js"))).toBe(true);

    const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const code = globSync("dist/**/*.{js,d.ts}", { cwd: ROOT, absolute: true, ignore: "dist/{site,embedded}" });
    const imported = code.flatMap((file) =>
      Array.from(
        readFileSync(file, "utf8").matchAll(
          /(?:^import .*|from |(?:import|(?<!\.)require)\()"(?![.#]|node:)((?:@[\w-]+\/)?[\w-]+)[^"\s]*"[;)]/gm,
        ),
        (m) => m[1],
      ),
    );
    expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies));
  });

  test("offers its formatter to Prettier", () => {
    const prettier = ["node_modules/.bin/prettier", "--plugin", "mlfst/prettier", "--stdin-filepath", "a.mlfst"];
    expect(run(project, prettier, "$a$   =   b\n")).toBe("$a$ = b");
  });

  test.each(["esm", "cjs"] as const)("works in a bundle for Node, as %s", async (format) => {
    expect(run(scratch(), [process.execPath, await bundle({ platform: "node", format })])).toBe(PRINTED);
  });

  test("gives a bundle only the language that it imports", async () => {
    const program = `import { Numbers } from "mlfst"; import kn from "mlfst/languages/kn"; console.log(new Numbers(kn).toWords(3)[0]);`;
    const file = await bundle({ platform: "browser", minify: true }, program);
    expect(run(scratch(), [process.execPath, file])).toBe("ಮೂರು");
    expect(statSync(file).size).toBeLessThan(statSync(join(ROOT, "dist/embedded/languages/kn.js")).size + 100_000);
  });

  test.skipIf(!CHROMIUM)("works in a bundle for the browser", async () => {
    const [path, browser] = [await bundle({ platform: "browser" }), await launchBrowser()];
    try {
      const page = await browser.newPage({ offline: true });
      const [message] = await Promise.all([page.waitForEvent("console", { timeout: 0 }), page.addScriptTag({ path })]);
      expect(message.text()).toBe(PRINTED);
    } finally {
      await browser.close();
    }
  });

  // This builds everything afresh, which takes a minute or two.
  test.skipIf(!process.env.CI)("is the same when installed from a git URL", { timeout: 600_000 }, () => {
    const repository = join(scratch(), "mlfst");
    mkdirSync(repository);
    const files = run(ROOT, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
    for (const file of files)
      if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
    const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    for (const step of ["init -q", "add -A", "commit -qm package"]) run(repository, [...git, ...step.split(" ")]);
    const fromGit = install(`git+${pathToFileURL(repository).href}`);
    expectBothLanguages(fromGit);
    expect(contentsOf(fromGit)).toEqual(contentsOf(project));
  });
});
