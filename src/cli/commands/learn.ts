// `mlfst learn`: the weights and the two models that decide which reading comes first, and their measure.

import { type Command, Option } from "commander";
import { formatChanges } from "../../compiler/read/learnt-weights.js";
import { InputError } from "../../errors.js";
import type { Analysis } from "../../morphology/analysis.js";
import { evaluateReadings, type Tally } from "../../morphology/context/evaluate.js";
import { type Label, readLabels } from "../../morphology/context/labels.js";
import { CONTEXT_RESOURCE, encodeContextModel } from "../../morphology/context/model.js";
import { trainContext } from "../../morphology/context/train.js";
import { analyzeOrGuess, OPEN } from "../../morphology/guess/guess.js";
import { GUESSES_RESOURCE } from "../../morphology/guess/model.js";
import { trainGuesses } from "../../morphology/guess/train.js";
import type { Language } from "../../morphology/language.js";
import { compileFile, readGrammarFile } from "../../node/compile.js";
import { writeAtomically } from "../../node/files.js";
import { readTableText } from "../../node/workbook.js";
import { alignColumns } from "../../text/columns.js";
import { type Frequencies, MAX_WORDS } from "../../text/count-list.js";
import { isWordOrNumber, tokenize } from "../../text/tokenize.js";
import { counted, some } from "../../workbench/style.js";
import { readLines } from "../io/input.js";
import { openLanguage } from "../io/items.js";
import { readFrequencies } from "../io/lists.js";
import { refuseOverwriting, refuseReplacingSource } from "../io/overwriting.js";
import { progress, tell, warn } from "../io/terminal.js";
import { encodingOption, GROUPS, languageOption, wholeNumber } from "../options.js";
import { projectFrom, report, type TargetOptions, withTargetOptions } from "../workbench.js";

const MAX_TEXT_LENGTH = 200_000_000;
const MAX_WORD_LENGTH = 100;

interface Sources {
  labels?: string[];
  words?: string;
  encoding?: string;
}

interface ModelOptions extends Sources {
  language: string;
  output: string;
  seed: number;
}

export function register(program: Command): void {
  const learn = program
    .command("learn")
    .helpGroup(GROUPS.learn)
    .description("learn which reading comes first, from raw text and labelled words");
  const task = (name: string, description: string): Command =>
    learn
      .command(name)
      .description(description)
      .argument("<text>", "running text, or - for standard input")
      .option("--labels <file>", "a table of words and their right analyses; may be repeated", collect);
  const model = (name: string, description: string, resource: string): Command =>
    task(name, description)
      .addOption(languageOption().makeOptionMandatory())
      .requiredOption("-o, --output <file>", `the model to write; a language ships it as resources/${resource}`)
      .addOption(new Option("--seed <n>", "random seed").argParser(wholeNumber(0)).default(1))
      .addOption(encodingOption());
  const words = (): Option => new Option("--words <list>", "further words, with counts or the most frequent first");

  withTargetOptions(task("weights", "fit the table that the grammar's @weights names"), "sources")
    .addOption(words())
    .action(weights);
  model("guesses", "learn to tell unknown names, loans and nouns apart", GUESSES_RESOURCE)
    .addOption(words())
    .action(guesses);
  model("context", "learn to order readings by their sentence", CONTEXT_RESOURCE).action(context);
  task("eval", "count the labelled words whose first reading is right")
    .addOption(languageOption().makeOptionMandatory())
    .addOption(encodingOption())
    .action(evaluate);
}

const collect = (file: string, files: string[] = []): string[] => [...files, file];

async function weights(text: string, options: Sources & TargetOptions): Promise<void> {
  const { learnWeights, tableOf } = await import("../../workbench/learn/learn.js");
  const project = projectFrom(options);
  const written = { ...project.options, writtenWeights: true };
  const grammar = await readGrammarFile(project.entry, written);
  const { path } = tableOf(grammar);
  refuseOverwriting([path], [text, options.words, ...(options.labels ?? []), ...grammar.session.sources.keys()]);
  const normalize = (await project.normalizer()) ?? String;
  const labels = labelsOf(options).map((label) => ({ ...label, word: normalize(label.word) }));
  const words = await countWords(text, options, normalize);
  const { transducer } = await compileFile(project.entry, written);
  const learnt = learnWeights(grammar, transducer, { words, labels }, progress);
  writeAtomically(path, formatChanges(learnt.changes));

  const rows = [...learnt.changes.values()].reduce((sum, items) => sum + items.size, 0);
  tell(`${path}: ${counted(rows, "change")}, from ${counted(words.size, "distinct word")}`);
  const { usable, rightBefore, rightAfter } = learnt.labels;
  if (labels.length > 0)
    tell(
      `${usable} of ${counted(labels.length, "label")} name a reading; it was first for ${rightBefore}, and is for ${rightAfter}`,
    );
  if (learnt.ties.length > 0) warn(`a tie still decides the first form of ${some(learnt.ties, 20)}; weigh one of them`);
}

