// What an editor shows and offers, for both the language server and the playground; nothing here knows a protocol.
// This file colours a text. completion.ts, describe.ts (hover) and names.ts work from a grammar that has been read,
// and positions.ts maps the compiler's offsets to an editor's.
import { tokenMatcher, type TokenType } from "../dsl/chevrotain.js";
import * as t from "../dsl/mlfst/lexer.js";
import type { Dialect } from "../dsl/mlfst/syntax.js";

/** Named as the language-server protocol names them: a tag is a `type`, and a slot a `property`. */
export const HIGHLIGHT_KINDS = [
  "comment",
  "keyword",
  "variable",
  "class",
  "macro",
  "type",
  "property",
  "string",
  "number",
  "operator",
] as const;

export interface Highlight {
  kind: (typeof HIGHLIGHT_KINDS)[number];
  start: number;
  end: number;
}

type Kind = Highlight["kind"];
type Patterns = [Kind, RegExp][];

const BY_TOKEN: [Kind, TokenType[]][] = [
  ["variable", [t.Variable]],
  ["class", [t.ClassName]],
  ["property", [t.SlotName]],
  ["string", [t.FileName, t.ModuleFile, t.Quoted]],
  ["operator", [t.Operator, t.RuleArrow, t.Slash, t.Boundary, t.Edge, t.Equals, t.Colon, t.Bar, t.Write]],
];
const KEYWORDS = new Set([t.Alphabet, t.Include, t.Except]);

// Some tokens hold several things that a reader tells apart.
const IN_WORDS: Patterns = [
  ["variable", /^\$[^$]+\$$/],
  ["keyword", /^(?:after|before)$/],
  ["type", /<[^<>\s]*>/],
];
const IN_CONSTRAINTS: Patterns = [["keyword", /^(?:then|not)$/], ...IN_WORDS];
const IN_AT_SIGNS: Patterns = [
  ["number", /^@[-.\d]+/],
  ["macro", /\S+(?=\($)/],
  ["keyword", /^@\S+/],
];
const IN_ADAPTORS: Patterns = [
  ["comment", /%.*/],
  ["keyword", /@\w+|(?<=^[ \t]*)(?:adapt|boundaries|prior|seed)\b|\bfrom\b/],
  ["string", /"(?:[^"\\\n]|\\.)*"/],
  ["variable", /\$[^$\s]+\$/],
  ["number", /\b\d+(?:\.\d+)?\b/],
  ["operator", /->|[→|?*+]/],
];

const [inWords, inConstraints, inAtSigns, inAdaptors] = [IN_WORDS, IN_CONSTRAINTS, IN_AT_SIGNS, IN_ADAPTORS].map(
  (patterns) => {
    const any = new RegExp(patterns.map(([, pattern]) => `(${pattern.source})`).join("|"), "gm");
    return ({ image, span }: t.Token): Highlight[] =>
      Array.from(image.matchAll(any), (match) => ({
        kind: patterns[match.findLastIndex((group) => group !== undefined) - 1][0],
        start: span.start + match.index,
        end: span.start + match.index + match[0].length,
      }));
  },
);

/** Colours a text by the compiler's own lexer. The stretches are in order, and none runs over the end of a line. */
export function highlight(text: string, dialect: Dialect): Highlight[] {
  const { tokens, layout } = t.tokenize({ path: "", text }, dialect);
  let lineKeyword = "";
  const found = tokens.flatMap((token, i): Highlight | Highlight[] => {
    const { image, span, tokenType } = token;
    if (i === 0 || tokenMatcher(tokens[i - 1], t.Newline)) lineKeyword = image;
    if (tokenType === t.Adaptor) return inAdaptors(token);
    if (tokenType === t.Word && lineKeyword === "@analysis")
      return { kind: "property", start: span.start, end: span.end };
    // A class may be named "before".
    if (image === "before" && tokenType === t.Word && tokens[i + 1]?.tokenType !== t.Word) return [];
    if (tokenType === t.Word) return lineKeyword === "@if" ? inConstraints(token) : inWords(token);
    if (image.length > 1 && image[0] === "@") return inAtSigns(token);
    const kind = KEYWORDS.has(tokenType)
      ? "keyword"
      : tokenMatcher(token, t.SymbolToken) && /^<.*>$/.test(image)
        ? "type"
        : BY_TOKEN.find(([, types]) => types.some((type) => tokenMatcher(token, type)))?.[0];
    return kind ? { kind, start: span.start, end: span.end } : [];
  });
  for (const { image, span } of layout)
    found.push({ kind: "comment", start: span.start, end: span.start + image.trimEnd().length });
  return found.sort((a, b) => a.start - b.start);
}
