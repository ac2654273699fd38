import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { formatPlace, InputError } from "../../errors.js";
import { DEFAULT_SUGGESTIONS, MAX_SUGGESTIONS, Speller } from "../../morphology/spell/spell.js";
import { isWordOrNumber } from "../../text/tokenize.js";
import { answerItems, columnCounter, textCommand, type TextOptions, tsvRow } from "../text-command.js";
import { ISPELL_BANNER, IspellSession } from "../spell/ispell.js";
import { type Item, openLanguage } from "../io/items.js";
import { wholeNumber } from "../options.js";
import { colour, EXIT_FINDING, print, warn } from "../io/terminal.js";
import { readPersonalWords, savePersonalWords } from "../spell/personal-words.js";

interface Options extends TextOptions {
  suggestions: number;
  personal?: string;
  ispell?: boolean;
}

interface Verdict {
  input: string;
  correct: boolean;
  suggestions: string[];
  start: number;
}

export function register(program: Command): void {
  const command = textCommand(program, "spell", "find misspelt words and suggest corrections")
    .option(
      "--suggestions <n>",
      "the most suggestions for a word",
      wholeNumber(0, MAX_SUGGESTIONS),
      DEFAULT_SUGGESTIONS,
    )
    .option("-p, --personal <file>", "your own words, one a line; their inflected forms are accepted too")
    .option("-a, --ispell", "speak the ispell pipe protocol, for editors")
    .option("-v", "print the ispell version line, for editors")
    .on("option:v", () => {
      process.stdout.write(ISPELL_BANNER);
      process.exit();
    })
    .action(run);
  // Editors pass these to any ispell; none of them applies here.
  for (const flags of ["-m", "-B", "-C", "-S", "-d <dictionary>", "-i <encoding>"])
    command.addOption(new Option(flags).hideHelp());
}

async function run(files: string[], options: Options): Promise<void> {
  const { personal, ispell, encoding } = options;
  // An editor names the list before the first word is saved to it.
  const hasList = personal !== undefined && (!ispell || existsSync(personal));
  const speller = new Speller(
    openLanguage(options.language),
    hasList ? readPersonalWords(personal, encoding).accepted : [],
  );
  if (!ispell) return checkFiles(speller, files, options);

  const session = new IspellSession(speller, options.suggestions, (words) => save(words, options));
  await print(ISPELL_BANNER);
  await answerItems(files, "lines", encoding, ({ text }) => session.respond(text));
}

async function checkFiles(speller: Speller, files: string[], options: Options): Promise<void> {
  let [hasLetters, hasChecked] = [false, false];
  await answerItems(files, "lines", options.encoding, (line) => {
    const letters = hasChecked ? [] : (line.text.match(/\p{L}/gu) ?? []);
    hasLetters ||= letters.length > 0;
    hasChecked ||= letters.some((letter) => speller.isChecked(speller.language.normalize(letter)));
    return report(speller, line, options);
  });
  if (hasLetters && !hasChecked) warn(`nothing was checked: no word is in the script of ${speller.language.name}`);
}

function save(words: string[], { personal, encoding }: Options): void {
  if (personal === undefined) return warn("there is no personal word list to save to; name one with -p");
  try {
    savePersonalWords(personal, words, encoding);
  } catch (error) {
    // The editor's session is worth more than the list, and the next save tries again.
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
  }
}

function report(speller: Speller, { text, file, line }: Item, { format, lines, suggestions: count }: Options): string {
  const columnOf = columnCounter(text);
  let output = "";
  for (const { start, ...verdict } of lines ? [judgeLine(speller, text, count)] : judgeWords(speller, text, count)) {
    const { input, correct, suggestions } = verdict;
    const place = { file, line, column: columnOf(start) };
    if (!correct) process.exitCode = EXIT_FINDING;
    if (format === "jsonl") output += `${JSON.stringify({ ...verdict, ...place })}\n`;
    else if (correct) continue;
    else if (format === "tsv") output += tsvRow([file, line, place.column, input, ...suggestions]);
    else
      output += `${formatPlace(place)}: ${colour.red(input)}${suggestions[0] ? ` -> ${suggestions.join(", ")}` : ""}\n`;
  }
  return output;
}

function judgeWords(speller: Speller, text: string, count: number): Verdict[] {
  const wrong = new Map(speller.check(text, { suggestions: count }).map((found) => [found.start, found.suggestions]));
  return speller.language
    .tokenize(text)
    .filter(isWordOrNumber)
    .map(({ text: input, start }) => ({
      input,
      correct: !wrong.has(start),
      suggestions: wrong.get(start) ?? [],
      start,
    }));
}

/** A line's suggestions are the line with its first misspelt word corrected. */
function judgeLine(speller: Speller, text: string, count: number): Verdict {
  const [first] = speller.check(text, { suggestions: 0 });
  const meant = first ? speller.suggest(first.word, count) : [];
  const suggestions = meant.map((word) => text.slice(0, first.start) + word + text.slice(first.end));
  return { input: text, correct: !first, suggestions, start: 0 };
}
