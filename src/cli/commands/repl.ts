// `mlfst repl`: answers a line at a time, and reads the grammar again whenever one of its files has changed.
import { createInterface } from "node:readline";
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { checksum } from "../../node/checksum.js";
import { fileHost } from "../../node/host.js";
import type { Project } from "../../node/project.js";
import { alignColumns } from "../../text/columns.js";
import { explain, explainBlock, parseQuery } from "../../workbench/explain/explain.js";
import { explanationText } from "../../workbench/explain/text.js";
import { analyze, generate } from "../../workbench/lookups.js";
import { paradigm, paradigmText, whyNoForms } from "../../workbench/paradigm/paradigm.js";
import { indent } from "../../workbench/style.js";
import { GROUPS } from "../options.js";
import { highlight, tell } from "../io/terminal.js";
import { projectFrom, report, style, type TargetOptions, withTargetOptions } from "../workbench.js";

const HELP = [
  ["WORD", "analyse it"],
  ["ANALYSIS", "generate its forms"],
  ["WORD = ANALYSIS", "derive the pair, or show where it is lost"],
  ["$block$ INPUT", "run one block of rules, as in: $spelling$ city + s"],
  [":explain [WORD]", "derive a word or an analysis; by default the last one"],
  [":generate ANALYSIS", "generate from an analysis that has no tags"],
  [":paradigm LEMMA", "print its forms as a table"],
  [":quit", "or Ctrl-D"],
];
const COMMANDS = [":explain", ":generate", ":paradigm", ":help", ":quit"];
const MAX_RESULTS = 50;

export function register(program: Command): void {
  const command = program
    .command("repl")
    .helpGroup(GROUPS.grammar)
    .description("try words against a grammar, which is reloaded as you edit it");
  withTargetOptions(command, "sources").action(async (options: TargetOptions) => {
    const shell = new Shell(options);
    await shell.load();
    const terminal = process.stdin.isTTY === true;
    if (terminal) tell("Type a word or an analysis, or :help.");
    const completer = (line: string): [string[], string] => [COMMANDS.filter((name) => name.startsWith(line)), line];
    const reader = createInterface({ input: process.stdin, output: terminal ? process.stderr : undefined, completer });
    reader.prompt();
    for await (const line of reader) {
      try {
        if (!(await shell.answer(line.trim()))) break;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        tell(highlight(error.report()));
      }
      if (terminal && !process.stdin.readableEnded) reader.prompt();
    }
    reader.close();
    process.stdin.destroy();
  });
}

class Shell {
  private project!: Project;
  /** The checksums of what `project` was read from. */
  private sources = new Map<string, string>();
  private last = "";

  constructor(private readonly options: TargetOptions) {}

  /** After a fault the checksums stay as they were, so the next line tries again. */
  async load(): Promise<void> {
    const project = projectFrom(this.options);
    this.sources = new Map(Object.entries(await project.sources()));
    this.project = project;
  }

  /** False to stop. */
  async answer(line: string): Promise<boolean> {
    if (line === "") return true;
    const [, head, rest] = /^(\S+)\s*(.*)$/s.exec(line)!;
    const command = /^:\w/.test(head) ? COMMANDS.find((name) => name.startsWith(head)) : "";
    if (command === undefined) throw new InputError(`unknown command ${head}; the commands are ${COMMANDS.join(", ")}`);
    if (command === ":quit") return false;
    if (command === ":help") await report(alignColumns(HELP));
    else {
      if ([...this.sources].some(([file, sum]) => checksum(fileHost.read(file) ?? "") !== sum)) await this.load();
      await report(await this.reply(command || head, command ? rest : line));
    }
    return true;
  }

  private async reply(head: string, text: string): Promise<string | string[]> {
    const subject = await this.project.quickSubject();
    if (head === ":explain") text ||= this.last;
    if (text === "") throw new InputError(`expected a word after ${head}`);
    if (/^\$.+\$$/.test(head))
      return explanationText(explainBlock(await this.project.grammar(), head, text.slice(head.length)), style);
    if (head === ":paradigm") {
      const found = paradigm(subject, text, { tags: this.project.manifest?.tags });
      return found.tables.length > 0
        ? paradigmText(found, style)
        : [`nothing is generated from the lemma ${text}: ${whyNoForms(subject, found.lemma)}`];
    }
    const query = head === ":generate" ? { surface: undefined, analysis: text } : parseQuery(text);
    this.last = text;
    if (head === ":explain" || (query.surface !== undefined && query.analysis !== undefined))
      return explanationText(explain(await this.project.grammar(), query, subject), style);

    const more: string[] = [];
    const limit = { maxResults: MAX_RESULTS, onTruncated: () => more.push("…") };
    const results = (query.analysis === undefined ? analyze : generate)(subject, text, limit);
    const rows = results.map(({ output, weight }) => [output, weight === 0 ? "" : `@${weight}`]);
    const lines = alignColumns(rows, (cell, column) => (column === 1 ? style.dim(cell) : cell));
    return indent(lines.length > 0 ? [...lines, ...more] : [style.dim("nothing; :explain says why")]);
  }
}
