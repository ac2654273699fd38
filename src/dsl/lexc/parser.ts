// Parses lexc. The grammar takes any run of words up to a semicolon, and `entryOf` then says exactly what is wrong with
// one, so that a faulty entry costs one error and the rest of the file is still read.
import { EmbeddedActionsParser, type IToken } from "../chevrotain.js";
import { MAX_WEIGHT } from "../../fst/labels.js";
import { fail, type Reporter, type Source, type Span } from "../diagnostics.js";
import type { XeroxDialect } from "../endings.js";
import { unescaped } from "../xfst/lexer.js";
import { parseRegex } from "../xfst/parser.js";
import * as t from "./lexer.js";
import type { Entry, LexcTree } from "./syntax.js";

const MAX_SLIPS = 20;
const ENTRY_FORM = 'an entry reads upper:lower Continuation ; and % escapes a space or any of ! ; : < > " 0';

interface Listener {
  declaration(token: IToken): void;
  entry(parts: IToken[], semicolon?: IToken): void;
}

class LexcParser extends EmbeddedActionsParser {
  constructor() {
    super(t.VOCABULARY, { maxLookahead: 1, skipValidations: true });
    this.performSelfAnalysis();
  }

  readonly file = this.RULE("file", (listener: Listener) => {
    const declared = (token: IToken): void => this.ACTION(() => listener.declaration(token));
    const alternatives = [
      { ALT: () => this.SUBRULE(this.entry, { ARGS: [listener] }) },
      { ALT: () => declared(this.CONSUME(t.LexiconHeading)) },
      { ALT: () => declared(this.CONSUME(t.SymbolsHeading)) },
      { ALT: () => declared(this.CONSUME(t.DefinitionsHeading)) },
      { ALT: () => declared(this.CONSUME(t.Declared)) },
      { ALT: () => declared(this.CONSUME(t.Definition)) },
      { ALT: () => declared(this.CONSUME(t.Semicolon)) },
    ];
    this.MANY(() => this.OR(alternatives));
  });

  private readonly entry = this.RULE("entry", (listener: Listener) => {
    const parts: IToken[] = [];
    this.AT_LEAST_ONE(() => parts.push(this.OR(this.parts)));
    const semicolon = this.OPTION(() => this.CONSUME(t.Semicolon));
    this.ACTION(() => listener.entry(parts, semicolon));
  });

  private readonly parts = [t.Word, t.Expression, t.Gloss, t.Stray].map((type) => ({ ALT: () => this.CONSUME(type) }));
}

let parser: LexcParser | undefined;

/** Reads the files as if they were joined, so one may go on with the last lexicon of another. */
export function parseLexc(sources: Source[], dialect: XeroxDialect, reporter: Reporter): LexcTree {
  const tree: LexcTree = { multicharSymbols: [], definitions: [], lexicons: [] };
  let section: t.Section = "entries";
  parser ??= new LexcParser();
  for (const source of sources) {
    const file = new LexcFile(source, tree, dialect, reporter);
    parser.input = t.tokenize(source.text, section);
    parser.file(file);
    parser.input = [];
    section = file.section ?? section;
  }
  return tree;
}

class LexcFile implements Listener {
  section?: t.Section;
  private readonly hasDirections: boolean;
  private slips = 0;

  constructor(
    private readonly source: Source,
    private readonly tree: LexcTree,
    private readonly dialect: XeroxDialect,
    private readonly reporter: Reporter,
  ) {
    this.hasDirections = source.text.includes("Dir/");
  }

  declaration(token: IToken): void {
    const { tree, reporter } = this;
    const { tokenType, image } = token;
    const span = this.spanOf(token);
    if (tokenType === t.SymbolsHeading) this.section = "symbols";
    else if (tokenType === t.DefinitionsHeading) this.section = "definitions";
    else if (tokenType === t.Declared) tree.multicharSymbols.push({ text: image, span });
    else if (tokenType === t.Semicolon) reporter.error(span, "this ; ends no entry", ENTRY_FORM);
    else if (tokenType === t.Definition) reporter.attempt(span, () => this.define(image, span));
    else {
      const name = image.replace(/^\w+\s+/, "");
      tree.lexicons.push({
        name: { text: unescaped(name), span: { ...span, start: span.end - name.length } },
        entries: [],
      });
      this.section = "entries";
    }
  }

  entry(parts: IToken[], semicolon?: IToken): void {
    const span = this.spanOf(parts[0], semicolon ?? parts.at(-1));
    const lexicon = this.tree.lexicons.at(-1);
    this.reporter.attempt(span, () => {
      if (this.section === "definitions") fail(span, "expected a definition: Name = expression ;");
      if (!lexicon) fail(this.spanOf(parts[0]), "expected Multichar_Symbols, Definitions or LEXICON");
      if (semicolon) lexicon.entries.push(this.entryOf(parts, span));
      else this.slip(this.spanOf(this.lastOnLine(parts) ?? parts.at(-1)!), "expected ; after this", "foma skips it");
    });
  }

  private define(image: string, span: Span): void {
    const [head, name] = Object.assign(t.DEFINITION_HEAD, { lastIndex: 0 }).exec(image)!;
    const nameSpan = { ...span, end: span.start + name.length };
    if (!image.endsWith(";")) fail(nameSpan, "this definition does not end with ;");
    const value = parseRegex(
      { ...span, start: span.start + head.length, end: span.end - 1 },
      this.dialect,
      this.reporter,
    );
    this.tree.definitions.push({ name: { text: unescaped(name), span: nameSpan }, value });
  }

