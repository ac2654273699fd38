import { expect, test } from "vitest";
import { stateLimit } from "../../src/node/memory.js";

test("the limit on states follows the free memory, between a floor and a ceiling", () => {
  expect([1e9, 12.5e9, 1e12].map((bytes) => stateLimit(bytes))).toEqual([4e6, 12e6, 50e6]);
});
