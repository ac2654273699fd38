// Hints for errors on lines that are written as foma, lexc or lexd would have them. The parser's own hint would speak
// of some character in the middle, which is no help to somebody who knows what the line means.
import type { Diagnostic } from "../diagnostics.js";
import { dialectOf } from "./lexer.js";

const asItIs = (ending: string): string =>
  `a ${ending} file can also be compiled as it is, or used as "<name${ending}>"`;

/** The first that fits is given. */
const NOTATIONS: [RegExp, string][] = [
  [
    /^\s*(?:define|def)\s+\w/,
    `write $name$ = …, #name# = … for a class, and rules in a @sandhi block; ${asItIs(".foma")}`,
  ],
  [
    /^\s*(?:read\s+)?regex\s/,
    `the result is the file's last expression, with no "regex" and no ";"; ${asItIs(".foma")}`,
  ],
  [/^\s*(?:read\s+lexc|source)\s/, 'write "<name.lexc>" or "<name.foma>" in an expression'],
  [/^\s*Multichar_Symbols\b/, "a tag such as <pl> needs no declaration, and digraphs go after @letters"],
  [/^\s*LEXICON\s/, `write @lexicon $name$, its entries, and @end; ${asItIs(".lexc")}`],
  [/^\s*PATTERNS?\b/, `write the slots in a @word block; ${asItIs(".lexd")}`],
  [/^\s*[!#]+\s+\p{L}/u, "a comment begins with %"],
  [/^(?!.*->).*\S\s+[!#]\s+\p{L}/u, "a comment begins with %"],
  [/\s\.o\.(?:\s|$)|^\.o\.\s/, "composition is ||, and the lines of a @sandhi block apply in order"],
  [/\(@?->@?\)/, "write A -> B @optional"],
  [/->.*,,/, "write the rules as the lines of a block: @sandhi $name$ @parallel"],
  [/->.*\s\/\/\s/, "write A -> B / LEFT __ RIGHT @iterative"],
  [/->.*\s\\\\\s/, "write A -> B / LEFT __ RIGHT @iterative @leftward"],
  [/(?<![\^_/\\])->.*(?:\|\||\s_(?:\s|$))/, "write A -> B / LEFT __ RIGHT, with a slash and two underscores"],
  [/->.*\s\.\.\.\s/, "name what is matched again after the arrow, as in: #C# -> x #C# y"],
  [/\s\.x\.\s/, "write {abc}:{de} to map one string to another"],
  [/\s\.P\.\s/, "priority union is @else"],
  [/[\])$]\.[iul]\b/, "write ^_ before it to invert, _ for its analyses, and ^ for its forms"],
  [/"[+^][\p{L}\p{N}]+"/u, "a tag is written <N>"],
  [/\[[^\]]*\[/, "brackets hold single letters; group with parentheses, as in (ab | c)*"],
  [/(?:^|[\s=(|/])\?[*+]/, 'any letter is ".", and "?" makes what precedes it optional'],
  [
    /^\s*\S+\s+(?:#|\p{Lu}\S*)\s*;\s*$/u,
    'an entry has no continuation class and no ";": a @word block puts lexicons in order',
  ],
];

/** Gives each error on such a line the hint for its notation. */
export function hintAtOurNotation(diagnostics: Diagnostic[]): void {
  for (const found of diagnostics) {
    if (found.severity !== "error" || !found.lineText || dialectOf(found.file) !== "mlfst") continue;
    const code = found.lineText.slice(0, 1000).replace(/(?<!\\)%.*/, "");
    const [, hint] = NOTATIONS.find(([notation]) => notation.test(code)) ?? [];
    if (hint) found.hint = hint;
  }
}
