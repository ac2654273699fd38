import { spawnSync } from "node:child_process";
import { Random } from "../../src/random.js";
import { writeAtt } from "../../src/runtime/foreign/att.js";
import { build, type Files } from "./grammar.js";

/** The pairs of a transducer in AT&T text, as sorted "analysis:surface", with sides of up to so many symbols. */
export function pairsOfAtt(att: string, maxLength: number) {
  const arcs = new Map<string, string[][]>();
  const finals = new Set<string>();
  for (const line of att.split("\n").filter(Boolean)) {
    const [state, ...arc] = line.split("\t");
    if (arc.length < 3) finals.add(state);
    else arcs.set(state, [...(arcs.get(state) ?? []), arc]);
  }
  const [pairs, seen] = [new Set<string>(), new Set<string>()];
  const longer = (side: string[], symbol: string) => (/^@(?:0|[PNRDCU]\..*)@$/.test(symbol) ? side : [...side, symbol]);
  const visit = (state: string, analysis: string[], surface: string[]) => {
    const pair = `${analysis.join("")}:${surface.join("")}`;
    if (analysis.length > maxLength || surface.length > maxLength || seen.has(`${state} ${pair}`)) return;
    seen.add(`${state} ${pair}`);
    if (finals.has(state)) pairs.add(pair);
    for (const [target, upper, lower] of arcs.get(state) ?? [])
      visit(target, longer(analysis, upper), longer(surface, lower));
  };
  visit("0", [], []);
  return [...pairs].sort();
}

export function pairsOf(files: string | Files, maxLength = 30) {
  return pairsOfAtt([...writeAtt(build(files).transducer.tables)].join(""), maxLength);
}

/** What another tool's pipeline prints, or undefined if it fails. */
export function peer(command: string, cwd: string, input: string) {
  const { status, stdout } = spawnSync("bash", ["-o", "pipefail", "-c", command], { cwd, input, encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** Seeded choices for writing random programs. */
export class Dice extends Random {
  constructor(run: number) {
    super(1000 * Number(process.env.SEED ?? 1) + run);
  }

  pick<T>(...items: T[]) {
    return items[this.below(items.length)];
  }

  maybe(chance: number, text: string) {
    return this.next() < chance ? text : "";
  }

  several(least: number, most: number, make: (i: number) => string, separator = " ") {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i)).join(separator);
  }
}
