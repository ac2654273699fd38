// Which of other tools' languages a file is in. It imports nothing, so that any command can ask.

export type ForeignLanguage = "lexc" | "xfst" | "regex" | "twolc" | "lexd";

/** Whose meaning a construct has, where the two tools differ. */
export type XeroxDialect = "hfst" | "foma";

const ENDINGS: ReadonlyMap<string, ForeignLanguage> = new Map([
  ["lexc", "lexc"],
  ["xfst", "xfst"],
  ["xfscript", "xfst"],
  ["foma", "xfst"],
  ["script", "xfst"],
  ["regex", "regex"],
  ["regexp", "regex"],
  ["twol", "twolc"],
  ["twolc", "twolc"],
  ["lexd", "lexd"],
]);

export function foreignLanguageOf(path: string): ForeignLanguage | undefined {
  return ENDINGS.get(/\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "");
}

/** The path without the ending of any language that the compiler reads. */
export function withoutSourceEnding(path: string): string {
  return path.replace(foreignLanguageOf(path) ? /\.\w+$/ : /\.(?:ml)?fst$/, "");
}
