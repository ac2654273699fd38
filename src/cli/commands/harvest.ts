// `mlfst harvest`: reads the list and the tables of review, and writes what morphology/harvest finds.
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { boundaryCost } from "../../morphology/guess/guess.js";
import { harvest, type Proposal } from "../../morphology/harvest/harvest.js";
import { readRetagged, type Retagged } from "../../morphology/harvest/retagged.js";
import { readHarvestSettings } from "../../morphology/harvest/settings.js";
import { countLemmas, reweighTable, weightOf } from "../../morphology/harvest/weights.js";
import type { Language } from "../../morphology/language.js";
import { MANIFEST_FILE } from "../../morphology/manifest.js";
import { segmenterOf } from "../../morphology/guess/segment.js";
import { readBytes, readText, writeAtomically } from "../../node/files.js";
import { isFile } from "../../node/host.js";
import { languageFolder } from "../../node/languages.js";
import { readTableText } from "../../node/workbook.js";
import { totalCount } from "../../text/count-list.js";
import { csvHeader, csvRow } from "../../text/csv.js";
import { encodeLike } from "../../text/encode.js";
import { readTable } from "../../text/table.js";
import { counted } from "../../workbench/style.js";
import { openLanguage } from "../io/items.js";
import { readFrequencies } from "../io/lists.js";
import { encodingOption, formatOption, GROUPS, languageOption, wholeNumber } from "../options.js";
import { print, progress, tell, warn } from "../io/terminal.js";
import { isSameFile, refuseOverwriting } from "../io/overwriting.js";

interface Options {
  language: string;
  output?: string;
  only?: string[];
  minCount?: number;
  minForms?: number;
  evidence: number;
  boundaries: boolean;
  reject?: string;
  retag?: string;
  dropped?: string;
  reweigh?: string[];
  format?: string;
  encoding?: string;
}

const TAG_PLACEHOLDER = "{tag}";

export function register(program: Command): void {
  program
    .command("harvest")
    .helpGroup(GROUPS.learn)
    .description("propose the stems that a frequency list attests and a language lacks")
    .argument("[counts]", "a word on each line, with its count or in rank order", "-")
    .addOption(languageOption().makeOptionMandatory())
    .option("-o, --output <file>", `where to write the table; ${TAG_PLACEHOLDER} in the name makes one for each tag`)
    .option("--only <tags...>", "list only the stems with these first tags, such as n v")
    .option("--min-count <n>", "leave out stems seen fewer times", wholeNumber(1))
    .option("--min-forms <n>", "distinct forms that a stem needs", wholeNumber(1))
    .option("--evidence <n>", "forms to print with each stem", wholeNumber(0), 5)
    .option("--no-boundaries", "choose without the segmenter's evidence")
    .option("--reject <file>", "lemmas never to propose")
    .option("--retag <file>", "a table of lemma, tags and class, to list in place of what would be proposed")
    .option("--dropped <file>", "write the stems that were dropped, with the reasons")
    .option("--reweigh <tables...>", "rewrite the weights in these lexicon tables instead")
    .addOption(formatOption(["tsv", "csv"]).default(undefined, "csv for a file named .csv, else tsv"))
    .addOption(encodingOption())
    .action(async (counts: string, options: Options) => {
      const language = openLanguage(options.language);
      await (options.reweigh ? reweigh(language, counts, options) : propose(language, counts, options));
    });
}