async function guesses(text: string, options: ModelOptions): Promise<void> {
  const language = languageFor(text, options);
  language.transducer(OPEN);
  const labels = labelsOf(options);
  const words = await countWords(text, options, (word) => language.normalize(word));
  const { model, examples } = trainGuesses(language, words, labels, options.seed);
  if (examples === 0)
    throw new InputError("the open grammar guesses no word of it as the lexicon reads it", { file: text });
  save(options.output, model.toBytes(), counted(examples, "word"));
}

async function context(text: string, options: ModelOptions): Promise<void> {
  const language = languageFor(text, options);
  const labels = labelsOf(options);
  const lines = await linesOf(text, options);
  const training = { analyze: analyzerOf(language), seed: options.seed, onProgress: progress };
  const model = trainContext(language, lines, labels, training);
  save(
    options.output,
    encodeContextModel(model),
    `${counted(lines.length, "line")} and ${counted(labels.length, "label")}`,
  );
}

async function evaluate(text: string, options: Sources & { language: string }): Promise<void> {
  const labels = labelsOf(options);
  if (labels.length === 0) throw new InputError("there is nothing to measure; give labelled words with --labels");
  const language = openLanguage(options.language);
  const tallies = evaluateReadings(language, await linesOf(text, options), labels, analyzerOf(language));
  const row = ([name, { words, any, byWeight, inContext }]: [string, Tally]): string[] => [
    name,
    String(words),
    ...[any, byWeight, inContext].map((right) => (words > 0 ? `${((100 * right) / words).toFixed(1)}%` : "-")),
  ];
  await report(alignColumns([["", "words", "any", "by weight", "in context"], ...Object.entries(tallies).map(row)]));
}

function languageFor(text: string, { language, output, words, labels = [] }: ModelOptions): Language {
  refuseReplacingSource(output, [text, words, ...labels]);
  return openLanguage(language);
}

const analyzerOf = (language: Language): ((word: string) => Analysis[]) =>
  language.hasTransducer(OPEN) ? (word) => analyzeOrGuess(language, word) : (word) => language.analyze(word);

const labelsOf = ({ labels = [], encoding }: Sources): Label[] =>
  labels.flatMap((file) => readLabels(readTableText(file, encoding, warn), file));

async function linesOf(text: string, { encoding }: Sources): Promise<string[]> {
  const all: string[] = [];
  let length = 0;
  for await (const { file, lines } of readLines([text], encoding)) {
    for (const line of lines) length += all[all.push(line) - 1].length;
    if (length > MAX_TEXT_LENGTH)
      throw new InputError("the text is longer than the limit of 200 million characters", { file });
  }
  if (!all.some((line) => /\p{L}/u.test(line))) throw new InputError("the text has no words", { file: text });
  return all;
}

async function countWords(text: string, sources: Sources, normalize: (word: string) => string): Promise<Frequencies> {
  const typed = new Map<string, number>();
  for (const line of await linesOf(text, sources)) {
    for (const token of tokenize(line))
      if (isWordOrNumber(token) && token.text.length <= MAX_WORD_LENGTH)
        typed.set(token.text, (typed.get(token.text) ?? 0) + 1);
    if (typed.size > MAX_WORDS) throw new InputError("the text has more than 5 million distinct words", { file: text });
  }
  const counts = new Map(
    sources.words === undefined ? [] : await readFrequencies(sources.words, sources.encoding, normalize),
  );
  for (const [spelling, count] of typed) {
    const word = normalize(spelling);
    counts.set(word, (counts.get(word) ?? 0) + count);
  }
  return counts;
}

function save(file: string, bytes: Uint8Array, source: string): void {
  writeAtomically(file, bytes);
  tell(`${file}: ${counted(bytes.length, "byte")}, from ${source}`);
}
