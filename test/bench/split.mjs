// How much the segmenter helps to split words that the lexicon lacks. Neighbouring words of a text, of which the lexicon
// has one, are joined, and then split with and without its boundaries.
// usage: node test/bench/split.mjs LANG TEXT [PAIRS]
import { readLines } from "../../dist/cli/io/input.js";
import { joinWords, loadLanguage, Splitter } from "../../dist/index.js";

const [code, file, wanted = 1000] = process.argv.slice(2);
const language = loadLanguage(code);
const splitter = new Splitter(language);
const isKnown = (word) => language.analyze(word, { maxResults: 1 }).length > 0;
const isOneWord = (word) => !isKnown(word) || splitter.split(word, { maxResults: 1 })[0].parts.length === 1;

const pairs = new Map();
reading: for await (const { lines } of readLines([file])) {
  for (const line of lines) {
    const words = line.split(" ").map((word) => language.normalize(word));
    for (let i = 1; i < words.length; i++) {
      const parts = words.slice(i - 1, i + 1);
      if (!parts.every((word) => /^[\p{Lo}\p{M}]{4,14}$/u.test(word)) || parts.filter(isKnown).length !== 1) continue;
      const joined = joinWords(language, parts, { maxResults: 1 })[0]?.output;
      if (!joined || isKnown(joined) || !parts.every(isOneWord)) continue;
      if (pairs.set(joined, parts).size >= Number(wanted)) break reading;
      break;
    }
  }
}

for (const boundaries of [true, false]) {
  const isRight = ([word, parts]) => `${splitter.split(word, { maxResults: 1, boundaries })[0].parts}` === `${parts}`;
  const share = (100 * [...pairs].filter(isRight).length) / pairs.size;
  console.log(`${boundaries ? "with" : "without"} boundaries: ${share.toFixed(1)}% of ${pairs.size} first`);
}
