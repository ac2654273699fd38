import { InputError } from "../../errors.js";
import { type Category, type Expansion, references } from "./expansion.js";

/**
 * Refuses a template that no finite automaton can hold, and notes each category's recursion. Recursion is
 * finite-state when the categories that contain each other all do so at the same edge of their rules.
 * Returns the categories that a word can contain, each before those that it contains.
 */
export function checkFiniteState(start: Category, categories: Category[]): Category[] {
  const below = new Map(categories.map((category) => [category, descendants(category)]));
  const productive = satisfying(categories, true);
  const nullable = satisfying(categories, false);
  for (const category of categories) {
    const members = categories.filter((other) => below.get(category)!.has(other) && below.get(other)!.has(category));
    if (members.length > 0) category.recursion = { members, edge: recursiveEdge(members) };
    if (!productive.has(category)) {
      throw new InputError(`${category.name} never ends: each of its rules needs a recursion`, category.place);
    }
    if (category.adapted && nullable.has(category)) {
      throw new InputError(
        `${category.name} is adapted, so it cannot be empty; write ${category.name}? where it is used instead`,
        category.place,
      );
    }
  }
  return categories
    .filter((category) => category === start || below.get(start)!.has(category))
    .sort((a, b) => below.get(b)!.size - below.get(a)!.size);
}

function descendants(root: Category): Set<Category> {
  const children = (category: Category): Category[] => references(category.body).map((found) => found.category);
  const reached = new Set(children(root));
  for (const category of reached) for (const child of children(category)) reached.add(child);
  return reached;
}

function recursiveEdge(members: Category[]): "left" | "right" {
  const uses = members.flatMap((owner) =>
    references(owner.body)
      .filter((use) => members.includes(use.category))
      .map((use) => ({ ...use, owner })),
  );
  const inside = (use: (typeof uses)[number]): string =>
    use.owner === use.category ? "itself" : `${use.category.name}, which leads back to ${use.owner.name},`;
  const advice = "an automaton cannot count how deep that goes. Use + or *, or recur at one edge only";
  const middle = uses.find((use) => use.preceded && use.followed);
  if (middle) {
    const cause = `${middle.owner.name} contains ${inside(middle)} with material on both sides`;
    throw new InputError(`this template is not finite-state: ${cause}, and ${advice}`, middle.place);
  }
  const [right, left] = [uses.find((use) => use.preceded), uses.find((use) => use.followed)];
  if (right && left) {
    const cause = `${left.owner.name} recurs at its left edge and ${right.owner.name} at its right`;
    throw new InputError(`this template is not finite-state: ${cause}, and ${advice}`, right.place);
  }
  const adapted = uses.find((use) => use.owner.adapted);
  if (adapted) {
    const cause = `${adapted.owner.name} is adapted and contains ${inside(adapted)}`;
    throw new InputError(
      `this template is not finite-state: ${cause} so its stored analyses would nest without bound. Use + or *`,
      adapted.place,
    );
  }
  return left ? "left" : "right";
}

/** The categories that can yield some string or, without `terminals`, the empty one. */
function satisfying(categories: Category[], terminals: boolean): Set<Category> {
  const found = new Set<Category>();
  const holds = (expansion: Expansion): boolean => {
    switch (expansion.kind) {
      case "category":
        return found.has(expansion.category);
      case "sequence":
        return expansion.items.every(holds);
      case "choice":
        return expansion.options.some(holds);
      case "repeat":
        return expansion.operator !== "+" || holds(expansion.item);
      default:
        return terminals;
    }
  };
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const category of categories) if (holds(category.body)) found.add(category);
  }
  return found;
}
