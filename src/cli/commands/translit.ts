import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { Transliterator } from "../../morphology/translit/translit.js";
import { loadLanguage, shippedLanguages } from "../../node/languages.js";
import { readLines } from "../io/input.js";
import { openLanguage } from "../io/items.js";
import { encodingOption, formatOption, GROUPS, languageOption, type OutputFormat } from "../options.js";
import { print } from "../io/terminal.js";

const ISO = "iso";

interface Options {
  language?: string;
  from?: string;
  to?: string;
  reverse?: boolean;
  format: OutputFormat;
  encoding?: string;
}

export function register(program: Command): void {
  program
    .command("translit")
    .helpGroup(GROUPS.text)
    .description("convert text between scripts and ISO 15919")
    .argument("[files...]", "text to convert (default: standard input)")
    .option("--from <lang>", `a language, or "${ISO}" (default: the script of any shipped language)`)
    .option("--to <lang>", `a language, or "${ISO}" (default: ${ISO})`)
    .addOption(languageOption())
    .addOption(new Option("-r, --reverse", "from ISO 15919 to the script of -l").conflicts(["from", "to"]))
    .addOption(formatOption())
    .addOption(encodingOption())
    .action(run);
}

async function run(files: string[], options: Options): Promise<void> {
  const convert = converter(...endpoints(options));
  const show = (input: string): string => {
    const output = convert(input);
    if (options.format === "jsonl") return JSON.stringify({ input, results: [{ output }] });
    return options.format === "tsv" ? [input, output].map((cell) => cell.replaceAll("\t", " ")).join("\t") : output;
  };
  for await (const { lines } of readLines(files, options.encoding)) await print(`${lines.map(show).join("\n")}\n`);
}

/** `-l` names whichever end is a script and has not been named. */
function endpoints({ language, from, to, reverse }: Options): [from: string | undefined, to: string] {
  if (!reverse && from !== ISO) return [from ?? language, to ?? ISO];
  const target = to ?? language ?? ISO;
  if (target === ISO) throw new InputError("name the script to write, as in: mlfst translit --from iso --to ml");
  return [ISO, target];
}

function converter(from: string | undefined, to: string): (text: string) => string {
  const target = to === ISO ? undefined : new Transliterator(openLanguage(to));
  if (from === ISO) return (text) => target!.fromIso(text);
  const languages = from
    ? [openLanguage(from)]
    : shippedLanguages()
        .filter((code) => code !== to)
        .map((code) => loadLanguage(code))
        .filter((language) => language.hasTransducer("translit"));
  const sources = languages.map((language) => new Transliterator(language));
  return (text) =>
    sources.reduce((done, source) => (target ? source.toScript(done, target) : source.toIso(done)), text);
}
