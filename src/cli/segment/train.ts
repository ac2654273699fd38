import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { InputError, shortened } from "../../errors.js";
import { readBytes, readText, writeAtomically } from "../../node/files.js";
import { trainingOptions } from "../../node/segmenter.js";
import { type Gold, readGold } from "../../segment/gold.js";
import { NestedSampler } from "../../segment/nested/sampler.js";
import type { SweepReport } from "../../segment/sampler.js";
import type { SegmentMethod } from "../../segment/segmenter.js";
import { Training } from "../../segment/training.js";
import { MAX_WORD_UNITS } from "../../segment/units.js";
import { mostFrequent, WordCounter } from "../../segment/word-list.js";
import { nameOfInput } from "../io/input.js";
import { usualThreads } from "../options.js";
import { tellDone } from "../compiling.js";
import { readList } from "../io/lists.js";
import { progress, tell, warn } from "../io/terminal.js";
import { refuseOverwriting, refuseReplacingSource } from "../io/overwriting.js";

export const DEFAULT_MAX_WORDS = 100_000;
const CHECKPOINT_INTERVAL_MS = 5000;
const SIGNAL_EXITS = { SIGINT: 130, SIGTERM: 143 };

export interface TrainOptions {
  output: string;
  language?: string[];
  method: SegmentMethod;
  grammar?: string;
  sweeps: number;
  seed: number;
  maxWords?: number;
  segmented?: string;
  segmentedWeight: number;
  trace?: string;
  checkpoint?: string;
  resume?: string;
  threads?: number;
  encoding?: string;
}

export async function train(files: string[], options: TrainOptions): Promise<void> {
  const { encoding, resume } = options;
  checkOutputs(files, options);
  const gold = options.segmented === undefined ? undefined : readGoldFile(options.segmented, encoding);
  const segmented = gold?.words.map((word) => word.alternatives[0]);
  const setup = await trainingOptions({ ...options, languages: options.language, segmented });
  const training = new Training(
    await readWords(files, options),
    { ...setup, supervisionWeight: options.segmentedWeight },
    resume === undefined ? undefined : { bytes: readBytes(resume), file: resume },
  );
  warnLeftOut(training.corpus.overlong, `longer than the limit of ${MAX_WORD_UNITS} units`);
  warnLeftOut(training.unparsed, "not matched by the template");
  if (training.trace.length > options.sweeps) warn(`the checkpoint already has ${training.trace.length} sweeps`);

  if (!(await run(training, options))) return;
  const segmenter = training.segmenter();
  writeAtomically(options.output, segmenter.toBytes());
  tellDone(`${options.output}: ${segmenter.info.words.toLocaleString("en")} words, ${segmenter.info.sweeps} sweeps`);
}

export function readGoldFile(file: string, encoding?: string): Gold {
  const gold = readGold(readText(file, encoding), file);
  const [line, ...others] = gold.skippedLines;
  if (line !== undefined) {
    warn(
      `${file}:${line}: skipped${others.length > 0 ? `, with ${others.length} more` : ""}: the morphs do not add up to the word`,
    );
  }
  return gold;
}

function checkOutputs(files: string[], { output, trace, checkpoint, resume, segmented, grammar }: TrainOptions): void {
  refuseOverwriting([checkpoint ?? resume, trace, output], [...files, segmented, grammar]);
  refuseReplacingSource(output, []);
}

async function readWords(files: string[], { maxWords, encoding }: TrainOptions): Promise<Set<string>> {
  const lists: Map<string, number>[] = [];
  for (const file of files) {
    const counter = new WordCounter();
    await readList(file, encoding, (line, place) => counter.addLine(line, place));
    lists.push(counter.total());
    if (lists.at(-1)!.size === 0) throw new InputError("there are no words in this list", { file: nameOfInput(file) });
  }
  const words = mostFrequent(lists, maxWords ?? DEFAULT_MAX_WORDS);
  if (maxWords === undefined && lists.some((list) => [...list.keys()].some((word) => !words.has(word)))) {
    warn(`using only the ${DEFAULT_MAX_WORDS.toLocaleString("en")} most frequent words; see --max-words`);
  }
  return words;
}

function warnLeftOut(words: string[], why: string): void {
  if (words.length === 0) return;
  const example = `"${shortened(words[0])}"`;
  warn(`left out ${words.length === 1 ? example : `${words.length} words, such as ${example}`}: ${why}`);
}

/** False if a signal stopped it. */
async function run(training: Training, options: TrainOptions): Promise<boolean> {
  const { sampler, trace } = training;
  const checkpoint = options.checkpoint ?? options.resume;
  let signal: keyof typeof SIGNAL_EXITS | undefined;
  const stop = (name: typeof signal): void => void (signal = name);
  let savedAt = 0;
  let saveTook = 0;
  const save = (): void => {
    const start = Date.now();
    if (checkpoint !== undefined) writeAtomically(checkpoint, training.checkpoint());
    if (options.trace !== undefined) writeAtomically(options.trace, formatTrace(trace));
    [savedAt, saveTook] = [Date.now(), Date.now() - start];
  };
  if (checkpoint !== undefined) for (const name of Object.keys(SIGNAL_EXITS)) process.on(name, stop);
  if (sampler instanceof NestedSampler) startWorkers(sampler, options.threads ?? usualThreads());
  try {
    while (trace.length < options.sweeps && signal === undefined) {
      const { logLikelihood } = training.sweep();
      progress(`sweep ${trace.length} of ${options.sweeps}, log-likelihood ${logLikelihood.toFixed(0)}`);
      if (Date.now() - savedAt > Math.max(CHECKPOINT_INTERVAL_MS, 20 * saveTook)) save();
      await setImmediate();
    }
  } finally {
    if (sampler instanceof NestedSampler) sampler.close();
    for (const name of Object.keys(SIGNAL_EXITS)) process.off(name, stop);
  }
  save();
  if (signal === undefined) return true;
  tell(`stopped after sweep ${trace.length}; go on with --resume ${checkpoint}`);
  process.exitCode = SIGNAL_EXITS[signal];
  return false;
}

/** The main thread proposes too, so the run goes on while workers start, or if they cannot. */
function startWorkers({ board }: NestedSampler, threads: number): void {
  for (let i = 1; i < threads; i++) {
    new Worker(new URL("worker.js", import.meta.url), { workerData: board })
      .on("error", (error) => warn(`a worker thread failed: ${error.message}`))
      .unref();
  }
}

function formatTrace(trace: SweepReport[]): string {
  const fields = ["customers", "tables", "discount", "concentration"] as const;
  const header = [
    "sweep",
    "log-likelihood",
    "acceptance",
    ...trace[0].restaurants.flatMap(({ name }) => fields.map((field) => `${name}.${field}`)),
  ];
  const rows = trace.map(({ logLikelihood, acceptance, restaurants }, i) =>
    [
      i + 1,
      logLikelihood,
      acceptance,
      ...restaurants.flatMap((restaurant) => fields.map((field) => restaurant[field])),
    ].map((value) => Number(value.toFixed(4))),
  );
  return [header, ...rows].map((row) => `${row.join("\t")}\n`).join("");
}
