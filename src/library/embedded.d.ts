// Modules that scripts/embed.mjs writes once the languages are built.

declare module "#embedded/languages" {
  const languages: Record<string, import("../morphology/language.js").Language>;
  export default languages;
}

declare module "#embedded/grammars" {
  /** The text of each file under grammars/, by its path from the package's root. */
  const grammars: Record<string, string>;
  export default grammars;
}
