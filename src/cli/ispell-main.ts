#!/usr/bin/env node
// `mlfst-ispell`: the speller under ispell's own flags, for editors. They clash with those of `mlfst spell`, where -l
// names a language.

import { Command, Option } from "commander";
import { InputError } from "../errors.js";
import { DEFAULT_SUGGESTIONS } from "../morphology/spell/spell.js";
import { runProgram } from "./program.js";
import { converse, listMisspellings, withIspellFlags } from "./spell/ispell.js";
import { openSpeller } from "./spell/personal-words.js";

await runProgram(async () => {
  const program = new Command("mlfst-ispell")
    .description("Check spelling for an editor, as ispell does.")
    .exitOverride()
    .option("-d <lang>", "a shipped language, or the folder of your own")
    .option("-p <file>", "your own words")
    .option("-a", "speak the pipe protocol")
    .addOption(new Option("-l", "list the misspelt words of standard input").conflicts("a"));
  return withIspellFlags(program).action(async ({ d: language, p: personal, a: isPipe, l: isList }) => {
    if (language === undefined) throw new InputError("name the language with -d, as in: mlfst-ispell -d ml -a");
    if (!isPipe && !isList) throw new InputError("give -a for the pipe protocol, or -l for a list of misspelt words");
    const options = { language, personal, ispell: true, suggestions: DEFAULT_SUGGESTIONS };
    await (isList ? listMisspellings(openSpeller(options)) : converse(openSpeller(options), [], options));
  });
});
