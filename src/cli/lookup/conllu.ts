import type { Analysis } from "../../morphology/analysis.js";
import { toUniversal } from "../../morphology/universal.js";
import type { Language } from "../../morphology/language.js";
import { type ConlluRow, conlluRow, formatConllu, formatFeats } from "../../text/conllu.js";
import { isWordOrNumber, isInitial, sentencesOf, type Token } from "../../text/tokenize.js";

const UPOS_OF_KIND: Record<Token["kind"], string> = { word: "X", number: "NUM", url: "SYM", punctuation: "PUNCT" };

/** The sentences of one line of text as CoNLL-U, with each word's best analysis. */
export function conlluOfLine(
  language: Language,
  text: string,
  lineId: string,
  analyze: (word: string) => Analysis[],
): string {
  const tokens = language.tokenize(text);
  const readings = new Map(
    tokens.map((token) => {
      const best = isWordOrNumber(token) ? analyze(token.text).at(0) : undefined;
      return [token, best && { ...best, ...toUniversal(best, language) }];
    }),
  );
  const row = (token: Token, i: number): ConlluRow => {
    const reading = readings.get(token);
    const misc = [
      reading && `Analysis=${reading.output.replaceAll("|", "\\p")}`,
      reading?.guessed && "Guessed=Yes",
      /\S/.test(text.charAt(token.end)) && "SpaceAfter=No",
      `TokenRange=${token.start}:${token.end}`,
    ];
    return conlluRow({
      id: String(i + 1),
      form: token.text,
      lemma: reading?.lemma || (token.kind === "word" && !reading ? "_" : token.text),
      upos: reading?.upos ?? UPOS_OF_KIND[token.kind],
      feats: formatFeats(reading?.feats ?? {}),
      misc: misc.filter(Boolean).join("|"),
    });
  };
  const sentences = sentencesOf(tokens, (word) => isInitial(word) || readings.get(word)?.feats.Abbr === "Yes");
  return sentences
    .map((words, i) =>
      formatConllu({
        lines: [
          `# sent_id = ${lineId}-${i + 1}`,
          `# text = ${text.slice(words[0].start, words.at(-1)!.end)}`,
          ...words.map(row),
        ],
      }),
    )
    .join("");
}
