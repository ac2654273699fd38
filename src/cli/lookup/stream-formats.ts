// The two streams that Constraint Grammar reads: Apertium's for cg-proc, and its own for vislcg3. Both want a lemma and
// then tags, so an analysis is taken apart first, whether its tags are written <pl>, +Pl or [Pl].

import type { Morpheme } from "../../morphology/analysis.js";
import { isFlag } from "../../runtime/flags.js";
import type { Result } from "../../runtime/transducer.js";
import type { Token } from "../../text/tokenize.js";
import type { StreamFormat } from "./request.js";

type Reading = Result & { guessed?: boolean };

/** Deeper readings stay at this level, or the tabs of a very long compound would grow with its square. */
const MAX_DEPTH = 16;

export class StreamWriter {
  private readonly tag: RegExp;

  constructor(
    private readonly format: StreamFormat,
    symbols: string[],
  ) {
    const tags = symbols.filter((name) => /^\+.|.\+$|^\[.+\]$/.test(name) && !isFlag(name));
    const patterns = tags.sort((a, b) => b.length - a.length).map((name) => name.replace(/[^\w]/g, "\\$&"));
    this.tag = new RegExp(`(${["<[^<>]+>", ...patterns].join("|")})`);
  }

  /** What stands between tokens, which only Apertium's stream keeps. */
  blank(text: string): string {
    return this.format === "apertium" ? escapedForApertium(text) : "";
  }

  /** A mark that the analyser lacks still gets a reading, since rules and sentence delimiters must see it. */
  token({ text, kind }: Pick<Token, "text" | "kind">, results: Reading[]): string {
    const readings = results.map((result) => ({ ...result, morphemes: this.morphemesOf(result, text) }));
    if (readings.length === 0 && kind === "punctuation") {
      const morphemes = [{ lemma: text, tags: [/^[.?!।॥۔]$/.test(text) ? "sent" : "punct"] }];
      readings.push({ output: text, weight: 0, morphemes });
    }
    return this.format === "apertium" ? apertiumUnit(text, readings) : cohort(text, readings);
  }

  /** Tags before the first lemma go after it, and a + or # that only joins two morphemes is dropped. */
  private morphemesOf({ output }: Reading, word: string): Morpheme[] {
    const morphemes: Morpheme[] = [{ lemma: "", tags: [] }];
    output.split(this.tag).forEach((piece, i) => {
      const last = morphemes.at(-1)!;
      if (i % 2 === 1) last.tags.push(piece.replace(/^<(.*)>$|^\[(.*)\]$|^\+|\+$/g, "$1$2"));
      else if (last.lemma === "") last.lemma = piece;
      else if (piece.startsWith("# ")) last.lemma += piece;
      else if (!/^[+#]?$/.test(piece)) morphemes.push({ lemma: piece.replace(/^[+#]/, ""), tags: [] });
    });
    morphemes[0].lemma ||= word;
    return morphemes;
  }
}

type Parsed = Reading & { morphemes: Morpheme[] };

const escapedForApertium = (text: string): string => text.replace(/[\\^$/<>@[\]{}]/g, "\\$&");

function apertiumUnit(word: string, readings: Parsed[]): string {
  const part = ({ lemma, tags }: Morpheme): string => {
    // The part of a phrase that does not inflect follows the tags: take<vblex># out.
    const [head, ...tail] = lemma.split(/(?=# )/);
    const spelt = escapedForApertium(head).replace(/^\*|[+#]/g, "\\$&");
    return spelt + tags.map((tag) => `<${escapedForApertium(tag)}>`).join("") + escapedForApertium(tail.join(""));
  };
  const analyses = readings.map(
    ({ morphemes, guessed }) => morphemes.map(part).join("+") + (guessed ? "<guessed>" : ""),
  );
  const surface = escapedForApertium(word);
  return `^${surface}/${analyses.length > 0 ? analyses.join("/") : `*${surface}`}$`;
}

/** The last morpheme is the main reading, and each earlier one is a level deeper, as cg-conv has it. */
function cohort(word: string, readings: Parsed[]): string {
  const escaped = (text: string): string => text.replaceAll("\\", "\\\\").replace(/[\t\n]/g, " ");
  const lines = readings.flatMap(({ morphemes, weight, guessed }) =>
    morphemes.toReversed().map(({ lemma, tags }, depth) => {
      const notes = depth > 0 ? [] : [...(weight === 0 ? [] : [`<W:${weight}>`]), ...(guessed ? ["<guessed>"] : [])];
      const words = [`"${escaped(lemma)}"`, ...tags.map((tag) => tag.replace(/[\s"]/g, "_")), ...notes];
      return `${"\t".repeat(Math.min(depth + 1, MAX_DEPTH))}${words.join(" ")}\n`;
    }),
  );
  return `"<${escaped(word)}>"\n${lines.length > 0 ? lines.join("") : `\t"${escaped(word)}" ?\n`}`;
}
