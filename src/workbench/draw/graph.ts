import type { Grammar } from "../../compiler/compile.js";
import type { Plan } from "../../compiler/plan/plan.js";
import { didYouMean } from "../../dsl/diagnostics.js";
import { showSymbols } from "../../dsl/marks.js";
import { InputError } from "../../errors.js";
import { coaccessible } from "../../fst/connect.js";
import { ArcList } from "../../fst/fst.js";
import { BLOCKED } from "../../runtime/flags.js";
import { detach } from "../../runtime/freeze.js";
import { OTHER } from "../../runtime/symbols.js";
import type { Portable } from "../../runtime/tables.js";
import { Walk } from "../../runtime/walk.js";
import { hasTags, normalizeAnalysis, refuseLong, type Subject } from "../lookups.js";

/** An automaton ready to draw. State 0 is the start, and the arcs between two states are one edge. */
export interface Graph {
  final: boolean[];
  edges: { from: number; to: number; label: string }[];
}

/** Past these a picture is unreadable, and slow to lay out. */
export const DRAW_LIMITS = { svg: { states: 200, edges: 500 }, dot: { states: 5000, edges: 20_000 } } as const;
const MAX_LABELS = 8;

/** The value of a variable as the entry file ends, or else of the last one so named. The `$` signs may be left out. */
export function variableOf({ session, end }: Grammar, typed: string): Plan & { op: "named" } {
  const name = `$${typed.normalize("NFC").replace(/^\$|\$$/g, "")}$`;
  const variables = session.definitions.flatMap(({ plan }) =>
    plan?.op === "named" && plan.role === "variable" ? plan : [],
  );
  const plan = variables.findLast((variable) => variable.name === name || variable.name === typed);
  if (plan) return plan;
  const hint = didYouMean(
    name,
    variables.map((variable) => variable.name),
  );
  throw new InputError(`${name} is not defined${hint ? `; ${hint}` : ""}`, { file: end.source.path });
}

/** A variable's automaton, marks and all. */
export function automatonOf(grammar: Grammar, variable: string): Portable {
  return detach(grammar.session.ws, grammar.session.evaluator.value(variableOf(grammar, variable)));
}

/** The paths of a word as it was typed or, if it has tags, of an analysis. */
export function pathsOfWord(subject: Subject, typed: string): Portable {
  refuseLong(typed);
  const side = hasTags(typed) ? "analysis" : "surface";
  const paths = pathsThrough(subject.transducer.tables, normalizeAnalysis(typed, subject), side);
  if (!paths.final.includes(1)) throw new InputError(`no path has the ${side} ${typed}`);
  return paths;
}

/** The paths with this text on one side. */
export function pathsThrough(automaton: Portable, text: string, side: "analysis" | "surface"): Portable {
  const { first, label, target } = automaton;
  const walk = new Walk(automaton, side);
  const arcs = new ArcList();
  const places = [{ node: 0, at: 0 }];
  const ids = new Map([["0 0", 0]]);
  for (const [id, { node, at }] of places.entries()) {
    if (walk.isFinal(node) && at === text.length) arcs.setFinal(id);
    for (let arc = first[walk.stateOf(node)]; arc < first[walk.stateOf(node) + 1]; arc++) {
      const symbol = walk.texts[automaton[side][label[arc]]];
      const next = text.startsWith(symbol, at) ? walk.follow(node, label[arc], target[arc]) : BLOCKED;
      if (next === BLOCKED) continue;
      const key = `${next} ${at + symbol.length}`;
      if (!ids.has(key)) ids.set(key, places.push({ node: next, at: at + symbol.length }) - 1);
      arcs.arc(id, label[arc], ids.get(key)!);
    }
  }
  const all = arcs.build();
  const live = coaccessible(all);
  const kept = new ArcList();
  const numbers = new Map([[0, 0]]);
  for (const [node, number] of numbers) {
    if (all.final[node]) kept.setFinal(number);
    for (let arc = all.first[node]; arc < all.first[node + 1]; arc++) {
      if (!live[all.target[arc]]) continue;
      if (!numbers.has(all.target[arc])) numbers.set(all.target[arc], numbers.size);
      kept.arc(number, all.label[arc], numbers.get(all.target[arc])!);
    }
  }
  const paths = kept.build();
  return { ...automaton, first: paths.first, label: paths.label, target: paths.target, final: paths.final };
}

export function graphOf(automaton: Portable, limits: { states: number; edges: number } = DRAW_LIMITS.svg): Graph {
  const { first, label, target, final } = automaton;
  const refuse = (count: number, what: keyof typeof limits): never => {
    const size = `${count.toLocaleString("en")} ${what}, more than the limit of ${limits[what].toLocaleString("en")}`;
    throw new InputError(`this automaton has ${size} for a drawing; draw one variable, or the paths of one word`);
  };
  if (final.length > limits.states) refuse(final.length, "states");
  const edges = [...final.keys()].flatMap((from) => {
    const labels = new Map<number, number[]>();
    for (let arc = first[from]; arc < first[from + 1]; arc++)
      (labels.get(target[arc]) ?? labels.set(target[arc], []).get(target[arc])!).push(label[arc]);
    return [...labels].map(([to, list]) => ({ from, to, label: edgeLabel(automaton, list) }));
  });
  if (edges.length > limits.edges) refuse(edges.length, "edges");
  return { final: Array.from(final, Boolean), edges };
}

function edgeLabel({ symbols, analysis, surface, weight, oneWay }: Portable, labels: number[]): string {
  // What changes matters more than what passes through.
  const sorted = labels.toSorted((a, b) => Number(analysis[a] === surface[a]) - Number(analysis[b] === surface[b]));
  const shown = sorted.slice(0, MAX_LABELS).map((label) => {
    const sides = new Set([analysis[label], surface[label]]);
    const pair = [...sides].map((symbol) => visible(symbols[symbol])).join(":");
    return pair + (weight[label] ? `@${weight[label]}` : "") + (oneWay[label] ? "@oneway" : "");
  });
  return shown.join(" ") + (labels.length > MAX_LABELS ? ` … (${labels.length})` : "");
}

function visible(symbol: string): string {
  if (symbol === "" || symbol === OTHER) return symbol === "" ? "<>" : "(other)";
  const code = (character: string): string =>
    `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  return showSymbols([symbol])
    .replace(/^\p{M}/u, "◌$&")
    .replace(/[\p{C}\p{Z}]/gu, code);
}
