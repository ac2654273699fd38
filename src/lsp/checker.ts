import { type Diagnostic as LspDiagnostic, DiagnosticSeverity } from "vscode-languageserver/node.js";
import { fileNameOf } from "../compiler/host.js";
import { CompileError, type Diagnostic, type Source } from "../dsl/diagnostics.js";
import { format } from "../dsl/format/format.js";
import { formatPlace } from "../errors.js";
import type { Background } from "./background.js";
import type { Context, Snapshot } from "./snapshot.js";
import { isRemote, uriOf } from "./uris.js";

const PAUSE_MS = 150;
const MAX_FOREIGN_ERRORS = 10;

export interface CheckerLinks {
  snapshot(): Snapshot;
  background: Background;
  publish(path: string, diagnostics: LspDiagnostic[]): void;
}

/** Publishes diagnostics in two rounds: what reading finds at once, and then what compiling finds. */
export class Checker {
  private timer?: NodeJS.Timeout;
  private round = 0;
  /** The files that have been edited since they were opened or saved. */
  private readonly drafts = new Set<string>();

  constructor(private readonly links: CheckerLinks) {}

  /** Checks `path` first, and then the other open files, which may depend on it. */
  changed(path: string, isDraft: boolean = this.drafts.has(path)): void {
    if (isDraft) this.drafts.add(path);
    else this.drafts.delete(path);
    const round = ++this.round;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.checkAll(path, round), PAUSE_MS);
  }

  private async checkAll(first: string, round: number): Promise<void> {
    const { background, publish } = this.links;
    const snapshot = this.links.snapshot();
    const { open } = snapshot.files;
    const readable: Context[] = [];
    for (const path of [...open.keys()].sort((a, b) => Number(b === first) - Number(a === first))) {
      const context = snapshot.contextOf(path);
      if (!context) {
        publish(path, []);
        continue;
      }
      if (isRemote(path)) {
        publish(path, translate(snapshot, context, syntaxErrors(context.source)));
        continue;
      }
      const { failed, diagnostics } = context.grammar.session.reporter;
      // Other files keep what compiling found until it has been done again.
      if (failed || path === first) publish(path, translate(snapshot, context, diagnostics));
      if (!failed) readable.push(context);
      await new Promise(setImmediate);
      if (round !== this.round) return;
    }
    for (const context of readable) {
      const { path } = context.source;
      const found = await background.run("check", { open, root: context.root }, path, this.drafts.size === 0);
      if (round !== this.round) return;
      publish(path, translate(snapshot, context, found ?? context.grammar.session.reporter.diagnostics));
    }
  }
}

/** What can be told of a file without the others that it names. */
function syntaxErrors(source: Source): Diagnostic[] {
  try {
    format(source);
    return [];
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

/** An error in another file is shown where this one names that file, or else at the top. */
function translate(snapshot: Snapshot, { source }: Context, diagnostics: Diagnostic[]): LspDiagnostic[] {
  const map = snapshot.mapOf(source);
  const own = diagnostics.filter(({ file }) => file === source.path);
  const foreign = diagnostics.filter(({ file, severity }) => file !== source.path && severity === "error");
  const common = ({ severity, message, hint }: Diagnostic): Omit<LspDiagnostic, "range"> => ({
    source: "mlfst",
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: hint ? `${message}\n${hint}` : message,
  });
  const lines = source.text.split("\n");
  return [
    ...own.map((found) => ({ ...common(found), range: map.rangeOfDiagnostic(found) })),
    ...foreign.slice(0, MAX_FOREIGN_ERRORS).map((found) => {
      const file = fileNameOf(found.file);
      const stem = file.replace(/\.\w+$/, "");
      const names = (text: string): boolean => /"<?(?:[^"]*\/)?([^"/]+?)(?:\.\w+)?>?"/.exec(text)?.[1] === stem;
      const line = Math.max(0, lines.findIndex(names)) + 1;
      const there = { line: (found.line ?? 1) - 1, character: (found.column ?? 1) - 1 };
      return {
        ...common({ ...found, message: `${formatPlace({ ...found, file })}: ${found.message}` }),
        range: map.rangeOfDiagnostic({ ...found, line, column: undefined }),
        relatedInformation: [
          { location: { uri: uriOf(found.file), range: { start: there, end: there } }, message: found.message },
        ],
      };
    }),
  ];
}
