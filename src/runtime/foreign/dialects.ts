// Five tools print AT&T text, and each spells it in its own way. The file does not say whose it is, so it is surveyed
// once, and read in one way throughout. Where the signs leave a doubt that changes the result, the reader says so.

import { InputError, type Place } from "../../errors.js";

export const ATT_DIALECTS = ["hfst", "foma", "sfst", "lttoolbox", "openfst"] as const;
export type AttDialect = (typeof ATT_DIALECTS)[number];

export interface AttOptions {
  dialect?: AttDialect;
  /** Whether an arc has one symbol and then its weight, as `fstprint --acceptor` writes it. */
  acceptor?: boolean;
  warn?: (message: string, place: Place) => void;
}

/** How one file is to be read. */
export interface Conventions {
  /** The names of the empty symbol. */
  empty: Set<string>;
  acceptor: boolean;
  /** State 0 starts, wherever it stands, and not the first line's state. */
  startsAtZero: boolean;
  /** A colon and a backslash have a backslash before them. */
  backslashes: boolean;
  /** `--` parts sections of one dictionary, and not separate transducers. */
  sections: boolean;
}

export interface Row {
  line: number;
  fields: string[];
  endsInTab: boolean;
}

const EMPTY_NAMES = ["@0@", "@_EPSILON_SYMBOL_@", "<>", "<eps>", "<epsilon>"];
const NUMBER = /^(?:[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?|Infinity|inf)$/i;

export function* rowsOf(text: string): Generator<Row> {
  for (let from = 0, line = 1; from < text.length; line++) {
    const end = text.indexOf("\n", from);
    const row = text.slice(from, end < 0 ? undefined : end);
    from += row.length + 1;
    if (row.trim() === "") continue;
    // fst-print writes a tab as itself.
    const withTabs = /^(\d+)\t(\d+)\t(\t|[^\t]+)\t(\t|[^\t]+)$/.exec(row);
    const fields = withTabs?.slice(1) ?? (row.includes("\t") ? row.split("\t", 7) : row.trim().split(/ +/, 7));
    // A space may be a symbol, but not a weight.
    const isPadding = (): boolean =>
      fields.at(-1) === "" || (![3, 4].includes(fields.length) && !fields.at(-1)!.trim());
    while (isPadding()) fields.pop();
    const trimmed = fields.map((field) => field.trim() || field.replace(/ +$/, " "));
    yield { line, fields: trimmed, endsInTab: !withTabs && /\t *$/.test(row.slice(-100)) };
  }
}

export function conventionsOf(text: string, file: string, { dialect, acceptor, warn }: AttOptions): Conventions {
  const { widths, thirds, fourths, firstState, hasZero, endInTabs } = survey(text);
  const fourthsAreNumbers = fourths.size > 0 && !widths.has(5) && [...fourths].every((field) => NUMBER.test(field));
  const looksWeighted = fourthsAreNumbers && (widths.has(3) || [...fourths].some((field) => /\D/.test(field)));
  const isXerox = (name: string): boolean => /^@.+@$/.test(name);
  const isAcceptor = acceptor ?? (looksWeighted && (dialect ?? "openfst") === "openfst" && ![...thirds].some(isXerox));
  const symbols = new Set(isAcceptor ? thirds : [...thirds, ...fourths]);
  const has = (fits: (name: string) => boolean): boolean => [...symbols].some(fits);
  const hasEmpty = has((name) => EMPTY_NAMES.includes(name));
  const hasGreek = has((name) => name !== "ε" && /^\p{sc=Greek}/u.test(name));
  const isLttoolbox = dialect ? dialect === "lttoolbox" : endInTabs && widths.size === 1 && widths.has(5);
  const usesXeroxNames = dialect ? dialect === "hfst" || dialect === "foma" : has(isXerox);

  const doubt = (message: string): void => void (dialect === undefined && warn?.(message, { file }));
  const refuse = (reason: string): void => {
    if (dialect === undefined) throw new InputError(reason, { file });
  };
  if (symbols.size > 0 && !has((name) => /\D/.test(name)) && has((name) => name.length > 1))
    refuse("every symbol is a number; print their names with fstprint --isymbols and --osymbols, or give --dialect");
  if (fourthsAreNumbers && !isAcceptor && acceptor === undefined && !usesXeroxNames)
    doubt("the fourth column holds only numbers, and is read as symbols; if they are weights, give --acceptor");
  const epsilonIsEmpty = symbols.has("ε") && !hasEmpty && (isLttoolbox || (!dialect && !hasGreek && widths.has(5)));
  if (epsilonIsEmpty && hasGreek)
    refuse("lt-print writes both the empty symbol and the Greek letter as ε; print it again with lt-print -H");
  if (symbols.has("ε") && !hasEmpty && !isLttoolbox && !hasGreek)
    doubt(
      epsilonIsEmpty
        ? "ε is read as the empty symbol, as lt-print writes it; if it is a letter, give --dialect hfst"
        : "ε is read as a letter; if it is the empty symbol, give --dialect lttoolbox",
    );
  if (hasZero && firstState !== 0 && !usesXeroxNames && !symbols.has("<eps>"))
    doubt(`state ${firstState} starts, as the first line's does in OpenFst; if state 0 does, give --dialect hfst`);

  return {
    empty: new Set(epsilonIsEmpty ? [...EMPTY_NAMES, "ε"] : EMPTY_NAMES),
    acceptor: isAcceptor,
    startsAtZero: hasZero && usesXeroxNames,
    backslashes: dialect ? dialect === "sfst" : !usesXeroxNames && !isLttoolbox,
    sections: isLttoolbox || epsilonIsEmpty,
  };
}

interface Survey {
  /** The numbers of fields that arcs have, and the values of their third and fourth. */
  widths: Set<number>;
  thirds: Set<string>;
  fourths: Set<string>;
  firstState?: number;
  hasZero: boolean;
  /** Whether every arc's line ends in a tab, as lt-print's do. */
  endInTabs: boolean;
}

function survey(text: string): Survey {
  const found: Survey = { widths: new Set(), thirds: new Set(), fourths: new Set(), hasZero: false, endInTabs: true };
  for (const { fields, endsInTab } of rowsOf(text)) {
    found.firstState ??= Number(fields[0]);
    found.hasZero ||= Number(fields[0]) === 0;
    if (fields.length <= 2) continue;
    found.widths.add(fields.length);
    found.thirds.add(fields[2]);
    if (fields.length > 3) found.fourths.add(fields[3]);
    found.endInTabs &&= endsInTab;
  }
  return found;
}
