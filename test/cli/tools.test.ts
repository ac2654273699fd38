import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import { WordFrequencies } from "../../src/morphology/word-frequencies.js";
import { jsonLines, MAIN, mlfst, scratch } from "../support/cli.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test("spell gives file, line and column, however the file was saved", () => {
  const text = "മഴ വന്നു.\n\n😀 ഒരു പുസ്ഥകം";
  for (const saved of [text, `\ufeff${text.replaceAll("\n", "\r\n")}`, utf16(text)]) {
    const cwd = scratch({ "കത്ത് 1.txt": saved });
    expect(mlfst(["spell", "-l", "ml", "--suggestions", "1", "കത്ത് 1.txt"], { cwd })).toEqual({
      status: 1,
      stdout: "കത്ത് 1.txt:3:7: പുസ്ഥകം -> പുസ്തകം\n",
      stderr: "",
    });
  }
});

test("spell has a record for each line, and exits with 0 if all are correct", () => {
  const { status, stdout } = mlfst(["spell", "-l", "kn", "--lines", "--format", "jsonl"], { input: "ಮನೆ\n\nhello\n" });
  expect(status).toBe(0);
  expect(jsonLines(stdout)).toMatchObject(
    ["ಮನೆ", "", "hello"].map((input) => ({ input, correct: true, suggestions: [] })),
  );
});

test("a personal list may be Aspell's or Hunspell's, and a missing one is an error", () => {
  const cwd = scratch({ "aspell.pws": utf16("personal_ws-1.1 ml 1 utf-8\r\nഝിംബ്ലൂസ്\r\n"), "my.dic": "1\nഝിംബ്ലൂസ്/AB\n" });
  const spell = (list) => mlfst(["spell", "-l", "ml", "-p", list], { cwd, input: "ഝിംബ്ലൂസുകളുടെ" });
  expect([spell("aspell.pws").status, spell("my.dic").status]).toEqual([0, 0]);
  expect(spell("none.txt")).toMatchObject({ status: 2, stderr: expect.stringContaining("none.txt") });
});

test("spell -a answers each line at once, and saves new words after the old", async () => {
  const list = join(scratch({ "words.txt": "% mine\nഖ്ഖൂട്" }), "words.txt");
  const child = spawn(process.execPath, [MAIN, "spell", "-l", "ml", "-a", "-m", "--suggestions", "1", "-p", list]);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (text) => {
    child.stdin.write(`${text}\n`);
    const answer = [];
    for (let line; (line = (await lines.next()).value);) answer.push(line);
    return answer;
  };
  expect((await lines.next()).value).toMatch(/^@\(#\) International Ispell Version 3\.1\.20/);
  expect(await ask("^ഒരു പുസ്ഥകം")).toEqual(["*", "& പുസ്ഥകം 1 5: പുസ്തകം"]);
  expect(await ask("!\n@പുസ്ഥകം\n*ഝിംബ്ലൂസ്\n#\n^പുസ്ഥകം ഝിംബ്ലൂസിന്റെ")).toEqual([]);
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(readFileSync(list, "utf8")).toBe("% mine\nഖ്ഖൂട്\nഝിംബ്ലൂസ്\n");
});

test("split answers the words before one that is too long, and names its line", () => {
  const input = `അകലെയാണ്\n${"ക".repeat(1001)}\n`;
  const { status, stdout, stderr } = mlfst(["split", "-l", "ml", "--format", "jsonl"], { input });
  expect(jsonLines(stdout)[0].results[0].parts).toEqual(["അകലെ", "ആണ്"]);
  expect([status, stderr]).toEqual([
    2,
    "standard input:2: error: this word is longer than the limit of 1000 characters\n",
  ]);
});

test("number exits with 1 for a line that is no number, and with 2 for one out of range", () => {
  const number = (input) => mlfst(["number", "-l", "ml", "--format", "jsonl"], { input });
  const firsts = ({ stdout }) => jsonLines(stdout).map(({ results }) => results[0]?.output);
  const [good, word, large] = ["108\nനൂറ്റെട്ട്\n", "മരം\n1\n", `1${"0".repeat(21)}\n1\n`].map(number);
  expect([good.status, firsts(good)]).toEqual([0, ["നൂറ്റെട്ട്", "108"]]);
  expect([word.status, firsts(word)]).toEqual([1, [undefined, "ഒന്ന്"]]);
  expect([large.status, firsts(large)]).toEqual([2, [undefined, "ഒന്ന്"]]);
  expect(large.stderr).toMatch(/^standard input:1: error: this number is out of range/);
});

test("frequencies adds up the spellings of a word", () => {
  const cwd = scratch({ "counts.csv": "word,count\nഅവൻ,30\nഅവന്\u200d,20\nമരം,49\nകല്ല്,1\n" });
  expect(mlfst(["frequencies", "-l", "ml", "counts.csv", "-o", "f.bin", "--min-count", "2"], { cwd }).status).toBe(0);
  const model = WordFrequencies.fromBytes(readFileSync(join(cwd, "f.bin")), "f.bin");
  expect([model.size, model.cost("അവൻ"), model.cost("കല്ല്")]).toEqual([2, 0.6, Infinity]);
});

test.each([
  ["spell", "errors"],
  ["split", "sandhi"],
  ["join", "sandhi"],
  ["number", "numbers"],
])("%s says which transducer a language lacks", (command, transducer) => {
  const cwd = scratch({ "x/language.json": '{"name": "X", "entry": "main.mlfst"}', "x/main.mlfst": "a\n" });
  mlfst(["build", "x"], { cwd });
  expect(mlfst([command, "-l", "x"], { cwd, input: "a" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`X has no "${transducer}" transducer`),
  });
});

test("commas part the words of a personal list", () => {
  const cwd = scratch({ "words.txt": "ഝിംബ്ലൂസ്, ക്വാർത്തോളി\n" });
  const spell = (...flags) => mlfst(["spell", "-l", "ml", ...flags], { cwd, input: "ക്വാർത്തോളികൾ" }).status;
  expect([spell(), spell("-p", "words.txt")]).toEqual([1, 0]);
});

test("spell warns when the text is all in another script", () => {
  const warnings = ["ಮರಗಳು", "ಮರಗಳು\nമരം"].map((input) => mlfst(["spell", "-l", "ml"], { input }).stderr);
  expect(warnings).toEqual([expect.stringContaining("nothing was checked"), ""]);
});

test("a name does not run on into a day of the week", () => {
  const { stdout } = mlfst(["entities", "-l", "ml"], { input: "മോദി ചൊവ്വാഴ്ച വരും." });
  expect([stdout.includes("മോദി"), stdout.includes("ചൊവ്വാഴ്ച")]).toEqual([true, false]);
});

test("undoing sandhi never gives the whole word as a part", () => {
  expect(mlfst(["segment", "apply", "-l", "kn"], { input: "ಏನಿದು" }).stdout).toContain("ಏನು + ಇದು");
});
