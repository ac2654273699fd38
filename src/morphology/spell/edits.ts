import type { Transducer } from "../../runtime/transducer.js";
import type { Language } from "../language.js";

/** One slip of the writer's, undone. */
export interface Edit {
  /** How many typed characters it replaces. */
  length: number;
  meant: string;
  codes: number[];
  cost: number;
}

/** A typed word, and the edits that can begin at each of its positions, the end included, cheapest first. */
export interface TypedWord {
  characters: string[];
  codes: number[];
  edits: Edit[][];
}

/** The longest stretch of typed text that one slip covers. */
const MAX_SLIP = 8;
const MAX_EDITS_OF_SLIP = 500;
/** A search must pay something for each edit, or it would not end. */
export const MIN_EDIT_COST = 2;
/** A last letter more or less often makes another form of the same word, which the writer probably did not mean. */
const ENDING_COST = 3;
const MAX_REMEMBERED = 50_000;

const codesOf = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0)!);

/** A language's `errors` transducer, which analyses a single slip, as typed, into what was meant. */
export class ErrorModel {
  /** The letters of the language. */
  readonly alphabet: ReadonlySet<string>;
  private readonly remembered = new Map<string, Edit[]>();

  constructor(
    private readonly slips: Transducer,
    private readonly endingCost: number = ENDING_COST,
  ) {
    this.alphabet = new Set(slips.symbols);
  }

  read(word: string): TypedWord {
    const characters = [...word];
    const edits = [...characters, ""].map((_, from) => this.editsAt(characters.slice(from, from + MAX_SLIP)));
    for (let from = Math.max(0, characters.length - 1); from <= characters.length; from++) {
      const changesEnding = ({ length, meant }: Edit): boolean =>
        from + length === characters.length && (length === 0 || meant === "");
      edits[from] = edits[from]
        .map((edit) => (changesEnding(edit) ? { ...edit, cost: edit.cost + this.endingCost } : edit))
        .sort((a, b) => a.cost - b.cost);
    }
    return { characters, codes: codesOf(word), edits };
  }

  private editsAt(ahead: string[]): Edit[] {
    let edits = this.editsOf("", 0);
    let typed = "";
    ahead.forEach((character, i) => {
      const own = this.editsOf((typed += character), i + 1);
      if (own.length > 0) edits = edits.concat(own);
    });
    return edits.toSorted((a, b) => a.cost - b.cost);
  }

  private editsOf(typed: string, length: number): Edit[] {
    let edits = this.remembered.get(typed);
    if (edits) return edits;
    edits = this.slips
      .analyze(typed, { maxResults: MAX_EDITS_OF_SLIP })
      .filter(({ output }) => output !== typed)
      .map(({ output, weight }) => ({
        length,
        meant: output,
        codes: codesOf(output),
        cost: Math.max(MIN_EDIT_COST, weight),
      }));
    if (edits.length > 0 && this.remembered.size < MAX_REMEMBERED) this.remembered.set(typed, edits);
    return edits;
  }
}

const models = new WeakMap<Language, ErrorModel>();

export function errorModelOf(language: Language): ErrorModel {
  if (!models.has(language)) models.set(language, new ErrorModel(language.transducer("errors")));
  return models.get(language)!;
}
