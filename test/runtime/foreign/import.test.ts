import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/errors.js";
import type { AttOptions } from "../../../src/runtime/foreign/dialects.js";
import { isInstalled, mlfst, scratch } from "../../support/cli.js";
import { chain, imported } from "../../support/imported.js";

/** Rows are parted by | and fields by commas. */
const att = (rows: string) => `${rows.replaceAll("|", "\n").replaceAll(",", "\t")}\n`;

function analyses(contents: string | Uint8Array, word: string, options: AttOptions = {}) {
  const warnings: string[] = [];
  const transducer = imported(contents, { ...options, warn: (message) => warnings.push(message) });
  return [...transducer.analyze(word).map(({ output, weight }) => `${output} ${weight}`), ...warnings];
}

describe("AT&T text", () => {
  it.each([
    ["lt-print's empty symbol", "0,1,a,a,0.0,|1,2,<n>,ε,0.0,|2,0.0", "a", "a<n> 0"],
    ["spaces at the ends of lines", "0,1,a,a,0.0,  |1,2,<n>,ε,0.0,  |2,0.0  ", "a", "a<n> 0"],
    ["lt-print's sections", "0,1,a,a,0.0,|1,0.0|--|0,1,b,b,0.0,|1,2,<n>,ε,1.5,|2,0.0", "b", "b<n> 1.5"],
    ["lt-print -H, where ε is a letter", "0,1,ε,ε,0.0,|1,2,<n>,@0@,0.0,|2,0.0", "ε", "ε<n> 0"],
    ["Greek from foma", "0,1,ε,ε|1,2,ν,ν|2", "εν", "εν 0"],
    ["OpenFst's start", "2,0,<eps>,<eps>|2,1,c,c|0,1,a,a|1", "c", "c 0"],
    ["HFST's start", "1,2,b,@0@|0,1,a,a|2", "a", "ab 0"],
    ["an acceptor's weights", "0,1,c|1,2,t,0.5|2,1.25", "ct", "ct 1.75"],
    ["an acceptor with a weight on every arc", "0,1,c,2|1,2,t,0.5|2", "ct", "ct 2.5"],
    ["digits as symbols", "0,1,a,1|1,2,b,@0@|2", "1", "ab 0"],
    ["infinite weights", "0,1,a,a|0,2,b,a|0,1,c,a,Infinity|1|2,Infinity", "a", "a 0"],
    ["fst-print's escapes", "0,1,\\:,\\:|1,2,\\\\,\\\\|2,3,<n>,<>|3", ":\\", ":\\<n> 0"],
    ["fst-print's tab", "0,1,\t,\t|1,2,x,\t|2", "\t\t", "\tx 0"],
  ])("is read with %s", (_, rows, word, result) => expect(analyses(att(rows), word)).toEqual([result]));

  it.each([
    ["0,1,a,1|1", "1", "a 0", "--acceptor", { acceptor: true }, "a", "a 1"],
    ["1,0,a,a|0,1,b,b|0|1", "a", "a 0", "--dialect hfst", { dialect: "hfst" }, "b", "b 0"],
    ["0,1,a,ε|1", "ε", "a 0", "--dialect lttoolbox", { dialect: "lttoolbox" }, "", "a 0"],
    ["0,1,a,ε,0|1", "", "a 0", "--dialect hfst", { dialect: "hfst" }, "ε", "a 0"],
  ] as const)("%j leaves a doubt, which an option settles", (rows, word, result, flag, options, then, settled) => {
    expect(analyses(att(rows), word)).toEqual([result, expect.stringContaining(flag)]);
    expect(analyses(att(rows), then, options)).toEqual([settled]);
  });

  it("is read when it is compressed", () => expect(analyses(gzipSync(chain("a:b")), "b")).toEqual(["a 0"]));
});

it.each([
  [att("0,1,97,98|1,2,0,99|2"), "--isymbols"],
  [att("0,1,ν,ν,0.0,|1,2,<n>,ε,0.0,|2,0.0"), "lt-print -H"],
  [Buffer.from("d6fdb27e06000000", "hex"), "an OpenFst binary file"],
  ["LTTB\0\0\0\0", "an lttoolbox binary file"],
  ["HFST\0\x16\0\0type\0TROPICAL_OPENFST\0", "of type TROPICAL_OPENFST; print it with hfst-fst2txt"],
  [gzipSync(chain("a:b")).subarray(0, 25), "cut short"],
])("refuses what it would misread (%#)", (contents, message) => expect(() => imported(contents)).toThrow(message));

it("says when a transducer looks upside down, and --invert turns it", () => {
  const cwd = scratch({ "in.att": chain("a @0@:<n>") });
  expect(mlfst(["import", "in.att", "-o", "out.mlt"], { cwd }).stderr).toContain("--invert");
  expect(mlfst(["import", "in.att", "-o", "out.mlt", "--invert"], { cwd }).stderr).toBe("");
  expect(mlfst(["analyze", "-t", "out.mlt"], { cwd, input: "a" }).stdout).toBe("a\n  a<n>\n");
});

describe.each([
  ["hfst-fst2fst", "hfst-txt2fst in.att | hfst-invert | hfst-fst2fst -w -o made", [1000.35, 0.25]],
  ["hfst-fst2fst", "hfst-txt2fst in.att | hfst-fst2fst -F -o made", [0, 0]],
  ["foma", 'foma -e "read att in.att" -e "save stack made.gz" -s </dev/null && gunzip made.gz', [0, 0]],
])("what %s writes (%#)", (tool, command, weights) => {
  it.skipIf(!isInstalled(tool))("is read whole, and refused by name if it is cut or changed", () => {
    const other = "@_IDENTITY_SYMBOL_@";
    const cwd = scratch({ "in.att": att(`0,1,+N,മ,1000.1|0,1,${other},${other}|0,0,b,b|1,0.25`) });
    spawnSync("sh", ["-c", command], { cwd });
    const bytes = new Uint8Array(readFileSync(join(cwd, "made")));
    expect([...analyses(bytes, "bമ"), ...analyses(bytes, "z")]).toEqual([`b+N ${weights[0]}`, `z ${weights[1]}`]);
    for (let at = 10; at < bytes.length; at++) {
      expect(() => imported(bytes.slice(0, at))).toThrow(InputError);
      try {
        imported(bytes.with(at, bytes[at] ^ 0x81));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  });
});

it.skipIf(!isInstalled("lt-print"))("reads what lt-print prints", () => {
  const entry = (word: string) => `<e><p><l>${word}s</l><r>${word}<s n="n"/><s n="pl"/></r></p></e>`;
  const sections = ["cat", "ice<b/>cream"].map(
    (word, i) => `<section id="s${i}" type="standard">${entry(word)}</section>`,
  );
  const cwd = scratch({
    "in.dix": `<dictionary><alphabet/><sdefs><sdef n="n"/><sdef n="pl"/></sdefs>${sections.join("")}</dictionary>`,
  });
  for (const flag of ["", "-H"]) {
    const { stdout } = spawnSync("sh", ["-c", `lt-comp rl in.dix in.bin >/dev/null && lt-print ${flag} in.bin`], {
      cwd,
    });
    expect(["cats", "ice creams"].flatMap((word) => analyses(stdout, word))).toEqual([
      "cat<n><pl> 0",
      "ice cream<n><pl> 0",
    ]);
  }
});
