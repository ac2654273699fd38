// The files of a grammar: each is read once, whatever its language, and what one names is found among the others.
import { fail, type Source, type Span } from "../../dsl/diagnostics.js";
import { foreignLanguageOf } from "../../dsl/endings.js";
import { dialectOf } from "../../dsl/mlfst/lexer.js";
import type { Statement } from "../../dsl/mlfst/syntax.js";
import { hasMagic } from "../../runtime/container.js";
import { readSfstFile } from "../../runtime/foreign/sfst.js";
import { OTHER, UNKNOWN } from "../../runtime/symbols.js";
import { decodeTables, MLT, thaw } from "../../runtime/tables.js";
import { detectEncoding } from "../../text/decode.js";
import { readerOf } from "../foreign/languages.js";
import type { ForeignOptions } from "../foreign/reader.js";
import { sourcesListedIn } from "../foreign/source-list.js";
import { ANOTHER } from "../foreign/symbols.js";
import { fileNameOf, folderOf, joinPath } from "../host.js";
import type { Plan } from "../plan/plan.js";
import { anySymbol } from "../rules/xerox/calculus.js";
import { spellingOut } from "../rules/xerox/substitution.js";
import { Scope } from "./scope.js";
import { loadSource, missingFile, requireSource, type Session } from "./session.js";
import { runStatements } from "./statements.js";
import { statementsOf } from "./trees.js";

const MAX_FILE_DEPTH = 100;
const MAX_VISITS = 100_000;
const EXTENSIONS = [".mlfst", ".fst"];

export interface LoadedModule {
  scope: Scope;
  result?: Plan;
}

/** A value that one file offers to others, with the symbols that it brings along. */
interface Offer {
  plan: Plan;
  symbols: Iterable<number>;
}

/** Reads each file of a grammar once, and resolves the references between them. */
export class Modules {
  /** The values of `>>`, by the path that each names. */
  readonly written: Map<string, Offer & { by: string }> = new Map();
  private readonly loaded = new Map<string, LoadedModule>();
  private readonly trees = new Map<string, Statement[]>();
  private readonly reading: string[] = [];
  private visits = 0;

  constructor(
    private readonly session: Session,
    private readonly options: ForeignOptions = {},
  ) {}

  /** Only lexc is continued in further files. */
  load(
    source: Source,
    span: Span,
    further: Source[] = this.continuationOfEntry(span),
    flags: string[] = [],
  ): LoadedModule {
    const key = [source, ...further]
      .map(({ path }) => path)
      .concat(flags)
      .join(", ");
    let module = this.loaded.get(key);
    if (module) return module;
    const folder = folderOf(source.path);
    const symbols = new Set<number>();
    const read = (name: string, place: Span): Plan => {
      const offer = this.resolve(name, scope.foldersFor(place), source.path, place);
      for (const symbol of offer.symbols) symbols.add(symbol);
      return offer.plan;
    };
    const scope: Scope = new Scope(this.session, { folder, symbols, read }, dialectOf(source.path));
    const reader = readerOf(source.path);
    if (further.length > 0 && foreignLanguageOf(source.path) !== "lexc")
      fail(
        span,
        `only lexc files can be read as one, and ${source.path} is not one`,
        'join others in a .mlfst file, as in "<a.lexc>" || "<a.twol>"',
      );
    const dialect =
      this.options.dialect ?? ([...this.reading, source.path].some((path) => /\.foma$/i.test(path)) ? "foma" : "hfst");
    const parent = this.reading.at(-1);
    const readBy = parent === undefined ? "nobody" : foreignLanguageOf(parent) ? "script" : "grammar";
    const write = (name: string, value: Plan): void => {
      const plan = this.session.planner.named(name, "module", value);
      this.written.set(joinPath(folder, name), { plan, symbols: [...symbols], by: source.path });
    };
    const result = this.within(source, span, () =>
      reader
        ? reader({
            sources: [source, ...further],
            scope,
            dialect,
            options: flags.map((name) => ({ name, span })),
            readBy,
            offer: write,
          })
        : runStatements(scope, this.statementsOf(source, scope), {
            include: (included, inner, place, run) =>
              this.within(included, place, () => run(this.statementsOf(included, inner))),
            import: (name, place) => {
              const imported = this.load(this.findImport(name, place), place).scope;
              for (const symbol of imported.module.symbols) symbols.add(symbol);
              return imported;
            },
            write,
          }),
    );
    module = { scope, result: result && this.session.planner.named(source.path, "module", result) };
    this.loaded.set(key, module);
    return module;
  }

  private continuationOfEntry(span: Span): Source[] {
    const paths = this.reading.length === 0 ? (this.options.continuedIn ?? []) : [];
    return paths.map((path) => requireSource(this.session, path, ["."], span));
  }

  private within<T>(source: Source, span: Span, read: () => T): T {
    const { reading } = this;
    if (reading.includes(source.path)) {
      fail(
        span,
        `these files depend on one another in a cycle: ${[...reading.slice(reading.indexOf(source.path)), source.path].join(" -> ")}`,
      );
    }
    if (reading.length === MAX_FILE_DEPTH)
      fail(span, `files depend on one another more than the limit of ${MAX_FILE_DEPTH} deep`);
    if (++this.visits > MAX_VISITS) fail(span, `files are included more than the limit of ${MAX_VISITS} times`);
    reading.push(source.path);
    try {
      return read();
    } finally {
      reading.pop();
    }
  }

