import { expect, test } from "vitest";
import { mlfst, scratch } from "../support/cli.js";

test("coverage and diff find entries of several words, as analyze does", () => {
  const lexicon = (entries: string) => `@lexicon $n$ <n>\n${entries}\n@end\n$n$\n`;
  const cwd = scratch({ "old.mlfst": lexicon("cream"), "new.mlfst": lexicon("cream\nice\\ cream") });
  const run = (...args: string[]) => mlfst([...args, "--format", "tsv"], { cwd, input: "ice cream cone\n" }).stdout;
  expect(run("coverage", "-g", "new.mlfst")).toBe("cone\t1\n");
  expect(run("diff", "old.mlfst", "new.mlfst")).toBe("ice cream\t+\tice cream<n>\n");
});
