// Parses an @adaptor block, a template for the segmenter, into the rules of syntax.ts. It has a notation of its own, so
// the .mlfst lexer keeps the block as one token and only the segmenter reads it (segment/adaptor/grammar.ts).
import { createToken, EmbeddedActionsParser, EOF, type IToken, Lexer, type TokenType } from "../chevrotain.js";
import { InputError, type Place } from "../../errors.js";
import type { AdaptorTemplate, Alternative, Pattern, Prior, Seed } from "./syntax.js";

export const MAX_TEMPLATE_NESTING = 50;
const MAX_PARAMETER = 1e6;
const MAX_BOUNDARY_BIAS = 100;
const PARAMETERS = '"discount", "concentration" or "rules"';

const token = (name: string, pattern: RegExp | string, label: string = `"${pattern}"`): TokenType =>
  createToken({ name, pattern, label });

const NAME = /[\p{L}_](?:[\p{L}\p{M}\p{N}_\u200c\u200d]|-(?!>))*/uy;
const Name = createToken({
  name: "Name",
  label: "a name",
  line_breaks: false,
  // Chevrotain drops the flag that Unicode classes need.
  pattern: (text, offset) => ((NAME.lastIndex = offset), NAME.exec(text)),
});
const keyword = (word: string): TokenType =>
  createToken({ name: word.toUpperCase(), pattern: word, label: `"${word}"`, longer_alt: Name });

const Blank = createToken({ name: "Blank", pattern: /[ \t\u00a0]+|\\[ \t]*\n|%[^\n]*/, group: Lexer.SKIPPED });
const Newline = token("Newline", /\n/, "the end of the line");
const [Begin, End] = [token("Begin", "@adaptor"), token("End", "@end")];
const [Adapt, Boundaries, PriorWord, SeedWord, From] = ["adapt", "boundaries", "prior", "seed", "from"].map(keyword);
const [Arrow, Bar] = [token("Arrow", /->|→/, '"->"'), token("Bar", "|")];
const [Open, Close] = [token("Open", "("), token("Close", ")")];
const [OpenCount, CloseCount] = [token("OpenCount", "["), token("CloseCount", "]")];
const Repeat = token("Repeat", /[?*+]/, '"?", "*" or "+"');
const Numeral = token("Numeral", /-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/, "a number");
const Quoted = token("Quoted", /"(?:[^"\\\n]|\\.)*"/, "text in quotes");
const Variable = token("Variable", /\$[^$\s]+\$/, "a $variable$");

const KEYWORDS = [Begin, End, Adapt, Boundaries, PriorWord, SeedWord, From];
const PUNCTUATION = [Arrow, Bar, Open, Close, OpenCount, CloseCount, Repeat];
const TOKENS = [Blank, Newline, ...KEYWORDS, ...PUNCTUATION, Numeral, Quoted, Variable, Name];

const describe = (found: IToken): string =>
  found.tokenType === EOF ? "the end of the text" : found.tokenType === Newline ? Newline.LABEL! : `"${found.image}"`;
const expected = (wanted: string, found: IToken): string => `expected ${wanted}, but found ${describe(found)}`;
const unquote = (quoted: IToken): string => quoted.image.slice(1, -1).replace(/\\(.)/g, "$1");

class TemplateParser extends EmbeddedActionsParser {
  placeOf: (found: IToken) => Place = () => ({ file: "" });

  constructor() {
    super(TOKENS, {
      maxLookahead: 1,
      errorMessageProvider: {
        buildMismatchTokenMessage: (problem) => expected(problem.expected.LABEL!, problem.actual),
        buildNotAllInputParsedMessage: (problem) => expected('nothing after "@end"', problem.firstRedundant),
        buildNoViableAltMessage: (problem) => expected(problem.customUserDescription!, problem.actual[0]),
        buildEarlyExitMessage: (problem) => expected(problem.customUserDescription!, problem.actual[0]),
      },
    });
    this.performSelfAnalysis();
  }

