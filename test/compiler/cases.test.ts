import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/cli.js";
import { build, faults, type Files } from "../support/grammar.js";

// A case is "# title", a grammar, "==>", and what must come of it. "--- name" starts a file; the first is the entry.
//   > analysis: form | form @2     all that it generates, in order; nothing after the colon means nothing
//   < form: analysis               all of its analyses, likewise
//   file:line:column: severity: start of the message [~ part of the hint]     each diagnostic, in order
const folder = join(ROOT, "test/cases");

function filesOf(text: string): Files {
  const pieces = (text.startsWith("--- ") ? text : `--- main.mlfst\n${text}`).split(/^--- (.*)\n/m).slice(1);
  return Object.fromEntries(pieces.flatMap((name, i) => (i % 2 === 0 ? [[name, pieces[i + 1]]] : [])));
}

describe.each(readdirSync(folder))("%s", (file) => {
  const cases = readFileSync(join(folder, file), "utf8")
    .split(/^# /m)
    .slice(1)
    .map((text) => /^(.*)\n+([^]*)^==>\n([^]*)/m.exec(text)!.slice(1));

  it.each(cases)("%s", (_title, grammar, outcome) => {
    const lines = outcome.split("\n").filter(Boolean);
    const wanted = lines.filter((line) => !/^[<>] /.test(line));
    const compiled = wanted.some((line) => line.includes(": error: ")) ? undefined : build(filesOf(grammar));
    const diagnostics = (compiled?.warnings ?? faults(filesOf(grammar))).filter(
      ({ message }) => !/is never used|can never fire/.test(message),
    );
    const told = diagnostics.map((found, i) => {
      const [start = "", hint] = (wanted[i] ?? "").split(" ~ ");
      const text = `${found.file}:${found.line}:${found.column}: ${found.severity}: ${found.message}`;
      return (
        (start && text.startsWith(start) ? start : text) +
        (hint ? ` ~ ${found.hint?.includes(hint) ? hint : found.hint}` : "")
      );
    });
    expect(told).toEqual(wanted);

    for (const line of lines.filter((each) => !wanted.includes(each))) {
      const [, way, input] = /^([<>]) (.*?):(?: |$)/.exec(line)!;
      const results = compiled!.transducer[way === ">" ? "generate" : "analyze"](input);
      expect(
        `${way} ${input}: ${results.map(({ output, weight }) => (weight ? `${output} @${weight}` : output)).join(" | ")}`.trim(),
      ).toBe(line);
    }
  });
});
