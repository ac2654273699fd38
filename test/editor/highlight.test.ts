import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { highlight } from "../../src/editor/highlight.js";
import { ROOT } from "../support/cli.js";

const KINDS = {
  comment: "comment",
  "keyword.control": "keyword",
  variable: "variable",
  "entity.name.class": "class",
  "entity.name.function": "macro",
  "support.type": "type",
  "entity.other": "property",
  string: "string",
  "constant.numeric": "number",
};

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync(join(ROOT, "editors/vscode/mlfst.tmLanguage.json"), "utf8")),
}).loadGrammar("source.mlfst");

function byTextMate(text: string) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar!.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap(({ startIndex, endIndex, scopes }) => {
      const kind = Object.entries(KINDS).find(([scope]) => scopes.at(-1)!.startsWith(scope))?.[1];
      return kind ? `${kind} ${line.slice(startIndex, endIndex).trim()}` : [];
    });
  });
}

function byLexer(text: string) {
  return highlight(text, "mlfst")
    .filter(({ kind }) => kind !== "operator")
    .map(
      ({ kind, start, end }) =>
        `${kind} ${text
          .slice(start, end)
          .replace(/^\\\s*/, "")
          .trim()}`,
    )
    .filter((stretch) => stretch !== "comment ");
}

test.each([byLexer, byTextMate])("%o tells the parts of a grammar apart", (colour) => {
  const text = "@word $w$ % note\n  stem? @twice(a<n>) #v# @2.5\n@end\n@lexicon $l$\n  50\\% after x\n@end\n";
  expect(colour(text).join(", ")).toBe(
    "keyword @word, variable $w$, comment % note, property stem?, macro @twice, type <n>, class #v#, number @2.5, " +
      "keyword @end, keyword @lexicon, variable $l$, keyword after, keyword @end",
  );
});

test("the TextMate grammar agrees with the lexer on the manual and on the shared grammars", () => {
  const manual = readFileSync(join(ROOT, "docs/language.md"), "utf8");
  const examples = Array.from(manual.matchAll(/```mlfst\n([^]*?)```/g), (match) => match[1]);
  const shared = globSync("grammars/**/*.mlfst", { cwd: ROOT, absolute: true }).map((file) =>
    readFileSync(file, "utf8"),
  );
  expect(examples.length).toBeGreaterThan(2);
  for (const text of [...examples, ...shared]) expect(byTextMate(text)).toEqual(byLexer(text));
});
