import { tokenMatcher } from "../chevrotain.js";
import type { Source } from "../diagnostics.js";
import * as t from "../mlfst/lexer.js";
import type { Token } from "../mlfst/lexer.js";

export type Block = "lexicon" | "table" | "word" | "sandhi";

/** One line of the file as it is written. An @adaptor block counts as one. */
export interface SourceLine {
  tokens: Token[];
  /** What follows the tokens: a comment, a backslash, or both. */
  tail: string;
  /** The block whose body it is in. */
  block?: Block;
  /** It goes on with the statement of an earlier line. */
  isContinuation: boolean;
  /** Its statement goes on in a later line. */
  isContinued: boolean;
  /** The first token of its statement. */
  head?: Token;
  text: string;
}

/** Every token of a `.mlfst` source, comments included, line by line. */
export function sourceLines(source: Source): SourceLine[] {
  const { tokens, layout } = t.tokenize(source, "mlfst");
  const lines: SourceLine[] = [];
  let line = { tokens: [] as Token[], tail: "", start: 0 };
  let block: Block | undefined;
  let head: Token | undefined;
  let isContinuation = false;

  const comments = new Set(layout);
  for (const token of [...tokens, ...layout].sort((a, b) => a.startOffset - b.startOffset)) {
    const endsStatement = tokenMatcher(token, t.Newline);
    if (comments.has(token)) line.tail = token.image.trimEnd();
    else if (!endsStatement) head ??= line.tokens[0] ?? token;
    if (!comments.has(token) && !endsStatement) line.tokens.push(token);
    if (!endsStatement && !(comments.has(token) && token.image.endsWith("\n"))) continue;

    if (head?.tokenType === t.End) block = undefined;
    const isContinued: boolean = !endsStatement && (head !== undefined || line.tail.startsWith("\\") || isContinuation);
    const text = source.text.slice(line.start, token.span.end - 1);
    lines.push({ tokens: line.tokens, tail: line.tail, block, isContinuation, isContinued, head, text });
    if (endsStatement) [block, head] = [blockOpenedBy(head) ?? block, undefined];
    [line, isContinuation] = [{ tokens: [], tail: "", start: token.span.end }, isContinued];
  }
  return lines;
}

export function blockOpenedBy(token: Token | undefined): Block | undefined {
  if (token?.tokenType === t.LexiconStart) return token.image === "@table" ? "table" : "lexicon";
  if (token?.tokenType === t.WordStart) return "word";
  return token?.tokenType === t.SandhiStart || token?.tokenType === t.SandhiMacroStart ? "sandhi" : undefined;
}

/** These tokens have spaces inside that mean nothing. */
export const isHeading = ({ tokenType }: Token): boolean =>
  [t.Alphabet, t.MacroStart, t.SandhiMacroStart].includes(tokenType);

/** All that the parser sees of a text, and its comments. Two texts with the same signature mean the same. */
export function signatureOf(text: string): string {
  const { tokens, layout } = t.tokenize({ path: "", text: text.normalize("NFC") }, "mlfst");
  const words = tokens.map((token) => {
    if (tokenMatcher(token, t.Newline)) return "\n";
    return `${token.tokenType.name}\0${isHeading(token) ? token.image.replace(/\s/g, "") : token.image}\0`;
  });
  const comments = layout.map(({ image }) => image.replace(/^\\\s*/, "").trimEnd());
  return `\n${words.join("")}\n${comments.join("\0")}`.replace(/\n+/g, "\n");
}
