// The warnings that need a whole grammar but no automaton: start here. classes.ts, neighbours.ts and surface.ts have
// some of the checks, survey.ts judges several grammars together, and examples.ts runs a block's examples. Slips within
// one line are found while parsing (dsl/mlfst/slips.ts and habits.ts).
import { type Diagnostic, diagnostic, didYouMean, placeOf, type Span, textOf } from "../../dsl/diagnostics.js";
import { dialectOf } from "../../dsl/mlfst/lexer.js";
import { classMark, isBoundary, isLetter, isTag, showSymbols } from "../../dsl/marks.js";
import { casesOf, leavesOf, type RewriteRule } from "../rules/patterns.js";
import type { Plan } from "../plan/plan.js";
import type { Session } from "../read/session.js";
import { cascadesUnder, mayMatch, type Stage, spanId, stepsUnder } from "../plan/stages.js";
import { type ClassUse, classUseOf } from "./classes.js";
import { hiddenClasses, strandedPrefixes } from "./neighbours.js";
import { surfaceWarnings } from "./surface.js";
import type { Survey } from "./survey.js";

const MAX_DUPLICATES = 100;
const BEFORE =
  "a condition names a class, as in before <c1>; columns look ahead when their row of headings begins with before";

/** The checks that need no automaton. `symbols` are those of the compiled result. */
export function survey(session: Session, result: Plan, symbols: string[]): Survey {
  if (![...session.sources.keys()].some((path) => dialectOf(path) === "mlfst"))
    return { warnings: session.reporter.diagnostics, doubts: [], cleared: [], tags: [] };
  const linter = new Linter(session, result);
  linter.checkDefinitions();
  linter.checkEntries();
  linter.checkClasses();
  linter.checkIdleClasses();
  linter.checkRules();
  linter.checkSurface(symbols);
  linter.placeTags(symbols.filter(isTag));
  const cleared = new Set(linter.found.cleared);
  // Most rules are idle in some cascade and fire in another, so a doubt is put into words only if it stands.
  const doubts = linter.doubts.flatMap(([key, told]): Survey["doubts"] => (cleared.has(key) ? [] : [[key, told()]]));
  return { ...linter.found, doubts, cleared: [...cleared] };
}

/** SFST sources and the shipped grammars get no warnings. */
export function isOwnSource({ host }: Session, { source }: Span): boolean {
  const isShipped = host.library !== undefined && source.path.startsWith(`${host.library}/`);
  return !isShipped && !/\.fst$/i.test(source.path);
}

/** The line of the author's that a stage stands for: the rule, or the call of a shipped macro that holds it. */
export function ownLineOf(session: Session, { calls, core }: Stage): Span[] {
  return [...calls, core.span].filter((span, i) => i === 0 || isOwnSource(session, span));
}

class Linter {
  readonly found: Omit<Survey, "doubts">;
  readonly doubts: [key: string, warning: () => Diagnostic][] = [];
  private readonly steps: Plan[];
  private readonly classes: ClassUse;
  /** The symbols on either side of any step. */
  private readonly anywhere: Set<string>;

  constructor(
    private readonly session: Session,
    private readonly result: Plan,
  ) {
    this.found = { warnings: [...session.reporter.diagnostics], cleared: [], tags: [] };
    this.steps = stepsUnder([result]);
    this.classes = classUseOf(session.ws, this.steps);
    this.anywhere = this.symbolsWritten(this.steps, true);
  }

  checkDefinitions(): void {
    const templates = this.session.adaptors.map(textOf).join("\n");
    for (const { name, span, references } of this.session.definitions) {
      const key = `unused ${spanId(span)}`;
      if (references.length > 0 || templates.includes(name)) this.clear(key, span);
      else if (dialectOf(span.source.path) === "mlfst") this.doubt(key, span, `${name} is never used`);
    }
  }

  checkEntries(): void {
    let duplicates = 0;
    for (const lexicon of this.steps) {
      if (lexicon.op !== "words" || !isOwnSource(this.session, lexicon.span)) continue;
      const seen = new Map<string, Span>();
      for (const { analysis, forms, classes, conditions, oneWay, span } of lexicon.entries) {
        const rest = `${classes.toSorted()}\t${conditions.length > 0 ? JSON.stringify(conditions) : ""}\t${oneWay}`;
        for (const form of forms ?? [analysis.filter((symbol) => !isTag(symbol))]) {
          const key = `${analysis.join("")}\t${form.join("")}\t${rest}`;
          const first = seen.get(key);
          if (!first) seen.set(key, span);
          else if (duplicates++ < MAX_DUPLICATES) {
            const { file, line } = placeOf(first);
            const where = first.source === span.source ? `on line ${line}` : `at ${file}:${line}`;
            const entry = analysis.join("") + (forms ? ` = ${showSymbols(form) || "<>"}` : "");
            this.found.warnings.push(diagnostic("warning", span, `duplicate entry: ${entry} is already ${where}`));
          }
        }
      }
    }
  }

