// Looks words up in a grammar that has not been compiled. A question is answered by cutting out the few paths that bear
// on it and handing them to the ordinary lookup, so results, weights and order are the compiled grammar's. Whatever
// cannot be answered that way, or would take too long, compiles the grammar after all.
import { type Grammar, transducerOf } from "../../compiler/compile.js";
import { factAbout } from "../../compiler/plan/facts.js";
import { Machines } from "../../compiler/plan/machines.js";
import type { Plan } from "../../compiler/plan/plan.js";
import { Shelf } from "../../compiler/plan/shelf.js";
import type { RuleExample } from "../../compiler/read/session.js";
import { isMark } from "../../dsl/marks.js";
import { isEmpty } from "../../fst/connect.js";
import { EMPTY, type Fst, TooLargeError } from "../../fst/fst.js";
import { EPSILON, type Side } from "../../fst/labels.js";
import { narrowed } from "../../fst/lazy/outer.js";
import { areEqual, deriveIfFew, surfaceOf } from "../../fst/lazy/derive.js";
import { type Machine, READS, WRITES } from "../../fst/lazy/machine.js";
import type { Derivation } from "../../fst/lazy/runner.js";
import { explore, PART_LIMITS } from "../../fst/lazy/search.js";
import { mayWrite } from "../../fst/lazy/spans.js";
import { chain, union } from "../../fst/rational.js";
import type { Random } from "../../random.js";
import { freeze } from "../../runtime/freeze.js";
import { isTag, type NamedWorkspace, OTHER } from "../../runtime/symbols.js";
import type { Tables } from "../../runtime/tables.js";
import { type LookupOptions, type Result, Transducer } from "../../runtime/transducer.js";
import { type Pair, PathWalker } from "../sample.js";
import { Cutter, UNREADABLE } from "./cutter.js";
import { analysisGuide, lemmaGuide, wordGuide } from "./guides.js";
import { Wanderer } from "./wanderer.js";

/** What the grammar says of one surface and one analysis. */
export interface Verdict {
  analysed: boolean;
  generated: boolean;
  /** The operands of compositions that change something in its derivations, or if it has none, in those of the analysis. */
  fired: Plan[];
}

/** In about a millisecond each: what each kind of search costs, and what compiling a large language does. */
const EFFORT = { derive: 0.25, refute: 8, explore: 100, compile: 3000 };
/** A longer analysis is searched for a state at a time. */
const MAX_LENGTH = 500;

export class LazyTransducer {
  readonly machines: Machines;
  private readonly ws: NamedWorkspace;
  private readonly machine: Machine;
  private readonly wanderer: Wanderer;
  private readonly cutters: Record<Side, Cutter>;
  private readonly derived = new Map<string, Derivation[] | undefined>();
  private readonly sampled = new Map<string, readonly number[]>();
  /** The symbols that have been seen on some path. */
  private readonly seen: Record<Side, Set<number>> = { analysis: new Set(), surface: new Set() };
  private effort = 0;
  private whole?: Transducer;

  /** Evaluates the grammar's rules and lexicons, or loads them. The grammar must have a result. See `Machines` for `small`. */
  constructor(
    private readonly grammar: Grammar,
    small?: number,
  ) {
    const { ws, evaluator, shelf = new Shelf() } = grammar.session;
    this.ws = ws;
    this.machines = new Machines(ws, evaluator, shelf, small);
    const { uses } = (this.machine = this.machines.finished(grammar.result!));
    this.wanderer = new Wanderer(ws, this.machine);
    const cutter = (use: number): Cutter => new Cutter(ws.symbols, (symbol) => (uses[symbol] & use) !== 0);
    this.cutters = { analysis: cutter(READS), surface: cutter(WRITES) };
  }

  /** Compiles the grammar. Ask for a part instead, where one will do. */
  get tables(): Tables {
    return this.compiled().tables;
  }

  /** The characters and tags that the compiled grammar may have; `hasSymbol` is sure. */
  get symbols(): string[] {
    return this.ws.symbols.names.filter((_, symbol) => symbol > 0 && this.machine.uses[symbol]).sort();
  }

  get isCompiled(): boolean {
    return this.whole !== undefined;
  }

  analyze(surface: string, options?: LookupOptions): Result[] {
    return this.part(() => this.pathsWith("surface", surface)).analyze(surface, options);
  }

