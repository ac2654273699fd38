import { join } from "node:path";
import { expect, test } from "vitest";
import { MAX_LINE_BYTES, readChunks } from "../../src/cli/io/input.js";
import { scratch } from "../support/cli.js";

async function bytesIn(lineLength: number) {
  const file = join(scratch({ "long.txt": `a\n${"b".repeat(lineLength)}\nc\n` }), "long.txt");
  let total = 0;
  for await (const { bytes } of readChunks([file])) total += bytes.length;
  return total;
}

test("a line may be as long as the limit, and not a byte longer", async () => {
  expect(await bytesIn(MAX_LINE_BYTES)).toBe(MAX_LINE_BYTES + 5);
  await expect(bytesIn(MAX_LINE_BYTES + 1)).rejects.toThrow("long.txt:2: this line is longer");
});
