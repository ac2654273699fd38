import { resolve } from "node:path";
import { InputError } from "../errors.js";
import type { Transducer } from "../runtime/transducer.js";
import type { SweepReport } from "../segment/sampler.js";
import { Segmenter, type SegmentMethod } from "../segment/segmenter.js";
import type { TrainingOptions } from "../segment/training.js";
import { readBytes } from "./files.js";
import { languageFolder, shippedLanguages } from "./languages.js";

export interface TrainSegmenterOptions {
  /** Shipped languages or folders. With any, the model works in sounds, and templates take their seeds from them. */
  languages?: string[];
  /** The default is "adaptor". */
  method?: SegmentMethod;
  /** A shipped template, FILE or FILE:NAME. The default is "compounding". */
  grammar?: string;
  sweeps?: number;
  seed?: number;
  /** Words whose boundaries are known, each as its slices. */
  segmented?: string[][];
  /** Of the template and its seed lists, if they have no byte-order mark. */
  encoding?: string;
  onSweep?: (report: SweepReport, sweep: number) => void;
}

/** Opens a model file. */
export function loadSegmenter(file: string): Segmenter {
  return Segmenter.fromBytes(readBytes(file), file);
}

/** Learns a model from a list of words, on this thread. */
export async function trainSegmenter(words: Iterable<string>, options: TrainSegmenterOptions = {}): Promise<Segmenter> {
  const { DEFAULT_SWEEPS, Training } = await import("../segment/training.js");
  const training = new Training(words, await trainingOptions(options));
  for (let sweep = 1; sweep <= (options.sweeps ?? DEFAULT_SWEEPS); sweep++) {
    const report = training.sweep();
    options.onSweep?.(report, sweep);
  }
  return training.segmenter();
}

/** A model as a minimal weighted transducer, whose analyses are words with `+` at their boundaries. */
export async function compileSegmenter(
  segmenter: Segmenter,
  options: { maxStates?: number } = {},
): Promise<Transducer> {
  return (await import("../segment/to-transducer.js")).toTransducer(segmenter, options.maxStates);
}

/** @internal Finds the languages and reads the template. */
export async function trainingOptions(options: TrainSegmenterOptions): Promise<TrainingOptions> {
  const { method, grammar, segmented, encoding, seed = 1 } = options;
  if (method !== undefined && method !== "adaptor" && method !== "nested")
    throw new InputError(`unknown method "${method}"; use adaptor or nested`);
  if (method === "nested" && grammar !== undefined)
    throw new InputError("a grammar is for the adaptor method; the nested model has none");
  const languages = (options.languages ?? []).map((name) =>
    shippedLanguages().includes(name) ? name : resolve(languageFolder(name)),
  );
  const common = {
    units: languages.length > 0 ? ("sounds" as const) : ("letters" as const),
    languages,
    segmented,
    seed,
  };
  if (method === "nested") return common;
  const { loadTemplate } = await import("./templates.js");
  return { ...common, template: await loadTemplate(grammar ?? "compounding", { languages, encoding }) };
}
