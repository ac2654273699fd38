// The cases of `mlfst test`, from a grammar's own lines and from tables.
import type { Grammar } from "../../compiler/compile.js";
import { placeOf } from "../../dsl/diagnostics.js";
import { InputError } from "../../errors.js";
import { formulaErrorIn, readTable, type Row } from "../../text/table.js";

export interface TestCase {
  surface: string;
  /** Absent if the surface must have no analysis at all. */
  analysis?: string;
  /** The pair holds in both directions, is analysed but not generated, or holds in neither. */
  expect: "both" | "oneway" | "never";
  /** Test in this direction alone. */
  only?: "analyze" | "generate";
  /** If given, the analysis must generate nothing else. */
  forms?: string[];
  file: string;
  line: number;
}

/** The @test and @never lines of a grammar and all that it imports. */
export function casesOfGrammar({ session }: Grammar): TestCase[] {
  return session.tests.map(({ surface, analysis, never, oneWay, span }) => {
    const { file, line } = placeOf(span);
    return { surface, analysis, expect: never ? "never" : oneWay ? "oneway" : "both", file, line };
  });
}

const SURFACE_HEADING = /^(?:surface|word|form)s?$/i;
const ANALYSIS_HEADING = /^analys[ie]s$/i;
const ONE_WAY = /^@?one-?way$/i;

/** The word "analysis" may be under test too, and then has tags beside it. */
const isHeader = (cells: string[]): boolean =>
  cells.some((cell) => ANALYSIS_HEADING.test(cell)) && !cells.some((cell) => cell.includes("<") || cell === "-");

/** A table of surface and analysis. An analysis of `-` means none, and one after `!` must not hold. */
export function casesOfTable(text: string, file: string): TestCase[] {
  const rows = readTable(text, file, (cells) => cells[0] === "#" && isHeader(cells));
  const headerAt = rows.findIndex(({ cells }) => isHeader(cells));
  // Above the header stands a title, or else the rows of a table that this one was joined to.
  const isCase = ({ cells: [surface, analysis = ""] }: Row): boolean =>
    /<|^-$|^!/.test(analysis) || (analysis !== "" && !/\s|:$/.test(surface) && !/\s/.test(analysis));
  let [surfaceAt, analysisAt] = [0, 1];

  return rows.flatMap((row, i): TestCase | [] => {
    const { cells, line } = row;
    if (i === headerAt || (isHeader(cells) && cells.some((cell) => SURFACE_HEADING.test(cell)))) {
      analysisAt = cells.findIndex((cell) => ANALYSIS_HEADING.test(cell));
      const named = cells.findIndex((cell) => SURFACE_HEADING.test(cell));
      surfaceAt = named >= 0 ? named : analysisAt === 0 ? 1 : 0;
      return [];
    }
    if (i < headerAt ? !isCase(row) : `${cells}` === `${rows[headerAt]?.cells}`) return [];
    const error = formulaErrorIn(row, [surfaceAt, analysisAt]);
    if (error) throw new InputError(error, { file, line });
    const [surface, analysis] = [cells[surfaceAt], cells[analysisAt]];
    if (!surface || !analysis) {
      const reason = "expected a surface form, a tab and its analysis; write - for none, or % before a comment";
      throw new InputError(reason, { file, line });
    }
    if (analysis === "-") return { surface, expect: "never", file, line };
    if (analysis.startsWith("!")) return { surface, analysis: analysis.slice(1).trim(), expect: "never", file, line };
    return { surface, analysis, expect: cells.slice(2).some((c) => ONE_WAY.test(c)) ? "oneway" : "both", file, line };
  });
}