  private entryOf(all: IToken[], span: Span): Entry {
    const gloss = all.length > 1 && all.at(-1)!.tokenType === t.Gloss ? all.at(-1) : undefined;
    const data = all.slice(0, gloss ? -2 : -1);
    let next = all[data.length];
    for (const part of all) {
      const fits =
        part.tokenType === t.Word ||
        part === gloss ||
        (part.tokenType === t.Expression && data.length === 1 && part !== next);
      if (!fits) this.refuse(part, all);
    }
    const cut = data.length === 0 && this.dialect === "hfst" ? colonIn(next.image) + 1 : 0;
    if (cut > 0 && cut < next.image.length) {
      this.reporter.warn(
        this.spanOf(next),
        `as in HFST, ${next.image.slice(cut)} is taken for the continuation`,
        ENTRY_FORM,
      );
      data.push({ ...next, image: next.image.slice(0, cut) });
      next = { ...next, image: next.image.slice(cut), startOffset: next.startOffset + cut };
    }
    const entry: Entry = {
      upper: "",
      lower: undefined,
      regex: undefined,
      next: next.image.includes("%") ? unescaped(next.image) : next.image,
      nextStart: next.startOffset,
      weight: gloss ? this.weightIn(gloss) : 0,
      only: this.hasDirections ? this.directionOf(span) : undefined,
      span,
    };
    if (data[0]?.tokenType === t.Expression) {
      const { source, start, end } = this.spanOf(data[0]);
      entry.regex = parseRegex({ source, start: start + 1, end: end - 1 }, this.dialect, this.reporter);
    } else if (data.length > 0) {
      const text = data.length === 1 ? data[0].image : this.joined(data);
      const colon = colonIn(text);
      entry.upper = colon < 0 ? text : text.slice(0, colon);
      if (colon >= 0) entry.lower = text.slice(colon + 1);
      if (entry.lower && colonIn(entry.lower) >= 0)
        this.slip(this.spanOf(data[0], data.at(-1)), "this entry has a second colon", "foma takes it for a letter");
    }
    return entry;
  }

  /** HFST allows spaces around the colon. foma drops all words but the last, which is seldom what was meant. */
  private joined(data: IToken[]): string {
    const text = data
      .map(({ image }) => image)
      .join("\n")
      .replace(/\n?:\n?/, ":");
    if (this.dialect === "hfst" && !text.includes("\n")) return text;
    const lineEnd = this.lastOnLine(data);
    if (lineEnd) this.slip(this.spanOf(lineEnd), "expected ; after this", "foma skips it");
    else this.slip(this.spanOf(data[0], data.at(-1)), "this entry has a space in it", "foma keeps only its last word");
    return data.at(-1)!.image;
  }

  private refuse(part: IToken, all: IToken[]): never {
    const lineEnd = this.lastOnLine(all.slice(0, all.indexOf(part) + 2));
    if (lineEnd && part.tokenType !== t.Stray) fail(this.spanOf(lineEnd), "expected ; after this", ENTRY_FORM);
    if (part.tokenType !== t.Expression) fail(this.spanOf(part), `unexpected ${part.image}`, ENTRY_FORM);
    fail(this.spanOf(part), "an expression in < > stands alone before the continuation", "write a tag as %<n%>");
  }

  /** The first token that the next one is not on the line of. */
  private lastOnLine(tokens: IToken[]): IToken | undefined {
    const { text } = this.source;
    return tokens.find(
      (token, i) =>
        i + 1 < tokens.length && text.slice(this.spanOf(token).end, tokens[i + 1].startOffset).includes("\n"),
    );
  }

  /** What HFST refuses and foma lets pass. */
  private slip(span: Span, message: string, inFoma: string): void {
    if (this.dialect === "hfst")
      fail(span, message, `${ENTRY_FORM}\n  with --dialect foma this is only a warning: ${inFoma}`);
    if (++this.slips <= MAX_SLIPS)
      this.reporter.warn(
        span,
        `${message}: ${inFoma}`,
        this.slips < MAX_SLIPS ? ENTRY_FORM : "further slips in this file are not listed",
      );
  }

  private weightIn(gloss: IToken): number {
    if (this.dialect === "foma" || !gloss.image.includes("weight:")) return 0;
    const weight = parseFloat(gloss.image.slice(gloss.image.indexOf("weight:") + "weight:".length));
    if (Math.abs(weight) <= MAX_WEIGHT) return weight;
    fail(this.spanOf(gloss), "a weight must be a number between -1,000,000 and 1,000,000");
  }

  private directionOf({ source: { text }, start, end }: Span): Entry["only"] {
    const rest = text.slice(start, text.indexOf("\n", end));
    return rest.includes("Dir/LR") ? "analysed" : rest.includes("Dir/RL") ? "generated" : undefined;
  }

  private spanOf(first: IToken, last: IToken = first): Span {
    return { source: this.source, start: first.startOffset, end: last.startOffset + last.image.length };
  }
}

function colonIn(text: string): number {
  for (let i = 0; i < text.length; i++) {
    if (text[i] === ":") return i;
    if (text[i] === "%") i++;
  }
  return -1;
}
