// Seeded random programs, compiled here and by the real foma and HFST. Each tool is run once for a whole batch.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { XeroxDialect } from "../../../../src/dsl/endings.js";
import { withFomaFlags } from "../../../../src/runtime/flags.js";
import { readAtt } from "../../../../src/runtime/foreign/att.js";
import { freeze } from "../../../../src/runtime/freeze.js";
import { createWorkspace } from "../../../../src/runtime/symbols.js";
import { Transducer } from "../../../../src/runtime/transducer.js";
import { isInstalled, scratch } from "../../../support/cli.js";
import { build, sequences } from "../../../support/grammar.js";
import { expressions, lexicons, rules } from "./programs.js";

const RUNS = Number(process.env.RUNS ?? 60);
const COMMANDS = { foma: ["foma", "-q", "-f"], hfst: ["hfst-xfst", "-q", "-F"] };
/** No program names z. */
const WORDS = sequences(["a", "b", "c", "z"], 4)
  .map((word) => word.join(""))
  .filter((word) => word.length < 4 || !word.includes("z"));
/** AT&T text has only the symbols that are on arcs. */
const EVERY_LETTER = " | a b c a b c a b c ;";

type Program = { script: string; lexicon?: string };

/** Undefined for a program that the tool crashes or hangs on, after which it is started again. */
function compiledBy(dialect: XeroxDialect, programs: Program[]) {
  const scripts = programs.map(
    ({ script }, i) => `${script.replace("main.lexc", `${i}.lexc`)}\nwrite att > ${i}.att\nclear stack\n`,
  );
  const cwd = scratch(
    Object.fromEntries(programs.flatMap(({ lexicon }, i) => (lexicon ? [[`${i}.lexc`, lexicon]] : []))),
  );
  const [program, ...flags] = COMMANDS[dialect];
  return programs.map((_, i) => {
    const path = join(cwd, `${i}.att`);
    if (!existsSync(path) && (i === 0 || !existsSync(join(cwd, `${i - 1}.att`)))) {
      writeFileSync(join(cwd, "all.xfst"), `set print-weight ON\n${scripts.slice(i).join("")}`);
      spawnSync(program, [...flags, "all.xfst"], { cwd, stdio: "ignore", timeout: 20_000 });
    }
    if (!existsSync(path)) return undefined;
    const ws = createWorkspace();
    const fst = readAtt(ws, readFileSync(path, "utf8"), path, { dialect });
    return new Transducer(freeze(ws, dialect === "foma" ? withFomaFlags(ws, fst) : fst));
  });
}

/** Undefined where the results are too many to list. */
function resultsOf(transducer: Transducer, way: "analyze" | "generate", word: string) {
  let isWhole = true;
  const results = transducer[way](word, { maxResults: 20, onTruncated: () => (isWhole = false) });
  return isWhole
    ? results
        .map(({ output, weight }) => (weight ? `${output}/${weight}` : output))
        .sort()
        .join(" ") + `(${results.length})`
    : undefined;
}

function differences(dialect: XeroxDialect, arbitrary: fc.Arbitrary<Program>, words = WORDS) {
  const programs = fc.sample(arbitrary, RUNS);
  const peers = compiledBy(dialect, programs);
  expect(peers.filter(Boolean).length).toBeGreaterThan(0.7 * RUNS);
  return peers.flatMap((peer, i) => {
    if (!peer) return [];
    const { script, lexicon = "" } = programs[i];
    const { transducer } = build({ "main.xfst": script, "main.lexc": lexicon }, { dialect });
    for (const word of words) {
      for (const way of ["generate", "analyze"] as const) {
        const [ours, theirs] = [transducer, peer].map((one) => resultsOf(one, way, word));
        if (ours && theirs && ours !== theirs)
          return `${script.replace(EVERY_LETTER, "")} ${lexicon.replace(/.*/, "")} ${way} ${word}: ${ours}, but there ${theirs}`.replaceAll(
            "\n",
            " ",
          );
      }
    }
    return [];
  });
}

const tested = (regex: string) => ({ script: `regex [${regex}]${EVERY_LETTER}` });

describe.each(["foma", "hfst"] as const)("as %s", (dialect) => {
  const check = it.skipIf(!isInstalled(COMMANDS[dialect][0]));

  check("expressions", () => expect(differences(dialect, expressions(dialect).map(tested))).toEqual([]));
  check("replace rules", () => expect(differences(dialect, rules(dialect).map(tested))).toEqual([]));

  check("lexicons with flags", () => {
    const then = fc.constantFrom(
      "",
      "eliminate flag x",
      "define L;\nregex L .o. a -> b || b _ ;",
      "define L;\nset flag-is-epsilon ON\nregex c -> 0 || _ a .o. L .o. [..] -> b || a _ ;\nset flag-is-epsilon OFF",
    );
    const programs = fc
      .tuple(lexicons(dialect), then)
      .map(([lexicon, commands]) => ({ lexicon, script: `read lexc main.lexc\n${commands}` }));
    expect(
      differences(
        dialect,
        programs,
        sequences(["a", "b", "c", "+N"], 4).map((word) => word.join("")),
      ),
    ).toEqual([]);
  });
});
