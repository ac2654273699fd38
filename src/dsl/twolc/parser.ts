// Parses twolc. The operators bind as they do in hfst-twolc: `^` first, then `~ \ $ $.`, then `* +`, then `/`, then
// sequences, and last `| & -`, which are equal and group from the left.
import { EmbeddedActionsParser, EOF, type IToken, Lexer, type TokenType } from "../chevrotain.js";
import { fail, type Source, type Span } from "../diagnostics.js";
import { CLOSERS, expected, hintAt, MAX_NESTING, refuseCharacter, refuseUnmatchedBrackets } from "./faults.js";
import * as t from "./lexer.js";
import {
  ANY,
  type Arrow,
  type Context,
  type Expression,
  type Name,
  type Operator,
  type Pair,
  type Rule,
  type TwolcTree,
  type VariableGroup,
} from "./syntax.js";

const MAX_REPEATS = 1000;

const PREFIXES: Record<string, Operator> = {
  "~": "complement",
  "\\": "other-pair",
  $: "containing",
  "$.": "containing-once",
};
const INFIXES: Record<string, Operator> = { "|": "union", "&": "intersection", "-": "difference", "/": "ignoring" };

class TwolcParser extends EmbeddedActionsParser {
  source: Source = { path: "", text: "" };

  constructor() {
    super(t.VOCABULARY, {
      maxLookahead: 1,
      skipValidations: true,
      errorMessageProvider: {
        buildMismatchTokenMessage: (problem) => expected(problem.expected.LABEL!, problem.actual),
        buildNotAllInputParsedMessage: (problem) => expected(t.RuleName.LABEL!, problem.firstRedundant),
        buildNoViableAltMessage: (problem) => expected(problem.customUserDescription!, problem.actual[0]),
        buildEarlyExitMessage: (problem) => expected(problem.customUserDescription!, problem.actual[0]),
      },
    });
    this.performSelfAnalysis();
  }

  readonly file = this.RULE("file", (): TwolcTree => {
    const span = this.spanOf(this.CONSUME(t.Alphabet));
    const tree: TwolcTree = { span, alphabet: [], diacritics: [], sets: [], definitions: [], rules: [], options: [] };
    this.MANY(() => tree.alphabet.push(this.SUBRULE(this.pair)));
    this.SUBRULE(this.end);
    this.OPTION(() => {
      this.CONSUME(t.Diacritics);
      tree.diacritics = this.SUBRULE(this.names);
      this.SUBRULE2(this.end);
    });
    // Variables need no declaration, so this one is read and dropped.
    this.OPTION2(() => {
      this.CONSUME(t.RuleVariables);
      this.SUBRULE2(this.names);
      this.SUBRULE3(this.end);
    });
    this.OPTION3(() => {
      this.CONSUME(t.Sets);
      this.MANY2(() => {
        const name = this.SUBRULE(this.name);
        this.CONSUME(t.Equals);
        tree.sets.push({ ...name, members: this.SUBRULE3(this.names) });
        this.SUBRULE4(this.end);
      });
    });
    this.OPTION4(() => {
      this.CONSUME(t.Definitions);
      this.MANY3(() => {
        const name = this.SUBRULE2(this.name);
        this.CONSUME2(t.Equals);
        tree.definitions.push({ ...name, value: this.SUBRULE(this.expression) });
        this.SUBRULE5(this.end);
      });
    });
    this.CONSUME(t.Rules);
    this.MANY4(() => tree.rules.push(this.SUBRULE(this.rule)));
    return tree;
  });

  private readonly end = this.RULE("end", (): void => {
    this.AT_LEAST_ONE({ ERR_MSG: '";"', DEF: () => this.CONSUME(t.Semicolon) });
  });

  private readonly pair = this.RULE("pair", (): Pair => {
    const token = this.CONSUME(t.Pair);
    return this.ACTION(() => {
      if (token.image.includes(":") && this.LA(1).image[0] === ":" && this.LA(1).startOffset === this.spanOf(token).end)
        fail(this.spanOf(this.LA(1)), "a pair has only one colon", "write %: for the symbol");
      return { op: "pair", ...t.sidesOf(token.image), span: this.spanOf(token) };
    });
  });

  private readonly name = this.RULE("name", (): Name => {
    const { lexical, alone, span } = this.SUBRULE(this.pair);
    this.ACTION(() => alone || fail(span, "expected a single symbol or name here, and not a pair"));
    return { name: lexical, span };
  });

