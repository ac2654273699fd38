import { compileGrammar, readGrammar } from "../../src/compiler/compile.js";
import { memoryHost } from "../../src/compiler/host.js";

/** Compiles a grammar held in memory. Its entry is the first of the files. */
export function open(files: string | Record<string, string>) {
  const sources = typeof files === "string" ? { "main.mlfst": files } : files;
  const grammar = readGrammar(Object.keys(sources)[0], { host: memoryHost(sources) });
  return { grammar, ...compileGrammar(grammar) };
}

export const NOUNS = `#consonant# = bcdfghjklmnpqrstvwxz
@lexicon $noun$ <n>
  cat
  city
  day
  fox
  ox  weak  @2
  sheep  mass
  colour = colour | color
@end
@lexicon $number$
  <sg> = <>
  <pl> = s  after !weak
  <pl> = en  after weak
@end
@word $word$
  stem    $noun$
  number  $number$
  @if mass then not <pl>
@end
@sandhi insert($letter$, #before#)
  <> -> $letter$ / #before# + __ s #
@end
@sandhi $spelling$
  y -> ie / #consonant# __ + s
  @insert(e, [sxz])
@end
$word$ || $spelling$
`;
