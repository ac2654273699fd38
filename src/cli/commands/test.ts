// `mlfst test`: the cases of a language or a grammar, once or after each change.
import { dirname } from "node:path";
import { type Command, Option } from "commander";
import { Shelf } from "../../compiler/plan/shelf.js";
import { InputError } from "../../errors.js";
import { expandPaths } from "../../node/build.js";
import { readText } from "../../node/files.js";
import { readTableText } from "../../node/workbook.js";
import { portablePath } from "../../node/host.js";
import { Project } from "../../node/project.js";
import { workbookPath } from "../../text/separator.js";
import { isWorthLaziness } from "../../workbench/lazy/prepare.js";
import { casesOfGrammar, casesOfTable, type TestCase } from "../../workbench/test/cases.js";
import { DEFAULT_SAMPLES, runTests, type TestReport, testReportText } from "../../workbench/test/report.js";
import { compileOptionsFrom, type CompilingOptions, tellWarnings, withCompilingOptions } from "../compiling.js";
import { formatOption, GROUPS, wholeNumber } from "../options.js";
import { EXIT_FINDING, progress, warn } from "../io/terminal.js";
import { favourQuickStart } from "../quick-start.js";
import { watching, watchOption } from "../watch.js";
import { report, style } from "../workbench.js";

interface Options extends CompilingOptions {
  samples: number;
  seed: number;
  rules: boolean;
  exact?: boolean;
  watch?: boolean;
  format: string;
}

export function register(program: Command): void {
  const command = program
    .command("test")
    .helpGroup(GROUPS.grammar)
    .description("run the tests of a language or a grammar")
    .argument("[target]", "a language or a grammar file", ".")
    .argument(
      "[tables...]",
      "tables of surface and analysis, or GiellaLT's YAML tests, to run in place of its own tests",
    )
    .option("--samples <n>", "how many random paths to round-trip", wholeNumber(0, 1_000_000), DEFAULT_SAMPLES)
    .option("--seed <n>", "the seed of those paths", wholeNumber(0), 1)
    .option("--no-rules", "do not look for rules that no test exercises")
    .addOption(new Option("--exact", "find the rules that never fire, however large the grammar is"))
    .addOption(formatOption(["text", "jsonl"]))
    .addOption(watchOption());
  withCompilingOptions(command).action(async (first: string, rest: string[], options: Options) => {
    const [target, tables] = /\.(?:[tc]sv|ya?ml)$/i.test(first) ? [".", [first, ...rest]] : [first, rest];
    const shelf = new Shelf();
    const open = (onRead?: (file: string) => void): Project =>
      new Project(target, { ...compileOptionsFrom(options), onRead }, shelf);
    if (!options.watch) return test(open(), tables, options);
    const { folder, entry } = open();
    return watching([folder ?? dirname(entry)], (reads) => {
      const project = open((file) => reads([file]));
      return test(project, tables, options);
    });
  });
}

async function casesIn(file: string, encoding?: string): Promise<TestCase[]> {
  if (!/\.ya?ml$/i.test(file)) return casesOfTable(readTableText(file, encoding, warn), file);
  const { casesOfYaml } = await import("../../workbench/test/yaml-cases.js");
  return casesOfYaml(readText(file, encoding), file);
}

async function test(project: Project, tables: string[], options: Options): Promise<void> {
  const { folder, manifest } = project;
  const isWhole = tables.length === 0;
  const files = isWhole && folder ? expandPaths(folder, manifest!.tests) : tables;
  for (const file of files) project.options.onRead?.(workbookPath(file)?.file ?? file);
  for (const pattern of isWhole && folder ? manifest!.tests : [])
    if (expandPaths(folder!, [pattern]).length === 0) warn(`no file matches "${pattern}", one of the manifest's tests`);
  const tabled = (await Promise.all(files.map((file) => casesIn(file, options.encoding)))).flat();
  if (!isWhole && tabled.length === 0) throw new InputError("there are no tests in this table", { file: tables[0] });
  const grammar = await project.grammar();
  if (isWorthLaziness(grammar)) favourQuickStart();
  tellWarnings(await project.warnings());

  const show = async (result: TestReport, grammar: string): Promise<void> => {
    const title = grammar === project.entry ? "" : `\n${style.path(grammar)}\n`;
    await report(
      options.format === "text" ? title + testReportText(result, style) : [JSON.stringify({ grammar, ...result })],
    );
    if (!result.passed) process.exitCode = EXIT_FINDING;
  };
  const cases = [...(isWhole ? casesOfGrammar(grammar) : []), ...tabled];
  const [samples, rules] = isWhole
    ? ([options.samples, options.rules && (options.exact ? "exact" : true)] as const)
    : [0, false];
  const subject = { transducer: (await project.preparation()).transducer, normalize: await project.normalizer() };
  progress("testing");
  await show(runTests(subject, cases, { grammar, samples, seed: options.seed, rules }), project.entry);

  // The normaliser and the further transducers answer to the @test lines of their own files.
  for (const path of isWhole ? project.otherGrammars() : []) {
    if (
      grammar.session.sources.has(portablePath(path)) ||
      !/^(?:@test|@never)\s/m.test(readText(path, options.encoding))
    )
      continue;
    const other = new Project(path, project.options);
    const lookups = await other.quickSubject();
    const read = await other.grammar();
    const own: TestCase[] = casesOfGrammar(read).filter(({ file }) => file === read.end.source.path);
    if (own.length > 0) await show(runTests(lookups, own, { grammar: read, samples: 0, rules: false }), path);
  }
}
