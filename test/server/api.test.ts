import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { loadLanguage } from "../../src/node/languages.js";
import { createApi } from "../../src/server/api.js";
// Its threads run built code.
import { Pool } from "../../dist/server/pool.js";
import { answerForATurn } from "../../src/service/answering.js";
import { TASKS } from "../../src/service/features.js";
import { LIMITS } from "../../src/service/limits.js";
import { jsonLines, mlfst, ROOT, scratch } from "../support/cli.js";
import { startServer } from "../support/server.js";

const toy = join(
  scratch({ "toy/language.json": '{ "name": "Toy", "entry": "main.mlfst" }', "toy/main.mlfst": "(a:b | a:c)*\n" }),
  "toy",
);
let server: Awaited<ReturnType<typeof startServer>>;
let description;

async function call(path: string, init?: RequestInit) {
  const response = await fetch(`${server.url}api/${path}`, init);
  return { status: response.status, ...(await response.json()) };
}
const post = (route: string, body: unknown) => call(route, { method: "POST", body: JSON.stringify(body) });

/** The answers to a request, which must both fit the OpenAPI description. */
async function answers(route: string, body: object) {
  const { requestBody, responses } = description.paths[`/api/${route}`].post;
  const { status, ...answer } = await post(route, body);
  expect({ status, error: answer.error }).toEqual({ status: 200 });
  const ajv = new Ajv2020({ strict: false });
  ajv.validate(requestBody.content["application/json"].schema, body);
  expect(ajv.errors).toBeNull();
  ajv.validate(responses[200].content["application/json"].schema, answer);
  expect(ajv.errors).toBeNull();
  return answer.items;
}

beforeAll(async () => {
  expect(mlfst(["build", toy]).status).toBe(0);
  server = await startServer(["-l", "ml", "kn", toy, "--cors", "https://example.org"]);
  description = await call("openapi.json");
});
afterAll(async () => {
  expect(await server.stop()).toBe(0);
  expect(server.log()).not.toMatch(/Error/);
});

