import { Random } from "../../src/random.js";

/**
 * An invented language. Nouns end in -a, or -en in the plural, and are accusative before "ko". Their gender shows only
 * on the adjective before them. Verbs take ge- and -t in the past.
 */
export function toySentences(count: number, seed: number) {
  const random = new Random(seed);
  const pick = (items: string | string[]) => items[random.below(items.length)];
  const stem = () => pick("bdklmprs") + pick("aeiou") + pick("bdklmprs") + pick("aeiou") + pick("bdklmprs");
  const phrase = (kase: string) => {
    const [root, quality, gender, number] = [stem(), stem(), pick(["Fem", "Masc"]), pick(["Sing", "Plur"])];
    return [
      word(quality + (gender === "Fem" ? "i" : "o"), `${quality}o`, "ADJ", `Gender=${gender}`),
      word(
        root + (number === "Sing" ? "a" : "en"),
        `${root}a`,
        "NOUN",
        `Case=${kase}|Gender=${gender}|Number=${number}`,
      ),
      ...(kase === "Acc" ? [word("ko", "ko", "ADP", "_")] : []),
    ];
  };
  return Array.from({ length: count }, () => {
    const root = stem();
    const verb =
      random.below(2) === 0
        ? word(`ge${root}t`, `${root}u`, "VERB", "Tense=Past")
        : word(`${root}u`, `${root}u`, "VERB", "Tense=Pres");
    return { words: [...phrase(pick(["Nom", "Acc"])), ...phrase(pick(["Nom", "Acc"])), verb] };
  });
}

export function word(form: string, lemma: string, upos: string, feats: string) {
  return { form, lemma, upos, feats };
}
