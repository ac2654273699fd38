// Warnings for the slips that lexc compiles without complaint, each of which loses words or spoils their analyses.
import { didYouMean, type Reporter, type Span } from "../../../dsl/diagnostics.js";
import type { XeroxDialect } from "../../../dsl/endings.js";
import { END_OF_WORD, type Entry, type LexcTree, type Lexicon } from "../../../dsl/lexc/syntax.js";
import type { NamedWorkspace } from "../../../runtime/symbols.js";
import { spellingOf } from "../symbols.js";

/** Of each kind. Finding a place costs a pass over its file. */
const MAX_WARNINGS = 100;
const MAX_UNUSED = 5;
/** What a flag or tag looks like once it has fallen into letters, by its first character. */
const SHAPES: ReadonlyMap<string, RegExp> = new Map([
  ["@", /^@[PNCRDUE]\.[^@\s]+@/],
  ["+", /^\+\p{L}[\p{L}\d/_-]*/u],
  ["<", /^<[^<>\s]+>/],
  ["[", /^\[[^[\]\s]+\]/],
  ["{", /^\{[^{}\s]+\}/],
]);

export class LexcChecks {
  private readonly told = new Map<string, Set<string>>();
  /** A tag's shape counts only in a file that declares some tag of that shape. */
  private readonly shapes = new Map<string, RegExp>();

  constructor(
    private readonly tree: LexcTree,
    private readonly declared: string[],
    private readonly ws: NamedWorkspace,
    private readonly reporter: Reporter,
  ) {
    for (const [first, shape] of SHAPES)
      if (first === "@" || declared.some((symbol) => shape.test(symbol))) this.shapes.set(first, shape);
  }

  spelling({ span }: Entry, upper: number[], lower: number[]): void {
    const { names } = this.ws.symbols;
    for (const side of upper === lower ? [upper] : [upper, lower]) {
      for (let i = 0; i + 1 < side.length; i++) {
        const shape = this.shapes.get(names[side[i]]);
        if (!shape) continue;
        // A declared symbol ends the run of letters.
        const rest = side
          .slice(i)
          .map((symbol) => (symbol === 0 ? "0" : [...names[symbol]].length > 1 ? " " : spellingOf(names[symbol])));
        const [text] = shape.exec(rest.join("")) ?? [];
        if (!text || !this.isNew("symbol", text)) continue;
        const message = `undeclared ${text[0] === "@" ? "flag" : "symbol"} ${text}: it is read as separate letters`;
        this.reporter.warn(span, message, didYouMean(text, this.declared) ?? "add it to Multichar_Symbols");
      }
    }
  }

  undefinedContinuation({ next, nextStart, span }: Entry, dialect: XeroxDialect): void {
    if (!this.isNew("continuation", next)) return;
    const place: Span = { ...span, start: nextStart, end: Math.min(span.end, nextStart + next.length) };
    const guess = didYouMean(
      next,
      this.tree.lexicons.map(({ name }) => name.text),
    );
    const effect = dialect === "foma" ? "end here, as in foma" : "are lost";
    this.reporter.warn(place, `there is no LEXICON ${next}, so the words that continue there ${effect}`, guess);
  }

  lexicons(root: Lexicon): void {
    const { lexicons } = this.tree;
    const used = new Set([root.name.text]);
    for (const { entries } of lexicons) for (const { next } of entries) used.add(next);
    const seen = new Set<string>();
    for (const { text, span } of lexicons.map(({ name }) => name)) {
      if (text === END_OF_WORD) this.reporter.warn(span, "# ends a word, so nothing continues to this lexicon");
      else if (seen.has(text) && this.isNew("twice", text))
        this.reporter.warn(span, `LEXICON ${text} is defined again, and the two are joined`, "HFST refuses this");
      seen.add(text);
    }
    // Large grammars keep many on purpose, so they must not crowd out other warnings.
    const unused = lexicons.filter(({ name }) => !used.has(name.text) && name.text !== END_OF_WORD);
    unused.slice(0, MAX_UNUSED).forEach(({ name }, i) => {
      const more =
        i + 1 === MAX_UNUSED && unused.length > MAX_UNUSED
          ? `, nor to ${unused.length - MAX_UNUSED} more after it`
          : "";
      this.reporter.warn(name.span, `nothing continues to LEXICON ${name.text}${more}`);
    });
  }

  private isNew(kind: string, subject: string): boolean {
    const told = this.told.get(kind) ?? this.told.set(kind, new Set()).get(kind)!;
    return told.size < MAX_WARNINGS && told.size < told.add(subject).size;
  }
}
