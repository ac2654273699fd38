import type { Command } from "commander";
import { WordFrequencies } from "../../morphology/word-frequencies.js";
import { writeAtomically } from "../../node/files.js";
import { readFrequencies } from "../io/lists.js";
import { openLanguage } from "../io/items.js";
import { encodingOption, GROUPS, languageOption, wholeNumber } from "../options.js";
import { tell } from "../io/terminal.js";
import { refuseReplacingSource } from "../io/overwriting.js";

interface Options {
  language: string;
  output: string;
  minCount: number;
  encoding?: string;
}

export function register(program: Command): void {
  program
    .command("frequencies")
    .helpGroup(GROUPS.learn)
    .description("learn the word frequencies by which spell, split and join rank")
    .argument("<list>", "words with counts, or words alone with the most frequent first")
    .addOption(languageOption().makeOptionMandatory())
    .requiredOption("-o, --output <file>", "the model to write; a language ships it as resources/frequencies.bin")
    .option("--min-count <n>", "leave out rarer words", wholeNumber(1), 1)
    .addOption(encodingOption())
    .action(async (list: string, { language: name, output, minCount, encoding }: Options) => {
      refuseReplacingSource(output, [list]);
      const language = openLanguage(name);
      const counts = await readFrequencies(list, encoding, (word) => language.normalize(word));
      const model = WordFrequencies.learn(counts, minCount);
      const bytes = model.toBytes();
      writeAtomically(output, bytes);
      tell(`${output}: ${model.size} words, ${bytes.length} bytes`);
    });
}
