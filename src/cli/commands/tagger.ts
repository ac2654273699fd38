import { basename, resolve } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { csvHeader, csvRow } from "../../text/csv.js";
import { readBytes, writeAtomically } from "../../node/files.js";
import { crossValidateTagger, evaluateTagger, type TaggerEvaluation } from "../../tagger/evaluate.js";
import { decodeModel } from "../../tagger/model.js";
import { Tagger } from "../../tagger/tagger.js";
import { DEFAULT_EPOCHS, trainTagger, type TrainTaggerOptions } from "../../tagger/train.js";
import type { Analyzer, TaggedSentence } from "../../tagger/types.js";
import { type ConlluSentence, formatConllu } from "../../text/conllu.js";
import { counted } from "../../workbench/style.js";
import { encodingOption, formatOption, GROUPS, languageOption, wholeNumber } from "../options.js";
import { print, progress, tell, warn } from "../io/terminal.js";
import { refuseReplacingSource } from "../io/overwriting.js";
import { nameOfInput } from "../io/input.js";
import { readSentences, readTreebank, type SentenceOptions } from "../io/sentences.js";

interface TrainingOptions {
  language?: string;
  seed: number;
  epochs: number;
  encoding?: string;
}

interface EvalOptions extends TrainingOptions {
  model?: string;
  folds?: number;
  raw?: boolean;
  format: "text" | "tsv" | "csv" | "jsonl";
}

/** What the tagger takes from `-l`. */
interface Grammar {
  name: string;
  analyzer: Analyzer;
  normalize(form: string): string;
}

export function register(program: Command): void {
  const seed = (): Option => new Option("--seed <n>", "random seed").argParser(wholeNumber(0)).default(1);
  const epochs = (): Option =>
    new Option("--epochs <n>", "passes over the treebank").argParser(wholeNumber(1, 1000)).default(DEFAULT_EPOCHS);
  const tagger = program
    .command("tagger")
    .helpGroup(GROUPS.learn)
    .description("Choose each word's lemma and features in context, learning from a treebank.");
  tagger
    .command("train")
    .description("Learn a model from CoNLL-U files. With -l, the language's analyses are candidates and features.")
    .argument("<treebank...>", "CoNLL-U files, or - for standard input")
    .requiredOption("-o, --output <model>", "the model to write")
    .addOption(languageOption())
    .addOption(seed())
    .addOption(epochs())
    .addOption(encodingOption())
    .action(train);
  tagger
    .command("apply")
    .description("Tag CoNLL-U or plain text, and print CoNLL-U.")
    .argument("[file...]", "the default is standard input")
    .requiredOption("-m, --model <model>", "a model from tagger train")
    .addOption(languageOption())
    .addOption(new Option("--input <kind>", "what the files hold").choices(["auto", "conllu", "text"]).default("auto"))
    .option("--lines", "treat each line of plain text as one sentence")
    .option("--raw", "predict UPOS even where the input has it")
    .addOption(encodingOption())
    .action(apply);
  tagger
    .command("eval")
    .description("Measure a model against a treebank, or cross-validate on one.")
    .argument("[treebank...]", "CoNLL-U files; the default is standard input")
    .addOption(new Option("-m, --model <model>", "the model to measure").conflicts(["folds", "seed", "epochs"]))
    .option("--folds <n>", "train and test on this many parts of the treebank in turn", wholeNumber(2))
    .option("--raw", "withhold UPOS")
    .addOption(languageOption())
    .addOption(seed())
    .addOption(epochs())
    .addOption(formatOption())
    .addOption(encodingOption())
    .action(evaluate);
}

async function train(files: string[], options: TrainingOptions & { output: string }): Promise<void> {
  const grammar = await openGrammar(options.language);
  const treebank = normalized(await readTreebank(files, options.encoding), grammar);
  refuseReplacingSource(options.output, files);
  writeAtomically(options.output, trainTagger(treebank, trainingOptions(files, options, grammar)).toBytes());
  const words = treebank.reduce((sum, sentence) => sum + sentence.words.length, 0);
  tell(`${options.output}: learnt from ${counted(words, "word")} in ${counted(treebank.length, "sentence")}`);
}

