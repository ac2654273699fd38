// "#platform" in a bundle, which cannot count on the package's files: the shipped languages come embedded.

import languages from "#embedded/languages";
import { InputError } from "../errors.js";
import type * as OnDisk from "./on-disk.js";

export const shippedLanguages: typeof OnDisk.shippedLanguages = () => Object.keys(languages);

export const loadLanguage: typeof OnDisk.loadLanguage = (code) => {
  if (Object.hasOwn(languages, code)) return languages[code];
  const advice = `open your own with new Language(read), or give one of: ${shippedLanguages().join(", ")}`;
  throw new InputError(`a bundle has no language "${code}"; ${advice}`);
};

export const loadTransducer: typeof OnDisk.loadTransducer = () => needsFiles("loadTransducer", "Transducer.fromBytes");

export const compileFile: typeof OnDisk.compileFile = async () => needsFiles("compileFile", "compileSource");

export const loadSegmenter: typeof OnDisk.loadSegmenter = () => needsFiles("loadSegmenter", "Segmenter.fromBytes");

export const trainSegmenter: typeof OnDisk.trainSegmenter = async () =>
  needsFiles("trainSegmenter", "a model that was trained beforehand");

export const compileSegmenter: typeof OnDisk.compileSegmenter = async (segmenter, { maxStates } = {}) =>
  (await import("../segment/to-transducer.js")).toTransducer(segmenter, maxStates);

function needsFiles(name: string, substitute: string): never {
  throw new Error(`${name} does not work in a bundle; use ${substitute}, or mark mlfst as external`);
}
