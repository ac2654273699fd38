import { join } from "node:path";
import type { Grammar } from "../compiler/compile.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import { InputError } from "../errors.js";
import type { Language } from "../morphology/language.js";
import { type Manifest, MANIFEST_FILE } from "../morphology/manifest.js";
import { normalizerOf, type Subject } from "../workbench/lookups.js";
import { expandPaths, languageWarnings } from "./build.js";
import { checksum } from "./checksum.js";
import { compileFile, type CompileFileOptions, type FileCompilation, readGrammarFile } from "./compile.js";
import { readBytes } from "./files.js";
import { fileHost, isFile } from "./host.js";
import { buildFolder, languageFolder, loadLanguage, readManifest, shippedLanguages } from "./languages.js";

/** A language or a lone grammar, as its sources stand now. Parts are compiled when first needed, and nothing is written. */
export class Project {
  readonly entry: string;
  /** Both undefined for a lone grammar. */
  readonly folder?: string;
  readonly manifest?: Manifest;
  private compiled?: FileCompilation;
  private read?: Grammar;
  private normalizing?: FileCompilation;
  private built?: Language | false;

  /** `target` is a grammar file, a language's folder, or the code of a shipped language. */
  constructor(
    private readonly target: string,
    readonly options: CompileFileOptions = {},
  ) {
    if (target.endsWith(".mlt"))
      throw new InputError("this needs a grammar's source, not a compiled transducer", { file: target });
    if (/\.(?:ml)?fst$/i.test(target) || isFile(target)) {
      this.entry = target;
      return;
    }
    this.folder = languageFolder(target);
    this.manifest = readManifest(this.folder);
    this.entry = join(this.folder, this.manifest.entry);
  }

  async compilation(): Promise<FileCompilation> {
    return (this.compiled ??= await compileFile(this.entry, this.options));
  }

  /** The paths of the normaliser and the manifest's further transducers. */
  otherGrammars(): string[] {
    const { folder, manifest } = this;
    return manifest ? expandPaths(folder!, [manifest.normalizer ?? [], manifest.transducers].flat()) : [];
  }

  /** Those of `mlfst build`, as far as they can be told without compiling the further transducers. */
  async warnings(): Promise<Diagnostic[]> {
    const { folder, manifest } = this;
    const { warnings, survey } = await this.compilation();
    if (!manifest) return warnings;
    const normalizer = await this.normalizerCompilation();
    const surveys = normalizer ? [survey, normalizer.survey] : [survey];
    return languageWarnings(folder!, manifest, surveys, surveys.length > this.otherGrammars().length);
  }

  async grammar(): Promise<Grammar> {
    return (this.read ??= this.compiled?.grammar ?? (await readGrammarFile(this.entry, this.options)));
  }

  /** Undefined for SFST sources, whose text is taken as it is. */
  async normalizer(): Promise<Subject["normalize"]> {
    if (!this.folder && !/\.mlfst$/i.test(this.entry)) return undefined;
    const built = this.shippedBuild();
    return built ? (text) => built.normalize(text) : normalizerOf((await this.normalizerCompilation())?.transducer);
  }

  async subject(): Promise<Subject> {
    const transducer = this.shippedBuild()?.analyzer ?? (await this.compilation()).transducer;
    return { transducer, normalize: await this.normalizer() };
  }

  /** The files that `subject` comes from, with their checksums. */
  async sources(): Promise<Record<string, string>> {
    const built = this.shippedBuild()?.manifest.sources;
    if (built) return Object.fromEntries(Object.entries(built).map(([path, sum]) => [join(this.folder!, path), sum]));
    const manifest = this.folder && join(this.folder, MANIFEST_FILE);
    return {
      ...(manifest && { [manifest]: checksum(readBytes(manifest)) }),
      ...(await this.compilation()).files,
      ...(await this.normalizerCompilation())?.files,
    };
  }

  private async normalizerCompilation(): Promise<FileCompilation | undefined> {
    const path = this.manifest?.normalizer;
    return path ? (this.normalizing ??= await compileFile(join(this.folder!, path), this.options)) : undefined;
  }

  /** A shipped language comes built, which spares its users a compilation. */
  private shippedBuild(): Language | undefined {
    const { folder, target } = this;
    if (this.built === undefined) {
      const isBuilt = shippedLanguages().includes(target) && isFile(join(buildFolder(folder!), MANIFEST_FILE));
      const language = isBuilt && loadLanguage(target);
      const isCurrent = ([path, sum]: [string, string]): boolean =>
        checksum(fileHost.read(join(folder!, path)) ?? "") === sum;
      this.built = language && Object.entries(language.manifest.sources).every(isCurrent) && language;
    }
    return this.built || undefined;
  }
}
