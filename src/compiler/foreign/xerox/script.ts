// Runs a script on a stack of plans. Nothing is evaluated here, so a definition that the result does not use costs nothing.
import { didYouMean, fail, type Source, type Span } from "../../../dsl/diagnostics.js";
import { unescaped, unquoted } from "../../../dsl/xfst/lexer.js";
import { parseScript } from "../../../dsl/xfst/script.js";
import type { BinaryOperator, Command, UnaryOperator, Word } from "../../../dsl/xfst/syntax.js";
import { parseFlag } from "../../../runtime/flags.js";
import { joinPath } from "../../host.js";
import type { Plan } from "../../plan/plan.js";
import { labelsOf, symbolsOnArcs } from "../../rules/xerox/built-ins.js";
import { twoSidedFlags } from "../../rules/xerox/flags.js";
import { networkSubstitution } from "../../rules/xerox/substitution.js";
import { spellingOf } from "../symbols.js";
import { compileReplace } from "./compile-replace.js";
import { Expressions } from "./expressions.js";
import { pathIn, regexesIn, ScriptFiles } from "./files.js";
import { BUILT_INS, substituteNetwork, substituteSymbols } from "./functions.js";
import { planLexc } from "./lexc.js";
import { readProlog, readWords } from "./networks.js";
import type { Steps } from "./steps.js";

const UNARY: Record<string, UnaryOperator> = {
  "invert net": ".i",
  "reverse net": ".r",
  "negate net": "~",
  "upper-side net": ".u",
  "lower-side net": ".l",
  "one-plus net": "+",
  "zero-plus net": "*",
  "eliminate flags": ".f",
};
/** These take the whole stack, from the top down. */
const OF_ALL: Record<string, BinaryOperator> = {
  "compose net": ".o.",
  "concatenate net": " ",
  "union net": "|",
  "intersect net": "&",
  "shuffle net": "<>",
};
const OF_TWO: Record<string, BinaryOperator> = { "minus net": "-", "crossproduct net": ".x.", "ignore net": "/" };
const FORMATS: Record<string, string> = {
  "read text": "txt",
  "read spaced-text": "stxt",
  "read prolog": "pl",
  "read att": "bin",
  "read regex": "re",
};
/** Settings that would change the result, and the one value of each that is supported. Others only change what is shown. */
const FIXED: Record<string, string> = { "recursive-define": "OFF", retokenize: "ON" };

export class Script {
  readonly expressions: Expressions;
  readonly stack: Plan[] = [];
  /** The top of the stack when it was last saved. */
  lastSaved?: Plan;
  readonly files: ScriptFiles;
  private hasQuit = false;

  constructor(private readonly steps: Steps) {
    this.files = new ScriptFiles(steps);
    this.expressions = new Expressions(steps, (format, path) => this.read(format, path));
  }

  run(source: Source): void {
    const { reporter } = this.steps.scope.session;
    for (const command of parseScript(source, this.steps.dialect, reporter)) {
      if (this.hasQuit) return;
      const steps = this.steps.at(command.span);
      const isDone =
        command.kind !== "broken" && reporter.attempt(command.span, () => (this.perform(command, steps), true));
      // A stand-in spares the later commands their errors.
      if (isDone) continue;
      if (command.kind !== "other" && "name" in command && command.name)
        this.expressions.define(command.name, steps.string([]));
      else this.stack.push(steps.string([]));
    }
  }

  private perform(command: Exclude<Command, { kind: "broken" }>, steps: Steps): unknown {
    const { expressions } = this;
    if (command.kind === "regex") return this.stack.push(expressions.plan(command.value));
    if (command.kind === "other") return this.other(command.name, command.rest, steps);
    const { name, parameters, value } = command;
    if (parameters) return expressions.functions.set(`${name.text}/${parameters.length}`, { parameters, body: value! });
    return expressions.define(name, value ? expressions.plan(value) : this.pop(command.span)[0]);
  }