  generate(analysis: string, options?: LookupOptions): Result[] {
    return this.part(() => this.pathsWith("analysis", analysis)).generate(analysis, options);
  }

  /** Far quicker than analysing, since the analysis leads the way. Undefined if only a lookup can tell. */
  verdictOn(surface: string, analysis: string): Verdict | undefined {
    // It tells which rules fired, so it is worth having even of a grammar that had to be compiled.
    return this.machine.shop.isSpent ? undefined : this.attempt(() => this.judge(surface, analysis));
  }

  hasSymbol(name: string): boolean {
    const symbol = this.ws.symbols.find(name);
    if (symbol === undefined) return false;
    // A transducer with OTHER lists every symbol of its grammar.
    const witnesses = [symbol, this.ws.symbols.find(OTHER)].filter((one) => one && this.machine.uses[one]);
    if (witnesses.length === 0) return false;
    const isFound = (one?: number): boolean => this.occurs("analysis", one!) || this.occurs("surface", one!);
    return this.lazily(() => witnesses.some(isFound)) || this.compiled().symbols.includes(name);
  }

  sample(count: number, random: Random): Pair[] {
    const samples = this.lazily(() => this.wanderer.sample(count, random));
    if (samples?.length !== count) return new PathWalker(this.tables).sample(count, random);
    for (const { analysis, path } of samples) this.sampled.set(analysis, path);
    return samples.map(({ surface, analysis }) => ({ surface, analysis }));
  }

  /** Whether the path that was sampled with this analysis is what lookup reads in the two texts. */
  rereads(surface: string, analysis: string): boolean {
    const path = this.sampled.get(analysis);
    const isRead = (side: Side, text: string): boolean =>
      areEqual(this.cutters[side].cut(text).symbols, path!.map((label) => this.ws.labels[side](label)).filter(Boolean));
    return path !== undefined && isRead("surface", surface) && isRead("analysis", analysis);
  }

  /** A transducer that generates what this one does from the lemma with any tags. */
  withLemma(lemma: string): Transducer {
    const { labels, symbols } = this.ws;
    const fits = symbols.names.map((name) => isTag(name) || lemma.includes(name));
    const allows = (label: number): boolean => fits[labels.analysis(label)] && !labels.isOneWay(label);
    return this.part(() => explore(narrowed(this.machine, allows), lemmaGuide(this.ws, lemma)).fst);
  }

  /** A transducer that follows an analysis as far as this one can, and then has a few ways to end. */
  beginningLike(analysis: string): Transducer {
    return this.part(() => this.wanderer.completed(explore(this.machine, analysisGuide(this.ws, analysis))));
  }

  /** What the rules of an @example make of it, as `checkExample` sees it. Undefined if only that can tell. */
  verdictOnExample({ input, output, rules, span }: RuleExample): Omit<Verdict, "generated"> | undefined {
    const { labels, symbols } = this.ws;
    const { planner } = this.grammar.session;
    const [from, to] = [input, output].map((names) => names.map((name) => symbols.find(name) ?? EPSILON));
    if ([...from, ...to].includes(EPSILON)) return undefined;
    const word = planner.chain(
      from.map((symbol) => [labels.identity(symbol)]),
      span,
    );
    const isShown = (symbol: number): boolean => !isMark(symbols.names[symbol]);
    const machine = this.machines.of(planner.list("compose", [word, ...rules], span));
    const [seen, wanted] = [to.every(isShown) ? isShown : () => true, to.filter(isShown)];
    const found = deriveIfFew(machine, from)?.map(({ labels: path, fired }) => ({
      tape: surfaceOf(labels, path),
      fired,
    }));
    if (!found) return undefined;
    const fired = this.firedIn(found.filter(({ tape }) => areEqual(tape.filter(isShown), wanted)));
    return { analysed: found.some(({ tape }) => areEqual(tape.filter(seen), to)), fired };
  }

  /** Gives the warnings that compiling would give, of a result or a variable that accepts nothing. */
  warnOfEmptiness(): void {
    const { evaluator } = this.grammar.session;
    const hasNoPath = (machine: Machine): boolean | undefined =>
      this.lazily(() => new Wanderer(this.ws, machine).isEmpty());
    if (hasNoPath(this.machine) !== false) this.compiled();
    for (const variable of this.machines.variables)
      if (factAbout(evaluator, [variable], "is empty", () => hasNoPath(this.machines.of(variable))) !== false)
        evaluator.value(variable);
  }

