// SFST's `"file"`: a word on each line, in which only `:`, `\` and `<…>` are special.
import type { Span } from "../../dsl/diagnostics.js";
import { EPSILON, FREE } from "../../fst/labels.js";
import { WordList } from "../../fst/word-list.js";
import type { Plan } from "../plan/plan.js";
import type { Scope } from "./scope.js";
import { requireSource } from "./session.js";

const SYMBOL = /<[^>]*>|\\.|./gsu;
/** Nearly every line is plain letters and then tags, and is read without a string for each. */
const PLAIN = /^([^<\\: \t\ud800-\udfff]+)((?:<[^>]+>)*)$/;

export function wordFile(scope: Scope, path: string, span: Span): Plan {
  const { ws, planner, reporter } = scope.session;
  const source = requireSource(scope.session, path, scope.foldersFor(span), span, scope.dialect === "mlfst");
  const known = new Map<string, number>([["<>", EPSILON]]);
  const symbolOf = (text: string): number =>
    known.get(text) ??
    known.set(text, scope.symbol(text.length > 1 && text[0] === "\\" ? text.slice(1) : text)).get(text)!;

  let start = 0;
  /** Undefined for a blank line. */
  const labelsOf = (line: string): number[] | undefined => {
    const parts: string[] = line.match(SYMBOL) ?? [];
    while (parts.at(-1) === " " || parts.at(-1) === "\t") parts.pop();
    const labels: number[] = [];
    for (let i = 0; i < parts.length; i++) {
      const analysis = symbolOf(parts[i]);
      if (parts[i + 1] === ":" && (i += 2) === parts.length) {
        const colon = start + line.lastIndexOf(":");
        reporter.error(
          { source, start: colon, end: colon + 1 },
          'expected a symbol after ":"',
          "write \\: if you mean the character itself",
        );
        break;
      }
      const label = ws.labels.intern(analysis, symbolOf(parts[i]));
      if (label !== EPSILON) labels.push(label);
    }
    return parts.length > 0 ? labels : undefined;
  };

  const words = new WordList();
  // By UTF-16 code: the label that copies that letter.
  const copies = new Int32Array(0x10000);
  const endings = new Map<string, number[]>([["", []]]);
  for (const line of source.text.split("\n")) {
    const [, letters = "", tags] = PLAIN.exec(line) ?? [];
    for (let i = 0; i < letters.length; i++)
      words.labels.push((copies[letters.charCodeAt(i)] ||= ws.labels.identity(symbolOf(letters[i]))));
    const labels = letters ? (endings.get(tags) ?? endings.set(tags, labelsOf(tags)!).get(tags)) : labelsOf(line);
    if (labels) words.add({ labels, cost: FREE });
    start += line.length + 1;
  }
  return planner.words(words, [], span);
}
