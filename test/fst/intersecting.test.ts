import fc from "fast-check";
import { expect, it } from "vitest";
import { intersect } from "../../src/fst/boolean.js";
import { compose } from "../../src/fst/compose.js";
import { ArcList } from "../../src/fst/fst.js";
import { composeIntersecting } from "../../src/fst/intersecting/compose.js";
import { optimize } from "../../src/fst/minimize.js";
import { automata, relationOf, ws } from "../support/automata.js";

const PAIRS = ["a:a", "a:b", "a:", "b:b", ":a"].map((pair) => pair.split(":").map((name) => ws.symbols.intern(name)));
const LABELS = PAIRS.map(([lexical, surface]) => ws.labels.intern(lexical, surface));
const realise = (symbol: number) =>
  PAIRS.flatMap(([lexical, surface], letter) => (lexical === symbol ? { letter, surface } : []));

/** Three states, with few arcs missing, so that many such rules still have strings in common. */
const rule = fc.array(fc.nat(29), { minLength: 15, maxLength: 15 }).map((targets) => {
  const out = new ArcList();
  targets.forEach((target, i) => target > 0 && out.arc(Math.floor(i / 5), LABELS[i % 5], target % 3));
  for (const state of targets[0] % 5 === 1 ? [0, 1] : [0, 1, 2]) out.setFinal(state);
  return optimize(ws, out.build());
});
const everything = optimize(
  ws,
  (() => {
    const out = new ArcList();
    for (const label of LABELS) out.arc(0, label, 0);
    out.setFinal(0);
    return out.build();
  })(),
);

it.each([
  ["from the start", Infinity],
  ["from the end", 0],
])("intersecting composition %s is composition with the intersection", (_, headStart) => {
  let pairs = 0;
  fc.assert(
    fc.property(
      automata({ weights: [0, 1] }),
      fc.array(rule, { maxLength: 4 }),
      fc.nat(20),
      (words, rules, padding) => {
        // Enough rules make a tree of intersections.
        const all = [...Array.from({ length: padding }, () => everything), ...rules];
        const classOf = Int32Array.from(LABELS.keys());
        const together = { automata: all.map((fst) => ({ fst, labels: LABELS, classOf })), letters: 5, realise };
        const meet = rules.reduce((a, b) => intersect(ws, a, b), everything);
        const expected = relationOf(compose(ws, words, meet), 3);
        expect(relationOf(composeIntersecting(ws, words, together, headStart), 3)).toEqual(expected);
        pairs += expected.size;
      },
    ),
    { numRuns: 60 },
  );
  expect(pairs).toBeGreaterThan(200);
});
