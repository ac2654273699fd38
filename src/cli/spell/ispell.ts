import type { Speller } from "../../morphology/spell/spell.js";
import { columnCounter } from "../text-command.js";

/** Editors look for the version of ispell in this line. */
export const ISPELL_BANNER = "@(#) International Ispell Version 3.1.20 (but really mlfst)\n";

/** One conversation in the protocol of `ispell -a`. */
export class IspellSession {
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
