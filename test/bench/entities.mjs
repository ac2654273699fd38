// Precision and recall of `entities` against the PROPN words of a treebank.
// usage: node test/bench/entities.mjs LANG TREEBANK.conllu
import { EntityFinder } from "../../dist/morphology/names/entities.js";
import { readText } from "../../dist/node/files.js";
import { loadLanguage } from "../../dist/node/languages.js";

const [code, path] = process.argv.slice(2);
if (!path) {
  console.error("usage: node test/bench/entities.mjs LANG TREEBANK.conllu");
  process.exit(2);
}

/** The sentence as written. A token that holds several words is a name if one of them is. */
function tokensOf(block) {
  const rows = block
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([id]) => /^\d+(-\d+)?$/.test(id));
  const tokens = [];
  let text = "";
  let through = 0;
  for (const [id, form, , upos, , , , , , misc] of rows) {
    if (Number(id) > through || id.includes("-")) {
      tokens.push({ start: text.length, end: text.length + form.length, isName: false });
      text += form + (misc.includes("SpaceAfter=No") ? "" : " ");
      through = Number(id.split("-").at(-1));
    }
    tokens.at(-1).isName ||= upos === "PROPN";
  }
  return { text, tokens };
}

const finder = new EntityFinder(loadLanguage(code));
const sentences = readText(path)
  .split(/\n{2,}/)
  .map(tokensOf);
const percent = (part, whole) => ((100 * part) / Math.max(1, whole)).toFixed(1);
for (const guess of [false, true]) {
  let [hits, found, wanted] = [0, 0, 0];
  for (const { text, tokens } of sentences) {
    const entities = finder.find(text, { guess });
    for (const { start, end, isName } of tokens.filter((token) => /\p{L}/u.test(text.slice(token.start, token.end)))) {
      const isFound = entities.some((entity) => entity.start < end && start < entity.end);
      hits += isFound && isName;
      found += isFound;
      wanted += isName;
    }
  }
  const scores = `precision ${percent(hits, found)}, recall ${percent(hits, wanted)}, F ${percent(2 * hits, found + wanted)}`;
  console.log(`${guess ? "--guess" : "default"}: ${scores} (${wanted} names)`);
}
