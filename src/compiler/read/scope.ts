import { didYouMean, placeOf, type Span } from "../../dsl/diagnostics.js";
import type { Dialect, Expression, Name, SetItem, Slot } from "../../dsl/mlfst/syntax.js";
import { formatPlace } from "../../errors.js";
import { folderOf } from "../host.js";
import type { Plan } from "../plan/plan.js";
import { internalSymbol } from "../rules/algebra.js";
import type { Definition, Session } from "./session.js";

export type Value =
  | { kind: "variable"; plan: Plan }
  | { kind: "class"; symbols: string[] }
  | { kind: "macro"; parameters: Name[]; scope: Scope; expand: (scope: Scope) => Plan }
  // An argument of a macro that only a rule can read, such as the word edge.
  | { kind: "pattern"; expression: Expression; scope: Scope }
  // Its definition had an error, which has been reported.
  | { kind: "broken" };

/** What a scope needs from the files around it. */
export interface Module {
  folder: string;
  /** The symbols met so far, of which `[^…]` is the complement. */
  symbols: Set<number>;
  /** The value of `"<name>"`. */
  read(name: string, span: Span): Plan;
}

export interface Alphabet {
  labels: number[];
  plan: Plan;
}

interface Binding {
  value: Value;
  definition: Definition;
  /** The binding that its own file redefined. */
  replaces?: Binding;
  /** One that an import hid, perhaps by chance. */
  hides?: Definition;
}

/** The names in force at one point of a file. */
export class Scope {
  alphabet: Alphabet | undefined;
  /** The agreement variables used since their values were last filled in. */
  agreements: Map<string, Span> = new Map();
  /** Those of the @word that is being read. */
  slots: Slot[] = [];
  macroDepth = 0;
  private bindings = new Map<string, Binding>();

  constructor(
    readonly session: Session,
    readonly module: Module,
    readonly dialect: Dialect,
  ) {}

  /** A copy that later definitions leave alone. */
  snapshot(): Scope {
    const copy = new Scope(this.session, this.module, this.dialect);
    copy.alphabet = this.alphabet;
    copy.bindings = new Map(this.bindings);
    return copy;
  }

  adopt(other: Scope): void {
    for (const [name, binding] of other.bindings) {
      const earlier = this.bindings.get(name)?.definition;
      let known: Binding | undefined = binding;
      while (known && known.definition !== earlier) known = known.replaces;
      this.bindings.set(name, earlier && !known ? { ...binding, hides: earlier } : binding);
    }
  }

  define(name: Name, value: Value): void {
    const definition = { ...name, references: [], plan: value.kind === "variable" ? value.plan : undefined };
    this.session.definitions.push(definition);
    this.bindings.set(name.name, { value, definition, replaces: this.bindings.get(name.name) });
  }

  defines(name: string): boolean {
    return this.bindings.has(name);
  }

  /** Reports an undefined name and carries on, so that one run finds them all. */
  lookUp({ name, span }: Name, builtIn: string[] = []): Value {
    const binding = this.bindings.get(name);
    binding?.definition.references.push(span);
    if (binding?.hides) {
      const [used, hidden] = [binding.definition, binding.hides].map((one) => formatPlace(placeOf(one.span)));
      this.session.reporter.warn(
        span,
        `${name} is the one from ${used}, which hides that from ${hidden}`,
        "rename one",
      );
    }
    if (binding) return binding.value;
    this.session.reporter.error(
      span,
      `${name} is not defined`,
      didYouMean(name, [...this.bindings.keys(), ...builtIn]),
    );
    return { kind: "broken" };
  }

  variable(name: Name): Plan {
    const value = this.lookUp(name);
    return value.kind === "variable" ? value.plan : this.session.planner.chain([], name.span);
  }

  /** Undefined, and not counted as a use, if the name stands for anything else. */
  pattern(name: Name): (Value & { kind: "pattern" }) | undefined {
    const value = this.bindings.get(name.name)?.value;
    if (value?.kind !== "pattern") return undefined;
    this.lookUp(name);
    return value;
  }

  /** The symbol that stands for an agreement variable until it is filled in. */
  placeholder({ name, span }: Name): number {
    this.agreements.set(name, span);
    return internalSymbol(this.session.ws, name);
  }

  members(items: SetItem[]): string[] {
    return items.flatMap((item) => {
      if (item.kind === "symbols") return item.symbols;
      const value = this.lookUp(item);
      return value.kind === "class" ? value.symbols : [];
    });
  }

  symbol(name: string): number {
    const symbol = this.session.ws.symbols.intern(name);
    this.module.symbols.add(symbol);
    return symbol;
  }

  /** Where a file named at `span` is looked for. SFST looks where it was started, which is the module's folder. */
  foldersFor(span: Span): string[] {
    const folders = [this.module.folder, folderOf(span.source.path)];
    return this.dialect === "sfst" ? folders : folders.reverse();
  }
}
