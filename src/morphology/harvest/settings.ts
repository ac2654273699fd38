// Reads and checks `settings.harvest` of a manifest: what a stem and its forms must be like to be proposed.
import { InputError } from "../../errors.js";

/** What a stem and its forms must be like. */
export interface Requirements {
  /** Whether the lemma must itself be in the list. */
  citation: boolean;
  lemma?: RegExp;
  minForms?: number;
  /** Each group needs a form with one of its tags. */
  needs: string[][];
  /** No form may have one of these tags. */
  lacks: string[];
  /** The least share of the stem's count that forms with a tag must have. */
  share: Record<string, number>;
}

/** A kind of stem worth listing, and how to list it. */
export interface Paradigm extends Requirements {
  /** The tags that follow the lemma in the open grammar's analyses. */
  match: string;
  tags: string;
  class: string;
}

export interface HarvestSettings {
  paradigms: Paradigm[];
  /** A stem that falls short of these requirements also gets this class, so that the grammar can restrict it. */
  weak?: Requirements & { class: string };
  /** Lemmas never to propose. */
  never?: RegExp;
  minForms: number;
  /** Forms needed by a lemma of one letter, of two, and so on: short strings are words by chance. */
  minFormsByLength: number[];
  minCount: number;
  /** Tags that join the parts of a compound. One seen `compoundCount` times is listed whole. */
  compound: string[];
  compoundCount: number;
  /** Spellings that writers mix up, and how much commoner the other must be to convict a stem. */
  confusions: [string, string][];
  confusionRatio: number;
  /** The same for any slip of one letter. A stem seen more than `slipCount` times is no slip. */
  slipRatio: number;
  slipCount: number;
}

const DEFAULTS = { minForms: 3, minCount: 1, compoundCount: 50, confusionRatio: 3, slipRatio: 30, slipCount: 100 };

type Check = [test: (value: unknown) => boolean, expected: string];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isText = (value: unknown): boolean => typeof value === "string";
const isTags = (value: unknown): boolean => typeof value === "string" && /^(<[^<>]+>)+$/.test(value);
const listOf =
  (test: (item: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(test);
const isPair = (value: unknown): boolean => listOf(isText)(value) && (value as string[]).length === 2;

function isPattern(value: unknown): boolean {
  try {
    return typeof value === "string" && Boolean(new RegExp(value, "u"));
  } catch {
    return false;
  }
}

const POSITIVE: Check = [(value) => typeof value === "number" && value > 0, "a positive number"];
const TAGS: Check = [isTags, 'tags, such as "<n>"'];
const TAG_LIST: Check = [listOf(isTags), "a list of tags"];

const SETTING_CHECKS: Record<string, Check> = {
  ...Object.fromEntries(Object.keys(DEFAULTS).map((key) => [key, POSITIVE])),
  paradigms: [listOf(isObject), "a list of objects"],
  never: [isPattern, "a regular expression"],
  weak: [isObject, "an object"],
  minFormsByLength: [listOf(POSITIVE[0]), "a list of positive numbers"],
  compound: TAG_LIST,
  confusions: [listOf(isPair), "a list of pairs of strings"],
};

const REQUIREMENT_CHECKS: Record<string, Check> = {
  class: [isText, "a string"],
  citation: [(value) => typeof value === "boolean", "true or false"],
  lemma: [isPattern, "a regular expression"],
  minForms: POSITIVE,
  needs: [listOf(listOf(isTags)), "a list of lists of tags"],
  lacks: TAG_LIST,
  share: [(value) => isObject(value) && Object.values(value).every(POSITIVE[0]), "an object of tags and shares"],
};

/** Checks `settings.harvest` of the manifest `file`, and fills in the defaults. */
export function readHarvestSettings(given: unknown, file: string): HarvestSettings {
  const fail = (path: string, problem: string): never => {
    throw new InputError(`settings.harvest${path} ${problem}`, { file });
  };
  const check = (object: Record<string, unknown>, checks: Record<string, Check>, path: string): void => {
    for (const [key, value] of Object.entries(object)) {
      if (!Object.hasOwn(checks, key)) fail(`${path}.${key}`, `is unknown; use ${Object.keys(checks).join(", ")}`);
      const [test, expected] = checks[key]!;
      if (!test(value)) fail(`${path}.${key}`, `must be ${expected}`);
    }
  };

  if (!isObject(given) || given.paradigms === undefined) return fail(".paradigms", "is missing; see docs/harvest.md");
  check(given, SETTING_CHECKS, "");
  const requirements = (object: Record<string, unknown>, checks: Record<string, Check>, path: string): object => {
    check(object, { ...checks, ...REQUIREMENT_CHECKS }, path);
    const lemma = object.lemma === undefined ? undefined : new RegExp(object.lemma as string, "u");
    return { class: "", citation: false, needs: [], lacks: [], share: {}, ...object, lemma };
  };
  const paradigms = (given.paradigms as Record<string, unknown>[]).map((paradigm, index) => {
    const path = `.paradigms[${index}]`;
    if (paradigm.match === undefined) fail(`${path}.match`, "is missing");
    return { tags: paradigm.match, ...requirements(paradigm, { match: TAGS, tags: TAGS }, path) };
  });
  const weak = isObject(given.weak) ? requirements(given.weak, {}, ".weak") : undefined;
  const never = given.never === undefined ? undefined : new RegExp(given.never as string, "u");
  const empty = { minFormsByLength: [], compound: [], confusions: [] };
  return { ...DEFAULTS, ...empty, ...given, paradigms, weak, never } as unknown as HarvestSettings;
}
