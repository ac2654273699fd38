// morphology/ is what can be done with a built language, a folder for each tool. Start here: `Language` holds the
// transducers and resources that they all use, and turns text as it was typed into lookups.

import { InputError } from "../errors.js";
import { type LookupOptions, type Result, Transducer } from "../runtime/transducer.js";
import type { Token } from "../text/tokenize.js";
import { type Analysis, toAnalysis } from "./analysis.js";
import { EntryFinder, type Stretch } from "./entries.js";
import { spellLemmas } from "./lemma-walk.js";
import { type BuiltManifest, MANIFEST_FILE, parseBuiltManifest, type TagInfo } from "./manifest.js";
import { normalizeText } from "./normalizer.js";

export { normalizeText };

export const ANALYZER_FILE = "analyzer.mlt";
export const NORMALIZER_FILE = "normalizer.mlt";
export const transducerFile = (name: string): string => `transducers/${name}.mlt`;
export const resourceFile = (name: string): string => `resources/${name}`;

/** A built language. Its transducers and resources are read when first needed. */
export class Language {
  /** @internal */
  readonly manifest: BuiltManifest;
  private readonly opened = new Map<string, Transducer>();
  private finder: EntryFinder | undefined;

  /** `read` gives a file of the build, by its path within it. `location` is what errors put before that path. */
  constructor(
    private readonly read: (file: string) => Uint8Array,
    private readonly location: string = "compiled",
  ) {
    this.manifest = parseBuiltManifest(new TextDecoder().decode(read(MANIFEST_FILE)), `${location}/${MANIFEST_FILE}`);
  }

  get name(): string {
    return this.manifest.name;
  }

  /** By name, without angle brackets. */
  get tags(): Record<string, TagInfo> {
    return this.manifest.tags;
  }

  /** The main transducer, which takes normalised text. */
  get analyzer(): Transducer {
    return this.open(ANALYZER_FILE);
  }

  /** Text as the grammar spells it: NFC, and then the language's own rules on each word. */
  normalize(text: string): string {
    return normalizeText(text, this.manifest.hasNormalizer ? this.open(NORMALIZER_FILE) : undefined);
  }

  /** @internal */
  get entries(): EntryFinder {
    return (this.finder ??= new EntryFinder(this.analyzer, (text) => this.normalize(text)));
  }

  /** Spaces and punctuation part words, unless the analyser knows the whole: e-mail, e.g., New York. */
  tokenize(text: string): Token[] {
    return this.entries.tokenize(text);
  }

  /** @internal The analyses on a line. Spaces part them, except in an entry such as `ice cream<n>`. */
  analysesIn(line: string): Stretch[] {
    return this.entries.analysesIn(line, (analysis) => this.generate(analysis, { maxResults: 1 }).length > 0);
  }

  /** The readings of one word as it was typed, best first. */
  analyze(word: string, options?: LookupOptions): Analysis[] {
    return this.analyzer.analyze(this.entries.spellingOf(word), options).map((result) => toAnalysis(result));
  }

  /** The forms of an analysis such as `മരം<n><pl>`, best first. */
  generate(analysis: string, options?: LookupOptions): Result[] {
    const { analyzer } = this;
    return analyzer.generate(
      spellLemmas(analysis, (text) => this.normalize(text), analyzer.tables),
      options,
    );
  }

  hasTransducer(name: string): boolean {
    return this.manifest.transducers.includes(name);
  }

  /** One of the manifest's `transducers`, by its file name without the extension. */
  transducer(name: string): Transducer {
    if (!this.hasTransducer(name))
      throw new InputError(
        `${this.name} has no "${name}" transducer; add ${name}.mlfst to "transducers" in its ${MANIFEST_FILE}`,
      );
    return this.open(transducerFile(name));
  }

  hasResource(name: string): boolean {
    return this.manifest.resources.includes(name);
  }

  /** One of the manifest's `resources`, by its file name. */
  resource(name: string): Uint8Array {
    if (!this.hasResource(name))
      throw new InputError(`${this.name} has no resource ${name}; add it to "resources" in its ${MANIFEST_FILE}`);
    return this.read(resourceFile(name));
  }

  private open(file: string): Transducer {
    let transducer = this.opened.get(file);
    if (!transducer)
      this.opened.set(file, (transducer = Transducer.fromBytes(this.read(file), `${this.location}/${file}`)));
    return transducer;
  }
}
