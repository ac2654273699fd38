// The names of a script's commands, with the shorter forms that xfst and foma accept.

/** "name: other spellings". A last word "net" or "stack" may always be left out. */
const BUILDING = `read lexc; read text: rt; read spaced-text: rs; read att: ratt; read prolog: rpl; read regex; source;
  load defined: loadd; load stack; save defined: saved; save stack: ss; push: push defined, pus; pop stack; clear stack;
  turn stack; rotate stack; undefine; list; unlist; set; name net; quit: exit, bye, stop, hyvästi, au revoir;
  substitute defined; substitute symbol; substitute label; eliminate flags; eliminate flag;
  twosided flag-diacritics: tfd, twosided flag-diacritic, twosided flags; compile-replace upper; compile-replace lower;
  compose net; concatenate net; union net: disjunct; intersect net: conjunct; minus net: subtract; crossproduct net;
  ignore net; shuffle net; invert net; reverse net; negate net; upper-side net; lower-side net; one-plus net;
  zero-plus net; sigma net; label net; close sigma; letter machine`;

/** These change how a network is stored, and not what it does. */
const TIDYING = `minimize net: minimise net, min; determinize net: determinise net, det; epsilon-remove net; prune net;
  sort net: sort in, sort out; compact sigma; cleanup net; optimize net; unoptimize net`;

/** These only show or write something. */
const SHOWING = `echo; print: pr; apply: up, down, med; view; write: wa, wpl, wt; show; help: apropos, describe;
  test: equivalent, overlap, sublanguage; inspect net; export cmatrix; read cmatrix; lookup-optimize; remove-optimization;
  words: upper-words, lower-words, random-words, random-upper, random-lower, random-pairs, pairs, size, sigma, net,
  labels, label-tally, shortest-string, shortest-string-size, longest-string, longest-string-size, stack, pdefined`;

/** These are known, so that they can be refused by name. */
const REFUSED = `system; assert; alias; complete net; substring net; ambiguous upper; extract ambiguous;
  extract unambiguous; add properties; read properties; edit properties; collect epsilon-loops; hfst`;

export type CommandKind = "builds" | "idle" | "refused";

const spellings = new Map<string, { name: string; kind: CommandKind }>();
for (const [table, kind] of [
  [BUILDING, "builds"],
  [REFUSED, "refused"],
  [TIDYING, "idle"],
  [SHOWING, "idle"],
] as const) {
  for (const entry of table.split(/;\s+/)) {
    const all = entry.split(/[:,]\s+/);
    for (const spelling of all) {
      // "sigma" alone prints.
      const short = spelling === "sigma net" ? spelling : spelling.replace(/ (?:net|stack)$/, "");
      for (const form of [spelling, short]) spellings.set(form, { name: all[0], kind });
    }
  }
}

export const commandSpellings = (): string[] => ["define", "regex", ...spellings.keys()];

/** The command that a line begins with, and how many characters spell it. */
export function commandAt(line: string): { name: string; kind: CommandKind; length: number } | undefined {
  for (const pattern of [/^[^\s;<>]+[ \t]+[^\s;<>]+/, /^[^\s;<>]+/]) {
    const [text] = pattern.exec(line) ?? [""];
    const command = spellings.get(text.replace(/\s+/, " "));
    if (command) return { ...command, length: text.length };
  }
  return undefined;
}