  private statementsOf(source: Source, scope: Scope): Statement[] {
    const { session } = this;
    let statements = this.trees.get(source.path);
    if (!statements) {
      const include = (name: string, place: Span): Source =>
        requireSource(session, name, scope.foldersFor(place), place);
      // An included file is read as its includer is, unless its name says otherwise.
      const dialect = /\.(?:ml)?fst$/i.test(source.path) ? undefined : scope.dialect;
      this.trees.set(source.path, (statements = statementsOf(session, source, { include, dialect })));
    }
    return statements;
  }

  private findImport(name: string, span: Span): Source {
    const file = /\.(?:ml)?fst$/.test(name) ? name : `${name}.mlfst`;
    const { library } = this.session.host;
    return requireSource(this.session, file, [folderOf(span.source.path), ...(library ? [library] : [])], span);
  }

  /** `"<x.a>"`: what this file wrote there, the module x, what another module writes there, or a compiled file. */
  private resolve(name: string, folders: string[], reader: string, span: Span): Offer {
    const [list, ...flags] = name.split(/(?<=\.(?:twolc?|lexd)(?: .*)?) +(?=-)/i);
    if (foreignLanguageOf(list)) {
      const [first, ...further] = sourcesListedIn(this.session, list, folders, span);
      const { result, scope } = this.load(first, span, further, flags);
      return { plan: result!, symbols: scope.module.symbols };
    }
    const paths = [...new Set(folders.map((folder) => joinPath(folder, name)))];
    for (const path of paths) {
      const own = this.written.get(path);
      const offer =
        (own?.by === reader ? own : undefined) ??
        this.fromSource(path, span) ??
        this.fromWriter(path, folders, span) ??
        this.fromBinary(path, span);
      if (offer) return offer;
    }
    const stem = paths[0].replace(/\.\w+$/, "");
    return missingFile(
      this.session,
      `${stem}.fst`,
      span,
      `cannot find ${paths[0]}: there is no ${stem}.mlfst or ${stem}.fst, and no module writes it with >>`,
    );
  }

  private fromSource(path: string, span: Span): Offer | undefined {
    if (path.endsWith(".mlt")) return undefined;
    for (const candidate of /\.(?:ml)?fst$/.test(path)
      ? [path]
      : EXTENSIONS.map((extension) => path.replace(/\.\w+$/, "") + extension)) {
      const source = loadSource(this.session, candidate);
      if (!source) continue;
      const { result, scope } = this.load(source, span);
      return {
        plan: result ?? fail(span, `${candidate} has no result: its last statement must be an expression`),
        symbols: scope.module.symbols,
      };
    }
    return undefined;
  }

  /** Looks among the modules already read, and then among the sources beside the reader and beside the file. */
  private fromWriter(path: string, folders: string[], span: Span): Offer | undefined {
    const { host } = this.session;
    for (const folder of new Set([folderOf(path), ...folders])) {
      for (const file of this.written.has(path)
        ? []
        : host
            .list(folder)
            .filter((name) => /\.(?:ml)?fst$/.test(name))
            .sort()) {
        const candidate = joinPath(folder, file);
        if (this.written.has(path) || !this.mayWrite(candidate, fileNameOf(path))) continue;
        this.load(loadSource(this.session, candidate)!, span);
      }
    }
    return this.written.get(path);
  }

  private mayWrite(path: string, name: string): boolean {
    const bytes = this.session.host.read(path) ?? new Uint8Array();
    // A file that has nothing to do with this grammar may be in any encoding, and must not stop it.
    const text = new TextDecoder(detectEncoding(bytes) ?? "utf-8").decode(bytes);
    return [...text.matchAll(/^[^%\n]*>>\s*(?:\\\s*)?"([^"\n]+)"/gm)].some((match) => fileNameOf(match[1]) === name);
  }

  private fromBinary(path: string, span: Span): Offer | undefined {
    const { host, ws, planner } = this.session;
    const bytes = host.read(path);
    if (!bytes) return undefined;
    const tables = hasMagic(MLT, bytes) || path.endsWith(".mlt") ? decodeTables(bytes, path) : undefined;
    const { fst, symbols } = tables
      ? { fst: thaw(ws, tables), symbols: tables.symbols.map((name) => ws.symbols.intern(name)) }
      : readSfstFile(ws, bytes, path);
    if (!tables?.symbols.includes(UNKNOWN))
      return { plan: planner.named(path, "variable", planner.stored(fst, symbols, bytes, span)), symbols };
    ws.symbols.intern(ANOTHER);
    const names = tables.symbols.filter((name) => name !== OTHER && name !== UNKNOWN);
    const inputs = [planner.stored(fst, [], bytes, span), planner.custom(anySymbol, null, [], span)];
    return {
      plan: planner.named(path, "variable", planner.custom(spellingOut, { names, part: 0 }, inputs, span)),
      symbols,
    };
  }
}
