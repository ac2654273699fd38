import { alignColumns } from "../../text/columns.js";
import type { DeadEnd } from "./dead-end.js";
import type { Derivation, MorphStep, ObstacleStep, RuleCitation, RuleStep, Step } from "./derivation.js";
import type { Diagnosis } from "./diagnosis/diagnosis.js";
import type { Explanation, Suspect } from "./explain.js";
import { counted, indent, placeIn, PLAIN, some, type Style } from "../style.js";

const MAX_EXPECTED = 16;

/** An explanation for people, with up to `limit` derivations in full. */
export function explanationText(explanation: Explanation, style: Style = PLAIN, limit: number = 3): string {
  const { surface, analysis, derivations, instead, blocked, nearest } = explanation;
  const inFull = (list: Derivation[], count: number): string[][] => {
    const rest = list.slice(count).map((derivation) => heading(derivation, style));
    const shown = list.slice(0, count).map((derivation) => derivationLines(derivation, style));
    return rest.length > 0 ? [...shown, [`${counted(rest.length, "other")}:`, ...indent(rest)]] : shown;
  };
  const paragraphs: string[][] = [];
  if (derivations.length > 0) paragraphs.push(...inFull(derivations, limit));
  else if (analysis === undefined) {
    const causes = causeLines(explanation, style);
    const found =
      causes.length > 0
        ? causes
        : nearest && [
            `The analyser can follow it as far as ${nearest.read}, as in ${nearest.surface} = ${nearest.analysis}`,
          ];
    const advice = `To see where it is lost, give the analysis that you expect too: ${surface} = ANALYSIS`;
    paragraphs.push([
      `${style.red("✗")} ${style.bold(surface!)} has no analysis`,
      ...indent([...(found ?? []), advice]),
    ]);
  } else {
    const verdict = surface === undefined ? `${analysis} has no form` : `${surface} = ${analysis} does not hold`;
    paragraphs.push([`${style.red("✗")} ${style.bold(verdict)}`, ...indent(causeLines(explanation, style))]);
    if (instead.length > 0) paragraphs.push(["What comes out instead:"], ...inFull(instead, 1));
    else if (blocked.length > 0)
      paragraphs.push(["Otherwise it would go like this:"], derivationLines(blocked[0], style));
  }
  if (explanation.truncated) paragraphs.push([style.dim("There were too many derivations to follow them all.")]);
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** Why an analysis does not give the wanted form, or a word has no analysis. */
export function causeLines(explanation: Explanation, style: Style): string[] {
  const { surface, blocked, suspects, instead, deadEnd, diagnoses } = explanation;
  if (diagnoses)
    return diagnoses.flatMap((one, i) =>
      diagnosisLines(one, explanation, i === 0 ? "It looks like" : "Or like", style),
    );
  if (deadEnd) return deadEndLines(deadEnd, style);
  const obstacles = (blocked[0]?.steps ?? []).filter((step) => step.kind === "obstacle");
  const lines = [
    ...obstacles.flatMap((step) => [`Lost at ${placeIn(style, step.source)}:`, `  ${step.message}`]),
    ...suspects.flatMap((suspect, i) => suspectLines(suspect, surface!, i > 0 || obstacles.length > 0, style)),
  ];
  if (lines.length > 0 || instead.length === 0) return lines;
  return [`The lexicon has this analysis, but no change to one rule or condition makes it ${surface}.`];
}

function diagnosisLines(diagnosis: Diagnosis, word: Explanation, opening: string, style: Style): string[] {
  switch (diagnosis.kind) {
    case "kept-apart": {
      const cause = causeLines({ ...word, ...diagnosis, diagnoses: undefined }, style);
      return [`${opening} ${diagnosis.analysis}, whose parts are known but kept apart.`, ...indent(cause)];
    }
    case "misspelling":
      return [
        `${opening} a misspelling of:`,
        ...indent(diagnosis.of.map((pair) => `${pair.surface} = ${pair.analysis}`)),
      ];
    case "missing-stem": {
      const rows = diagnosis.stems.map(({ analysis, entry, variable, like }) => [
        entry,
        `in ${variable ?? "its lexicon"}, like ${placeIn(style, like)}`,
        `gives ${analysis}`,
      ]);
      const paints = [style.green, style.dim, String];
      const lines = alignColumns(rows, (cell, column) => paints[column](cell));
      return [
        `${opening} a stem that the lexicon lacks. Add ${rows.length > 1 ? "one of these entries" : "this entry"}:`,
        ...indent(lines),
      ];
    }
  }
}

function suspectLines({ fires, step }: Suspect, surface: string, isAlternative: boolean, style: Style): string[] {
  const cause = fires
    ? `at this rule, without which it would give ${surface}:`
    : `at this rule, which would give ${surface} if its context matched:`;
  return [`${isAlternative ? "Or" : "Lost"} ${cause}`, ...indent(ruleLines(step, style))];
}

function deadEndLines({ read, rest, expected, lemma, entries, hint }: DeadEnd, style: Style): string[] {
  const lines: string[] = [];
  if (lemma && entries.length === 0) lines.push(`Lost in the lexicon: no entry has the lemma ${lemma}.`);
  else if (rest === "") lines.push(`Lost in the morphotactics: a word cannot end after ${read}.`);
  else lines.push(`Lost in the morphotactics: ${read ? `${read} cannot go on` : "no word begins"} with ${rest}.`);
  if (entries.length > 0) {
    const rows = entries.map(({ analysis, variable, source }) => [analysis, variable ?? "", placeIn(style, source)]);
    lines.push(`The lexicons have:`, ...indent(alignColumns(rows)));
  }
  if (hint) lines.push(`D${hint.slice(1)}`);
  if (expected.length > 0 && (!lemma || (read !== "" && entries.length > 0)))
    lines.push(`What can come next: ${some(expected, MAX_EXPECTED)}`);
  return lines;
}

const learntNote = (learnt?: number): string => (learnt ? `(${learnt > 0 ? "+" : ""}${learnt} learnt)` : "");

function notes({ weight, learnt, oneWay }: MorphStep): string {
  const shown = (weight !== 0 || learnt) && `@${+weight.toFixed(6)}`;
  return [shown, learntNote(learnt), oneWay && "@oneway"].filter(Boolean).join(" ");
}

function heading({ surface, analysis, weight, oneWay }: Derivation, style: Style): string {
  const remarks = [weight !== 0 && `weight ${weight}`, oneWay && "analysed, never generated"].filter(Boolean);
  return style.bold(`${surface} = ${analysis}`) + (remarks.length > 0 ? style.dim(`  (${remarks.join("; ")})`) : "");
}

function derivationLines(derivation: Derivation, style: Style): string[] {
  const runs: Step[][] = [];
  for (const step of derivation.steps) {
    if (step.kind === "morph" && runs.at(-1)?.[0].kind === "morph") runs.at(-1)!.push(step);
    else runs.push([step]);
  }
  const lines = runs.flatMap((run) => {
    if (run[0].kind === "morph") return morphLines(run as MorphStep[], style);
    return run[0].kind === "rule" ? ruleLines(run[0], style) : obstacleLines(run[0], style);
  });
  return [heading(derivation, style), ...indent(lines)];
}

function morphLines(morphs: MorphStep[], style: Style): string[] {
  const rows = morphs.map((morph) => [
    morph.variable ?? "",
    placeIn(style, morph.source),
    morph.slot ? `${morph.slot}:` : "",
    `${morph.analysis || "<>"} = ${morph.form || "<>"}`,
    notes(morph),
  ]);
  const paints = [style.cyan, style.dim, style.dim, String, style.dim];
  return alignColumns(rows, (cell, column) => paints[column](cell));
}

const obstacleLines = ({ message, source }: ObstacleStep, style: Style): string[] => [
  `${style.red("✗")} ${style.dim(placeIn(style, source))}  ${message}`,
];

/** Each rule's block and line, and under it each line of a macro that leads to the rule. */
export function citationLines(rules: RuleCitation[], style: Style): string[] {
  const rows = rules.flatMap(({ block, source, calls }) =>
    [...calls, source].map((line, i) => [(i === 0 && block) || "", placeIn(style, line), line.text]),
  );
  return alignColumns(rows, (cell, column) => [style.cyan, style.dim, String][column](cell));
}

function ruleLines(step: RuleStep, style: Style): string[] {
  // Colour changes inside an akshara would break its shape.
  const [before, after] = [step.before, step.after].map((text) =>
    Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment),
  );
  let [start, end] = [0, 0];
  const shortest = Math.min(before.length, after.length);
  while (start < shortest && before[start] === after[start]) start++;
  while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) end++;
  const marked = (parts: string[], paint: (text: string) => string): string => {
    const join = (from: number, to?: number): string => parts.slice(from, to).join("");
    return join(0, start) + paint(join(start, parts.length - end)) + join(parts.length - end) || "<>";
  };
  const change = `    ${marked(before, style.red)} → ${marked(after, style.green)}`;
  return [...citationLines([step], style), step.learnt ? `${change}  ${style.dim(learntNote(step.learnt))}` : change];
}
