// What editors expect of ispell: its flags, its pipe protocol, and its list of misspelt words.

import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import type { Speller } from "../../morphology/spell/spell.js";
import { print, warn } from "../io/terminal.js";
import { answerItems, columnCounter } from "../text-command.js";
import { savePersonalWords, type SpellerOptions } from "./personal-words.js";

/** Editors look for the version of ispell in this line. */
const BANNER = "@(#) International Ispell Version 3.1.20 (but really mlfst)\n";
/** Editors pass these to any ispell. None applies here: markup is in Latin letters, which are not checked. */
const IDLE_FLAGS = [..."mBCSPtnHoxb"]
  .map((letter) => `-${letter}`)
  .concat([..."diwWT"].map((letter) => `-${letter} <value>`));

export function withIspellFlags(command: Command): Command {
  for (const flags of IDLE_FLAGS)
    if (!command.options.some(({ short }) => short === flags.slice(0, 2)))
      command.addOption(new Option(flags).hideHelp());
  return command.option("-v", "print the ispell version line, for editors").on("option:v", () => {
    process.stdout.write(BANNER);
    process.exit();
  });
}

/** As `ispell -a`. */
export async function converse(speller: Speller, files: string[], options: SpellerOptions): Promise<void> {
  const session = new IspellSession(speller, options.suggestions, (words) => save(words, options));
  await print(BANNER);
  await answerItems(files, "lines", options.encoding, ({ text }) => session.respond(text));
}

/** As `ispell -l`. */
export function listMisspellings(speller: Speller): Promise<void> {
  const wordsOf = (text: string): string[] => speller.check(text, { suggestions: 0 }).map(({ word }) => `${word}\n`);
  return answerItems([], "lines", undefined, ({ text }) => wordsOf(text).join(""));
}

function save(words: string[], { personal, encoding }: SpellerOptions): void {
  if (personal === undefined) return warn("there is no personal word list to save to; name one with -p");
  try {
    savePersonalWords(personal, words, encoding);
  } catch (error) {
    // The editor's session is worth more than the list, and the next save tries again.
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
  }
}

/** One conversation in the protocol of `ispell -a`. */
class IspellSession {
  private terse = false;
  private readonly unsaved: string[] = [];

  /** `save` writes words to the personal list. */
  constructor(
    private readonly speller: Speller,
    private readonly suggestions: number,
    private readonly save: (words: string[]) => void,
  ) {}

  /** Commands have no answer. Text has a line for each word, and then an empty one. */
  respond(line: string): string {
    const word = line.slice(1).trim();
    switch (line[0]) {
      case "*":
      case "&":
        if (word !== "") this.unsaved.push(word);
        this.speller.add(word);
        return "";
      case "@":
        this.speller.add(word);
        return "";
      case "#":
        this.save(this.unsaved);
        return "";
      case "!":
      case "%":
        this.terse = line[0] === "!";
        return "";
      // These choose a markup language or verbose corrections.
      case "+":
      case "-":
      case "~":
      case "`":
        return "";
      default:
        // Aspell's "$$ra typed,chosen" reports a choice, and expects no answer.
        return line.startsWith("$$r") ? "" : this.check(line);
    }
  }

  /** Offsets count characters from 0, a leading ^ included. */
  private check(line: string): string {
    const columnOf = columnCounter(line);
    let answer = "";
    for (const { text, kind, start } of this.speller.language.tokenize(line)) {
      if (kind !== "word") continue;
      if (this.speller.isCorrect(text)) {
        if (!this.terse) answer += "*\n";
        continue;
      }
      const meant = this.speller.suggest(text, this.suggestions);
      const offset = columnOf(start) - 1;
      answer +=
        meant.length > 0 ? `& ${text} ${meant.length} ${offset}: ${meant.join(", ")}\n` : `# ${text} ${offset}\n`;
    }
    return `${answer}\n`;
  }
}
