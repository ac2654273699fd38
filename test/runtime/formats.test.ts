import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Language } from "../../src/morphology/language.js";
import { readAtt, writeAtt } from "../../src/runtime/foreign/att.js";
import { portableCrc32 } from "../../src/runtime/crc32.js";
import { freeze } from "../../src/runtime/freeze.js";
import { createWorkspace } from "../../src/runtime/symbols.js";
import { Transducer } from "../../src/runtime/transducer.js";
import { automata, ws } from "../support/automata.js";
import { isInstalled, mlfst, ROOT, scratch } from "../support/cli.js";
import { outputs } from "../support/grammar.js";

const fixture = (path: string) => new Uint8Array(readFileSync(join(ROOT, "test/fixtures", path)));

function fromAtt(text: string) {
  const own = createWorkspace();
  return new Transducer(freeze(own, readAtt(own, text, "in.att")));
}

it("the portable checksum is the CRC-32 that ends a gzip file", () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.uint8Array(), (a, b) => {
      const zipped = gzipSync(Buffer.concat([a, b]));
      expect(portableCrc32(b, portableCrc32(a))).toBe(zipped.readUInt32LE(zipped.length - 8));
    }),
  );
});

describe(".mlt", () => {
  const bytes = fixture("version-1.mlt");

  it("version 1 opens whole", () => {
    const transducer = Transducer.fromBytes(bytes);
    expect(transducer.analyze("dogs")).toEqual([{ output: "dog<n><pl>", weight: 1.5 }]);
    expect(outputs(transducer.analyze("dok"))).toEqual(["dog<n>"]);
    expect(outputs(transducer.generate("dog<n>"))).toEqual(["dog"]);
    expect(outputs(transducer.generate("മരം<pl>"))).toEqual(["മരംകൾ"]);
  });

  it("a version 1 build of a language opens whole", () => {
    const language = new Language((file) => fixture(`build-version-1/${file}`));
    expect(outputs(language.analyze("Cats"))).toEqual(["cat<n><pl>"]);
    expect(outputs(language.transducer("extra").generate("a"))).toEqual(["b"]);
    expect([language.name, language.tags.n.upos, language.resource("note.txt").length]).toEqual(["Fixture", "NOUN", 3]);
  });

  it("is refused by name if it is cut anywhere, or any byte changes", () => {
    for (let at = 0; at < bytes.length; at++) {
      expect(() => Transducer.fromBytes(bytes.slice(0, at), "x.mlt")).toThrow(
        /^x\.mlt: this .*(cut short|not an mlfst)/,
      );
      expect(() => Transducer.fromBytes(bytes.with(at, bytes[at] ^ 16), "x.mlt")).toThrow(/^x\.mlt: this /);
    }
  });

  it("is refused if it is from a later release", () => {
    expect(() => Transducer.fromBytes(bytes.with(4, 9))).toThrow("format version 9");
  });
});

describe("AT&T text", () => {
  it("reads back to the same tables", () => {
    const property = fc.property(automata({ weights: [0, 0.1, 2] }), (fst) => {
      const tables = freeze(ws, fst);
      expect(fromAtt([...writeAtt(tables)].join("")).tables).toEqual(tables);
    });
    fc.assert(property);
  });

  it("takes final weights, spaces for tabs, and any start", () => {
    expect(fromAtt("7 3 a b 0.5\n3 4 +N @0@\n\n4 0.25\n").analyze("b")).toEqual([{ output: "a+N", weight: 0.75 }]);
  });

  it.each([
    ["0\t1\ta\tb\nx\t1\ta\tb", "in.att:2: expected a state number"],
    ["0\t1\ta\tb\theavy", "in.att:1: expected a weight"],
    ["0\n--\n0", "in.att:2: a second transducer"],
  ])("refuses %j", (text, message) => expect(() => fromAtt(text)).toThrow(message));
});

describe("with the peers", () => {
  const cwd = scratch({ "main.mlfst": "(cat @0.5 | a\\ b | മല\\:) <n>:<> (<pl>:s @1.25)?" });
  const run = (command: string, input = "") =>
    spawnSync("sh", ["-c", command], { cwd, input, encoding: "utf8" }).stdout;
  const exported = (...flags: string[]) => {
    mlfst(["compile", "main.mlfst"], { cwd });
    mlfst(["export", "main.mlt", "-o", "ours.att", ...flags], { cwd });
  };
  const imported = (file: string, input: string) => {
    expect(mlfst(["import", file, "-o", "theirs.mlt"], { cwd }).stderr).toBe("");
    return mlfst(["analyze", "-t", "theirs.mlt", "--format", "tsv"], { cwd, input }).stdout;
  };

  it.skipIf(!isInstalled("hfst-txt2fst"))("HFST reads and writes our text, weights included", () => {
    exported();
    expect(run("hfst-txt2fst ours.att -o ours.hfst && hfst-lookup -q ours.hfst", "cat<n><pl>\n")).toContain(
      "cat<n><pl>\tcats\t1.75",
    );
    run("hfst-push-weights -p final ours.hfst | hfst-fst2txt > theirs.att");
    expect(imported("theirs.att", "cats\na b\nമല:\n")).toBe("cats\tcat<n><pl>\t1.75\na b\ta b<n>\t0\nമല:\tമല:<n>\t0\n");
  });

  it.skipIf(!isInstalled("foma"))("foma reads and writes our text", () => {
    exported("--dialect", "foma");
    run('foma -e "read att ours.att" -e "save stack ours.foma" -e "write att theirs.att" -s');
    expect(run("flookup ours.foma", "a bs\n")).toContain("a bs\ta b<n><pl>");
    expect(imported("theirs.att", "a bs\n")).toBe("a bs\ta b<n><pl>\t0\n");
    run('foma -e "regex a -> b || _ c;" -e "write att rule.att" -s');
    expect(imported("rule.att", "xbcé\n")).toBe("xbcé\txacé\t0\nxbcé\txbcé\t0\n");
  });

  it.skipIf(!isInstalled("fst-compiler"))("a module without a source is read from SFST's binary file", () => {
    writeFileSync(join(cwd, "old.fst"), "grün <a>:<>\n", "latin1");
    writeFileSync(join(cwd, "user.fst"), '"<old.a>" e');
    run("fst-compiler -q old.fst old.a && rm old.fst");
    mlfst(["compile", "user.fst"], { cwd });
    expect(mlfst(["analyze", "-t", "user.mlt"], { cwd, input: "grüne" }).stdout).toBe("grüne\n  grün<a>e\n");
    run("head -c 30 old.a > cut && mv cut old.a");
    expect(mlfst(["compile", "user.fst"], { cwd }).stderr).toContain("old.a: this SFST transducer is cut short");
  });
});
