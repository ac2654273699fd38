// Where the browser-safe layers meet the file system: files, the cache folder, and building and loading languages. Start
// with `Project` here for a grammar under work, build.ts for `mlfst build`, and languages.ts for a built language.
import { join } from "node:path";
import type { Grammar } from "../compiler/compile.js";
import type { Shelf } from "../compiler/plan/shelf.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import { InputError } from "../errors.js";
import type { Language } from "../morphology/language.js";
import { type Manifest, MANIFEST_FILE } from "../morphology/manifest.js";
import type { Prepared } from "../workbench/lazy/prepare.js";
import { hasSymbol, normalizerOf, type Subject } from "../workbench/lookups.js";
import { expandPaths, languageWarnings } from "./build.js";
import { checksum } from "./checksum.js";
import {
  compileFile,
  type CompileFileOptions,
  type FileCompilation,
  type GrammarFile,
  openGrammarFile,
  recallFile,
} from "./compile.js";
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
  private file?: GrammarFile;
  private prepared?: Prepared;
  private normalizing?: FileCompilation;
  private built?: Language | false;

  /** `target` is a grammar file, a language's folder, or the code of a shipped language. Its successors may share the `shelf`. */
  constructor(
    private readonly target: string,
    readonly options: CompileFileOptions = {},
    private readonly shelf?: Shelf,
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
    return (this.compiled ??= recallFile(this.entry, this.options) ?? (await this.opened()).compile());
  }

  /** Checks the grammar as compiling would. A large one is then composed word by word, whatever the cache holds. */
  async preparation(): Promise<Prepared> {
    const { grammar } = await this.opened();
    const { isWorthLaziness, prepare } = await import("../workbench/lazy/prepare.js");
    return (this.prepared ??= isWorthLaziness(grammar) ? prepare(grammar) : await this.compilation());
  }

  /** The paths of the normaliser and the manifest's further transducers. */
  otherGrammars(): string[] {
    const { folder, manifest } = this;
    return manifest ? expandPaths(folder!, [manifest.normalizer ?? [], manifest.transducers].flat()) : [];
  }

  /** Those of `mlfst build`, as far as they can be told without compiling the further transducers. */
  async warnings(): Promise<Diagnostic[]> {
    const { folder, manifest } = this;
    const { warnings, survey: found, transducer } = await this.preparation();
    if (!manifest) return warnings;
    const isHeld = (tag: string): boolean =>
      Object.keys(manifest.tags).length > 0 && !Object.hasOwn(manifest.tags, tag);
    const survey = { ...found, tags: found.tags.filter(([tag]) => isHeld(tag) && hasSymbol(transducer, `<${tag}>`)) };
    const normalizer = await this.normalizerCompilation();
    const surveys = normalizer ? [survey, normalizer.survey] : [survey];
    return languageWarnings(folder!, manifest, surveys, surveys.length > this.otherGrammars().length);
  }

  async grammar(): Promise<Grammar> {
    const { grammar } = await this.opened();
    grammar.session.reporter.throwIfFailed();
    return grammar;
  }

  /** Undefined for SFST sources, whose text is taken as it is. */
  async normalizer(): Promise<Subject["normalize"]> {
    if (!this.folder && !/\.mlfst$/i.test(this.entry)) return undefined;
    const built = this.shippedBuild();
    return built ? (text) => built.normalize(text) : normalizerOf((await this.normalizerCompilation())?.transducer);
  }

  /** For many words. */
  async subject(): Promise<Subject> {
    const transducer = this.shippedBuild()?.analyzer ?? (await this.compilation()).transducer;
    return { transducer, normalize: await this.normalizer() };
  }

  /** For a few words: it compiles a large grammar only if they cannot be looked up otherwise. */
  async quickSubject(): Promise<Subject> {
    const transducer = this.shippedBuild()?.analyzer ?? (await this.quickest()).transducer;
    return { transducer, normalize: await this.normalizer() };
  }

  /** The files that `quickSubject` comes from, with their checksums. */
  async sources(): Promise<Record<string, string>> {
    const built = this.shippedBuild()?.manifest.sources;
    if (built) return Object.fromEntries(Object.entries(built).map(([path, sum]) => [join(this.folder!, path), sum]));
    await this.quickest();
    const manifest = this.folder && join(this.folder, MANIFEST_FILE);
    return {
      ...(manifest && { [manifest]: checksum(readBytes(manifest)) }),
      ...(this.compiled ?? this.file)!.files,
      ...(await this.normalizerCompilation())?.files,
    };
  }

  private async opened(): Promise<GrammarFile> {
    return (this.file ??= await openGrammarFile(this.entry, this.options, this.shelf));
  }

  private async quickest(): Promise<Prepared> {
    return this.prepared ?? (this.compiled ??= recallFile(this.entry, this.options)) ?? this.preparation();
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