  /** A condition or constraint that names what no word has is nearly always a slip of the pen. */
  checkClasses(): void {
    const names = [...this.anywhere].flatMap((symbol) =>
      isTag(symbol) || symbol[0] === "{" ? symbol.slice(1, -1) : [],
    );
    const known = new Set(names);
    // A slot's mark begins with @, which its author never writes.
    const spellings = names.map((name) => name.replace(/^@/, ""));
    this.found.cleared.push(...names.map((name) => `class ${name}`));
    for (const [name, span] of this.classes.demanded) {
      const message = `undeclared tag: no entry has the tag or class ${name}`;
      if (!known.has(name)) this.doubt(`class ${name}`, span, message, didYouMean(name, spellings));
    }
    for (const { span } of strandedPrefixes(this.result)) {
      const hint = "a prefix looks ahead with before; in a table, begin the row of headings with before";
      this.doubt(`first ${spanId(span)}`, span, 'this begins every word that has it, so its "after" never holds', hint);
    }
    for (const { entry, name, affix } of hiddenClasses(this.steps)) {
      const message = `"after !${name}" holds after ${affix.analysis.join("")} whatever the stem is, as that affix hides its class`;
      const hint = `write after !${name}... and after ${name}... to look across affixes, or give that affix a class`;
      this.doubt(`hidden ${spanId(entry.span)}`, entry.span, message, hint);
    }
  }

  /** A stray word on an entry's line is read as a class, so one that nothing tests is likelier a lost cell or form. */
  checkIdleClasses(): void {
    const grammars = [...this.session.sources.values()].filter(({ path }) => dialectOf(path) === "mlfst");
    const tested = new Set(grammars.flatMap(({ text }) => text.match(/(?<=<)[^<>\s]+(?=>)/g) ?? []));
    const { inEntries: given, inTables, demanded } = this.classes;
    for (const name of demanded.keys()) tested.add(name);
    for (const name of tested) this.found.cleared.push(`tested ${name}`);
    const hint =
      "words after an entry or its cells are classes; write \\ before a space inside a word, and | between forms";
    for (const [name, span] of given)
      if (!tested.has(name))
        this.doubt(`tested ${name}`, span, `the class ${name} is never used`, name === "before" ? BEFORE : hint);
    // A table may serve other grammars too, so only what looks like a slip for a class in use is doubted.
    const inUse = [...given.keys(), ...inTables.keys()].filter((name) => tested.has(name));
    for (const [name, span] of inTables) {
      const guess = tested.has(name) || given.has(name) ? undefined : didYouMean(name, inUse);
      if (guess) this.doubt(`tested ${name}`, span, `the class ${name} is never used`, guess);
    }
  }

  /** Follows which symbols can reach each rule. `mlfst test` follows whole words, which finds more and costs more. */
  checkRules(): void {
    const { cascades, hidden } = cascadesUnder(this.result);
    const takesAnything = cascades.some(({ anchor }) => anchor < 0);
    const runsHidden = new Set(hidden.map((rule) => spanId(rule.span)));
    for (const { stages, anchor } of cascades) {
      const present = this.symbolsWritten(anchor < 0 ? [] : stepsUnder([stages[anchor].core]));
      stages.forEach((stage, i) => {
        const { core } = stage;
        if (core.op === "rewrite") {
          const lines = ownLineOf(this.session, stage);
          const key = `idle ${lines.map(spanId).join(" ")}`;
          const cannotTell = takesAnything || i < anchor || runsHidden.has(spanId(core.span));
          if (cannotTell || mayMatch(core.rule, (symbol) => present.has(symbol))) this.clear(key, lines[0]);
          else {
            const which =
              lines.length > 1 ? `the rule on line ${placeOf(lines.at(-1)!).line} of this macro` : "this rule";
            const reaching = new Set(present);
            const hint = (): string => this.bareName(core.span) ?? missingFor(core.rule, reaching, this.anywhere);
            this.doubt(key, lines[0], `${which} can never fire`, hint);
          }
          if (i > anchor) for (const symbol of alwaysRewritten(core.rule)) present.delete(symbol);
        }
        if (i > anchor) for (const symbol of this.symbolsWritten(stepsUnder([core]))) present.add(symbol);
      });
    }
  }

  checkSurface(symbols: string[]): void {
    for (const [span, warning] of surfaceWarnings(this.session, this.result, this.steps, symbols))
      if (isOwnSource(this.session, span)) this.found.warnings.push(warning);
  }

