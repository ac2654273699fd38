// `mlfst build`: compiles every grammar of a language folder, and writes them with its resources.
import { basename, join, parse, relative } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { type Survey, undeclaredTags, warningsOf } from "../compiler/lint/survey.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import { InputError } from "../errors.js";
import { ANALYZER_FILE, NORMALIZER_FILE, resourceFile, transducerFile } from "../morphology/language.js";
import { BUILD_FORMAT, type BuiltManifest, type Manifest, MANIFEST_FILE } from "../morphology/manifest.js";
import { checksum } from "./checksum.js";
import { compileFile, type CompileFileOptions } from "./compile.js";
import { readBytes, writeAtomically } from "./files.js";
import { portablePath } from "./host.js";
import { buildFolder, readManifest } from "./languages.js";

export interface BuildOptions extends Omit<CompileFileOptions, "target"> {
  /** Build only the entry, the normaliser and these of the manifest's `transducers`, keeping the others as they are. */
  only?: string[];
}

export interface BuildReport {
  manifest: Manifest;
  folder: string;
  transducers: { file: string; states: number; arcs: number; bytes: number }[];
  warnings: Diagnostic[];
  /** Every file that the build read. */
  files: string[];
}

/** The files that a manifest's paths and globs name, in order. */
export function expandPaths(folder: string, patterns: string[]): string[] {
  const files = patterns.flatMap((pattern) =>
    isDynamicPattern(pattern) ? globSync(pattern, { cwd: folder }).sort() : pattern,
  );
  return [...new Set(files)].map((file) => join(folder, file));
}

/** `surveys` begins with the entry's. Unless it has every grammar of the language, nothing can be called unused. */
export function languageWarnings(
  folder: string,
  { tags }: Manifest,
  surveys: Survey[],
  isComplete: boolean,
): Diagnostic[] {
  const isInside = (file: string): boolean => !relative(folder, file).startsWith("..");
  return [...warningsOf(surveys, (file) => isComplete && isInside(file)), ...undeclaredTags(surveys[0], tags)];
}

/** Compiles a language folder. Nothing is written unless every part compiles. */
export async function buildLanguage(folder: string, { only, ...options }: BuildOptions = {}): Promise<BuildReport> {
  const manifest = readManifest(folder);
  const manifestPath = join(folder, MANIFEST_FILE);
  const byName = (patterns: string[], nameOf: (path: string) => string): Map<string, string> => {
    const named = new Map<string, string>();
    for (const path of expandPaths(folder, patterns)) {
      if (named.has(nameOf(path)))
        throw new InputError(`${named.get(nameOf(path))} and ${path} would have the same name`, { file: manifestPath });
      named.set(nameOf(path), path);
    }
    return named;
  };
  const extras = byName(manifest.transducers, (path) => parse(path).name);
  const unknown = only?.find((name) => !extras.has(name));
  if (unknown !== undefined)
    throw new InputError(`there is no transducer "${unknown}"; it lists ${[...extras.keys()].join(", ") || "none"}`, {
      file: manifestPath,
    });
  const resources = byName(manifest.resources, (path) => basename(path));
  const grammars = [[ANALYZER_FILE, join(folder, manifest.entry)]];
  if (manifest.normalizer) grammars.push([NORMALIZER_FILE, join(folder, manifest.normalizer)]);
  for (const [name, path] of extras) if (!only || only.includes(name)) grammars.push([transducerFile(name), path]);

  const report: BuildReport = { manifest, folder: buildFolder(folder), transducers: [], warnings: [], files: [] };
  const outputs = new Map<string, Uint8Array | string>();
  const read: Record<string, string> = { [manifestPath]: checksum(readBytes(manifestPath)) };
  for (const [name, path] of resources) {
    const bytes = readBytes(path);
    outputs.set(resourceFile(name), bytes);
    read[path] = checksum(bytes);
  }
  const surveys: Survey[] = [];
  for (const [file, path] of grammars) {
    const { transducer, bytes, survey, files } = await compileFile(path, options);
    outputs.set(file, bytes);
    Object.assign(read, files);
    report.transducers.push({ file, states: transducer.states, arcs: transducer.arcs, bytes: bytes.length });
    surveys.push(survey);
  }

  const sources = Object.entries(read).map(([path, sum]) => [portablePath(relative(folder, path)), sum]);
  const built: BuiltManifest = {
    format: BUILD_FORMAT,
    name: manifest.name,
    tags: manifest.tags,
    settings: manifest.settings,
    hasNormalizer: manifest.normalizer !== undefined,
    transducers: [...extras.keys()],
    resources: [...resources.keys()],
    sources: Object.fromEntries(sources.filter(([path]) => !path.startsWith("../"))),
  };
  outputs.set(MANIFEST_FILE, `${JSON.stringify(built, undefined, 2)}\n`);
  for (const [file, data] of outputs) writeAtomically(join(report.folder, file), data);
  const isComplete = [...extras.keys()].every((name) => !only || only.includes(name));
  const warnings = languageWarnings(folder, manifest, surveys, isComplete);
  return { ...report, warnings, files: Object.keys(read) };
}
