// The feasible pairs of a twolc file, and what a pair with sets or open sides matches among them. A pair is feasible if
// the Alphabet declares it or if any rule or definition spells it out.
import { fail } from "../../../dsl/diagnostics.js";
import { shown } from "../../../dsl/twolc/lexer.js";
import { ANY, EDGE, HASH, NOTHING, type Pair, type TwolcTree } from "../../../dsl/twolc/syntax.js";
import { EDGE_LETTER, FIRST_PAIR, UNKNOWN_LETTER } from "../../rules/twolc/rule-set.js";

const MAX_PAIRS = 10_000;
const MAX_MEMBERS = 10_000;

/** A set of pairs, with a bit for each one's letter. */
export type PairSet = bigint;

export const setOf = (letter: number): PairSet => 1n << BigInt(letter);

export function lettersOf(set: PairSet): number[] {
  const [bits, letters] = [set.toString(2), [] as number[]];
  for (let at = bits.indexOf("1"); at >= 0; at = bits.indexOf("1", at + 1)) letters.push(bits.length - 1 - at);
  return letters.reverse();
}

const literally = (name: string): string => (name === HASH ? "#" : name);

export class PairAlphabet {
  /** By letter, less FIRST_PAIR. */
  readonly pairs: [lexical: string, surface: string][] = [];
  readonly sets: Map<string, string[]> = new Map();
  /** The pairs of the Diacritics. A rule sees only those that it names. */
  diacritics: PairSet = 0n;
  private readonly diacriticNames: ReadonlySet<string>;
  private readonly byLexical = new Map([[EDGE, setOf(EDGE_LETTER)]]);
  private readonly bySurface = new Map<string, PairSet>();

  constructor(tree: TwolcTree) {
    for (const { name, span, members } of tree.sets) {
      const symbols = members.flatMap((member) => this.membersOf(member.name));
      if (symbols.length > MAX_MEMBERS) fail(span, `this set has more than the limit of ${MAX_MEMBERS} members`);
      this.sets.set(name, symbols);
    }
    this.diacriticNames = new Set(tree.diacritics.map(({ name }) => name));
    for (const pair of tree.alphabet) this.declare(pair);
    for (const { name, span } of tree.diacritics) this.declare({ lexical: name, surface: NOTHING, span });
  }

  get letters(): number {
    return FIRST_PAIR + this.pairs.length;
  }

  get all(): PairSet {
    return setOf(this.letters) - 1n;
  }

  readonly membersOf = (name: string): string[] => this.sets.get(name) ?? [name];

  isDiacritic(name: string): boolean {
    return this.diacriticNames.has(name);
  }

  knows(symbol: string): boolean {
    return this.byLexical.has(symbol) || this.bySurface.has(symbol);
  }

  declare(pair: Pick<Pair, "lexical" | "surface" | "span">): void {
    const isDiacritic = this.isDiacritic(pair.lexical);
    const [lexical, surface] = [literally(pair.lexical), isDiacritic ? NOTHING : literally(pair.surface)];
    if (lexical === EDGE || surface === EDGE || (lexical === NOTHING && surface === NOTHING)) return;
    const [sameLexical, sameSurface] = [this.byLexical.get(lexical) ?? 0n, this.bySurface.get(surface) ?? 0n];
    if (sameLexical & sameSurface) return;
    if (this.pairs.length === MAX_PAIRS) fail(pair.span, `there are more than the limit of ${MAX_PAIRS} pairs`);
    const added = setOf(this.letters);
    this.pairs.push([lexical, surface]);
    this.byLexical.set(lexical, sameLexical | added);
    this.bySurface.set(surface, sameSurface | added);
    if (isDiacritic) this.diacritics |= added;
  }

  /** Follows HFST, where an unescaped # has a meaning only as the lexical side of a pair in a context. */
  matching({ lexical, surface }: Pick<Pair, "lexical" | "surface">, inContext: boolean): PairSet {
    if (lexical === ANY && surface === ANY) return this.all;
    if (lexical === EDGE) return setOf(EDGE_LETTER);
    if (this.isDiacritic(lexical)) return this.byLexical.get(literally(lexical))!;
    if (lexical === HASH && inContext)
      return setOf(EDGE_LETTER) | this.matching({ lexical: "#", surface: literally(surface) }, inContext);
    return this.side(lexical, this.byLexical) & this.side(surface, this.bySurface) & ~this.diacritics;
  }

  /** Empty for an insertion. */
  lexicalOf(letter: number): string {
    return this.pairs[letter - FIRST_PAIR]?.[0] ?? (letter === EDGE_LETTER ? EDGE : ANY);
  }

  /** The other pairs with the same lexical symbol. */
  rivalsOf(letter: number): PairSet {
    return (this.byLexical.get(this.lexicalOf(letter)) ?? 0n) & ~setOf(letter);
  }

  show(letter: number): string {
    if (letter < FIRST_PAIR) return shown(letter === UNKNOWN_LETTER ? ANY : EDGE);
    return [...new Set(this.pairs[letter - FIRST_PAIR])].map(shown).join(":");
  }

  private side(name: string, pairsBySymbol: ReadonlyMap<string, PairSet>): PairSet {
    if (name === ANY) return this.all;
    return this.membersOf(name).reduce((set, symbol) => set | (pairsBySymbol.get(symbol) ?? 0n), 0n);
  }
}
