import { Language } from "../../src/morphology/language.js";
import { build } from "./grammar.js";

/** A built language in memory, from the text of its grammars. */
export function languageOf(entry: string, tags: object, { transducers = {}, resources = {} } = {}) {
  const bytes = (data) => (typeof data === "string" ? new TextEncoder().encode(data) : data);
  const names = { transducers: Object.keys(transducers), resources: Object.keys(resources) };
  const files = {
    "language.json": JSON.stringify({ format: 1, name: "Toy", tags, settings: {}, sources: {}, ...names }),
    "analyzer.mlt": build(entry).transducer.toBytes(),
  };
  for (const name of names.transducers)
    files[`transducers/${name}.mlt`] = build(transducers[name]).transducer.toBytes();
  for (const name of names.resources) files[`resources/${name}`] = resources[name];
  return new Language((file) => bytes(files[file]));
}
