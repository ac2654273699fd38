// Networks that a script reads from files: other tools' binaries, AT&T and Prolog text, and lists of words.
import { fail, type Source } from "../../../dsl/diagnostics.js";
import { unquoted } from "../../../dsl/xfst/lexer.js";
import { ArcList, type Fst } from "../../../fst/fst.js";
import { EPSILON, FREE, MAX_WEIGHT } from "../../../fst/labels.js";
import { invert, relabel } from "../../../fst/relabel.js";
import { hasMagic } from "../../../runtime/container.js";
import { gunzipped, readAnyFormat } from "../../../runtime/foreign/any-format.js";
import { isFomaText, readFomaText } from "../../../runtime/foreign/foma.js";
import { isHfstFile, openHfstFile } from "../../../runtime/foreign/hfst.js";
import { createWorkspace, type NamedWorkspace, OTHER, UNKNOWN } from "../../../runtime/symbols.js";
import { decodeTables, MLT, thaw } from "../../../runtime/tables.js";
import type { Plan } from "../../plan/plan.js";
import { spellingOut } from "../../rules/xerox/substitution.js";
import { ANOTHER } from "../symbols.js";
import type { Steps } from "./steps.js";

export interface Network {
  plan: Plan;
  /** The name that `save defined` gave it. */
  name?: string;
}

/** In the order of the file. */
export function readNetworks(steps: Steps, packed: Uint8Array, path: string): Network[] {
  const own = createWorkspace(steps.ws.maxStates);
  const bytes = gunzipped(packed, path);
  if (isFomaText(bytes)) {
    const names = [...new TextDecoder().decode(bytes).matchAll(/^##props##\n.* (\S+)\n/gm)];
    return readFomaText(own, bytes, path).map(({ fst, symbols }, part) => ({
      plan: adopted(steps, own, fst, packed, symbols, part),
      name: names[part]?.[1],
    }));
  }
  const tables = hasMagic(MLT, bytes) ? decodeTables(bytes, path) : undefined;
  for (const symbol of tables?.symbols ?? []) own.symbols.intern(symbol);
  const fst = tables ? thaw(own, tables) : readAnyFormat(own, bytes, path, { encoding: steps.scope.session.encoding });
  // `import` turns an optimized-lookup file round, so that it analyses.
  const isTurned = isHfstFile(bytes) && openHfstFile(bytes, path).type.startsWith("HFST_OL");
  return [{ plan: adopted(steps, own, isTurned ? invert(own, fst) : fst, packed) }];
}

/** Brings a network from a workspace of its own, where `known` is its alphabet, into the grammar's. */
function adopted(
  steps: Steps,
  own: NamedWorkspace,
  fst: Fst,
  bytes: Uint8Array,
  known: number[] = [...own.symbols.names.keys()],
  part: number = 0,
): Plan {
  const { labels, symbols } = steps.ws;
  const moved = own.symbols.names.map((name) => steps.symbol(name));
  const copy = relabel(fst, (label) => {
    const cost = labels.internCost(own.labels.weight(label), own.labels.isOneWay(label));
    return labels.intern(moved[own.labels.analysis(label)], moved[own.labels.surface(label)], cost);
  });
  const alphabet = known.map((symbol) => symbols.names[moved[symbol]]);
  const names = alphabet.filter((name) => name !== OTHER && name !== UNKNOWN);
  if (alphabet.includes(UNKNOWN)) symbols.intern(ANOTHER);
  const stored = steps.planner.stored(copy, [], bytes, steps.span);
  return steps.custom(spellingOut, { names, part }, stored, ...(names.length < alphabet.length ? [steps.any()] : []));
}

/** `read text` has a word on each line. `read spaced-text` has spaces between symbols, and a pair of words on two lines. */
export function readWords(steps: Steps, { text }: Source, spaced: boolean): Plan {
  const { labels } = steps.ws;
  const spell = (line: string): number[] =>
    (spaced
      ? line
          .split(" ")
          .filter(Boolean)
          .map((symbol) => (symbol === "0" ? "" : symbol === "%0" ? "0" : symbol))
      : [...line]
    ).map((symbol) => steps.symbol(symbol));
  const pairs: number[][][] = [];
  for (const block of text.split(/\n{2,}/)) {
    const lines = block.split("\n").filter(Boolean).map(spell);
    const takes = spaced && steps.dialect === "foma" ? 2 : 1;
    for (let i = 0; i < lines.length; i += takes) pairs.push([lines[i], lines[i + takes - 1] ?? lines[i]]);
  }
  const words = pairs.map(([upper, lower]) => ({
    labels: (upper.length > lower.length ? upper : lower)
      .map((_, i) => labels.intern(upper[i] ?? EPSILON, lower[i] ?? EPSILON))
      .filter((label) => label !== EPSILON),
    cost: FREE,
  }));
  return steps.planner.words(words, [], steps.span);
}

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const PROLOG_FACT = new RegExp(
  String.raw`^(arc|final|symbol|network)\([^,]*?(?:, *(\d+))?(?:, *(\d+))?(?:, *(${QUOTED})(?::(${QUOTED}))?)?(?:, *(-?[\d.]+))?\)\.\s*$`,
);

export function readProlog(steps: Steps, source: Source): Plan {
  const own = createWorkspace(steps.ws.maxStates);
  const out = new ArcList();
  const states = new Map([["0", 0]]);
  const stateOf = (name: string): number => states.get(name) ?? states.set(name, states.size).size - 1;
  const SPECIAL: Record<string, string> = { '"0"': "", '"%0"': "0", '"%?"': "?" };
  for (const { 0: line, index } of source.text.matchAll(/^[^#\s].*/gm)) {
    const [, fact, from, to, upper, lower, weight] = PROLOG_FACT.exec(line) ?? [];
    const price = Number((fact === "final" ? (to ?? weight) : weight) ?? 0);
    if (!fact || (fact === "arc" && !(to && upper)) || (fact === "final" && !from) || !(Math.abs(price) <= MAX_WEIGHT))
      fail({ source, start: index, end: index + line.length }, "expected network(…), arc(…), final(…) or symbol(…)");
    const symbolOf = (quoted: string): number =>
      own.symbols.intern(quoted === '"?"' ? (lower ? UNKNOWN : OTHER) : (SPECIAL[quoted] ?? unquoted(quoted, "hfst")));
    const [a, b] = upper ? [symbolOf(upper), symbolOf(lower ?? upper)] : [EPSILON, EPSILON];
    if (fact === "arc" || fact === "final")
      out.arc(
        stateOf(from),
        own.labels.intern(a, b, own.labels.internCost(price)),
        stateOf(fact === "arc" ? to : "end"),
      );
  }
  out.setFinal(stateOf("end"));
  return adopted(steps, own, out.build(), new TextEncoder().encode(source.text));
}
