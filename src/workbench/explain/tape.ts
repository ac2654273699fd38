import { type Sight, sightOf } from "../../compiler/rules/sights.js";
import { type Condition, conditionOf, isLetter, isMark, letterName, spellingOf } from "../../dsl/marks.js";
import { EPSILON, MAX_SYMBOLS } from "../../fst/labels.js";
import { isFlag } from "../../runtime/flags.js";
import type { NamedWorkspace } from "../../runtime/symbols.js";

/** A sequence of symbols as a string with one UTF-16 unit for each, which is cheap to cut, join and compare. */
export type Tape = string;

export const tapeOf = (symbol: number): Tape => (symbol === EPSILON ? "" : String.fromCharCode(symbol));

/** Turns text into tapes and back. It adds nothing to the grammar's symbols, on which the compiled rules depend. */
export class Tapes {
  /** Symbols that the grammar lacks, numbered from the top down. */
  private readonly foreign: string[] = [];
  private readonly marks: boolean[] = [];
  private readonly conditions: (Condition | false)[] = [];
  private readonly sights: Sight[] = [];
  /** Stands where a lemma begins. It is empty unless the grammar has a condition that looks for stems. */
  private readonly lemma: Tape;

  constructor(private readonly ws: NamedWorkspace) {
    this.lemma = ws.symbols.names.some((name) => conditionOf(name)?.far) ? this.fromSymbols(["{@lemma}"]) : "";
  }

  fromSymbols(names: readonly string[]): Tape {
    return names.map((name) => tapeOf(this.ws.symbols.find(name) ?? this.foreignSymbol(name))).join("");
  }

  /** `long` are further multi-character symbols, longest first. */
  fromText(text: string, long: readonly string[] = []): Tape {
    for (let at = 0; long.length > 0 && at < text.length; at++) {
      const symbol = long.find((name) => text.startsWith(name, at));
      if (symbol)
        return (
          this.fromText(text.slice(0, at)) +
          this.fromSymbols([letterName(symbol)]) +
          this.fromText(text.slice(at + symbol.length), long)
        );
    }
    const knows = (name: string): boolean => this.ws.symbols.find(name) !== undefined;
    const pieces = (text.match(/<[^<>\s]+>|\{[^{}<>\s]+\}|./gsu) ?? []).map(letterName);
    const isCharacters = (piece: string): boolean => !knows(piece) && (piece[0] === "{" || knows("<"));
    return this.fromSymbols(pieces.flatMap((piece) => (isCharacters(piece) ? [...spellingOf(piece)] : piece)));
  }

  fromLabels(labels: readonly number[], side: "analysis" | "surface"): Tape {
    let tape = "";
    for (const label of labels) tape += tapeOf(this.ws.labels[side](label));
    return tape;
  }

  isForeign(symbol: number): boolean {
    return symbol > MAX_SYMBOLS - this.foreign.length;
  }

  nameOf(symbol: number): string {
    return this.isForeign(symbol) ? this.foreign[MAX_SYMBOLS - symbol] : this.ws.symbols.names[symbol];
  }

  symbols(tape: Tape): string[] {
    return Array.from({ length: tape.length }, (_, i) => this.nameOf(tape.charCodeAt(i)));
  }

  /** The tape without its marks and flags. */
  text(tape: Tape): string {
    return this.symbols(tape)
      .filter((name, i) => !this.isMark(tape.charCodeAt(i)) && !isFlag(name))
      .map(spellingOf)
      .join("");
  }

  isMark(symbol: number): boolean {
    return (this.marks[symbol] ??= isMark(this.nameOf(symbol)));
  }

  has(tape: Tape, name: string): boolean {
    const symbol = this.ws.symbols.find(name);
    return symbol !== undefined && tape.includes(tapeOf(symbol));
  }

  /** The symbols that a reader is shown: no conditions, and none of the compiler's own marks. */
  shown(tape: Tape): string[] {
    return this.symbols(tape).filter((symbol) => !conditionOf(symbol) && !symbol.startsWith("{@"));
  }

  conditionAt(tape: Tape, at: number): Condition | undefined {
    const symbol = tape.charCodeAt(at);
    return (this.conditions[symbol] ??= conditionOf(this.nameOf(symbol)) ?? false) || undefined;
  }

  sightAt(tape: Tape, at: number): Sight {
    const symbol = tape.charCodeAt(at);
    return (this.sights[symbol] ??= sightOf(this.nameOf(symbol), tape[at] === this.lemma));
  }

  /** A morpheme's form, with a note of where its lemma begins if it has one and some condition would care. */
  withLemma(form: Tape, analysis: Tape): Tape {
    return this.lemma && this.symbols(analysis).some(isLetter) ? this.noteAfter(form, 0) : form;
  }

  withoutLemmas(tape: Tape): Tape {
    return this.lemma ? tape.replaceAll(this.lemma, "") : tape;
  }

  /** Rules cannot read those notes, so each is put back afterwards behind as many classes as it was before. */
  withLemmasOf(input: Tape, output: Tape): Tape {
    const classesIn = (tape: Tape): number[] =>
      [...Array(tape.length).keys()].filter((at) => this.sightAt(tape, at).kind === "class");
    for (let at = input.indexOf(this.lemma); at >= 0; at = input.indexOf(this.lemma, at + 1)) {
      const passed = classesIn(output).slice(0, classesIn(input.slice(0, at)).length);
      output = this.noteAfter(output, (passed.at(-1) ?? -1) + 1);
    }
    return output;
  }

  /** An entry's own conditions come before its lemma. */
  private noteAfter(tape: Tape, at: number): Tape {
    while (at < tape.length && ["nothing", "boundary"].includes(this.sightAt(tape, at).kind)) at++;
    return tape.slice(0, at) + this.lemma + tape.slice(at);
  }

  private foreignSymbol(name: string): number {
    const known = this.foreign.indexOf(name);
    return MAX_SYMBOLS - (known >= 0 ? known : this.foreign.push(name) - 1);
  }
}
