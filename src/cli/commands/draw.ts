import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { writeAtomically } from "../../node/files.js";
import type { Portable } from "../../runtime/tables.js";
import { toDot, toSvg } from "../../workbench/draw/draw.js";
import { automatonOf, DRAW_LIMITS, graphOf, pathsOfWord } from "../../workbench/draw/graph.js";
import { GROUPS } from "../options.js";
import { refuseReplacingSource } from "../io/overwriting.js";
import { projectFrom, report, subjectFrom, type TargetOptions, withTargetOptions } from "../workbench.js";

interface Options extends TargetOptions {
  word?: string;
  output?: string;
  format?: "svg" | "dot";
}

export function register(program: Command): void {
  const command = program
    .command("draw")
    .helpGroup(GROUPS.transducer)
    .description("draw a transducer, one of a grammar's variables, or the paths of one word")
    .argument("[variable]", "a variable of the grammar, with or without its $ signs")
    .option("--word <text>", "draw only the paths of this word or analysis")
    .option("-o, --output <file>", "the .svg or .dot file to write (default: standard output)")
    .addOption(new Option("--format <format>", "default: by the output's name, or else svg").choices(["svg", "dot"]));
  withTargetOptions(command, "transducer").action(async (variable: string | undefined, options: Options) => {
    const output = options.output === "-" ? undefined : options.output;
    refuseReplacingSource(output, [options.transducer]);
    if (output && !options.format && !/\.(?:svg|dot|gv)$/i.test(output))
      throw new InputError("name the drawing .svg or .dot, or give --format", { file: output });
    const format = options.format ?? (/\.(?:dot|gv)$/i.test(output ?? "") ? "dot" : "svg");
    const graph = graphOf(await chosen(variable, options), DRAW_LIMITS[format]);
    const drawing = format === "svg" ? toSvg(graph) : toDot(graph);
    if (output) writeAtomically(output, drawing);
    else await report(drawing);
  });
}

async function chosen(variable: string | undefined, options: Options): Promise<Portable> {
  if (variable !== undefined) {
    if (/\.(?:mlt|mlfst|fst)$/.test(variable))
      throw new InputError(`to draw a file, write: mlfst draw ${variable.endsWith("mlt") ? "-t" : "-g"} ${variable}`);
    if (options.transducer || options.word) throw new InputError("a variable cannot be drawn with -t or --word");
    return automatonOf(await projectFrom(options).grammar(), variable);
  }
  const subject = await subjectFrom(options);
  return options.word === undefined ? subject.transducer.tables : pathsOfWord(subject, options.word);
}
