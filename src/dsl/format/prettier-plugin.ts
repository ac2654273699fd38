import type { Parser, Printer, SupportLanguage } from "prettier";
import { builders } from "prettier/doc";
import { CompileError } from "../diagnostics.js";
import { type Formattable, layOut, readForFormat } from "./format.js";

export const languages: SupportLanguage[] = [
  { name: "mlfst", parsers: ["mlfst"], extensions: [".mlfst"], vscodeLanguageIds: ["mlfst"] },
];

export const parsers: Record<string, Parser<Formattable>> = {
  mlfst: {
    astFormat: "mlfst",
    locStart: () => 0,
    locEnd: ({ text }) => text.length,
    parse(text, { filepath }) {
      try {
        return readForFormat({ path: filepath ?? "grammar.mlfst", text });
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        // Prettier and its editor extensions expect a SyntaxError with a place.
        const { message, line, column } = error.diagnostics[0];
        throw Object.assign(new SyntaxError(`${message} (${line}:${column})`, { cause: error }), {
          loc: { start: { line, column } },
        });
      }
    },
  },
};

export const printers: Record<string, Printer<Formattable>> = {
  mlfst: {
    // A line break ends a statement, so lines are never refilled. A literal line keeps an escaped space before it.
    print: ({ node }, { useTabs, tabWidth }) =>
      builders.join(builders.literalline, layOut(node, useTabs ? "\t" : " ".repeat(tabWidth)).split("\n")),
    getVisitorKeys: () => [],
  },
};
