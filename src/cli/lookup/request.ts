// What `analyze` or `generate` was asked to do. It is plain data, so that worker threads can be given it.

import { InputError } from "../../errors.js";
import type { Direction } from "../../runtime/view.js";

/** The formats in which a word's answer does not depend on where it stands. */
export type LineFormat = "text" | "tsv" | "csv" | "sfst";
export type StreamFormat = "apertium" | "cg";

export interface Request {
  direction: Direction;
  language?: string;
  transducer?: string;
  /** The transducer's file, if it has been read. */
  contents?: Uint8Array;
  format: LineFormat | StreamFormat | "jsonl" | "conllu";
  lines?: boolean;
  manyFiles?: boolean;
  maxResults?: number;
  guess?: boolean;
  boundaries?: boolean;
  context?: boolean;
}

export const isLineFormat = (format: string): format is LineFormat => ["text", "tsv", "csv", "sfst"].includes(format);
export const isStreamFormat = (format: string): format is StreamFormat => format === "apertium" || format === "cg";

/** The modules that only some requests need. */
export interface Extras {
  guesser?: typeof import("../../morphology/guess/guess.js");
  context?: typeof import("../../morphology/context/reader.js");
  conllu?: typeof import("./conllu.js");
}

export function checkRequest({ language, transducer, format, guess, context }: Omit<Request, "direction">): void {
  if (language !== undefined) return;
  if (transducer === undefined) throw new InputError("give a language with -l, or a transducer with -t");
  if (format === "conllu") throw new InputError("--format conllu needs a language's tags; give one with -l");
  if (guess) throw new InputError("--guess needs a language's grammar; give one with -l");
  if (context) throw new InputError("--context needs a language's model; give one with -l");
}

/** Only a run that guesses pays for loading the segmenter, and only one that reads sentences for the tagger. */
export async function loadExtras({ guess, context, format }: Request): Promise<Extras> {
  return {
    conllu: format === "conllu" ? await import("./conllu.js") : undefined,
    guesser: guess ? await import("../../morphology/guess/guess.js") : undefined,
    context: context || format === "conllu" ? await import("../../morphology/context/reader.js") : undefined,
  };
}
