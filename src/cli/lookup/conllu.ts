// A line of text as CoNLL-U, with each word's first reading in its sentence. The format wants NFC, and a text that its
// forms add up to, so the text is rebuilt from them; TokenRange points into the line as it was typed.

import type { SentenceReader } from "../../morphology/context/reader.js";
import type { Language } from "../../morphology/language.js";
import { toUniversal } from "../../morphology/universal.js";
import { type ConlluRow, conlluRow, formatConllu, formatFeats } from "../../text/conllu.js";
import { isInitial, sentencesOf, type Token } from "../../text/tokenize.js";

const UPOS_OF_KIND: Record<Token["kind"], string> = { word: "X", number: "NUM", url: "SYM", punctuation: "PUNCT" };

const clean = (text: string): string => text.normalize("NFC").replace(/\s+/g, " ");

export function conlluOfLine(language: Language, text: string, lineId: string, reader: SentenceReader): string {
  // Other readers take control characters for spaces or for the ends of lines.
  const tokens = language.tokenize(text).filter((token) => !/^\p{Cc}/u.test(token.text));
  const readings = new Map(
    reader.read(tokens).map(([best], i) => [tokens[i], best && { ...best, ...toUniversal(best, language) }]),
  );
  const isJoined = (token: Token, next: Token | undefined): boolean =>
    next !== undefined &&
    !/[\s\p{Cc}]/u.test(text.slice(token.end, next.start).replaceAll("\ufeff", "")) &&
    clean(token.text + next.text) === clean(token.text) + clean(next.text);
  const joined = new Set(tokens.filter((token, i) => isJoined(token, tokens[i + 1])));

  const row = (token: Token, i: number): ConlluRow => {
    const reading = readings.get(token);
    const misc = [
      reading && `Analysis=${clean(reading.output).replaceAll("|", "\\p")}`,
      reading?.guessed && "Guessed=Yes",
      joined.has(token) && "SpaceAfter=No",
      `TokenRange=${token.start}:${token.end}`,
    ];
    return conlluRow({
      id: String(i + 1),
      form: clean(token.text),
      lemma: clean(reading?.lemma || (token.kind === "word" && !reading ? "_" : token.text)),
      upos: reading?.upos ?? UPOS_OF_KIND[token.kind],
      feats: formatFeats(reading?.feats ?? {}),
      misc: misc.filter(Boolean).join("|"),
    });
  };
  const textOf = (words: Token[]): string =>
    words.map((word) => clean(word.text) + (joined.has(word) || word === words.at(-1) ? "" : " ")).join("");
  return sentencesOf(tokens, (word) => isInitial(word) || readings.get(word)?.feats.Abbr === "Yes")
    .map((words, i) =>
      formatConllu({ lines: [`# sent_id = ${lineId}-${i + 1}`, `# text = ${textOf(words)}`, ...words.map(row)] }),
    )
    .join("");
}
