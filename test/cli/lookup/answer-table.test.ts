import fc from "fast-check";
import { expect, it } from "vitest";
import { AnswerTable } from "../../../src/cli/lookup/answer-table.js";
import { ByteBuffer } from "../../../src/runtime/byte-buffer.js";

const bufferOf = (text: string) => new ByteBuffer(Buffer.from(text));

it("gives a key's own answer or none, however often the ring has gone round", () => {
  const table = new AnswerTable(200);
  const answerTo = (word: string) => `${word}=𑌅${word.repeat(word.length)}`;
  let recalled = 0;
  const property = fc.property(fc.array(fc.stringMatching(/^[aമ]{1,4}$/), { minLength: 20 }), (words) => {
    for (const word of words) {
      const [key, out] = [bufferOf(word), new ByteBuffer()];
      if (table.recall(key, 0, key.length, 0, out)) recalled++;
      else {
        out.text(answerTo(word));
        table.remember(key, 0, key.length, 0, out, 0);
      }
      expect(out.toText(0, out.length)).toBe(answerTo(word));
      expect([0, 1].map((least) => table.recall(key, 0, key.length, least, out))).toEqual([true, false]);
    }
  });
  fc.assert(property, { numRuns: 50 });
  expect(recalled).toBeGreaterThan(50);
});
