import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchBrowser } from "../support/browser.js";
import { mlfst, ROOT, scratch } from "../support/cli.js";
import { startServer } from "../support/server.js";

describe.skipIf(!CHROMIUM)("the playground, in Chromium", () => {
  const site = scratch();
  const address = pathToFileURL(join(site, "index.html")).href;
  const faults: string[] = [];
  let browser: Browser;
  let page: Page;

  const shows = (selector: string, wanted: string | RegExp) =>
    expect
      .poll(async () => (await page.locator(selector).allInnerTexts()).join(" ").replace(/\s+/g, " "), {
        timeout: 60_000,
      })
      .toMatch(wanted);
  const follow = (name: string | RegExp) => page.getByRole("link", { name }).click();
  const press = (name: string) => page.getByRole("button", { name, exact: true }).first().click();
  const tab = (name: string) => page.getByRole("tab", { name }).click();
  async function write(grammar: string) {
    await page.getByRole("textbox", { name: "Grammar" }).focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(grammar);
  }

  beforeAll(async () => {
    expect(mlfst(["serve", "--export", site])).toMatchObject({ status: 0, stderr: "" });
    browser = await launchBrowser();
    page = await browser.newPage({ offline: true });
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await page.goto(`${address}#language=ml`);
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  describe("for users of a language, from a file with no network", () => {
    test("glosses a sentence in the bundled fonts", async () => {
      await page.fill("#text", "മരങ്ങളുടെ <b>x</b>");
      await shows(".interlinear", /^മരങ്ങളുടെ \S+ മരം noun plural genitive/);
      const fonts = await page.evaluate(async () =>
        [...(await document.fonts.ready)].map((f) => `${f.family} ${f.status}`),
      );
      expect(fonts.join()).toMatch(/Bundled Malayalam"? loaded/);
    });

    test("goes from a reading to its form and to its paradigm", async () => {
      await press("Generate");
      await shows(".conversions dd", "മരങ്ങളുടെ");
      await page.goBack();
      await press("Paradigm");
      await shows("table", /locative.*? മരത്തിൽ.*? മരങ്ങളിൽ/);
    });

    test("mends a misspelling with a click", async () => {
      await follow("Spelling");
      await page.fill("#text", "<img> നല്ല പുസ്ഥകം.");
      await shows(".passage", "<img> നല്ല പുസ്ഥകം.");
      await press("പുസ്തകം");
      await shows(".outcome", "No misspellings");
      expect(await page.inputValue("#text")).toBe("<img> നല്ല പുസ്തകം.");
    });

    test("splits words and marks names", async () => {
      await follow("Split");
      await shows(".conversions dd", "മഴ + ഇല്ല");
      await follow("Names");
      await shows("mark[data-kind=place]", "കേരളത്തിൽ");
    });

    test("converts numbers in the other language, says what is out of range, and reads Latin letters", async () => {
      await follow(/Kannada/);
      await follow("Numbers");
      await page.fill("#text", "9".repeat(99));
      await shows(".outcome .failure", /./);
      await page.fill("#text", "mūru");
      await press("ಮೂರು");
      await shows(".conversions dd", /^3$/);
    });
  });

  describe("for rule writers", () => {
    test("compiles every sample cleanly, with its tests passing", async () => {
      await follow("Write a grammar");
      for (const label of ["Turkish vowel harmony", "Malayalam nouns", "English plurals"]) {
        await page.getByLabel("Sample").selectOption({ label });
        await shows(".cm-line .is-comment", label);
        await shows(".count.success", /^(\d)\/\1$/);
        expect(await page.locator(".problems li").count()).toBe(0);
      }
    });

    test("compiles and explains other tools' languages", async () => {
      for (const [label, query, shown] of [
        ["Esperanto nouns (lexc)", "gepatroj", /Both\+patr\+N\+Pl/],
        ["Spanish plurals (xfst)", "lápices", /z -> c/],
        ["Finnish gradation (twol)", "pöytä>n = pöydän", /pöydän/],
        ["Arabic roots (lexd)"],
        ["English plurals", "cities", /y -> ie/],
      ] as const) {
        await page.getByLabel("Sample").selectOption({ label });
        await shows(".cm-line .is-comment", label.split(" (")[0]);
        await shows(".status", /Compiled/);
        expect(await page.locator(".problems li").count()).toBe(0);
        if (query) await page.fill("#query", query);
        if (shown) await shows(".derivation", shown);
      }
    });

    test("explains a derivation, and where a wrong form is lost", async () => {
      await shows(".derivation", /city\+s → citie\+s y -> ie/);
      await page.fill("#query", "foxs = fox<n><pl>");
      await shows(".verdict", /does not hold Lost at this rule.* line 24/);
    });

    test("marks errors as they are typed, completes names and runs tests", async () => {
      await write("$stem$ = a<x>:<>\n@test b = a<x>\n$stam$");
      await shows(".cm-lintRange-error", /^\$stam\$$/);
      await shows(".problems", "did you mean $stem$?");
      for (let i = 0; i < 4; i++) await page.keyboard.press("Backspace");
      await page.keyboard.type("te");
      await page.getByRole("option", { name: "$stem$" }).click();
      await tab("Tests");
      await shows(".tests", "a<x> generates a, not b");
    });

    test("formats the text", async () => {
      await write("$a$   =   b\n$a$");
      await press("Format");
      await expect.poll(() => page.locator(".cm-line").first().textContent(), { timeout: 60_000 }).toBe("$a$ = b");
    });

    test("draws the automaton, with tags as text", async () => {
      await write("<script>:<img> a");
      await tab("Automaton");
      await expect
        .poll(() => page.locator(".drawing text").allTextContents(), { timeout: 60_000 })
        .toContain("<script>:<img>");
    });

    test("draws only the paths of one word", async () => {
      const labels = () => expect.poll(() => page.locator(".drawing text").allTextContents(), { timeout: 60_000 });
      await write("(a:x | b:y) c");
      await labels().toContain("a:x b:y");
      await page.getByRole("textbox", { name: "Draw only the paths" }).fill("yc");
      await labels().toEqual(["0", "1", "2", "b:y", "c"]);
    });

    test("cancels a compilation, and compiles again", async () => {
      const rounds = Array.from(
        { length: 500 },
        (_, i) => `$x$ = ($x$ | [ab]* a ${"[ab]".repeat(16)} c${i}) & [a-c0-9]*`,
      );
      await write(["$x$ = a", ...rounds, "$x$"].join("\n"));
      await shows(".status", "Compiling $x$");
      await press("Cancel");
      await shows(".status", "Cancelled");
      await write("ab");
      await shows(".status", "Compiled: 3 states");
    });

    test("shares a grammar by a link, and keeps the draft that was there", async () => {
      await write("% മരം\nabc");
      await press("Share");
      const link = await page.getByLabel("Link").inputValue();
      await write("% my draft");
      await page.goto(link);
      await page.reload();
      await shows(".cm-content", /^% മരം abc$/);
      await page.goto(link.slice(0, -4));
      await shows(".banner", "damaged");
      await shows(".cm-content", /^% my draft$/);
    });

    test("opens a link of the first format", async () => {
      await page.goto(`${address}#shared=1.S0xKBgA`);
      await shows(".cm-content", /^abc$/);
    });

    test("lets the keyboard leave the editor and move among the tabs", async () => {
      await shows(".status", "Compiled");
      await page.getByRole("textbox", { name: "Grammar" }).focus();
      for (const key of ["Tab", "ArrowLeft"]) await page.keyboard.press(key);
      await shows(":focus[aria-selected=true]", "Automaton");
    });
  });

  test("fits a phone when it is served", async () => {
    const server = await startServer(["-l", "kn"]);
    try {
      await page.context().setOffline(false);
      await page.setViewportSize({ width: 340, height: 700 });
      for (const [hash, selector] of [
        ["", ".readings"],
        ["tool=paradigm", "table"],
        ["grammar", ".derivation"],
      ]) {
        await page.goto(`${server.url}#${hash}`);
        await page.locator(selector).first().waitFor();
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
      }
    } finally {
      await page.close();
      await server.stop();
    }
  });
});

test("the site carries the licences of its fonts and its editor", () => {
  const licences = readFileSync(join(ROOT, "dist/site/licences.txt"), "utf8");
  expect(licences).toMatch(/noto-sans-malayalam ==[^=]+Open Font License/);
  expect(licences).toContain("== @codemirror/view ==");
});
