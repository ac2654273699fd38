import type { Command } from "commander";
import { formatPlace } from "../../errors.js";
import { DEFAULT_SUGGESTIONS, MAX_SUGGESTIONS, type Speller } from "../../morphology/spell/spell.js";
import { answerText } from "../../service/answering.js";
import { spell, type Verdict } from "../../service/tasks/spell.js";
import { tableHeader, tableRow } from "../../text/csv.js";
import type { Item } from "../io/items.js";
import { colour, EXIT_FINDING, print, warn } from "../io/terminal.js";
import { wholeNumber } from "../options.js";
import { converse, withIspellFlags } from "../spell/ispell.js";
import { openSpeller, type SpellerOptions } from "../spell/personal-words.js";
import { answerItems, columnCounter, textCommand, type TextOptions } from "../text-command.js";

type Options = TextOptions & SpellerOptions;

export function register(program: Command): void {
  const command = textCommand(program, "spell", "find misspelt words and suggest corrections")
    .option(
      "--suggestions <n>",
      "the most suggestions for a word",
      wholeNumber(0, MAX_SUGGESTIONS),
      DEFAULT_SUGGESTIONS,
    )
    .option("-p, --personal <file>", "your own words, one a line; their inflected forms are accepted too")
    .option("-a, --ispell", "speak the ispell pipe protocol, for editors");
  withIspellFlags(command).action((files: string[], options: Options) =>
    (options.ispell ? converse : checkFiles)(openSpeller(options), files, options),
  );
}

async function checkFiles(speller: Speller, files: string[], options: Options): Promise<void> {
  await print(tableHeader(options.format, ["file", "line", "column", "word", "suggestions"]));
  let [hasLetters, hasChecked] = [false, false];
  await answerItems(files, "lines", options.encoding, (line) => {
    const letters = hasChecked ? [] : (line.text.slice(0, 10_000).match(/\p{L}/gu) ?? []);
    hasLetters ||= letters.length > 0;
    hasChecked ||= letters.some((letter) => speller.isChecked(speller.language.normalize(letter)));
    return report(speller, line, options);
  });
  if (hasLetters && !hasChecked) warn(`nothing was checked: no word is in the script of ${speller.language.name}`);
}

function report(speller: Speller, { text, file, line }: Item, { format, lines, suggestions: count }: Options): string {
  const columnOf = columnCounter(text);
  let output = "";
  const verdicts = lines
    ? [judgeLine(speller, text, count)]
    : answerText(spell, speller.language, text, { suggestions: count });
  for (const { input, correct, suggestions, start } of verdicts) {
    const place = { file, line, column: columnOf(start) };
    if (!correct) process.exitCode = EXIT_FINDING;
    if (format === "jsonl") output += `${JSON.stringify({ input, correct, suggestions, ...place })}\n`;
    else if (correct) continue;
    else if (format !== "text") output += tableRow(format, [file, line, place.column, input, ...suggestions]);
    else
      output += `${formatPlace(place)}: ${colour.red(input)}${suggestions[0] ? ` -> ${suggestions.join(", ")}` : ""}\n`;
  }
  return output;
}

/** A line's suggestions are the line with its first misspelt word corrected. */
function judgeLine(speller: Speller, text: string, count: number): Verdict & { input: string; start: number } {
  const [first] = speller.check(text, { suggestions: 0 });
  const meant = first ? speller.suggest(first.word, count) : [];
  const suggestions = meant.map((word) => text.slice(0, first.start) + word + text.slice(first.end));
  return { input: text, correct: !first, suggestions, start: 0 };
}