  private other(name: string, rest: Word, steps: Steps): unknown {
    const { expressions, stack, files } = this;
    const { span } = steps;
    const change = (how: (top: Plan) => Plan): number => stack.push(how(this.pop(span)[0]));
    if (name in UNARY) return change((top) => expressions.unary(steps, UNARY[name], top));
    if (name in OF_ALL)
      return stack.push(expressions.binary(steps, OF_ALL[name], this.pop(span, Math.max(1, stack.length))));
    if (name in OF_TWO) return stack.push(expressions.binary(steps, OF_TWO[name], this.pop(span, 2)));
    if (name in FORMATS) return stack.push(this.read(FORMATS[name], rest));
    const words = wordsOf(rest);
    switch (name) {
      case "read lexc":
        return stack.push(this.lexc([files.source(rest)]));
      case "source":
        return files.within(rest, (source) => this.run(source));
      case "quit":
        return (this.hasQuit = true);
      case "load stack":
        return stack.push(...files.networks(rest).map(({ plan }) => plan));
      case "load defined":
        return files
          .networks(rest)
          .forEach(({ name: text = "", plan }) => expressions.define({ text, span: rest.span }, plan));
      case "save stack":
        change((top) => (this.lastSaved = top));
        return files.saved.set(
          joinPath(pathIn(rest)),
          stack.map((plan) => ({ plan })),
        );
      case "save defined":
        return files.saved.set(
          joinPath(pathIn(rest)),
          [...expressions.definitions].map(([text, plan]) => ({ name: text, plan })),
        );
      case "push":
        return stack.push(this.defined(rest));
      case "pop stack":
        return this.pop(span);
      case "clear stack":
        return stack.splice(0);
      case "turn stack":
      case "rotate stack":
        // foma only exchanges the top and the bottom.
        if (steps.dialect === "foma" && stack.length > 3)
          stack.splice(1, 0, ...stack.splice(1, stack.length - 2).reverse());
        return stack.reverse();
      case "undefine":
      case "unlist":
        return words.forEach(({ text }) =>
          (name === "unlist" ? expressions.lists : expressions.definitions).delete(text),
        );
      case "list":
        return expressions.lists.set(
          words[0]?.text ?? fail(span, "expected list NAME symbols ;"),
          words.slice(1).map((word) => this.symbol(word)),
        );
      case "set":
        return this.set(words, span);
      case "name net":
        return change((top) => top);
      case "eliminate flag":
        return change((top) => {
          const flags = steps.flagsOf(top);
          const own = flags.filter((flag) => parseFlag(flag)!.feature === rest.text);
          const guess = didYouMean(
            rest.text,
            flags.map((flag) => parseFlag(flag)!.feature),
          );
          if (own.length === 0)
            steps.scope.session.reporter.warn(rest.span, `no flag has the feature ${rest.text}`, guess);
          return steps.eliminating(top, own);
        });
      case "twosided flag-diacritics":
        return change((top) => steps.custom(twoSidedFlags, null, top));
      case "close sigma":
      case "letter machine":
        return change((top) => BUILT_INS.get(name === "close sigma" ? "_close" : "_lm")!(steps, top));
      case "label net":
        return change((top) => steps.custom(labelsOf, null, top));
      case "sigma net":
        return change((top) =>
          steps.custom(symbolsOnArcs, { among: steps.dialect === "foma" ? undefined : steps.namesOf(top) }, top),
        );
      case "compile-replace upper":
      case "compile-replace lower":
        return change((top) =>
          compileReplace(steps, top, name.endsWith("upper") ? "analysis" : "surface", expressions.plan),
        );
      default:
        return change((top) => this.substitute(name, words, top, steps));
    }
  }

  /** In foma, lexc shares the script's definitions. */
  lexc(sources: Source[]): Plan {
    const own =
      this.steps.dialect === "foma"
        ? this.expressions
        : new Expressions(this.steps, (format, path) => this.read(format, path));
    const plan = planLexc(sources, own);
    if (own === this.expressions) return plan;
    own.warnOfUndefinedNames();
    for (const symbol of own.meant) this.expressions.meant.add(symbol);
    return plan;
  }