  private compiled(): Transducer {
    return (this.whole ??= transducerOf(this.grammar.session, this.grammar.result!));
  }

  /** Undefined once the grammar has been compiled, as it is when a machine outgrows its limits. */
  private lazily<T>(work: () => T): T | undefined {
    return this.whole ? undefined : this.attempt(work);
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      this.compiled();
      return undefined;
    }
  }

  /** However many words are asked, they take at most about twice as long as the better way would have. */
  private spend(effort: number): void {
    if ((this.effort += effort) > EFFORT.compile) throw new TooLargeError();
  }

  private part(paths: () => Fst | undefined): Transducer {
    const tables = this.lazily(() => {
      const fst = paths();
      return fst && freeze({ ...this.ws, ...PART_LIMITS }, fst);
    });
    return tables ? new Transducer(tables) : this.compiled();
  }

  /** Undefined if there are none, but the compiled grammar might cut the text otherwise. */
  private pathsWith(side: Side, text: string): Fst | undefined {
    const { symbols, choices } = this.cutters[side].cut(text);
    const fst = symbols.includes(UNREADABLE) ? EMPTY : this.pathsOn(side, symbols);
    return !isEmpty(fst) || choices.every((symbol) => this.occurs(side, symbol)) ? fst : undefined;
  }

  private pathsOn(side: Side, symbols: number[]): Fst {
    const { ws, machine } = this;
    if (side === "surface") this.spend(EFFORT.refute);
    if (side === "surface" && !mayWrite(machine, symbols)) return EMPTY;
    const derivations = side === "analysis" ? this.derive(symbols) : undefined;
    if (!derivations) this.spend(EFFORT.explore);
    if (!derivations) return explore(machine, wordGuide(ws, side, symbols)).fst;
    return union(
      ws,
      derivations.map(({ labels }) =>
        chain(
          ws,
          labels.map((label) => [label]),
        ),
      ),
    );
  }

  private derive(analysis: number[]): Derivation[] | undefined {
    const key = String.fromCharCode.apply(null, analysis.slice(0, MAX_LENGTH + 1));
    if (key.length <= MAX_LENGTH && !this.derived.has(key)) {
      this.spend(EFFORT.derive);
      this.derived.set(key, deriveIfFew(this.machine, analysis));
    }
    return this.derived.get(key);
  }

  private judge(surface: string, analysis: string): Verdict | undefined {
    const { ws, cutters } = this;
    const [upper, lower] = [cutters.analysis.cut(analysis), cutters.surface.cut(surface)];
    // OTHER repeats a character, which these symbols do not tell apart.
    const other = ws.symbols.find(OTHER)!;
    if (upper.symbols.includes(other) || lower.symbols.includes(other)) return undefined;
    const all = upper.symbols.includes(UNREADABLE) ? [] : this.derive(upper.symbols);
    const derivations = all?.filter(({ labels }) => areEqual(surfaceOf(ws.labels, labels), lower.symbols));
    if (!derivations) return undefined;
    const analysed = derivations.length > 0;
    const generated = derivations.some(({ labels }) => !labels.some((label) => ws.labels.isOneWay(label)));
    // Another path may give the same text in smaller symbols.
    if (!generated && upper.choices.length + lower.choices.length > 0) return undefined;
    for (const symbol of analysed ? upper.symbols : []) this.seen.analysis.add(symbol);
    for (const symbol of analysed ? lower.symbols : []) this.seen.surface.add(symbol);
    return { analysed, generated, fired: this.firedIn(analysed ? derivations : all!) };
  }

  private firedIn(derivations: Pick<Derivation, "fired">[]): Plan[] {
    return derivations.flatMap(({ fired }) => fired.flatMap((rule) => this.machines.operands.get(rule) ?? []));
  }

  /** True only if it is on some path. */
  private occurs(side: Side, symbol: number): boolean {
    const mayOccur = this.machine.uses[symbol] & (side === "analysis" ? READS : WRITES);
    if (
      mayOccur &&
      !this.seen[side].has(symbol) &&
      this.wanderer.finds((label) => this.ws.labels[side](label) === symbol)
    )
      this.seen[side].add(symbol);
    return this.seen[side].has(symbol);
  }
}
