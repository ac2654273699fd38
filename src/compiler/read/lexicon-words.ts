// Gathers the words of a lexicon. A table may have a million rows, so its rows never become entries: one row of each
// kind is read in the ordinary way, and the others copy its labels around their own letters. Even that waits until the
// words are needed, which they seldom are once the lexicon's automaton and its summary are in the cache.
import type { Span } from "../../dsl/diagnostics.js";
import type { Entry } from "../../dsl/mlfst/syntax.js";
import { IntVector, mix } from "../../fst/int-vector.js";
import { EPSILON, type Labels } from "../../fst/labels.js";
import { PairTable } from "../../fst/pair-table.js";
import { type Word, WordList } from "../../fst/word-list.js";
import { Digest } from "../plan/digest.js";
import { keepFact, recallFact } from "../plan/facts.js";
import type { Plan } from "../plan/plan.js";
import type { Scope } from "./scope.js";
import type { TableRows } from "./table-rows.js";

/** What a lexicon makes of the rows of one table. */
export interface RowReader {
  /** Differs whenever the table does, or what `weigh` and `spell` make of it. */
  key: string;
  /** Adds the tags, classes and weight that the row inherits. */
  complete(row: Entry): Entry;
  /** Changes the weight of a complete entry, given the text of its analysis. */
  weigh?(analysis: string, weight: number): number;
  /** Cuts a lemma or form, which is plain text, into symbols. By default each character is one. */
  spell?(text: string): string[];
}

/** A complete entry with its lemma taken out. */
interface Mould {
  before: number[];
  after: number[];
  tags: string;
  weight: number;
  oneWay: boolean;
}

interface Written {
  entry: Entry;
  words: Word[];
}

interface Table {
  rows: TableRows;
  reader: RowReader;
  /** By kind. A row that is not plain is a kind of its own. */
  kinds: (Mould | Written)[];
}

/** Which entry or table a word comes from, and which row of a table it is. */
type Origin = [part: number, row: number];

/** What reading and the linter need to know of all the words. */
interface Summary {
  length: number;
  /** The names of each label's two symbols, in order of first use. */
  labels: [string, string][];
  suspects: Origin[];
}

/** How many words that may repeat another are shown to the linter, which reports far fewer. */
const MAX_SUSPECTS = 2000;
/** With fewer rows, listing the words is as quick as loading their summary. */
const WORTH_SUMMARY = 200;

const SURROGATE = /[\ud800-\udfff]/;

export class LexiconWords {
  private readonly labels: Labels;
  private readonly parts: (Written | Table)[] = [];
  /** Each entry, and the first row of each kind. */
  private readonly shown: Origin[] = [];
  /** Their words, and whatever else the words of the other rows depend on. */
  private readonly samples = new WordList();
  private readonly recipe = new Digest();
  private rowCount = 0;
  private listed?: { words: WordList; partOf: IntVector; rowOf: IntVector };

  constructor(
    private readonly scope: Scope,
    private readonly wordsOf: (entry: Entry) => Word[],
  ) {
    this.labels = scope.session.ws.labels;
  }

  addEntry(entry: Entry): void {
    this.shown.push([this.parts.length, 0]);
    this.parts.push(this.written(entry));
  }

  addTable(rows: TableRows, reader: RowReader): void {
    const kinds: Table["kinds"] = [];
    this.recipe.text(reader.key).int(this.parts.length).int(this.samples.length);
    for (let row = 0; row < rows.length; row++) {
      if (kinds[rows.kindOf(row)]) continue;
      this.shown.push([this.parts.length, row]);
      kinds[rows.kindOf(row)] = this.kindOf(rows.entry(row), reader, rows.lemma(row));
    }
    this.parts.push({ rows, reader, kinds });
    this.rowCount += rows.length;
  }

  /** The linter is shown each entry of the block, the first row of each kind, and the rows that may be duplicates. */
  plan(span: Span): Plan {
    const { planner, evaluator, writtenWeights } = this.scope.session;
    const key = `words ${planner.words(this.samples, [], span).key} ${this.recipe.hex()}`;
    // Learning must see every row weighed.
    const cache = this.rowCount >= WORTH_SUMMARY && !writtenWeights ? evaluator.cache : undefined;
    const known = recallFact<Summary>(cache, key);
    const summary = known ?? this.summary();
    if (!known) keepFact(cache, key, summary);

    const shown = [...this.shown, ...summary.suspects].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const entries = shown.flatMap(([part, row], i) =>
      i > 0 && shown[i - 1][0] === part && shown[i - 1][1] === row ? [] : this.entryOf([part, row]),
    );
    const used = summary.labels.map(([upper, lower]) => this.pair(upper, lower));
    const words = WordList.deferred(summary.length, used, () => this.list().words);
    return planner.keyedWords(key, words, entries, span, (word) => this.entryOf(this.originOf(word)).span);
  }

  private written(entry: Entry): Written {
    const words = this.wordsOf(entry);
    for (const word of words) this.samples.add(word);
    return { entry, words };
  }

