import { InputError } from "../errors.js";

export const MANIFEST_FILE = "language.json";

export interface TagInfo {
  description?: string;
  /** Its Universal Dependencies part of speech and features. */
  upos?: string;
  features?: Record<string, string>;
}

/** A language's `language.json`, with defaults filled in. */
export interface Manifest {
  name: string;
  entry: string;
  normalizer?: string;
  tags: Record<string, TagInfo>;
  transducers: string[];
  resources: string[];
  tests: string[];
  settings: Record<string, unknown>;
}

/** The `language.json` of a build. Its transducers and resources are names, and lie in folders of those names. */
export interface BuiltManifest extends Pick<Manifest, "name" | "tags" | "transducers" | "resources" | "settings"> {
  format: number;
  hasNormalizer: boolean;
  /** The files that it was built from, relative to the language's folder, with their checksums. */
  sources: Record<string, string>;
}

export const BUILD_FORMAT = 1;

/** The parts of speech of Universal Dependencies. */
const UPOS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split(" ");

const isText = (value: unknown): boolean => typeof value === "string";
/** What a column of CoNLL-U can hold. */
const isLabel = (value: unknown): boolean => typeof value === "string" && /^[^\s|=]+$/.test(value);
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

type Shape = Record<string, [check: (value: unknown) => boolean, description: string]>;

const MANIFEST_SHAPE: Shape = {
  name: [isText, "a string"],
  entry: [isText, "a file name"],
  normalizer: [isText, "a file name"],
  tags: [isRecord, "an object"],
  transducers: [isTextList, "a list of file names"],
  resources: [isTextList, "a list of file names"],
  tests: [isTextList, "a list of file names"],
  settings: [isRecord, "an object"],
};
const SETTINGS_SHAPE: Shape = { harvest: [isRecord, "an object"] };
const TAG_SHAPE: Shape = {
  description: [isText, "a string"],
  upos: [(value) => UPOS.includes(value as string), `one of ${UPOS.join(", ")}`],
  features: [
    (value) => isRecord(value) && Object.entries(value).flat().every(isLabel),
    "an object of strings without spaces, | or =",
  ],
};

export function parseManifest(text: string, file: string): Manifest {
  const check = (value: unknown, shape: Shape, what: string, from: number = 0): void => {
    if (!isRecord(value)) throw new InputError(`${what} must be an object`, { file });
    for (const [key, field] of Object.entries(value)) {
      const place = { file, line: lineAt(text, text.indexOf(JSON.stringify(key), from)) };
      if (!Object.hasOwn(shape, key))
        throw new InputError(`unknown key "${key}" in ${what}; the keys are ${Object.keys(shape).join(", ")}`, place);
      if (!shape[key][0](field)) throw new InputError(`"${key}" in ${what} must be ${shape[key][1]}`, place);
    }
  };
  const given = parseJson(text, file) as Partial<Manifest>;
  check(given, MANIFEST_SHAPE, "the manifest");
  check(given.settings ?? {}, SETTINGS_SHAPE, "the settings");
  for (const [tag, info] of Object.entries(given.tags ?? {}))
    check(info, TAG_SHAPE, `the tag ${tag}`, text.indexOf(JSON.stringify(tag)));
  if (given.name === undefined || given.entry === undefined)
    throw new InputError('the manifest needs a "name" and an "entry"', { file });
  const tags = Object.fromEntries(
    Object.entries(given.tags ?? {}).map(([tag, info]) => [tag.normalize("NFC").replace(/^<(.*)>$/, "$1"), info]),
  );
  return {
    transducers: [],
    resources: [],
    tests: [],
    settings: {},
    ...given,
    name: given.name,
    entry: given.entry,
    tags,
  };
}

export function parseBuiltManifest(text: string, file: string): BuiltManifest {
  const built = parseJson(text, file) as BuiltManifest | null;
  if (typeof built?.format !== "number")
    throw new InputError("this is not the manifest of a build; run mlfst build again", { file });
  if (built.format > BUILD_FORMAT)
    throw new InputError(`this build has format version ${built.format}, newer than this mlfst reads`, { file });
  return built;
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, cause, position] = /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec((error as Error).message)!;
    throw new InputError(`this is not valid JSON: ${cause.replace(/\s+/g, " ")}`, {
      file,
      line: position ? lineAt(text, Number(position)) : undefined,
    });
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, Math.max(0, offset)).split("\n").length;
}
