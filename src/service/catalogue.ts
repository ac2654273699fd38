import { InputError } from "../errors.js";
import type { Language } from "../morphology/language.js";
import type { TagInfo } from "../morphology/manifest.js";
import { decodeText } from "../text/decode.js";
import type { Feature } from "./features.js";

const SAMPLES_RESOURCE = "samples.json";

/** A language's own name for itself, and example inputs for each tool of the playground. */
export type Samples = { autonym?: string } & Partial<Record<Feature | "paradigm", string[]>>;

/** What the playground knows of a language before it loads it. */
export interface CatalogueEntry {
  code: string;
  name: string;
  tags: Record<string, TagInfo>;
  features: Feature[];
  samples: Samples;
  /** The script that holds its pack. */
  script: string;
}

/** A page opened from a file may load scripts but may not fetch, so its data comes as scripts. */
export function dataScript(name: string, value: unknown): string {
  return `(self.mlfstData ??= {})[${JSON.stringify(name)}] = ${JSON.stringify(value)};\n`;
}

export function samplesOf(language: Language): Samples {
  if (!language.hasResource(SAMPLES_RESOURCE)) return {};
  const place = { file: `${language.name}'s ${SAMPLES_RESOURCE}` };
  const text = decodeText(language.resource(SAMPLES_RESOURCE), place);
  let samples: Record<string, unknown>;
  try {
    samples = { ...JSON.parse(text) };
  } catch (error) {
    throw new InputError(`this is not valid JSON: ${(error as Error).message}`, place);
  }
  for (const [key, value] of Object.entries(samples)) {
    const texts = key === "autonym" ? [value] : value;
    if (!Array.isArray(texts) || !texts.every((item) => typeof item === "string"))
      throw new InputError(`"${key}" must be ${key === "autonym" ? "a string" : "a list of strings"}`, place);
  }
  return samples;
}