async function propose(language: Language, counts: string, options: Options): Promise<void> {
  const manifest = join(languageFolder(options.language), MANIFEST_FILE);
  const settings = readHarvestSettings(language.manifest.settings.harvest, manifest);
  settings.minCount = options.minCount ?? settings.minCount;
  settings.minForms = options.minForms ?? settings.minForms;
  const normalize = (word: string): string => language.normalize(word);
  const textOf = (file: string): string => readTableText(file, options.encoding, warn);
  const retagged: Retagged = options.retag ? readRetagged(textOf(options.retag), options.retag, normalize) : new Map();
  const offered = new Set([...settings.paradigms, ...[...retagged.values()].flat()].map(firstTag));
  const tags = new Set(options.only ?? offered);
  const stray = [...tags].find((tag) => !offered.has(tag));
  if (stray !== undefined) throw new InputError(`no paradigm gives the tag "${stray}"; use ${[...offered].join(", ")}`);
  const { output } = options;
  const fileOf = (tag: string): string | undefined => output?.replaceAll(TAG_PLACEHOLDER, tag);
  const outputs = [...new Set(Array.from(tags, fileOf)), options.dropped];
  refuseOverwriting(outputs, [counts, options.reject, options.retag]);
  for (const file of outputs) if (file !== undefined) refuseWiping(file, language, options);
  const open = language.transducer(language.hasTransducer("harvest") ? "harvest" : "open");
  const rejectedRows = options.reject ? readTable(textOf(options.reject), options.reject) : [];
  const list = await readFrequencies(counts, options.encoding, normalize);

  const segmenter = options.boundaries ? segmenterOf(language) : undefined;
  const found = harvest(list, {
    known: (word) => language.analyzer.analyze(word),
    open: (word) => open.analyze(word),
    settings,
    boundaryCost: segmenter && ((word, lemma) => boundaryCost(word, lemma, segmenter.boundaries(word))),
    rejected: new Set(rejectedRows.map(({ cells }) => normalize(cells[0]))),
    retagged,
    onProgress: (read) => progress(`analysed ${read} of ${list.size} words`),
  });

  const [stems, dropped] = [found.stems, found.dropped].map((each) => each.filter((stem) => tags.has(firstTag(stem))));
  const write = (file: string, rows: Proposal[], withReason: boolean = false): void => {
    const format = options.format ?? (/\.csv$/i.test(file) ? "csv" : "tsv");
    writeAtomically(file, formatTable(rows, { ...options, format }, withReason));
  };
  if (output?.includes(TAG_PLACEHOLDER)) {
    for (const tag of tags) {
      const tagged = stems.filter((stem) => firstTag(stem) === tag);
      write(fileOf(tag)!, tagged);
    }
  } else if (output) write(output, stems);
  else await print(formatTable(stems, options));
  if (options.dropped) write(options.dropped, dropped, true);
  tell(`${counted(stems.length, "stem")} proposed and ${dropped.length} dropped, from ${counted(list.size, "word")}`);
}

/** Stems that the language lists are not proposed again, so a harvest written over their table would lose them. */
function refuseWiping(file: string, language: Language, { language: name, encoding }: Options): void {
  const isSource = Object.keys(language.manifest.sources).some((path) =>
    isSameFile(file, join(languageFolder(name), path)),
  );
  if (isSource && isFile(file) && readTable(readText(file, encoding), file).some(({ cells }) => cells[0] !== "lemma"))
    throw new InputError(
      "the language reads this file, and its entries would be lost; name a new file, or empty this one and rebuild",
      { file },
    );
}

async function reweigh(language: Language, counts: string, { reweigh: files, encoding }: Options): Promise<void> {
  const tables = files!.map((file) => ({ file, text: readText(file, encoding) }));
  // A bad table should be refused before the long count, and before any other is changed.
  for (const { file, text } of tables) reweighTable(text, file, () => 0);
  const list = await readFrequencies(counts, encoding, (word) => language.normalize(word));
  const lemmas = countLemmas(list, (word) => language.analyzer.analyze(word));
  if (lemmas.size === 0) throw new InputError(`${language.name} analyses no word of this list`, { file: counts });
  const total = totalCount(list);
  const weigh = (lemma: string): number => weightOf(lemmas.get(lemma) ?? 0, total);
  for (const { file, text } of tables)
    writeAtomically(file, encodeLike(readBytes(file), reweighTable(text, file, weigh), encoding));
}

function firstTag({ tags }: { tags: string }): string {
  return tags.slice(1, tags.indexOf(">"));
}

function formatTable(
  stems: (Proposal & { reason?: string })[],
  { evidence, format }: Options,
  withReason: boolean = false,
): string {
  const header = ["lemma", "tags", "class", "weight", "count", "attested"];
  if (evidence > 0) header.push("evidence");
  if (withReason) header.push("reason");
  const rows = stems.map(({ lemma, tags, class: classes, weight, count, forms, reason }) => [
    lemma,
    tags,
    classes,
    weight,
    count,
    forms.length,
    ...(evidence > 0 ? [forms.slice(0, evidence).join(" ")] : []),
    ...(withReason ? [reason ?? ""] : []),
  ]);
  if (format === "csv") return csvHeader(header) + rows.map(csvRow).join("");
  return [header, ...rows].map((cells) => `${cells.join("\t")}\n`).join("");
}