  private readonly names = this.RULE("names", (): Name[] => {
    const names: Name[] = [];
    this.MANY(() => names.push(this.SUBRULE(this.name)));
    return names;
  });

  private readonly rule = this.RULE("rule", (): Rule => {
    const name = this.CONSUME(t.RuleName);
    const centre = this.SUBRULE(this.centre);
    const arrow = this.CONSUME(t.Arrow);
    const contexts = this.SUBRULE(this.contexts);
    const exceptions = this.OPTION(() => (this.CONSUME(t.Except), this.SUBRULE2(this.contexts))) ?? [];
    const where: VariableGroup[] = [];
    this.OPTION2(() => {
      this.CONSUME(t.Where);
      this.AT_LEAST_ONE_SEP({ SEP: t.And, ERR_MSG: "a variable", DEF: () => where.push(this.SUBRULE(this.group)) });
      this.SUBRULE(this.end);
    });
    return this.ACTION(() => ({
      name: t.unescaped(name.image.slice(1, -1)),
      span: this.spanOf(name),
      centre,
      arrow: this.arrowOf(arrow, Array.isArray(centre)),
      contexts,
      exceptions,
      where,
    }));
  });

  private readonly centre = this.RULE("centre", (): Rule["centre"] =>
    this.OR<Rule["centre"]>({
      ERR_MSG: "the pair that the rule is about",
      DEF: [
        { ALT: () => this.SUBRULE(this.pairs) },
        { ALT: () => this.between(t.OpenGroup, () => this.SUBRULE2(this.pairs)) },
        { ALT: () => this.between(t.OpenCentre, () => this.SUBRULE(this.expression)) },
      ],
    }),
  );

