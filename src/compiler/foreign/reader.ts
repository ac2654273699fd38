// What the reader of another tool's language is given, and what it gives back.
import type { Source, Span } from "../../dsl/diagnostics.js";
import type { XeroxDialect } from "../../dsl/endings.js";
import type { Plan } from "../plan/plan.js";
import type { Scope } from "../read/scope.js";

export interface ForeignOptions {
  /** Whose meaning lexc and xfst have. The default is foma for a `.foma` file and what it reads, and otherwise HFST. */
  dialect?: XeroxDialect;
  /** Further lexc files, read after the entry file as if they were part of it. */
  continuedIn?: string[];
}

export interface ForeignModule {
  /** In order. Only lexc has more than one. */
  sources: Source[];
  /** It has the session, takes the names that the module defines, and reads other modules. */
  scope: Scope;
  dialect: XeroxDialect;
  /** What follows the file's name in `"<rules.twol --resolve>"`. Only twolc and lexd have any. */
  options: { name: string; span: Span }[];
  /** Who reads it: nobody, a `.mlfst` file, or a script. */
  readBy: "nobody" | "grammar" | "script";
  /** Offers a value by name, for `--target`. */
  offer(name: string, plan: Plan): void;
}

/** Plans a module. Faults go to the session's reporter or are thrown with `fail`; after one, any plan will do. */
export type Reader = (module: ForeignModule) => Plan;
