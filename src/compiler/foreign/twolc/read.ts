// Plans a twolc file. Each rule, once its variables have values, gives constraints: strings of pairs must not have its
// centre outside its contexts (=>), or something else in their place (<=), or the centre inside them (/<=). As in HFST,
// the => rules about one pair are one constraint, which allows it in the contexts of any of them.
import { didYouMean, type Span } from "../../../dsl/diagnostics.js";
import { parseTwolc } from "../../../dsl/twolc/parser.js";
import type { Expression, Pair, Rule, TwolcTree } from "../../../dsl/twolc/syntax.js";
import { UNSEEN } from "../../../fst/intersecting/recognizer.js";
import { isFlag } from "../../../runtime/flags.js";
import type { Plan } from "../../plan/plan.js";
import type { Session } from "../../read/session.js";
import { type Constraint, ruleSet, seesFlags } from "../../rules/twolc/rule-set.js";
import type { Reader } from "../reader.js";
import { foreignName } from "../symbols.js";
import { lettersOf, PairAlphabet, type PairSet, setOf } from "./alphabet.js";
import { type Coercion, Conflicts } from "./conflicts.js";
import { EMPTY, Expressions, FOCUS } from "./expressions.js";
import { warnOfSlips } from "./slips.js";
import { classesByLetter, planned, type Planned, term, type Term } from "./terms.js";
import { assigned, MAX_SUBRULES, type Subrule, subrulesOf } from "./variables.js";

const [RESOLVE_LEFT, KEEP_RIGHT] = ["--resolve", "--dont-resolve-right"];

export const read: Reader = ({ sources: [source], scope, options }) => {
  const { planner, reporter } = scope.session;
  const tree = parseTwolc(source);
  const { span } = tree;
  tree.options.push(...options);
  for (const { name, span: place } of tree.options)
    if (name !== RESOLVE_LEFT && name !== KEEP_RIGHT)
      reporter.warn(place, `twolc has no option ${name} here`, didYouMean(name, [RESOLVE_LEFT, KEEP_RIGHT]));
  warnOfSlips(tree, reporter);

  const file = new RuleFile(scope.session, tree);
  const pairs = file.alphabet.pairs.map((pair) => pair.map(foreignName) as [string, string]);
  for (const name of pairs.flat()) if (name !== "") scope.symbol(name);
  const flag = pairs.flat().find(isFlag);
  if (flag && !seesFlags(file.constraints))
    reporter.warn(span, `as in HFST, flags such as ${flag} pass these rules unseen and unchanged`);
  const everything = planner.step({ op: "identity" }, [], span);
  return planner.custom(ruleSet, { pairs, constraints: file.constraints }, [everything, ...file.plans], span);
};

/** Where a rule, with its variables assigned, applies. */
type Place = Pick<Coercion, "rule" | "contexts" | "diacritics">;

class RuleFile {
  readonly alphabet: PairAlphabet;
  readonly constraints: Constraint[] = [];
  /** One for each constraint. */
  readonly plans: Plan[] = [];
  private readonly expressions: Expressions;
  /** By letter. */
  private readonly restrictions = new Map<number, Place[]>();
  /** By lexical symbol. */
  private readonly coercions = new Map<string, Coercion[]>();

  constructor(
    private readonly session: Session,
    tree: TwolcTree,
  ) {
    this.alphabet = new PairAlphabet(tree);
    const subrules: Subrule[] = [];
    for (const rule of tree.rules)
      subrules.push(...subrulesOf(rule, this.alphabet.membersOf, MAX_SUBRULES - subrules.length));
    this.expressions = new Expressions(this.alphabet, tree, subrules, session.reporter);
    for (const subrule of subrules) this.add(subrule);
    if (session.reporter.failed) return;

    const has = (option: string): boolean => tree.options.some(({ name }) => name === option);
    for (const [letter, places] of this.restrictions) {
      for (const group of has(KEEP_RIGHT) ? places.map((place) => [place]) : [places])
        this.restrict(setOf(letter), group, letter);
    }
    const conflicts = new Conflicts(session, this.alphabet, has(RESOLVE_LEFT));
    for (const coercions of this.coercions.values()) {
      conflicts.settle(coercions);
      for (const coercion of coercions) this.coerce(coercion);
    }
  }

