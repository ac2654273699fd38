// Colours other tools' sources. Their parsers need whole files, so a few patterns stand in for them while a text is typed.
import type { ForeignLanguage } from "../dsl/endings.js";
import type { Highlight } from "./highlight.js";

const XFST = "define|regex|read \\w+|source|set|eliminate flags?|substitute \\w+|save \\w+|load \\w+|push|clear";
const KEYWORDS: Record<ForeignLanguage, string> = {
  lexc: "LEXICON|Multichar_Symbols|Definitions|END",
  xfst: XFST,
  regex: XFST,
  twolc: "Alphabet|Diacritics|Sets|Definitions|Rules|Rule-variables|where|except",
  lexd: "PATTERNS?|LEXICON|ALIAS",
};

export const commentSignOf = (language: ForeignLanguage): string => (language === "lexd" ? "#" : "!");

export function highlightForeign(text: string, language: ForeignLanguage): Highlight[] {
  const kinds: [Highlight["kind"], string][] = [
    ["comment", language === "xfst" ? "(?:!|(?<!\\.)#).*" : `${commentSignOf(language)}.*`],
    ["keyword", `(?<=^[ \\t]*)(?:${KEYWORDS[language]})\\b`],
    ["variable", "(?<=^[ \\t]*(?:LEXICON|PATTERN|define) +)[^\\s(;]+"],
    ["macro", "@[PNCRDUE]\\.[^@\\s]+@"],
    ["type", '"?\\+\\p{Lu}\\w*"?|%?<\\w+%?>'],
    ["string", '"[^"\\n]*"'],
    ["operator", "\\.[oOxPp]\\.|/?<=>?|=>|@?->|<-|\\|\\||(?<=\\s)_(?=\\s)"],
  ];
  const escape = language === "lexd" ? "\\\\." : "%.";
  const pattern = new RegExp(`${kinds.map(([, source]) => `(${source})`).join("|")}|${escape}`, "gmu");
  return [...text.matchAll(pattern)].flatMap(({ 0: whole, index: start, ...groups }) => {
    const kind = kinds.find((_, i) => groups[i + 1] !== undefined)?.[0];
    return kind ? { kind, start, end: start + whole.length } : [];
  });
}
