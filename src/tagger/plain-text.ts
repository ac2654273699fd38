// Cuts plain text into the sentences of CoNLL-U.

import { conlluRow, type ConlluSentence, lineId, MAX_SENTENCE_LINES } from "../text/conllu.js";
import { InputError, type Place } from "../errors.js";
import { sentencesOf, tokenize } from "../text/tokenize.js";

/** The untagged sentences of a line of text. With `whole`, the line is one sentence whatever its punctuation. */
export function sentencesOfLine(
  line: string,
  whole: boolean,
  place: Required<Omit<Place, "column">>,
  manyFiles?: boolean,
): ConlluSentence[] {
  const all = tokenize(line);
  return (whole && all.length > 0 ? [all] : sentencesOf(all)).map((tokens, n) => {
    if (tokens.length > MAX_SENTENCE_LINES) {
      throw new InputError(`this sentence is longer than the limit of ${MAX_SENTENCE_LINES} words`, place);
    }
    const words = tokens.map(({ text, end }, i) =>
      conlluRow({ id: `${i + 1}`, form: text, misc: /\S/.test(line.charAt(end)) ? "SpaceAfter=No" : "_" }),
    );
    const text = line.slice(tokens[0].start, tokens.at(-1)!.end);
    return { lines: [`# sent_id = ${lineId(place, manyFiles)}-${n + 1}`, `# text = ${text}`, ...words], words };
  });
}

/** Whether a file's first line that is neither blank nor a comment was meant as CoNLL-U, even if it is malformed. */
export function looksLikeConllu(line: string): boolean {
  return /^ *\d[\d.-]*\s/.test(line) && (/\t.*\t/.test(line) || /\s_\s+_(?:\s|$)/.test(line));
}
