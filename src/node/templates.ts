import { dirname, join } from "node:path";
import { parseAdaptors } from "../dsl/adaptor/parser.js";
import type { AdaptorTemplate, Seed } from "../dsl/adaptor/syntax.js";
import { InputError } from "../errors.js";
import type { SeededTemplate } from "../segment/adaptor/grammar.js";
import { readSeedList } from "../segment/seed-list.js";
import { packageRoot, readText } from "./files.js";
import { fileHost, isFile } from "./host.js";
import { languageFolder } from "./languages.js";

const SHIPPED = join(packageRoot, "grammars", "adaptor");
const MAX_SEEDS = 200_000;

export interface TemplateOptions {
  /** Seed lists that are not beside the template are taken from the segment/ folder of each of these. */
  languages?: string[];
  encoding?: string;
}

export function shippedTemplates(): string[] {
  return fileHost.list(SHIPPED).map((file) => file.replace(/\.mlfst$/, ""));
}

/** Reads a shipped template by its name, the only one in FILE, or FILE:NAME, with the words that seed it. */
export async function loadTemplate(grammar: string, options: TemplateOptions = {}): Promise<SeededTemplate> {
  const [, file, name] = shippedTemplates().includes(grammar)
    ? ["", join(SHIPPED, `${grammar}.mlfst`)]
    : isFile(grammar)
      ? ["", grammar]
      : /^(.*?)(?::([^:/\\]+))?$/s.exec(grammar)!;
  if (!isFile(file)) {
    throw new InputError(
      `unknown grammar "${grammar}"; give a .mlfst file, or one of: ${shippedTemplates().join(", ")}`,
    );
  }
  const templates = parseAdaptors(readText(file, options.encoding).normalize("NFC"), file);
  const template = choose(templates, name, file);
  const seedWords: string[][] = [];
  for (const seed of template.seeds) {
    const { source } = seed;
    seedWords.push(
      "file" in source ? listedWords(source, seed, options) : await variableWords(source.variable, seed, options),
    );
  }
  return { template, seedWords };
}

function choose(templates: AdaptorTemplate[], name: string | undefined, file: string): AdaptorTemplate {
  if (templates.length === 0) throw new InputError("this file has no @adaptor block", { file });
  const matching = templates.filter((template) => name === undefined || template.name === name);
  if (matching.length === 1) return matching[0];
  const names = templates.map((template) => template.name).join(", ");
  throw new InputError(`choose one of this file's templates (${names}), as in ${file}:${templates[0].name}`, { file });
}

function listedWords(
  { file, group }: { file: string; group?: string },
  { place }: Seed,
  { languages = [], encoding }: TemplateOptions,
): string[] {
  const beside = join(dirname(place.file), file);
  const paths = isFile(beside)
    ? [beside]
    : languages.map((language) => join(languageFolder(language), "segment", file));
  const missing = paths.length === 0 ? beside : paths.find((path) => !isFile(path));
  if (missing) {
    const advice =
      languages.length === 0 ? "; put it beside the template or, with `mlfst segment`, name its language with -l" : "";
    throw new InputError(`cannot find the seed list ${languages.length === 0 ? file : missing}${advice}`, place);
  }
  const rows = paths.flatMap((path) => readSeedList(readText(path, encoding), path));
  if (rows.length > MAX_SEEDS) throw new InputError(`${file} has more than the limit of ${MAX_SEEDS} seeds`, place);
  return rows.filter((row) => group === undefined || row.group === group).flatMap((row) => row.forms);
}

/** The surface strings of a variable. The compiler is loaded only for this. */
async function variableWords(variable: string, { place }: Seed, { encoding }: TemplateOptions): Promise<string[]> {
  const { readGrammarFile } = await import("./compile.js");
  const { transducerOf } = await import("../compiler/compile.js");
  const { session, scope, end } = await readGrammarFile(place.file, { encoding });
  if (!scope.defines(variable)) throw new InputError(`${variable} is not defined`, place);
  const plan = scope.variable({ name: variable, span: end });
  const transducer = session.reporter.attempt(plan.span, () => transducerOf(session, plan));
  session.reporter.throwIfFailed();
  const { first, label, target, final, symbols, surface } = transducer!.tables;
  const words: string[] = [];
  const stack: [state: number, text: string, depth: number][] = [[0, "", 0]];
  for (let top; (top = stack.pop());) {
    const [state, text, depth] = top;
    if (final[state]) words.push(text);
    if (depth > final.length || words.length > MAX_SEEDS) {
      throw new InputError(
        `${variable} has more than the limit of ${MAX_SEEDS} strings; seeds are a finite list`,
        place,
      );
    }
    for (let arc = first[state]; arc < first[state + 1]; arc++)
      stack.push([target[arc], text + symbols[surface[label[arc]]], depth + 1]);
  }
  return words;
}