describe("answers", () => {
  test("the server is on the loopback interface, and lists its languages", async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const { languages } = await call("languages");
    expect(languages.map(({ code, features }) => `${code} ${features.includes("spell")}`)).toEqual([
      "ml true",
      "kn true",
      "toy false",
    ]);
  });

  test("analyze gives the records of the command line", async () => {
    const text = "മരങ്ങൾ, കുട്ടികളുടെ";
    const printed = jsonLines(mlfst(["analyze", "-l", "ml", "--format", "jsonl"], { input: text }).stdout);
    const items = await answers("analyze", { language: "ml", text, maxResults: 100 });
    expect(items).toEqual(printed.map((record) => ({ ...record, line: undefined })));
    expect(items[0].results[0].output).toBe("മരം<n><pl>");
  });

  test("analyze guesses when asked", async () => {
    const body = { language: "ml", items: ["ഝിംബ്ലൂസുകളുടെ"] };
    expect((await answers("analyze", body))[0].results).toEqual([]);
    expect((await answers("analyze", { ...body, guess: true }))[0].results[0].guessed).toBe(true);
  });

  test("generate says when it leaves results out", async () => {
    const [few, many] = await answers("generate", { language: "toy", text: "a aaaa", maxResults: 3 });
    expect([few.results.length, few.truncated, many.results.length, many.truncated]).toEqual([2, undefined, 3, true]);
  });

  test("split and segment take words apart", async () => {
    const [split] = await answers("split", { language: "ml", text: "മഴയില്ല" });
    expect(split.results[0].parts).toEqual(["മഴ", "ഇല്ല"]);
    const [{ results }] = await answers("segment", { language: "kn", text: "ಮರಗಳಿಂದ", maxResults: 2 });
    expect(results.map(({ surface }) => surface.join(""))).toEqual(["ಮರಗಳಿಂದ", "ಮರಗಳಿಂದ"]);
  });

  test("spell places misspellings and suggests", async () => {
    expect(await answers("spell", { language: "ml", text: "OK പുസ്ഥകം", suggestions: 1 })).toEqual([
      { input: "OK", start: 0, end: 2, correct: true, suggestions: [] },
      { input: "പുസ്ഥകം", start: 3, end: 10, correct: false, suggestions: ["പുസ്തകം"] },
    ]);
  });

  test("number converts each line both ways, or inside running text", async () => {
    const outputs = async (body: object) =>
      (await answers("number", { language: "kn", ...body })).map(({ results }) => results[0]?.output);
    expect(await outputs({ text: "3\r\nಮೂರು\n\nಮರ" })).toEqual(["ಮೂರು", "3", undefined]);
    expect(await outputs({ text: "3 ಮರ", replace: "words" })).toEqual(["ಮೂರು ಮರ"]);
  });

  test("entities finds an inflected name", async () => {
    const [{ results }] = await answers("entities", { language: "ml", text: "അവർ കേരളത്തിൽ വന്നു" });
    expect(results).toMatchObject([{ lemma: "കേരളം", kind: "place", start: 4, end: 13 }]);
  });

  test.each(["analyze", "generate", "split", "segment", "spell", "number", "entities"])(
    "%s takes empty and odd items, and its longest",
    async (route) => {
      const items = [
        "",
        " ",
        "\ud800",
        "\0",
        "<",
        "്",
        "ക".repeat(LIMITS.itemLength),
        "മല".repeat(LIMITS.itemLength / 2),
      ];
      expect((await answers(route, { language: "ml", items })).map(({ input }) => input)).toEqual(items);
    },
  );

  test("a query string stands for a body", async () => {
    const body = { language: "toy", items: ["aa", "12"], maxResults: 1 };
    expect(await call("generate?language=toy&items=aa&items=12&maxResults=1")).toEqual(await post("generate", body));
  });

  test("only the origins that were named may call from a page", async () => {
    const allowed = async (Origin: string) =>
      (await fetch(`${server.url}api/languages`, { headers: { Origin } })).headers.get("Access-Control-Allow-Origin");
    expect([await allowed("https://example.org"), await allowed("https://example.com")]).toEqual([
      "https://example.org",
      null,
    ]);
  });

  test("the examples of the manual are what the server says", async () => {
    const manual = readFileSync(join(ROOT, "docs/http-api.md"), "utf8");
    const [, route, body, shown] = /api\/(\w+) -d '(.+)'\n```\s*```json\n([^`]+)/.exec(manual)!;
    const withoutWeights = (value: unknown) => JSON.stringify(value).replace(/"weight":[\d.]+|,"truncated":true/g, "");
    expect(withoutWeights({ items: await answers(route, JSON.parse(body)) })).toBe(withoutWeights(JSON.parse(shown)));
  });
});

describe("refusals", () => {
  const ml = (fields: object) => ({ language: "ml", ...fields });
  test.each([
    [400, /must be a JSON object/, []],
    [400, /"language" is needed: one of ml, kn, toy/, { text: "a" }],
    [400, /"language" must be one of ml, kn, toy/, { language: toy, text: "a" }],
    [400, /either "text" or "items"/, ml({})],
    [400, /either "text" or "items"/, ml({ text: "a", items: [] })],
    [400, /unknown field "maxresults"; did you mean maxResults/, ml({ text: "a", maxresults: 1 })],
    [400, /unknown field "constructor"/, ml({ text: "a", constructor: 1 })],
    [400, /"items"\[1\] must be a string/, ml({ items: ["a", 1] })],
    [400, /"guess" must be true or false/, ml({ text: "a", guess: "yes" })],
    [400, /from 1 to 100/, ml({ text: "a", maxResults: 101 })],
    [413, /"text" is over the limit of 20,000 characters/, ml({ text: " ".repeat(LIMITS.textLength + 1) })],
    [413, /limit of 2,000 items/, ml({ text: "a ".repeat(LIMITS.items + 1) })],
    [413, /the item "a+…" is over the limit of 300/, ml({ text: "a".repeat(LIMITS.itemLength + 1) })],
    [413, /the body is over the limit/, ml({ text: "a".repeat(LIMITS.bodyBytes) })],
  ])("%i %s", async (status, message, body) => {
    expect(await post("analyze", body)).toMatchObject({ status, error: { message: expect.stringMatching(message) } });
  });

  test("a body that is not JSON, not UTF-8, or too long without saying so", async () => {
    const send = async (body: unknown) => {
      const { status, error } = await call("analyze", { method: "POST", body, duplex: "half" } as RequestInit);
      return `${status} ${error?.code}`;
    };
    expect(await send("{")).toBe("400 invalid_json");
    expect(await send(Uint8Array.of(0x22, 0xff, 0x22))).toBe("400 invalid_json");
    expect(await send(new Blob([" ".repeat(LIMITS.bodyBytes + 1)]).stream())).toBe("413 too_large");
    expect(await send('\ufeff{"language": "toy", "text": "b"}')).toBe("200 undefined");
  });

  test("a wrong route or method, a missing feature, and a number out of range", async () => {
    expect(await post("compile", {})).toMatchObject({ status: 404, error: { code: "not_found" } });
    expect(await call("analyze", { method: "DELETE" })).toMatchObject({ status: 405 });
    expect(await post("spell", { language: "toy", text: "a" })).toMatchObject({ error: { code: "unsupported" } });
    const guessing = await post("analyze", { language: "toy", text: "xx", guess: true });
    expect(guessing).toMatchObject({ error: { code: "unsupported" } });
    expect(await post("number", ml({ text: "9".repeat(99) }))).toMatchObject({
      status: 422,
      error: { code: "bad_item" },
    });
  });

  test("work past the limit gives the answers so far", async () => {
    const language = loadLanguage(toy);
    const slowPool = {
      async take({ feature, input, options }) {
        const { answers, rest } = answerForATurn(TASKS[feature], language, input, options, () => true);
        return { answers: answers.map((one) => JSON.stringify(one)), rest, milliseconds: LIMITS.workMilliseconds / 2 };
      },
    };
    const api = createApi(new Map([["toy", language]]), slowPool, { version: "0", onError: expect.unreachable });
    const response = await api.request("/analyze?text=b+c+b+b+b", {}, { outgoing: {} });
    expect(await response.json()).toMatchObject({ items: [{ input: "b" }, { input: "c", start: 2 }], unanswered: 3 });
  });
});

describe("the pool", () => {
  const turn = (feature, text) => ({ feature, language: "ml", input: text, options: { maxResults: 100 } });
  const heavy = turn("entities", "മലകളിൽ ".repeat(2500));
  const pool = new Pool(new Map([["ml", "ml"]]), 1);
  beforeAll(() => pool.start());
  afterAll(() => pool.close());

  test("keeps a thread for light requests, however many heavy ones wait", async () => {
    const order: string[] = [];
    const take = (name, work) => pool.take(work, 100_000).then(() => order.push(name));
    await Promise.all([
      take("heavy", heavy),
      take("heavy", heavy),
      take("heavy", heavy),
      take("light", turn("analyze", "മല")),
    ]);
    expect(order.at(-1)).toBe("heavy");
  });

  test("stops a turn that runs too long, and goes on", async () => {
    expect(await pool.take(heavy, 0)).toMatchObject({ stopped: true });
    expect(await pool.take(turn("split", "മഴയില്ല"), 100_000)).toMatchObject({
      answers: [expect.stringContaining("ഇല്ല")],
    });
  });
});

describe("the command", () => {
  test("serves the page and nothing else of the package", async () => {
    const page = await fetch(server.url);
    expect(await page.text()).toContain("<title>mlfst playground");
    expect((await fetch(server.url, { headers: { "If-None-Match": page.headers.get("ETag")! } })).status).toBe(304);
    expect((await fetch(`${server.url}package.json`)).status).toBe(404);
  });

  test("says when the port is taken", () => {
    const { status, stderr } = mlfst(["serve", "-l", toy, "--port", new URL(server.url).port]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: cannot listen on .*the port is in use/)]);
  });

  test("exports over its own site, but not over another", () => {
    const folder = scratch();
    const exported = () => mlfst(["serve", "-l", toy, "--export", folder]).status;
    expect([exported(), exported()]).toEqual([0, 0]);
    writeFileSync(join(folder, "index.html"), "mine");
    expect([exported(), readFileSync(join(folder, "index.html"), "utf8")]).toEqual([2, "mine"]);
  });
});
