import { beforeAll, describe, expect, it } from "vitest";
import { isInstalled, scratch } from "../../../support/cli.js";
import { sequences } from "../../../support/grammar.js";
import { Dice, pairsOf, pairsOfAtt, peer } from "../../../support/relations.js";

const RUNS = Number(process.env.RUNS ?? 30);
const WORDS = [
  ...sequences([..."abcq"], 3).map((word) => word.join("") || "0"),
  ...["abab", "cbba", "adb", "dac", "bda", "a#b", "ba#", "a@P.f.x@b", "@P.f.x@ac", "ca@P.f.x@", "aq:a0", "b0a:bca"],
];
const LEXICON = `Multichar_Symbols @P.f.x@\nLEXICON Root\n${WORDS.map((word) => `${word} # ;\n`).join("")}`;
const ATOMS = "a b c a: b: c: :a :b :0 a:b c:0 ? : V V: :V C C:0 V:C D .#. # #: d".split(" ");
const FORMS = "[X|X] [X-X] [X&X] (X) X* X+ \\X ~X $X $.X X/X [X X] {X|X X} X^2 X^1,2 [X|X-X] X/[X X]".split(
  / (?![^[{]*[\]}])/,
);

function program(dice: Dice) {
  const expression = (depth: number, atoms: string[]): string =>
    depth === 0 || dice.next() < 0.6
      ? ` ${dice.pick(...atoms)} `
      : dice.pick(...FORMS).replace(/X/g, () => expression(depth - 1, atoms));
  const rule = (i: number) => {
    const where = dice.maybe(
      0.3,
      dice.pick(
        "where X in (a b) Y in (b 0) matched ;",
        "where X in V Y in (a b c) mixed ;",
        "where X in (a C) and Y in (c) ;",
        "where X in (a c) Y in (b a) ;",
      ),
    );
    const side = () => dice.several(0, 2, () => expression(2, where ? [...ATOMS, "X:", ":Y", "X"] : ATOMS));
    const contexts = () => dice.several(1, 2, () => `${side()} _ ${side()} ;`, "\n");
    const arrow = dice.pick("=>", "<=", "<=>", "<=>", "/<=");
    const centre = where ? "X:Y" : dice.pick("a:b", "a:b", "a:c", "a", "c:0", "0:c", "b:a", "a:", "V:C", "a:b | b:a");
    const long = `<[ ${dice.pick("a:b b:a", "a:b | c:0", "c:0 a:", "a:b+", "a 0:c")} ]> ${arrow.replace("=", "==")}`;
    const head = !where && dice.next() < 0.2 ? long : `${centre} ${arrow}`;
    return `"rule ${i}"\n${head} ${contexts()}\n${dice.maybe(0.25, `except ${contexts()}`)} ${where}`;
  };
  return `Alphabet a b c a:b c:0 ${dice.maybe(0.3, "b:a")} ${dice.pick("#", "#:0")} ; Diacritics d ;
Sets V = a ; C = b c ; Definitions D = ${dice.pick("a b", "V | :0", "C* a:")} ;
Rules\n${dice.several(1, 3, rule, "\n")}\n`;
}

describe.skipIf(!isInstalled("hfst-twolc"))("random twolc programs", () => {
  const folder = scratch();
  beforeAll(() => void peer("hfst-lexc -q -o words.hfst", folder, LEXICON));

  it.each(Array.from({ length: RUNS }, (_, run) => run))("give HFST's words: %i", (run) => {
    const dice = new Dice(run);
    const [option, rules] = [dice.pick("", "", "--resolve", "--dont-resolve-right"), program(dice)];
    const pipeline = `hfst-twolc -s ${option} | hfst-compose-intersect -q -1 words.hfst | hfst-fst2txt`;
    const files = {
      "main.mlfst": '"<words.lexc>" || "<rules.twol>"',
      "words.lexc": LEXICON,
      "rules.twol": `! twolc ${option}\n${rules}`,
    };
    expect(pairsOf(files, 5), files["rules.twol"]).toEqual(pairsOfAtt(peer(pipeline, folder, rules)!, 5));
  });
});