async function apply(
  files: string[],
  options: SentenceOptions & { model: string; language?: string; raw?: boolean },
): Promise<void> {
  const { tagger, grammar } = await openModel(options.model, options.language);
  for await (const sentences of readSentences(files, options)) {
    normalized(sentences, grammar).forEach(({ words }, s) => {
      tagger.tag(options.raw ? words.map(({ form }) => form) : words).forEach(({ lemma, upos, feats }, i) => {
        const row = sentences[s].words[i];
        row.lemma = lemma;
        row.upos = upos;
        row.feats = feats;
      });
    });
    await print(sentences.map(formatConllu).join(""));
  }
}

async function evaluate(files: string[], options: EvalOptions): Promise<void> {
  const { model, folds, raw } = options;
  if (model === undefined && folds === undefined) {
    throw new InputError("give a model to measure with -m, or cross-validate with --folds");
  }
  const opened = model === undefined ? undefined : await openModel(model, options.language);
  const grammar = opened ? opened.grammar : await openGrammar(options.language);
  const treebank = normalized(await readTreebank(files, options.encoding), grammar);
  const evaluation = opened
    ? evaluateTagger(opened.tagger, treebank, { raw })
    : crossValidateTagger(treebank, folds!, { ...trainingOptions(files, options, grammar), raw });
  if (evaluation.words === 0) throw new InputError("there are no words to measure on", { file: nameOf(files) });
  progress();
  await print(options.format === "jsonl" ? `${JSON.stringify(evaluation)}\n` : table(evaluation, options.format));
}

function table({ words, unseenWords, scores }: TaggerEvaluation, format: "text" | "tsv" | "csv"): string {
  const rows = [
    ["analysis", "overall", "unseen"],
    ...scores.map(({ analysis, overall, unseen }) => [analysis, overall?.toFixed(2) ?? "-", unseen?.toFixed(2) ?? "-"]),
    ["words", `${words}`, `${unseenWords}`],
  ];
  if (format === "csv") return csvHeader(rows[0]) + rows.slice(1).map(csvRow).join("");
  const width = Math.max(...rows.map(([name]) => name.length));
  const aligned = ([name, ...cells]: string[]): string => name.padEnd(width) + cells.map((c) => c.padStart(9)).join("");
  return rows.map((row) => `${format === "tsv" ? row.join("\t") : aligned(row)}\n`).join("");
}

function trainingOptions(files: string[], { seed, epochs }: TrainingOptions, grammar?: Grammar): TrainTaggerOptions {
  const file = nameOf(files);
  return { seed, epochs, file, analyzer: grammar?.analyzer, analyzerName: grammar?.name, onProgress: progress };
}

function nameOf(files: string[]): string {
  return files.map(nameOfInput).join(", ") || "standard input";
}

function normalized(sentences: ConlluSentence[], grammar: Grammar | undefined): TaggedSentence[] {
  if (!grammar) return sentences;
  return sentences.map(({ words }) => ({
    words: words.map((word) => ({ ...word, form: grammar.normalize(word.form) })),
  }));
}

/** A model trained with a shipped language finds it again without `-l`. */
async function openModel(file: string, language?: string): Promise<{ tagger: Tagger; grammar?: Grammar }> {
  const model = decodeModel(readBytes(file), file);
  if (!model.analyzer) {
    if (language !== undefined) warn(`${file} was trained without -l, so -l has no effect`);
    return { tagger: new Tagger(model) };
  }
  const { name } = model.analyzer;
  const { shippedLanguages } = await import("../../node/languages.js");
  const grammar = await openGrammar(language ?? shippedLanguages().find((code) => code === name));
  if (!grammar) throw new InputError(`this model was trained with the language ${name}; give it with -l`, { file });
  if (grammar.name !== name) warn(`${file} was trained with the language ${name}, not ${grammar.name}`);
  return { tagger: new Tagger(model, grammar.analyzer), grammar };
}

async function openGrammar(name: string | undefined): Promise<Grammar | undefined> {
  if (name === undefined) return undefined;
  // Imported here so that tagging without a language starts sooner.
  const { openLanguage } = await import("../io/items.js");
  const { isShipped, languageFolder } = await import("../../node/languages.js");
  const { toUniversal } = await import("../../morphology/universal.js");
  const language = openLanguage(name);
  const folder = languageFolder(name);
  return {
    name: `${isShipped(folder) ? "" : "./"}${basename(resolve(folder))}`,
    analyzer: (form) => language.analyze(form).map((analysis) => toUniversal(analysis, language)),
    normalize: (form) => language.normalize(form) || form,
  };
}