  private kindOf(row: Entry, reader: RowReader, lemma: string): Mould | Written {
    if (lemma === "") {
      const entry = reader.complete(row);
      return this.written({ ...entry, weight: reader.weigh?.(entry.analysis.join(""), entry.weight) ?? entry.weight });
    }
    const letters = [...lemma];
    const [letter] = reader.spell?.(lemma) ?? letters;
    const analysis = [letter, ...row.analysis.slice(letters.length)];
    const { entry, words } = this.written(reader.complete({ ...row, analysis, forms: undefined, weight: 0 }));
    const [{ labels }] = words;
    const at = labels.indexOf(this.pair(letter, letter));
    const { weight, oneWay } = entry;
    // A cost is rounded, and a sum of weights may round otherwise.
    this.recipe.text(`${weight}`);
    return {
      before: labels.slice(0, at),
      after: labels.slice(at + 1),
      tags: entry.analysis.slice(1).join(""),
      weight,
      oneWay,
    };
  }

  private pair(upper: string, lower: string): number {
    return this.labels.intern(this.scope.symbol(upper), this.scope.symbol(lower));
  }

  private originOf(word: number): Origin {
    const { partOf, rowOf } = this.list();
    return [partOf.data[word], rowOf.data[word]];
  }

  private entryOf([part, row]: Origin): Entry {
    const origin = this.parts[part];
    if ("entry" in origin) return origin.entry;
    const kind = origin.kinds[origin.rows.kindOf(row)];
    return "entry" in kind ? kind.entry : origin.reader.complete(origin.rows.entry(row));
  }

  private list(): NonNullable<LexiconWords["listed"]> {
    if (this.listed) return this.listed;
    const [words, partOf, rowOf] = [new WordList(), new IntVector(), new IntVector()];
    // By UTF-16 code: the label that copies that letter.
    const copies = new Int32Array(this.rowCount > 0 ? 0x10000 : 0);
    this.parts.forEach((part, place) => {
      for (let row = 0; row < ("entry" in part ? 1 : part.rows.length); row++) {
        const kind = "entry" in part ? part : part.kinds[part.rows.kindOf(row)];
        if ("entry" in kind) for (const word of kind.words) words.add(word);
        else this.addRow(words, part as Table, row, kind, copies);
        while (partOf.length < words.length) {
          partOf.push(place);
          rowOf.push(row);
        }
      }
    });
    return (this.listed = { words, partOf, rowOf });
  }

  /** The lemma goes against the form, letter for letter. */
  private addRow(words: WordList, { rows, reader }: Table, row: number, mould: Mould, copies: Int32Array): void {
    const out = words.labels;
    const lemma = rows.lemma(row);
    const form = rows.form(row);
    for (let i = 0; i < mould.before.length; i++) out.push(mould.before[i]);
    if (form === "" && !reader.spell && !SURROGATE.test(lemma)) {
      for (let i = 0; i < lemma.length; i++) out.push((copies[lemma.charCodeAt(i)] ||= this.pair(lemma[i], lemma[i])));
    } else {
      const upper = reader.spell?.(lemma) ?? [...lemma];
      const lower = form === "" ? upper : (reader.spell?.(form) ?? [...form]);
      for (let i = 0; i < upper.length || i < lower.length; i++) out.push(this.pair(upper[i] ?? "", lower[i] ?? ""));
    }
    for (let i = 0; i < mould.after.length; i++) out.push(mould.after[i]);
    const written = mould.weight + rows.weights[row];
    words.endWord(this.labels.internCost(reader.weigh?.(lemma + mould.tags, written) ?? written, mould.oneWay));
  }

  private summary(): Summary {
    const { words } = this.list();
    const { labels } = this;
    const { names } = this.scope.session.ws.symbols;
    const isUsed = new Uint8Array(labels.size);
    const used: Summary["labels"] = [];
    const { data, length } = words.labels;
    for (let i = 0; i < length; i++) {
      if (isUsed[data[i]] === 0) used.push([names[labels.analysis(data[i])], names[labels.surface(data[i])]]);
      isUsed[data[i]] = 1;
    }
    const suspects = this.rowCount > 0 ? suspectsAmong(words, labels).map((word) => this.originOf(word)) : [];
    return { length: words.length, labels: used, suspects };
  }
}

/** The words whose hash is another's. Classes may come in any order, so what is not read counts wherever it stands. */
function suspectsAmong(words: WordList, table: Labels): number[] {
  const [labels, starts] = [words.labels.data, words.starts.data];
  const analysis = table.symbolsOn("analysis");
  const hashes = new PairTable(words.length);
  const firstWith = new Int32Array(words.length);
  const suspects: number[] = [];
  for (let word = 0; word < firstWith.length && suspects.length < MAX_SUSPECTS; word++) {
    let read = 0;
    let written = 0;
    for (let i = starts[word]; i < starts[word + 1]; i++) {
      if (analysis[labels[i]] === EPSILON) written = (written + mix(1, labels[i])) | 0;
      else read = mix(read + 1, labels[i]);
    }
    const known = hashes.size;
    const hash = hashes.intern(read, written);
    if (hash < known) suspects.push(firstWith[hash], word);
    else firstWith[hash] = word;
  }
  return suspects;
}
