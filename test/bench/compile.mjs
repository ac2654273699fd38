// Times a cold compile of any grammar as a whole process, beside another version of mlfst, and compares the bytes.
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { Random } from "../../dist/random.js";
import { at, coldCompile, median, OURS, show } from "./measure.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    release: { type: "string" },
    rows: { type: "string" },
    encoding: { type: "string" },
    runs: { type: "string", default: "3" },
  },
});
if (positionals.length !== (values.rows ? 0 : 1)) {
  console.error("usage: node test/bench/compile.mjs GRAMMAR|--rows N [--release FOLDER] [--encoding NAME] [--runs N]");
  console.error("--rows makes up a lexicon of N rows. FOLDER is a built copy of another version of mlfst.");
  process.exit(2);
}

const GRAMMAR = `@lexicon $noun$ <n>
  @from "nouns.tsv"
@end
@lexicon $number$
  <sg> = <>
  <pl> = s   after !weak
  <pl> = en  after weak
@end
@word $word$
  stem    $noun$
  number  $number$
@end
@sandhi $spelling$
  <> -> e / [sz] + __ s #
@end
$word$ || $spelling$
`;

/** Nouns of three to five syllables, each with a weight, and a third of them with a class. */
function madeUp(rows) {
  const random = new Random(1);
  const one = (letters) => letters[random.below(letters.length)];
  const syllable = () => one("bcdfghjklmnprstvz") + one("aeiou") + (random.below(4) === 0 ? one("lmnrst") : "");
  const lemmas = new Set();
  while (lemmas.size < rows) lemmas.add(Array.from({ length: 3 + random.below(3) }, syllable).join(""));
  const lines = [...lemmas].map((lemma) => `${lemma}\t${one(["weak", "", ""])}\t${random.below(10)}\n`);
  writeFileSync(at("nouns.tsv"), `lemma\tclass\tweight\n${lines.join("")}`);
  writeFileSync(at("main.mlfst"), GRAMMAR);
  return at("main.mlfst");
}

const source = values.rows ? madeUp(Number(values.rows)) : positionals[0];
const flags = values.encoding ? ["--encoding", values.encoding] : [];
const time = (product, output, ...more) =>
  median(() => coldCompile(product, source, at(output), [...flags, ...more]), Number(values.runs));
const ours = time(OURS, "ours.mlt");
console.log(`this version: ${show(ours)}`);
if (values.release) {
  // Its default limit may be lower.
  const theirs = time(values.release, "theirs.mlt", "--max-states", "100000000");
  const isSame = readFileSync(at("ours.mlt")).equals(readFileSync(at("theirs.mlt")));
  console.log(`the release:  ${show(theirs)}`);
  console.log(
    `${(theirs.seconds / ours.seconds).toFixed(2)} times as fast; the files ${isSame ? "are equal" : "differ"}`,
  );
}
