import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { Transliterator, type TranslitOptions } from "../../morphology/translit/translit.js";
import { loadLanguage, shippedLanguages } from "../../node/languages.js";
import { quoted } from "../../service/limits.js";
import { tableHeader, tableRow } from "../../text/csv.js";
import { openLanguage } from "../io/items.js";
import { encodingOption, formatOption, GROUPS, languageOption, type ReportFormat } from "../options.js";
import { print, warn } from "../io/terminal.js";
import { answerItems } from "../text-command.js";

const ISO = "iso";
const MAX_WARNINGS = 20;

interface Options {
  language?: string;
  from?: string;
  to?: string;
  reverse?: boolean;
  format: ReportFormat;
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
  const { format, encoding } = options;
  const convert = converter(...endpoints(options));
  let warnings = 0;
  await print(tableHeader(format, ["input", "output"]));
  await answerItems(files, "lines", encoding, ({ text: input, file, line }) => {
    const onUnconverted = (word: string): void => {
      if (++warnings <= MAX_WARNINGS) warn(`${quoted(word)} cannot be converted, and is left as it is`, { file, line });
    };
    const output = convert(input, { onUnconverted });
    if (format === "jsonl") return `${JSON.stringify({ input, results: [{ output }] })}\n`;
    return format === "text" ? `${output}\n` : tableRow(format, [input, output]);
  });
  if (warnings > MAX_WARNINGS) warn(`${warnings - MAX_WARNINGS} more words were left as they are`);
}

/** `-l` names whichever end is a script and has not been named. */
function endpoints({ language, from, to, reverse }: Options): [from: string | undefined, to: string] {
  if (!reverse && from !== ISO) return [from ?? language, to ?? ISO];
  const target = to ?? language ?? ISO;
  if (target === ISO) throw new InputError("name the script to write, as in: mlfst translit --from iso --to ml");
  return [ISO, target];
}

function converter(from: string | undefined, to: string): (text: string, options: TranslitOptions) => string {
  const target = to === ISO ? undefined : new Transliterator(openLanguage(to));
  if (from === ISO) return (text, options) => target!.fromIso(text, options);
  const languages = from
    ? [openLanguage(from)]
    : shippedLanguages()
        .filter((code) => code !== to)
        .map((code) => loadLanguage(code))
        .filter((language) => language.hasTransducer("translit"));
  const sources = languages.map((language) => new Transliterator(language));
  return (text, options) =>
    sources.reduce(
      (done, source) => (target ? source.toScript(done, target, options) : source.toIso(done, options)),
      text,
    );
}
