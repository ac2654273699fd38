// Plans a lexd file: its words are those of the lines under PATTERNS.
import { parseLexd } from "../../../dsl/lexd/parser.js";
import type { Reader } from "../reader.js";
import { checkNames } from "./names.js";
import { Patterns } from "./patterns.js";

export const read: Reader = ({ sources: [source], scope, options }) => {
  const { planner, reporter } = scope.session;
  const tree = parseLexd(source, options, reporter);
  const span = tree.words[0]?.span ?? { source, start: 0, end: 0 };
  const nothing = planner.chain([[]], span);
  if (!reporter.failed) checkNames(tree, reporter);
  if (reporter.failed) return nothing;

  const patterns = new Patterns(scope, tree);
  const lines = tree.words.flatMap((line) => {
    const plan = patterns.wordsOf(line);
    if (!plan) reporter.warn(line.span, "this line gives no word: no entry passes one of its filters");
    return plan ?? [];
  });
  return lines.length > 0 ? planner.list("union", lines, span) : nothing;
};
