// The time that suggestions take for each word of a list, in one process, loading left out.
// usage: node test/bench/spell.mjs LANG WORDS
import { loadLanguage, Speller } from "../../dist/index.js";
import { readText } from "../../dist/node/files.js";

const [code, path] = process.argv.slice(2);
if (!path) {
  console.error("usage: node test/bench/spell.mjs LANG WORDS");
  console.error("WORDS has a misspelt word at the start of each line, up to any tab.");
  process.exit(2);
}
const speller = new Speller(loadLanguage(code));
const times = [...new Set(readText(path).match(/^\S+/gm))]
  .map((word) => {
    const start = performance.now();
    speller.check(word);
    return performance.now() - start;
  })
  .sort((a, b) => a - b);
const at = (share) => `${times[Math.floor(share * (times.length - 1))].toFixed(1)} ms`;
console.log(`${times.length} words: median ${at(0.5)}, 99th percentile ${at(0.99)}, most ${at(1)}`);
