import { type Grammar, readGrammar } from "../compiler/compile.js";
import type { Source } from "../dsl/diagnostics.js";
import { type Files, unlessFaulty } from "./files.js";
import { TextMap } from "../editor/positions.js";

/** Reading evaluates nothing but alphabets, and must never keep the editor waiting. */
const MAX_STATES = 100_000;
const MAX_INCLUDERS_TRIED = 8;

/** A file within the grammar that gives its names their meaning. */
export interface Context {
  /** The file itself, or the one that includes it. */
  root: string;
  grammar: Grammar;
  source: Source;
}

/** The grammars as they stand between two edits, read quickly and on demand. */
export class Snapshot {
  private readonly grammars = new Map<string, Grammar | undefined>();
  private readonly contexts = new Map<string, Context | undefined>();
  private readonly maps = new Map<Source, TextMap>();

  constructor(readonly files: Files) {}

  /** Undefined if the file cannot be read as text. */
  contextOf(path: string): Context | undefined {
    if (!this.contexts.has(path)) {
      const roots = [...this.files.includersOf(path).slice(0, MAX_INCLUDERS_TRIED), path];
      const root = roots.find((candidate) => this.grammar(candidate)?.session.sources.has(path));
      const grammar = root === undefined ? undefined : this.grammar(root);
      this.contexts.set(path, grammar && { root: root!, grammar, source: grammar.session.sources.get(path)! });
    }
    return this.contexts.get(path);
  }

  /** Enough grammars to cover every file of the project that `path` is in. */
  project(path: string): Grammar[] {
    const grammars: Grammar[] = [];
    for (const file of this.files.neighboursFromTop(path)) {
      const grammar = grammars.some(({ session }) => session.sources.has(file)) ? undefined : this.grammar(file);
      if (grammar) grammars.push(grammar);
    }
    return grammars;
  }

  mapOf(source: Source): TextMap {
    if (!this.maps.has(source)) this.maps.set(source, new TextMap(source, this.files.text(source.path)));
    return this.maps.get(source)!;
  }

  private grammar(path: string): Grammar | undefined {
    if (!this.grammars.has(path)) {
      const options = { host: this.files.abridgedHost, maxStates: MAX_STATES };
      this.grammars.set(
        path,
        unlessFaulty(() => readGrammar(path, options)),
      );
    }
    return this.grammars.get(path);
  }
}
