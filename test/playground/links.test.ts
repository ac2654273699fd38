import fc from "fast-check";
import { expect, test } from "vitest";
import { fromLink, MAX_GRAMMAR_LENGTH, toLink } from "../../src/playground/workbench/drafts.js";

test("a link gives back its grammar, and needs no escaping", () => {
  const lines = fc.array(fc.string({ unit: "grapheme" }), { maxLength: 400, size: "max" });
  fc.assert(
    fc.property(lines, (some) => {
      const link = toLink(some.join("\n"));
      expect([fromLink(link)?.text, encodeURIComponent(link)]).toEqual([some.join("\n"), link]);
    }),
    { numRuns: 25 },
  );
});

test("a link keeps its language", () => {
  expect(fromLink("2.lexc.S0xKBgA")).toMatchObject({ text: "abc", ending: "lexc" });
  expect(fromLink(toLink("regex a ;", "xfst"))).toMatchObject({ text: "regex a ;", ending: "xfst" });
  expect(fromLink("2.exe.S0xKBgA")).toBeUndefined();
});

test("a link holds as much as the editor, and no more", () => {
  expect(fromLink(toLink("മ".repeat(MAX_GRAMMAR_LENGTH)))?.text.length).toBe(MAX_GRAMMAR_LENGTH);
  expect(fromLink(toLink("a".repeat(MAX_GRAMMAR_LENGTH + 1)))).toBeUndefined();
  expect(fromLink(toLink("a".repeat(20 * MAX_GRAMMAR_LENGTH)))).toBeUndefined();
});

test.each(["", "2.S0xKBgA", "1.S0xK", "1.!!"])("the damaged link %j is refused", (link) => {
  expect(fromLink(link)).toBeUndefined();
});
