import { type Command, Option } from "commander";
import { formatPlace, InputError } from "../../errors.js";
import type { Language } from "../../morphology/language.js";
import { isInScriptOf, requireSegmenter, type SegmentedWord, segmentWord } from "../../morphology/guess/segment.js";
import { writeAtomically } from "../../node/files.js";
import { compileSegmenter, loadSegmenter } from "../../node/segmenter.js";
import { scoreBoundaries } from "../../segment/gold.js";
import type { Boundary, Segmenter } from "../../segment/segmenter.js";
import { DEFAULT_SUPERVISION_WEIGHT, DEFAULT_SWEEPS, MAX_TRAINING_WORDS } from "../../segment/training.js";
import { isOverlong, MAX_WORD_UNITS } from "../../segment/units.js";
import { type Cell, csvRow, tableHeader, tableRow, tsvRow } from "../../text/csv.js";
import { describeSize, maxStatesOption, tellDone } from "../compiling.js";
import { openLanguage, readItems, wordsKnownTo } from "../io/items.js";
import { encodingOption, formatOption, GROUPS, languageOption, linesOption, wholeNumber } from "../options.js";
import { print, warn } from "../io/terminal.js";
import { refuseReplacingSource } from "../io/overwriting.js";
import { DEFAULT_MAX_WORDS, readGoldFile, train } from "../segment/train.js";

const MAX_WARNINGS = 20;

interface ModelOptions {
  model?: string;
  language?: string;
  encoding?: string;
}

interface ApplyOptions extends ModelOptions {
  format: "text" | "tsv" | "csv" | "jsonl";
  lines?: boolean;
  maxResults: number;
  boundaries?: boolean;
}

interface Answer {
  input: string;
  results: SegmentedWord[];
  boundaries?: Boundary[];
}

export function register(program: Command): void {
  const segment = program
    .command("segment")
    .helpGroup(GROUPS.learn)
    .description("cut words into morphs, learning from a plain word list");
  const withModel = (name: string, description: string): Command =>
    segment
      .command(name)
      .description(description)
      .option("-m, --model <file>", "a trained model (default: the one that the language ships)")
      .addOption(languageOption());

  segment
    .command("train")
    .description("learn a model from word lists or running text")
    .argument("<words...>", "files of words, with or without counts, or - for standard input")
    .requiredOption("-o, --output <model>", "the model to write")
    .option(
      "-l, --language <lang>",
      "work in sounds, with this language's seeds and sandhi; repeat it, or use commas, for several",
      (names: string, earlier: string[] = []) => [...earlier, ...names.split(",")],
    )
    .addOption(new Option("--method <method>", "the kind of model").choices(["adaptor", "nested"]).default("adaptor"))
    .option("--grammar <name|file>", "the template: compounding (the default), dravidian, FILE or FILE:NAME")
    .option(
      "--sweeps <n>",
      "passes over the words, counting those of a checkpoint",
      wholeNumber(1, 100_000),
      DEFAULT_SWEEPS,
    )
    .option("--seed <n>", "random seed", wholeNumber(0), 1)
    .option(
      "--max-words <n>",
      `use only the most frequent words (default: ${DEFAULT_MAX_WORDS})`,
      wholeNumber(1, MAX_TRAINING_WORDS),
    )
    .option("--segmented <file>", "words whose boundaries are known, in the format of a gold file")
    .option(
      "--segmented-weight <n>",
      "how many words each of them counts as",
      wholeNumber(1, 1000),
      DEFAULT_SUPERVISION_WEIGHT,
    )
    .option("--trace <file>", "write each sweep's log-likelihood and parameters as TSV")
    .option("--checkpoint <file>", "save the sampler as it runs, when it is interrupted, and at the end")
    .option("--resume <file>", "go on from a checkpoint, and keep saving to it")
    .option("--threads <n>", "threads for --method nested (default: the number of cores, up to 4)", wholeNumber(1, 64))
    .addOption(encodingOption())
    .action(train);

  withModel("apply", "segment the words of a text")
    .argument("[files...]", "files to read (default: standard input)")
    .option("-n, --max-results <n>", "how many segmentations to give for a word", wholeNumber(1, 1000), 1)
    .option("--boundaries", "also give the probability of each boundary")
    .addOption(linesOption())
    .addOption(formatOption())
    .addOption(encodingOption())
    .action(apply);

  withModel("eval", "give boundary precision, recall and F against a gold file")
    .argument("<gold>", "segmented words, as in Morpho Challenge")
    .option("--slack <n>", "how many characters off a boundary may be", wholeNumber(0, 10), 0)
    .addOption(formatOption())
    .addOption(encodingOption())
    .action(evaluate);

  withModel("compile", "turn a model into a minimal weighted transducer")
    .requiredOption("-o, --output <file>", "the .mlt file to write")
    .addOption(maxStatesOption())
    .action(compile);
}

function openModel({ model, language }: ModelOptions): Segmenter {
  if (model !== undefined) return loadSegmenter(model);
  if (language !== undefined) return requireSegmenter(openLanguage(language));
  throw new InputError("give a model with -m, or a language that ships one with -l");
}

