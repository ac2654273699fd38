import type { Pack } from "../../library/pack.js";
import type { CatalogueEntry } from "../../service/catalogue.js";
import { loadData } from "../data.js";
import { Remote } from "../remote.js";
import type { WordsApi } from "./words-worker.js";

export type ToolName = "analyze" | "generate" | "paradigm" | "spell" | "split" | "number" | "entities";

/** What the view of a tool is given. */
export interface ToolProps {
  language: CatalogueEntry;
  text: string;
  /** Puts text in a tool's input, and goes to that tool. */
  use(tool: ToolName, text: string): void;
}

const workers = new Map<string, Promise<Remote<WordsApi>>>();

/** Asks a language's worker, which is started and given the language on the first question. */
export async function ask<Name extends keyof WordsApi>(
  { code, script }: CatalogueEntry,
  name: Name,
  ...args: Parameters<WordsApi[Name]>
): Promise<ReturnType<WordsApi[Name]>> {
  const start = async (): Promise<Remote<WordsApi>> => {
    const remote = new Remote<WordsApi>("words-worker.js");
    await remote.call("open", await loadData<Pack>(script), code);
    return remote;
  };
  if (!workers.has(code)) {
    workers.set(code, start());
    workers.get(code)!.catch(() => workers.delete(code));
  }
  return (await workers.get(code)!).call(name, ...args);
}

/** A tag in plain words. A description may go on, to say more than a gloss has room for. */
export function glossOf({ tags }: CatalogueEntry, tag: string): string {
  const description = Object.hasOwn(tags, tag) ? tags[tag].description : undefined;
  return description?.split(/;|, or /)[0] ?? tag;
}
