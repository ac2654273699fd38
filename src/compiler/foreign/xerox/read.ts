// The reader of lexc, of xfst and foma scripts, and of files of regular expressions. Start here: script.ts runs commands,
// expressions.ts plans their expressions, and the automata are made under rules/xerox.
import { fail, type Span } from "../../../dsl/diagnostics.js";
import { foreignLanguageOf } from "../../../dsl/endings.js";
import { parseFlag } from "../../../runtime/flags.js";
import type { Plan } from "../../plan/plan.js";
import { fomaFlags, strictFlag } from "../../rules/xerox/flags.js";
import type { Reader } from "../reader.js";
import { passing } from "./composition.js";
import { Script } from "./script.js";
import { Steps } from "./steps.js";

export const read: Reader = ({ sources, scope, dialect, readBy, offer }) => {
  const [source] = sources;
  const last = source.text.trimEnd().length;
  const steps = new Steps(scope, dialect, { source, start: last, end: last });
  const script = new Script(steps);
  const { reporter } = scope.session;
  const planned = reporter.attempt(steps.span, () => {
    const language = foreignLanguageOf(source.path);
    if (language !== "xfst") return language === "lexc" ? script.lexc(sources) : script.regexes(source);
    script.run(source);
    return resultOf(script, steps.span);
  });
  script.expressions.warnOfUndefinedNames();
  if (readBy === "nobody") {
    for (const [name, plan] of script.expressions.definitions) offer(name, withFlagsOf(steps, plan));
    for (const [path, networks] of script.files.saved)
      if (networks.length > 0) offer(path, withFlagsOf(steps, networks.at(-1)!.plan));
  }
  const result = planned ?? steps.string([]);
  // A grammar's rules are meant for words, so like two-level rules they do not see the lexicon's flags.
  const hidesFlags = readBy === "grammar" && result.isRule && steps.flagsOf(result).length === 0;
  return hidesFlags ? passing(steps, result, { own: [], fromBelow: [] }) : withFlagsOf(steps, result);
};

/** The top of the stack, or else what was saved last, or else the last definition. */
function resultOf({ stack, lastSaved, expressions }: Script, end: Span): Plan {
  const result = stack.at(-1) ?? lastSaved ?? expressions.lastDefined;
  return result ?? fail(end, "this script leaves nothing on the stack", "end it with regex … ;");
}

function withFlagsOf(steps: Steps, plan: Plan): Plan {
  const negates = (name: string): boolean => name.startsWith("@N.") && parseFlag(name) !== undefined;
  if (steps.dialect !== "foma" || !steps.ws.symbols.names.some(negates)) return plan;
  const flags = steps.flagsOf(plan);
  const names = flags.map(strictFlag).filter((name) => !flags.includes(name));
  if (!flags.some(negates) || names.length === 0) return plan;
  for (const name of names) steps.symbol(name);
  return steps.at(plan.span).custom(fomaFlags, { names }, plan);
}
