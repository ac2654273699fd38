import { expect, it } from "vitest";
import { formatDiagnostic } from "../../src/dsl/diagnostics.js";
import { build, faults, outputs } from "../support/grammar.js";

const words = (count: number) => Array.from({ length: count }, (_, i) => `w${(i * 7919).toString(36)}`);

it("compiles a union of 30,000 words", () => {
  const list = words(30_000);
  expect(outputs(build({ "main.fst": list.join(" | \\\n") }).transducer.analyze(list[29_999]))).toEqual([list[29_999]]);
});

it("compiles a variable that is built on thousands of times, and a word of 20,000 letters", () => {
  const lines = words(5000).map((word) => `$x$ = $x$ | ${word}\n`);
  const long = "ab".repeat(10_000);
  const { transducer } = build(`$x$ = ${long}\n${lines.join("")}$x$`);
  expect([long, "w0", "w"].map((word) => transducer.analyze(word).length)).toEqual([1, 1, 0]);
});

it("takes nesting up to the limit", () => {
  expect(build(`${"(a | b ".repeat(200)}c${")*".repeat(200)}`).transducer.analyze("ba")).toHaveLength(1);
});

it.each([
  `${"(".repeat(100_000)}a${")".repeat(100_000)}`,
  `${"_ ".repeat(100_000)}a`,
  `a${" << b".repeat(100_000)}`,
  `a${" << b | c".repeat(50_000)}`,
])("refuses absurd nesting (%#)", (source) => {
  const [fault] = faults({ "main.fst": source });
  expect(fault.message).toContain("limit of 200 levels");
  expect(formatDiagnostic(fault).length).toBeLessThan(500);
});

it("includes files in the middle of a statement up to 100 deep", () => {
  const nested = (depth: number) => ({
    "main.fst": 'a #include "1.fst"',
    ...Object.fromEntries(
      Array.from({ length: depth }, (_, i) => [`${i + 1}.fst`, i + 1 < depth ? `#include "${i + 2}.fst"` : "b"]),
    ),
  });
  expect(build(nested(100)).transducer.analyze("ab")).toHaveLength(1);
  expect(faults(nested(101))[0].message).toContain("limit of 100 deep");
});

it("refuses macros that multiply without end", () => {
  const macros = Array.from({ length: 40 }, (_, i) => `@macro m${i + 1}() = @m${i}() @m${i}()\n`);
  expect(faults(`@macro m0() = a\n${macros.join("")}@m40()`)[0].message).toContain("macros expand more than the limit");
});

it("names the expression that explodes", () => {
  const [fault] = faults(`$ok$ = a\n$big$ = [ab]* a ${"[ab]".repeat(20)}\n$ok$ $big$`, { maxStates: 5000 });
  expect(fault).toMatchObject({
    line: 2,
    column: 9,
    message: expect.stringContaining("$big$ grows past the limit of 5,000 states"),
  });
});

it("shows the line with a caret under the fault", () => {
  expect(faults("$noun$ = a\n\t$nuon$ b").map(formatDiagnostic)).toEqual([
    "main.mlfst:2:2: error: $nuon$ is not defined\n  \t$nuon$ b\n  \t^^^^^^\n  did you mean $noun$?",
  ]);
});