  readonly template = this.RULE("template", (): AdaptorTemplate => {
    const place = this.placeOf(this.CONSUME(Begin));
    const name = this.CONSUME(Name).image;
    const template: AdaptorTemplate = { name, rules: [], priors: [], seeds: [], boundaries: [], place };
    this.CONSUME(Newline);
    this.MANY(() => {
      this.OPTION(() => this.SUBRULE(this.statement, { ARGS: [template] }));
      this.CONSUME2(Newline);
    });
    this.CONSUME(End);
    this.MANY2(() => this.CONSUME3(Newline));
    return template;
  });

  private readonly statement = this.RULE("statement", (template: AdaptorTemplate): void => {
    this.OR([
      { ALT: () => this.SUBRULE(this.rule, { ARGS: [template] }) },
      { ALT: () => this.SUBRULE(this.boundaries, { ARGS: [template] }) },
      { ALT: () => this.SUBRULE(this.prior, { ARGS: [template] }) },
      { ALT: () => this.SUBRULE(this.seed, { ARGS: [template] }) },
    ]);
  });

  private readonly rule = this.RULE("rule", (template: AdaptorTemplate): void => {
    const adapted = this.OPTION(() => this.CONSUME(Adapt)) !== undefined;
    const name = this.CONSUME(Name);
    this.CONSUME(Arrow);
    const alternatives = this.SUBRULE(this.alternatives);
    this.ACTION(() => template.rules.push({ name: name.image, adapted, alternatives, place: this.placeOf(name) }));
  });

  private readonly alternatives = this.RULE("alternatives", (): Alternative[] => {
    const alternatives: Alternative[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: Bar,
      ERR_MSG: "a category or text in quotes",
      DEF: () => {
        const items: Pattern[] = [];
        this.AT_LEAST_ONE({ ERR_MSG: "a category or text in quotes", DEF: () => items.push(this.SUBRULE(this.item)) });
        const pseudoCount = this.OPTION(() => this.SUBRULE(this.bracketed));
        alternatives.push({ pattern: items.length === 1 ? items[0] : { kind: "sequence", items }, pseudoCount });
      },
    });
    return alternatives;
  });

  private readonly item = this.RULE("item", (): Pattern => {
    const item = this.OR<Pattern>([
      {
        ALT: () => {
          const name = this.CONSUME(Name);
          return { kind: "category", name: name.image, place: this.placeOf(name) };
        },
      },
      {
        ALT: () => {
          const quoted = this.CONSUME(Quoted);
          return { kind: "text", text: unquote(quoted), place: this.placeOf(quoted) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(Open);
          const alternatives = this.SUBRULE(this.alternatives);
          this.CONSUME(Close);
          return { kind: "choice", alternatives };
        },
      },
    ]);
    const repeat = this.OPTION(() => this.CONSUME(Repeat));
    return repeat ? { kind: "repeat", operator: repeat.image as "?", item, place: this.placeOf(repeat) } : item;
  });

  private readonly bracketed = this.RULE("bracketed", (what: string = "a pseudo-count", limit?: number): number => {
    this.CONSUME(OpenCount);
    const count = this.CONSUME(Numeral);
    this.CONSUME(CloseCount);
    return this.ACTION(() => this.positive(count, what, limit));
  });

  private readonly boundaries = this.RULE("boundaries", (template: AdaptorTemplate): void => {
    this.CONSUME(Boundaries);
    this.AT_LEAST_ONE({
      ERR_MSG: "a category",
      DEF: () => {
        const name = this.CONSUME(Name);
        this.ACTION(() => template.boundaries.push({ name: name.image, place: this.placeOf(name) }));
      },
    });
    const bias = this.OPTION(() => this.SUBRULE(this.bracketed, { ARGS: ["a boundary bias", MAX_BOUNDARY_BIAS] }));
    this.ACTION(() => (template.boundaryBias = bias ?? template.boundaryBias));
  });

  private readonly prior = this.RULE("prior", (template: AdaptorTemplate): void => {
    this.CONSUME(PriorWord);
    const name = this.CONSUME(Name);
    const prior: Prior = { name: name.image, place: this.placeOf(name) };
    this.AT_LEAST_ONE({
      ERR_MSG: PARAMETERS,
      DEF: () => {
        const [parameter, value] = [this.CONSUME2(Name), this.CONSUME(Numeral)];
        this.ACTION(() => this.setParameter(prior, parameter, value));
      },
    });
    this.ACTION(() => template.priors.push(prior));
  });

  private readonly seed = this.RULE("seed", (template: AdaptorTemplate): void => {
    this.CONSUME(SeedWord);
    const name = this.CONSUME(Name);
    this.CONSUME(From);
    const source = this.OR<Seed["source"]>({
      ERR_MSG: "a file name in quotes or a $variable$",
      DEF: [
        { ALT: () => ({ file: unquote(this.CONSUME(Quoted)), group: this.OPTION(() => this.CONSUME2(Name))?.image }) },
        { ALT: () => ({ variable: this.CONSUME(Variable).image }) },
      ],
    });
    const pseudoCount = this.OPTION2(() => this.SUBRULE(this.bracketed));
    this.ACTION(() => template.seeds.push({ name: name.image, source, pseudoCount, place: this.placeOf(name) }));
  });

  private setParameter(prior: Prior, parameter: IToken, value: IToken): void {
    if (parameter.image === "concentration") prior.concentration = this.positive(value, "a concentration");
    else if (parameter.image === "rules") prior.rules = this.positive(value, "a pseudo-count");
    else if (parameter.image !== "discount")
      throw new InputError(expected(PARAMETERS, parameter), this.placeOf(parameter));
    else if (Number(value.image) >= 0 && Number(value.image) < 1) prior.discount = Number(value.image);
    else throw new InputError("a discount is at least 0 and less than 1", this.placeOf(value));
  }

  private positive(found: IToken, what: string, limit: number = MAX_PARAMETER): number {
    const value = Number(found.image);
    if (value >= 1 / limit && value <= limit) return value;
    throw new InputError(`${what} lies between ${1 / limit} and ${limit}`, this.placeOf(found));
  }
}