/** The language that `-l` names, or else those that the model was trained with, as far as they can be found. */
function languagesFor({ info }: Segmenter, { language }: ModelOptions): Language[] {
  if (language !== undefined) return [openLanguage(language)];
  return info.languages.flatMap((name) => {
    try {
      return openLanguage(name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`sandhi will not be undone: ${error.message}`);
      return [];
    }
  });
}

async function apply(files: string[], options: ApplyOptions): Promise<void> {
  const { maxResults, format } = options;
  const segmenter = openModel(options);
  const languages = languagesFor(segmenter, options);
  const headings = ["input", "surface", "parts", "probability", ...(options.boundaries ? ["boundaries"] : [])];
  await print(tableHeader(format, headings));
  let warnings = 0;
  const words = wordsKnownTo((word) => languages.flatMap((language) => language.analyze(word, { maxResults: 1 })));
  for await (const items of readItems(files, options.lines ? "lines" : words, options.encoding)) {
    const answers = items.map(({ text: input, file, line }): Answer => {
      if (isOverlong(input, segmenter.info.units) && ++warnings <= MAX_WARNINGS) {
        warn(`${formatPlace({ file, line })}: a word longer than the limit of ${MAX_WORD_UNITS} units is left whole`);
      }
      const language = languages.find((candidate) => isInScriptOf(candidate, input));
      const results = language
        ? segmentWord(language, input, { segmenter, maxResults })
        : segmenter.segment(input, maxResults).map((found) => ({ parts: found.surface, ...found }));
      const boundaries = options.boundaries ? segmenter.boundaries(input).map(rounded) : undefined;
      return { input, results: results.map(rounded), boundaries };
    });
    await print(answers.map(FORMATTERS[format]).join(""));
  }
}

const rounded = <T extends { probability: number }>(item: T): T => ({
  ...item,
  probability: Number(item.probability.toPrecision(6)),
});

function rowsOf({ input, results, boundaries }: Answer): Cell[][] {
  const last = boundaries ? [boundaries.map(({ offset, probability }) => `${offset}:${probability}`).join(" ")] : [];
  const rows = results.map(({ surface, parts, probability }) => [surface.join(" "), parts.join(" "), probability]);
  return (rows.length > 0 ? rows : [["", "", ""]]).map((row) => [input, ...row, ...last]);
}

const FORMATTERS: Record<ApplyOptions["format"], (answer: Answer) => string> = {
  jsonl: (answer) => `${JSON.stringify(answer)}\n`,
  tsv: (answer) => rowsOf(answer).map(tsvRow).join(""),
  csv: (answer) => rowsOf(answer).map(csvRow).join(""),
  text({ input, results, boundaries = [] }) {
    const likely = boundaries.filter(({ probability }) => probability >= 0.005);
    const lines = [
      ...results.map(({ parts, probability }) => `${parts.join(" + ")}  ${probability.toFixed(3)}`),
      ...likely.map(
        ({ offset, probability }) => `${input.slice(0, offset)}|${input.slice(offset)}  ${probability.toFixed(3)}`,
      ),
    ];
    return `${[input, ...lines].join("\n  ")}\n`;
  },
};

async function evaluate(
  file: string,
  options: ModelOptions & { slack: number; format: ApplyOptions["format"] },
): Promise<void> {
  const segmenter = openModel(options);
  const { words } = readGoldFile(file, options.encoding);
  if (words.every(({ alternatives }) => alternatives.every((morphs) => morphs.length === 1)))
    throw new InputError("no word here has a boundary; a line is a word, a tab, and its slices with spaces between", {
      file,
    });
  const score = scoreBoundaries(words, (word) => segmenter.segment(word)[0].surface, options.slack);
  const { precision, recall, f, ...counts } = score;
  const figures = Object.entries({ precision, recall, f }).map(([name, value]) => [name, value.toFixed(2)]);
  const rows = [...figures, ...Object.entries(counts)];
  const { format } = options;
  if (format === "jsonl") await print(`${JSON.stringify(score)}\n`);
  else if (format !== "text")
    await print(tableHeader(format, ["figure", "value"]) + rows.map((row) => tableRow(format, row)).join(""));
  else {
    const summary = `${score.words} words; ${score.correct} of ${score.proposed} boundaries are among the ${score.gold} of the gold file`;
    await print(
      `precision  ${precision.toFixed(1)}\nrecall     ${recall.toFixed(1)}\nF          ${f.toFixed(1)}\n${summary}\n`,
    );
  }
}

async function compile(options: ModelOptions & { output: string; maxStates: number }): Promise<void> {
  const { output, model } = options;
  refuseReplacingSource(output, [model]);
  const transducer = await compileSegmenter(openModel(options), options);
  const bytes = transducer.toBytes();
  writeAtomically(output, bytes);
  tellDone(`${output}: ${describeSize({ states: transducer.states, arcs: transducer.arcs, bytes: bytes.length })}`);
}