  placeTags(tags: string[]): void {
    const { labels, symbols } = this.session.ws;
    const unplaced = new Set(tags);
    const place = (symbol: string, span: Span): void => {
      if (!unplaced.delete(symbol) || !isOwnSource(this.session, span)) return;
      const hint = 'describe it under "tags" in language.json';
      this.found.tags.push([symbol.slice(1, -1), diagnostic("warning", span, `undeclared tag ${symbol}`, hint)]);
    };
    for (const step of this.steps) {
      if (step.op === "chain")
        for (const label of step.steps.flat()) place(symbols.names[labels.analysis(label)], step.span);
      if (step.op !== "words") continue;
      const heading = textOf({ ...step.span, end: step.span.source.text.indexOf("\n", step.span.start) });
      for (const tag of heading.match(/<[^<>\s]+>/g) ?? []) {
        const start = step.span.start + heading.indexOf(tag);
        place(tag, { ...step.span, start, end: start + tag.length });
      }
      for (const { analysis, span } of step.entries) for (const symbol of analysis) place(symbol, span);
    }
  }

  /** Every symbol that these steps could put on the surface side, and perhaps some more. */
  private symbolsWritten(steps: Plan[], eitherSide: boolean = steps.some(turnsSides)): Set<string> {
    const { labels, symbols } = this.session.ws;
    const used = new Set<number>();
    const written = new Set<string>();
    for (const step of steps) {
      if (step.op === "chain") for (const label of step.steps.flat()) used.add(label);
      if (step.op === "words") for (const label of step.words.usedLabels()) used.add(label);
      if (step.op === "stored") for (const label of step.fst.usedLabels()) used.add(label);
      if (step.op === "stored" && step.known) for (const name of symbols.names.filter(isLetter)) written.add(name);
      if (step.op === "mark-tags") for (const tag of step.tags) written.add(classMark(tag));
      if (step.op === "insert") written.add(step.surface);
      if (step.op === "agree") for (const symbol of step.symbols ?? []) written.add(symbol);
      if (step.op !== "rewrite") continue;
      for (const leaf of casesOf(step.rule).flatMap(({ replacement }) =>
        replacement.flatMap((out) => (out.copies === undefined ? leavesOf(out.pattern) : [])),
      )) {
        if (leaf.kind === "boundary") written.add("+{}");
        if (leaf.kind === "set") for (const name of leaf.symbols) written.add(isTag(name) ? classMark(name) : name);
      }
    }
    for (const label of used) {
      written.add(symbols.names[labels.surface(label)]);
      if (eitherSide) written.add(symbols.names[labels.analysis(label)]);
    }
    return written;
  }

  /** foma's names have no signs around them. */
  private bareName(rule: Span): string | undefined {
    const words = new Set(textOf(rule).match(/(?<![^\s(|\\])\p{Lu}[\p{L}\p{N}]*(?![^\s)|*+?])/gu));
    const meant = this.session.definitions.find(({ name }) => words.has(name.slice(1, -1)))?.name;
    return meant && `${meant.slice(1, -1)} is read as letters; did you mean ${meant}?`;
  }

  private clear(key: string, span: Span): void {
    if (isOwnSource(this.session, span)) this.found.cleared.push(key);
  }

  private doubt(key: string, span: Span, message: string, hint?: string | (() => string)): void {
    const warning = (): Diagnostic => diagnostic("warning", span, message, typeof hint === "function" ? hint() : hint);
    if (isOwnSource(this.session, span)) this.doubts.push([key, warning]);
  }
}

const turnsSides = ({ op }: Plan): boolean => op === "invert" || op === "project";

/** The letters that a rule leaves nowhere in a word. */
function alwaysRewritten({ target, replacement, contexts, exceptions, optional, parallel }: RewriteRule): string[] {
  const isPlain = !optional && !parallel && contexts.length + exceptions.length === 0 && target.length === 1;
  if (!isPlain || target[0].kind !== "set" || replacement.some(({ copies }) => copies !== undefined)) return [];
  return target[0].symbols.filter(isLetter);
}

function missingFor(rule: RewriteRule, present: Set<string>, anywhere: Set<string>): string {
  const has = (name: string): boolean => present.has(name) || (isTag(name) && present.has(classMark(name)));
  const sets = [...rule.target, ...rule.contexts.flat()].flatMap(leavesOf).filter((leaf) => leaf.kind === "set");
  const missing = [...new Set(sets.flatMap(({ symbols }) => (symbols.some((s) => !s || has(s)) ? [] : symbols)))];
  const unmarked = missing.find((name) => isTag(name) && anywhere.has(name) && !anywhere.has(classMark(name)));
  if (unmarked) return `rules see the tags of lexicons and slots; elsewhere, add @class(${unmarked})`;
  const marks = [...present].flatMap((name) =>
    isBoundary(name) ? name : name[0] === "{" ? `<${name.slice(1, -1)}>` : [],
  );
  const guess = missing[0]?.length > 2 ? didYouMean(missing[0], marks) : undefined;
  return `no word that reaches it has ${missing.slice(0, 8).join(" or ")}${guess ? `; ${guess}` : ""}`;
}