  private readonly pairs = this.RULE("pairs", (): Pair[] => {
    const pairs: Pair[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Bar, ERR_MSG: "a pair", DEF: () => pairs.push(this.SUBRULE(this.pair)) });
    return pairs;
  });

  private readonly contexts = this.RULE("contexts", (): Context[] => {
    const contexts: Context[] = [];
    this.AT_LEAST_ONE({
      ERR_MSG: 'a context, such as "a _ b ;"',
      DEF: () => {
        const left = this.SUBRULE(this.expression);
        this.CONSUME(t.Focus);
        contexts.push({ left, right: this.SUBRULE2(this.expression) });
        this.SUBRULE(this.end);
      },
    });
    return contexts;
  });

  private readonly group = this.RULE("group", (): VariableGroup => {
    const variables: VariableGroup["variables"] = [];
    this.AT_LEAST_ONE(() => {
      const name = this.SUBRULE(this.name);
      this.CONSUME(t.In);
      const values = this.OR<Name[]>({
        ERR_MSG: "a set, or symbols between ( and )",
        DEF: [
          { ALT: () => [this.SUBRULE2(this.name)] },
          { ALT: () => this.between(t.OpenRound, () => this.SUBRULE(this.names)) },
        ],
      });
      variables.push({ ...name, values });
    });
    const matching = this.OPTION(() => this.CONSUME(t.Matching))?.image ?? "freely";
    return { variables, matching: matching as VariableGroup["matching"] };
  });

  private readonly expression = this.RULE("expression", (): Expression => {
    let left = this.SUBRULE(this.sequence);
    this.MANY(() => {
      const operator = this.OR([{ ALT: () => this.CONSUME(t.Bar) }, { ALT: () => this.CONSUME(t.Combiner) }]);
      const right = this.SUBRULE2(this.sequence);
      this.ACTION(() => (left = this.infix(operator, left, right)));
    });
    return left;
  });

  private readonly sequence = this.RULE("sequence", (): Expression => {
    const items: Expression[] = [];
    this.MANY(() => {
      let item = this.SUBRULE(this.term);
      this.MANY2(() => {
        const [slash, ignored] = [this.CONSUME(t.Slash), this.SUBRULE2(this.term)];
        this.ACTION(() => (item = this.infix(slash, item, ignored)));
      });
      items.push(item);
    });
    return this.ACTION(() => (items.length === 1 ? items[0] : this.operation("sequence", items)));
  });

  private readonly term = this.RULE("term", (): Expression => {
    const prefixes: IToken[] = [];
    this.MANY(() => prefixes.push(this.CONSUME(t.Prefix)));
    let term = this.SUBRULE(this.atom);
    const repeat = (power: IToken): void => this.ACTION(() => void (term = this.repeated(term, power)));
    this.MANY2(() => repeat(this.CONSUME(t.Power)));
    this.ACTION(() => prefixes.reverse().forEach(({ image }) => (term = this.operation(PREFIXES[image], [term]))));
    this.MANY3(() => {
      const { image } = this.CONSUME(t.Closure);
      this.ACTION(() => (term = this.operation(image === "*" ? "star" : "plus", [term])));
      this.MANY4(() => repeat(this.CONSUME2(t.Power)));
    });
    return term;
  });

  private readonly atom = this.RULE("atom", (): Expression =>
    this.OR<Expression>({
      ERR_MSG: "a symbol or a bracket",
      DEF: [
        { ALT: () => this.SUBRULE(this.pair) },
        { ALT: () => this.between(t.OpenGroup, () => this.SUBRULE(this.expression)) },
        { ALT: () => this.between(t.OpenBrace, () => this.SUBRULE2(this.expression)) },
        {
          ALT: () => {
            const operand = this.between(t.OpenRound, () => this.SUBRULE3(this.expression));
            return this.ACTION(() => this.operation("optional", [operand]));
          },
        },
      ],
    }),
  );

  spanOf({ startOffset, image, tokenType }: IToken): Span {
    const start = tokenType === EOF ? this.source.text.trimEnd().length : startOffset;
    return { source: this.source, start, end: start + image.length };
  }

  private between<T>(opener: TokenType, inside: () => T): T {
    this.CONSUME(opener);
    const value = inside();
    this.CONSUME(CLOSERS.get(opener)!);
    return value;
  }

  private operation(op: Operator, operands: Expression[], times?: [number, number]): Expression {
    const depth = operands.reduce((deepest, operand) => Math.max(deepest, depthOf(operand)), 0) + 1;
    if (depth > MAX_NESTING) fail(this.spanOf(this.LA(0)), `this nests deeper than the limit of ${MAX_NESTING}`);
    return { op, operands, times, depth };
  }

  private infix({ image }: IToken, left: Expression, right: Expression): Expression {
    // A long chain of one operator is a list, and no nesting.
    if (left.op !== INFIXES[image]) return this.operation(INFIXES[image], [left, right]);
    left.operands.push(right);
    left.depth = Math.max(left.depth, depthOf(right) + 1);
    return left;
  }

  private repeated(operand: Expression, power: IToken): Expression {
    const [least, most = least] = power.image.slice(1).split(",").map(Number);
    if (least > most) fail(this.spanOf(power), `nothing occurs at least ${least} and at most ${most} times`);
    if (most > MAX_REPEATS) fail(this.spanOf(power), `this repeats more than the limit of ${MAX_REPEATS} times`);
    return this.operation("repeat", [operand], [least, most]);
  }

  private arrowOf(token: IToken, isAboutPairs: boolean): Arrow {
    const arrow = token.image.replace("==", "=") as Arrow;
    if (isAboutPairs && arrow !== token.image)
      fail(this.spanOf(token), `${token.image} is for a centre between <[ and ]>`, `write ${arrow}`);
    if (!isAboutPairs && arrow === token.image)
      fail(this.spanOf(token), `a centre between <[ and ]> takes a long arrow`, `write ${arrow.replace("=", "==")}`);
    return arrow;
  }
}

const depthOf = (expression: Expression): number => (expression.op === "pair" ? 0 : expression.depth);

let tools: { lexer: Lexer; parser: TwolcParser } | undefined;

/** Throws a `CompileError` at the first fault. */
export function parseTwolc(source: Source): TwolcTree {
  const { lexer, parser } = (tools ??= {
    lexer: new Lexer(t.VOCABULARY, { positionTracking: "onlyOffset", recoveryEnabled: false }),
    parser: new TwolcParser(),
  });
  parser.source = source;
  const { tokens, errors, groups } = lexer.tokenize(source.text);
  if (errors.length > 0) refuseCharacter({ source, start: errors[0].offset, end: errors[0].offset + 1 });
  refuseUnmatchedBrackets(tokens, (token) => parser.spanOf(token));
  parser.input = tokens;
  const tree = parser.file();
  if (parser.errors.length > 0) {
    const [{ token, message }] = parser.errors;
    fail(parser.spanOf(token), message, hintAt(token, message));
  }
  for (const { lexical, surface, span } of tree.alphabet)
    if (lexical === ANY || surface === ANY) fail(span, "a pair in the Alphabet needs a symbol on both sides");
  tree.options = groups.comments.flatMap((comment) => {
    const options = /^!+\s*twolc\s+(--.*)/.exec(comment.image)?.[1].trim().split(/\s+/) ?? [];
    return options.map((name) => ({ name, span: parser.spanOf(comment) }));
  });
  return tree;
}