let tools: { lexer: Lexer; parser: TemplateParser } | undefined;

/** Parses one block, from `@adaptor` to `@end`, that begins on `firstLine` of `file`. */
export function parseAdaptor(text: string, file: string, firstLine: number = 1): AdaptorTemplate {
  const { lexer, parser } = (tools ??= { lexer: new Lexer(TOKENS), parser: new TemplateParser() });
  const { tokens, errors } = lexer.tokenize(text);
  const place = (line: number = 1, column: number = 1): Place => ({ file, line: firstLine + line - 1, column });
  if (errors.length > 0) {
    const character = String.fromCodePoint(text.codePointAt(errors[0].offset)!);
    const reason = character === '"' ? "this quote is never closed" : `"${character}" has no meaning in a template`;
    throw new InputError(reason, place(errors[0].line, errors[0].column));
  }
  parser.placeOf = (found) => (found.tokenType === EOF ? place() : place(found.startLine, found.startColumn));
  let depth = 0;
  for (const found of tokens) {
    depth += found.tokenType === Open ? 1 : found.tokenType === Close ? -1 : 0;
    if (depth > MAX_TEMPLATE_NESTING) {
      throw new InputError(`brackets nest deeper than the limit of ${MAX_TEMPLATE_NESTING}`, parser.placeOf(found));
    }
  }
  if (!tokens.some((found) => found.tokenType === End)) throw new InputError('this block has no "@end"', place());
  parser.input = tokens;
  const template = parser.template();
  if (parser.errors.length > 0) throw new InputError(parser.errors[0].message, parser.placeOf(parser.errors[0].token));
  return template;
}

/** Parses every `@adaptor` block of a `.mlfst` file, passing over its other statements. */
export function parseAdaptors(source: string, file: string): AdaptorTemplate[] {
  const blocks = source.matchAll(/^[ \t]*@adaptor\b[^]*?(?:^[ \t]*@end\b.*|(?![^]))/gm);
  return Array.from(blocks, (block) => parseAdaptor(block[0], file, source.slice(0, block.index).split("\n").length));
}
