// Several files named at once, as in "<root.lexc, stems/*.lexc>": what a Makefile would join with cat.
import { fail, type Source, type Span } from "../../dsl/diagnostics.js";
import { fileNameOf, folderOf, joinPath } from "../host.js";
import { loadSource, requireSource, type Session } from "../read/session.js";

/** In the order given, and each file once. A `*` in a file's name matches in alphabetical order. */
export function sourcesListedIn(session: Session, list: string, folders: string[], span: Span): Source[] {
  const matching = (pattern: string): Source[] => {
    const parts = fileNameOf(pattern).split("*");
    const fits = new RegExp(`^(?!\\.)${parts.map((part) => part.replace(/[^\w]/g, "\\$&")).join(".*")}$`);
    const folder = folderOf(joinPath(folders[0], pattern));
    const names = session.host.list(folder).filter((name) => fits.test(name));
    const found = names.sort().flatMap((name) => loadSource(session, joinPath(folder, name)) ?? []);
    return found.length > 0 ? found : fail(span, `no file matches ${joinPath(folders[0], pattern)}`);
  };
  const names = list.split(/\s*,\s*/);
  return [
    ...new Set(
      names.flatMap((name) => (name.includes("*") ? matching(name) : requireSource(session, name, folders, span))),
    ),
  ];
}
