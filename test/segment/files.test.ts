import { expect, test } from "vitest";
import { readGold, scoreBoundaries } from "../../src/segment/gold.js";
import { mostFrequent, WordCounter } from "../../src/segment/word-list.js";

function count(text: string) {
  const counter = new WordCounter();
  for (const line of text.split("\n")) counter.addLine(line);
  return counter.total();
}

test.each([
  "മല\t3\nതല\t1\nഇല\t2",
  "  3 മല\n  1 തല\n\n  2 ഇല",
  'sep=;\n"word";"count"\n"മല";3\n"തല";1\n"ഇല";2',
  "# nouns\nrank,word,count\n1,മല,3\n3,തല,1\n2,ഇല,2",
  "word,count,note\nമല,3,seen\nതല,1E+00,seen\nഇല,2,\nTotal,6",
  "മല, തല; “മല” ഇല.\nഇല മല!",
])("counts the words of %j", (text) => expect(Object.fromEntries(count(text))).toEqual({ മല: 3, തല: 1, ഇല: 2 }));

test("takes the most frequent words from each list in turn", () => {
  expect([...mostFrequent([count("a 5\nb 1,000\nc 70"), count("x\ny\nz")], 3)]).toEqual(["b", "x", "c"]);
});

test.each([
  "walkers\twalk er s",
  "walkers walk er s",
  "walkers\twalk:walk_V er:er_s ~:+X s:+PL",
  "walkers\twalk @@er @@s\t110",
  "walkers\twalk + er + s",
  "walkers;walk er s",
  "Gold words\t\n\nwalkers\twalk er s",
  "walk+er+s",
  "walk er s",
])("reads the gold line %j", (line) => {
  expect(readGold(line, "gold").words).toEqual([{ word: "walkers", alternatives: [["walk", "er", "s"]] }]);
});

test("reads alternatives and escapes, and reports lines that do not add up", () => {
  const { words, skippedLines } = readGold("ab\ta b, ab\nflies\tfly s\nEU:n\tEU\\::EU n:+GEN", "gold");
  expect(words.map((word) => word.alternatives)).toEqual([[["a", "b"], ["ab"]], [["EU:", "n"]]]);
  expect(skippedLines).toEqual([2]);
  expect(() => readGold("\nflies\tfly_N +PL", "gold")).toThrow("gold:2: the morphs never add up");
});

test("scores each word against its closest alternative, and a boundary only once", () => {
  const { words } = readGold("abcd\tab cd, a bcd\nefgh\te f gh\nij\tij", "gold");
  const ours: Record<string, string[]> = { abcd: ["a", "bcd"], efgh: ["efg", "h"], ij: ["i", "j"] };
  expect(scoreBoundaries(words, (word) => ours[word])).toMatchObject({ correct: 1, proposed: 3, gold: 3 });
  const { correct, f } = scoreBoundaries(words, (word) => ours[word], 2);
  expect([correct, f.toFixed(1)]).toEqual([2, "66.7"]);
});