  /** A file of several expressions is their union. */
  regexes(source: Source): Plan {
    const regexes = regexesIn(this.steps, source);
    return this.steps.at(regexes[0].span).union(regexes.map(this.expressions.plan));
  }

  private read(format: string, path: Word): Plan {
    const steps = this.steps.at(path.span);
    if (format === "re") return this.files.within(path, (source) => this.regexes(source));
    if (format === "pl") return readProlog(steps, this.files.source(path));
    if (format.endsWith("txt")) return readWords(steps, this.files.source(path), format === "stxt");
    return this.files.networks(path)[0].plan;
  }

  /** From the top down. */
  private pop(span: Span, count: number = 1): Plan[] {
    if (this.stack.length < count)
      fail(span, count === 1 ? "the stack is empty" : `this needs ${count} networks on the stack`);
    return this.stack.splice(-count).reverse();
  }

  private defined({ text, span }: Word): Plan {
    const { definitions } = this.expressions;
    return (
      definitions.get(text) ??
      fail(
        span,
        text ? `${text} is not defined` : "expected a defined name after this",
        didYouMean(text, definitions.keys()),
      )
    );
  }

  private symbol({ text }: Word): string {
    const spelling = text === "0" ? "" : /^".*"$/.test(text) ? unquoted(text, this.steps.dialect) : unescaped(text);
    return this.steps.ws.symbols.names[this.steps.symbol(spelling)];
  }

  private set([variable, value]: Word[], span: Span): void {
    if (!value) fail(span, "expected set VARIABLE VALUE");
    const setting = /^(?:on|1)$/i.test(value.text) ? "ON" : "OFF";
    if (variable.text === "flag-is-epsilon") this.expressions.flagIsEpsilon = setting === "ON";
    else if (variable.text === "xerox-composition") this.expressions.unknownMatchesFlags = setting === "ON";
    else if (variable.text === "harmonize-flags") this.expressions.flagIsEpsilon ||= setting === "ON";
    else if (Object.hasOwn(FIXED, variable.text) && FIXED[variable.text] !== setting)
      fail(span, `set ${variable.text} ${setting} is not supported`);
    else if (variable.text.includes("epsilon") && variable.text !== "att-epsilon")
      fail(variable.span, `unknown variable ${variable.text}`, "did you mean flag-is-epsilon?");
  }

  private substitute(name: string, words: Word[], top: Plan, steps: Steps): Plan {
    const [news, old] = [words.slice(0, -2), words.at(-1)!];
    if (words.at(-2)?.text !== "for" || news.length === 0) fail(steps.span, `expected ${name} NEW for OLD`);
    const unknown = words.find(({ text }) => /(?:^|:)\?(?:$|:)/.test(text));
    if (unknown) fail(unknown.span, `${name} is not supported with ?`, "write %? for the symbol");
    if (name === "substitute defined") return substituteNetwork(steps, top, this.symbol(old), this.defined(news[0]));
    const kept = news.filter(({ text }) => text !== "NOTHING");
    if (name === "substitute symbol")
      return substituteSymbols(
        steps,
        top,
        this.symbol(old),
        kept.map((word) => this.symbol(word)),
      );
    const pairOf = ({ text, span }: Word): [string, string] => {
      const [upper, lower = upper] = (text.match(/"[^"]*"|(?:%.|[^:])+/g) ?? [text]).map((side) =>
        this.symbol({ text: side, span }),
      );
      return [upper, lower];
    };
    const labels = kept.map((word) => pairOf(word).map((side) => steps.string(side ? [spellingOf(side)] : [])));
    return steps.custom(
      networkSubstitution,
      { pair: pairOf(old), eitherSide: "left" },
      top,
      steps.union(labels.map(([upper, lower]) => steps.cross(upper, lower))),
    );
  }
}

function wordsOf({ text, span }: Word): Word[] {
  return [...text.matchAll(/(?:"[^"]*"|%.|\S)+/g)].map(({ 0: word, index }) => ({
    text: word,
    span: { ...span, start: span.start + index, end: span.start + index + word.length },
  }));
}
