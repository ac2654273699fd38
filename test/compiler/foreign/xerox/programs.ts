// Random programs in lexc and in Xerox's regular expressions, of the constructs that each tool has.
import fc from "fast-check";
import type { XeroxDialect } from "../../../../src/dsl/endings.js";

const pick = fc.constantFrom;
/** Fills the %0, %1… of one of the templates. */
const fill = (templates: string[], ...parts: fc.Arbitrary<string>[]) =>
  fc
    .tuple(pick(...templates), ...parts)
    .map(([template, ...values]) => template.replace(/%(\d)/g, (_, i) => values[i]));
const joined = (part: fc.Arbitrary<string>, separator: string, maxLength: number) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));

const letter = pick("a", "b", "c");
const one = fc.oneof(letter, letter, pick("?", "\\a", "[a|b]", "[? - c]"));
/** Never empty, and never the empty string. */
const match = fc.oneof(letter, fill(["%0", "%0 %1", "%0+", "%0 (%1)", "[%0 %1 | %2]", "%0 %1* %2"], one, one, letter));
const withoutUnknown = (text: string) => text.replace(/\[\? - c\]|\?|\\a/g, "[b|c]");
const output = pick("a", "b", "c", "0", "c a", "[a|b]", "(b)");
const side = fc.oneof(pick(""), letter, match, fill(["[%0 | .#.]", "(%0) %1", "%1 %0*"], one, letter));
const context = fill(["%0 _ %1", "%0 _", "_ %1", ".#. %0 _", "_ %1 .#."], side, side);

/** Where a tool is known to stray from its own definition of a rule, it is not asked: docs/xerox.md lists those cases. */
export function rules(dialect: XeroxDialect) {
  const isFoma = dialect === "foma";
  const group = (arrow: string, sides: string, contexts: number) => {
    const hfstOutput = sides !== "||" ? pick("a", "c a") : arrow.includes("@") ? pick("a", "c a", "[a|b]") : output;
    const forms = arrow.includes("<") ? [`%1 ${arrow} %0`] : [`%0 ${arrow} %1`, `%0 ${arrow} %1`];
    if (sides === "||" && /^\(?@?->\)?$/.test(arrow)) forms.push(`%0 ${arrow} %2 ... c`);
    if (/^\(?->\)?$/.test(arrow)) forms.push(`[..] ${arrow} %2`);
    const target = isFoma && !arrow.includes("<") ? match : match.map(withoutUnknown);
    const mappings = joined(fill(forms, target, isFoma ? output : hfstOutput, letter), " , ", 2);
    return fill(["%0", `%0 ${sides} %1`, `%0 ${sides} %1`], mappings, joined(context, " , ", contexts));
  };
  const rule = (arrow: string, ...sides: string[]) =>
    pick(...sides).chain((one) => fc.oneof(group(arrow, one, 2), joined(group(arrow, one, isFoma ? 2 : 1), " ,, ", 2)));
  const all = ["||", "//", "\\\\", "\\/"];
  const leftwards = isFoma ? ["||", "//"] : all;
  return fc.oneof(
    rule("->", ...all),
    rule("->", ...all),
    rule("(->)", ...all),
    rule("<-", ...leftwards),
    rule("(<-)", ...leftwards),
    rule("@->", "||"),
    rule("@>", "||"),
    rule(isFoma ? "<->" : ">@", "||"),
  );
}

export function expressions(dialect: XeroxDialect) {
  const own = (hfst: string[], foma: string[]) => (dialect === "foma" ? foma : hfst);
  const deeper = (inner: fc.Arbitrary<string>) =>
    fill(
      [
        "%0 %1",
        "%0 | %1",
        "%0 & %1",
        "%0 - %1",
        "%0*",
        "%0+",
        "(%0)",
        "~%0",
        "$%0",
        "$.%0",
        "$?%0",
        "%0^2",
        "%0^{1,2}",
        "%0^<3",
        "%0^>1",
        "%0.r",
        "%0/%1",
        "%0 %1 | %1 - %0",
        "%0 => %1 _",
        "%0 => _ %1 , .#. _",
        "%0 < %1",
        "%0 > %1",
      ]
        .concat(own([], ["%0 <> %1", "%0 ./. %1", "%0 \\\\\\ %1", "%0 /// %1", "%0 /\\/ %1"]))
        .map((template) => `[${template}]`),
      inner,
      inner,
    );
  const small = fc.oneof(one, pick("{ab}", "0"));
  const language = fc.oneof(small, deeper(small), deeper(fc.oneof(small, deeper(small))));
  const pair = fc.oneof(
    fill(["%0:%1", "%0:0", "0:%1", "?:%1", "%0:?", "?:?", "{ab}:%1"], letter, letter),
    fill(["[%0 .x. %1]"], match, output),
    language,
  );
  const weights = own(["[%0]::1 | %1", "[%0]::0.5 .o. [%1]::2"], []);
  const relation = fill(
    [
      "%0 %1",
      "%0 | %1",
      "%0* %1",
      "%0 .o. %1",
      "%0* .o. [%1 | ?]*",
      "%0.i %1",
      "%0.u | %1.l",
      "%0 .P. %1",
      "%0 .p. %1",
      "%0 .O. %1",
      ...weights,
    ],
    pair.map((text) => `[${text}]`),
    pair.map((text) => `[${text}]`),
  );
  return fc.oneof(language, relation, relation);
}

const FLAGS = ["P.x.a", "P.x.b", "U.x.a", "U.x.b", "R.x.a", "R.x", "D.x", "D.x.b", "C.x", "N.x.a", "U.y.a", "D.y"].map(
  (flag) => `@${flag}@`,
);

export function lexicons(dialect: XeroxDialect) {
  const string = joined(pick("a", "b", "c", "0", "ab", "%a", "+N"), "", 3);
  const data = fill(["%0", "%0:%1", "%0:", ":%1", "", "%2", "%2%0", "%2%0:%2%1"], string, string, pick(...FLAGS));
  // In foma, what an entry's ? matches depends on the order of the entries. HFST mixes up the weights of such entries.
  const regex = fill(["<%0>", "<%0 b:c>"], match).map((text) => (dialect === "foma" ? withoutUnknown(text) : text));
  // Each lexicon continues only to later ones, or back after a letter, so that no cycle is empty.
  const entries = (next: string[]) =>
    joined(
      fc.oneof(
        fill(["%0 %1 ;", '%0 %1 "weight: 2" ;', "%0 %1 ; ! c ;"], data, pick(...next)),
        fill(["%0 %1 ;"], regex, pick(...next)),
        pick("c Root ;", "b # ;", "a Missing ;"),
      ),
      "\n",
      4,
    );
  return fill(
    [
      `Multichar_Symbols ab +N ${FLAGS.join(" ")}\nLEXICON Root\n%0\nc A ;\ncc B ;\nLEXICON A\n%1\nLEXICON B\n%2\nabcba+N # ;\n`,
    ],
    entries(["A", "B", "#"]),
    entries(["B", "#"]),
    entries(["#"]),
  );
}