  private add(subrule: Subrule): void {
    const { rule } = subrule;
    const contexts = this.planned(this.expressions.contextsOf(subrule), rule.span);
    const place = { rule, contexts, diacritics: this.expressions.diacriticsOf(subrule) };
    if (!Array.isArray(rule.centre)) return this.addWithExpression(rule.centre, subrule, place);
    for (const letter of rule.centre.flatMap((pair) => this.lettersOfCentre(assigned(pair, subrule.assignment)))) {
      if (restricts(rule)) append(this.restrictions, letter, place);
      if (coerces(rule)) append(this.coercions, this.alphabet.lexicalOf(letter), { ...place, letter });
      if (rule.arrow === "/<=") this.forbid("never", setOf(letter), contexts, [place], letter);
    }
  }

  /** These rules are each on their own: HFST looks for no conflicts among them. */
  private addWithExpression(expression: Expression, { rule, assignment }: Subrule, place: Place): void {
    const centre = this.expressions.resolve(expression, assignment);
    if (restricts(rule)) this.restrict(centre, [place]);
    if (coerces(rule)) {
      const rivals = term("difference", [term("realisations", [centre]), centre]);
      this.forbid("always", rivals, place.contexts, [place]);
    }
    if (rule.arrow === "/<=") this.forbid("never", centre, place.contexts, [place]);
  }

  private lettersOfCentre(pair: Pair): number[] {
    const { alphabet, expressions, session } = this;
    const definition = [pair.lexical, pair.surface].find((name) => expressions.isDefinition(name));
    const letters = lettersOf(alphabet.matching(pair, false));
    if (definition !== undefined) {
      const hint = `write <[ ${definition} ]> and a long arrow, such as ==>`;
      session.reporter.error(pair.span, `${definition} is a definition, and a centre is a pair`, hint);
    } else if (letters.length === 0) {
      const message = `${expressions.describe(pair)} matches no pair, so the rule does nothing`;
      session.reporter.warn(pair.span, message, expressions.hintFor(pair));
    }
    return letters;
  }

  private restrict(centre: Term, places: Place[], letter?: number): void {
    const { anything } = this.expressions;
    const allowed = term("union", [...new Set(places.map(({ contexts }) => contexts))]);
    const elsewhere = term("difference", [term("sequence", [anything, FOCUS, anything]), allowed]);
    this.forbid("only", centre, elsewhere, places, letter);
  }

  private coerce(coercion: Coercion): void {
    const { letter, contexts } = coercion;
    const others = this.alphabet.rivalsOf(letter);
    // The rival of an insertion may be no pair at all.
    const rivals = this.alphabet.lexicalOf(letter) === "" ? term("union", [others, EMPTY]) : others;
    if (rivals !== 0n) this.forbid("always", rivals, contexts, [coercion], letter);
  }

  /** Adds the constraint that `forbidden` never stands at the focus of `contexts`. */
  private forbid(
    demand: Constraint["demand"],
    forbidden: Term,
    contexts: Term,
    places: Place[],
    centre?: number,
  ): void {
    const allowed = this.planned(term("complement", [term("filled", [contexts, forbidden])]), places[0].rule.span);
    const classOf = classesByLetter(allowed);
    const unseen = places.reduce((set: PairSet, { diacritics }) => set & ~diacritics, this.alphabet.diacritics);
    for (const letter of lettersOf(unseen)) classOf[letter] = UNSEEN;
    const rules = [...new Set(places.map(({ rule }) => rule.name))];
    this.constraints.push({ rules, demand, centre, classes: allowed.classes.length, classOf });
    this.plans.push(allowed.plan);
  }

  private planned(root: Term, span: Span): Planned {
    return planned(this.session.planner, this.alphabet, root, span);
  }
}

const restricts = ({ arrow }: Rule): boolean => arrow === "=>" || arrow === "<=>";
const coerces = ({ arrow }: Rule): boolean => arrow === "<=" || arrow === "<=>";

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  (lists.get(key) ?? lists.set(key, []).get(key)!).push(value);
}
