// What a tag looks like in any of the source languages. Only .mlfst and SFST say which symbols are tags; in lexc it is
// the custom of each grammar, so the workbench goes by the shapes that are in use.

/** `<n>`, `+N`, `PV/e+` and `[Abs.Sg]`, and `(N)` with a capital. */
export const looksLikeTag = (symbol: string): boolean =>
  /^(?:<.+>|\+.+|.+\+|\[.+\]|\(\p{Lu}.*\))$/su.test(symbol) && !/^\+\{.*\}$/.test(symbol);
