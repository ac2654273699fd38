import { statSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../errors.js";
import { isFile, isFolder } from "../../node/host.js";

const WRITTEN_BY_PEOPLE = /\.(?:mlfst|fst|lex|tsv|csv|json|conllu)$/i;

/** Refuses an output that is an input or another output, under any name. */
export function refuseOverwriting(outputs: (string | undefined)[], inputs: (string | undefined)[]): void {
  const taken = inputs.filter((file) => file !== undefined).filter((file) => file !== "-");
  for (const file of outputs) {
    if (file === undefined) continue;
    if (isFolder(file)) throw new InputError("cannot write: it is a folder", { file });
    if (taken.some((other) => isSameFile(file, other)))
      throw new InputError("this command uses the file for something else, and it would be overwritten", { file });
    taken.push(file);
  }
}

/** As `refuseOverwriting`, for a model or a drawing, which must not replace a grammar or a table either. */
export function refuseReplacingSource(output: string | undefined, inputs: (string | undefined)[]): void {
  refuseOverwriting([output], inputs);
  if (output !== undefined && WRITTEN_BY_PEOPLE.test(output) && isFile(output))
    throw new InputError("this looks like a source file, and it would be overwritten", { file: output });
}

export function isSameFile(a: string, b: string): boolean {
  if (!isFile(a) || !isFile(b)) return resolve(a) === resolve(b);
  const [first, second] = [a, b].map((file) => statSync(file, { bigint: true }));
  return first.isFile() && first.dev === second.dev && first.ino === second.ino;
}
