// GiellaLT's YAML tests: under Tests, groups of analyses, each with all the forms that it generates. Only `mlfst test`
// imports this file, and only when it is given one, so that nothing else loads the YAML library.
import { isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { fail } from "../../dsl/diagnostics.js";
import type { TestCase } from "./cases.js";

const MAX_LENGTH = 4 * 2 ** 20;
const LAYOUT =
  "under Tests come named groups, and in each are lines such as cat+N+Pl: cats or cat+N+Pl: [cats, ~cates]";

/** A form after ~ must not be generated. A file named *.gen.yaml or *.ana.yaml is tested in that direction alone. */
export function casesOfYaml(text: string, file: string): TestCase[] {
  const refuse = (at: number, message: string, hint?: string): never =>
    fail({ source: { path: file, text }, start: at, end: at + 1 }, message, hint);
  if (text.length > MAX_LENGTH) refuse(0, "this file is larger than the limit of 4 MiB");
  const lineCounter = new LineCounter();
  // Every value is text: "no" and "10" are words here.
  const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter });
  for (const { pos, message } of document.errors) refuse(pos[0], message[0].toLowerCase() + message.slice(1));

  const startOf = (node: unknown): number => (node as Node | null)?.range?.[0] ?? 0;
  const resolved = (node: unknown): unknown => (isAlias(node) ? node.resolve(document) : node);
  const textOf = (node: unknown): string => {
    const value = resolved(node);
    return isScalar(value) ? String(value.value ?? "").trim() : refuse(startOf(node), "expected a word here", LAYOUT);
  };
  const isBlank = (node: unknown): boolean => node === null || (isScalar(node) && !node.value);
  const entriesOf = (node: unknown): { key: unknown; value: unknown }[] =>
    isBlank(node) ? [] : isMap(node) ? node.items : refuse(startOf(node), 'expected lines of "name: value"', LAYOUT);

  const sections = entriesOf(document.contents).filter(({ key }) => textOf(key) === "Tests");
  if (sections.length === 0) refuse(0, "this file has no Tests", LAYOUT);
  const only = /\.gen\.ya?ml$/i.test(file) ? "generate" : /\.ana\.ya?ml$/i.test(file) ? "analyze" : undefined;
  const groups = sections.flatMap(({ value }) => entriesOf(value));
  return groups
    .flatMap(({ value }) => entriesOf(value))
    .flatMap(({ key, value }): TestCase[] => {
      const list = resolved(value);
      const written = isSeq(list) ? list.items.map(textOf) : isBlank(list) ? [] : [textOf(list)];
      const common = { analysis: textOf(key), file, line: lineCounter.linePos(startOf(key)).line, only } as const;
      const forms = written.filter((form) => !form.startsWith("~"));
      const cases = written.flatMap((form): TestCase | [] => {
        if (form === "~") return [];
        return { ...common, surface: form.replace(/^~/, ""), expect: forms.includes(form) ? "both" : "never" };
      });
      // A line with forbidden forms alone does not say what the right ones are.
      if (only === "analyze" || (cases.length > 0 && forms.length === 0)) return cases;
      const [first = { ...common, surface: "+?", expect: "never", only: "generate" } as const, ...rest] = cases;
      return [{ ...first, forms }, ...rest];
    });
}
