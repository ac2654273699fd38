import { fail, textOf } from "../../dsl/diagnostics.js";
import { isBoundary, isLetter as isOneLetter } from "../../dsl/marks.js";
import type { Expression } from "../../dsl/mlfst/syntax.js";
import { choicesOf, leavesOf, type Output, type Pattern } from "../rules/patterns.js";

/** Ties the classes, choices and boundaries of B to those of A. Each side is given as patterns, and as it is written. */
export function link(target: Pattern[], outputs: Pattern[], writtenA: Expression[], writtenB: Expression[]): Output[] {
  const places = (fits: (item: Pattern) => boolean): number[] => [...target.keys()].filter((i) => fits(target[i]));
  const twinsOf = outputs.map((pattern, j) => {
    if (isLetter(pattern)) return [];
    if (pattern.kind === "boundary") return places(isBoundaryPattern);
    // Two classes may have the same members, in order to be told apart by name.
    const alike = places((item) => JSON.stringify(item) === JSON.stringify(pattern));
    const namesakes = alike.filter((i) => textOf(writtenA[i].span) === textOf(writtenB[j].span));
    return namesakes.length > 0 ? namesakes : alike;
  });
  /** The twins that an item can repeat without changing places: the one opposite, or those between the same neighbours. */
  const inPlace = (j: number, twins: number[]): number[] => {
    if (outputs.length === target.length && twins.includes(j)) return [j];
    const isFixed = (others: number[]): boolean => others.length === 1;
    const [before] = twinsOf.slice(0, j).findLast(isFixed) ?? [-1];
    const [after] = twinsOf.slice(j + 1).find(isFixed) ?? [Infinity];
    return twins.filter((i) => before < i && i < after);
  };
  const copies = twinsOf.map((twins, j): number | undefined => {
    const repeats = [...twinsOf.keys()].filter((other) => `${twinsOf[other]}` === `${twins}`);
    const turn = repeats.indexOf(j);
    if (twins.length === 0 || isBoundaryPattern(outputs[j])) return twins[turn] ?? twins.at(-1);
    if (repeats.length % twins.length === 0 || !varies(outputs[j])) return twins[turn % twins.length];
    const meant = repeats.length < twins.length ? inPlace(j, twins) : [];
    if (meant.length !== 1) {
      const hint = "give them names of their own, as in #C1# = #C# and #C2# = #C#";
      fail(writtenB[j].span, `this stands ${twins.length} times before the arrow, and could repeat either`, hint);
    }
    return meant[0];
  });

  const classes = places((item) => choicesOf(item).length > 1 && !isBoundaryPattern(item));
  const unclaimed = classes.filter((i) => !copies.includes(i));
  return outputs.map((pattern, j) => {
    const { span } = writtenB[j];
    if (copies[j] !== undefined) return { pattern, copies: copies[j] };
    if (leavesOf(pattern).some((leaf) => leaf.kind === "letter"))
      fail(span, "a wildcard after the arrow must repeat one before it");
    const size = choicesOf(pattern).length;
    const follows = size > 1 ? (unclaimed.shift() ?? classes.at(-1)) : undefined;
    const isStranded = hidesChoice(pattern)
      ? classes.length > 0 || target.some(hidesChoice)
      : size > 1 && follows === undefined && target.some(hidesChoice);
    if (isStranded) {
      const hint = "write a rule for each case, with the classes standing alone";
      fail(span, "a class inside a choice or difference, or under ?, * or + cannot be mapped by position", hint);
    }
    if (follows !== undefined && choicesOf(target[follows]).length !== size) {
      const message = `this has ${size} members, but the class that it follows has ${choicesOf(target[follows]).length}`;
      fail(span, message, "classes map by position");
    }
    return { pattern, follows };
  });
}

const isLetter = (item: Pattern): boolean =>
  item.kind === "set" && item.symbols.length === 1 && isOneLetter(item.symbols[0]);

const partsOf = (item: Pattern): Pattern[] => ("parts" in item ? item.parts : "operand" in item ? [item.operand] : []);

/** Whether it can match more than one string. */
function varies(item: Pattern): boolean {
  return item.kind === "set" ? item.symbols.length > 1 : item.kind !== "concat" || item.parts.some(varies);
}

/** Whether one of its choices holds a further choice, which has no position to be mapped by. */
function hidesChoice(item: Pattern): boolean {
  const holdsChoice = (part: Pattern): boolean => choicesOf(part).length > 1 || partsOf(part).some(holdsChoice);
  return !isBoundaryPattern(item) && choicesOf(item).some(holdsChoice);
}

function isBoundaryPattern(pattern: Pattern): boolean {
  const leaves = leavesOf(pattern);
  return (
    leaves.length > 0 &&
    leaves.every((leaf) => leaf.kind === "boundary" || (leaf.kind === "set" && leaf.symbols.every(isBoundary)))
  );
}
