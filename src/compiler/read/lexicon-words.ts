// Gathers the words of a lexicon. A table may have a million rows, so its rows never become entries: one row of each
// kind is read in the ordinary way, and the others copy its labels around their own letters.
import type { Span } from "../../dsl/diagnostics.js";
import type { Entry } from "../../dsl/mlfst/syntax.js";
import { IntVector, mix } from "../../fst/int-vector.js";
import { EPSILON, type Labels } from "../../fst/labels.js";
import { PairTable } from "../../fst/pair-table.js";
import { type Word, WordList } from "../../fst/word-list.js";
import type { Plan } from "../plan/plan.js";
import type { Scope } from "./scope.js";
import type { TableRows } from "./table-rows.js";

/** What a lexicon makes of the rows of one table. */
export interface RowReader {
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

interface Table {
  rows: TableRows;
  reader: RowReader;
}

/** How many words that may repeat another are shown to the linter, which reports far fewer. */
const MAX_SUSPECTS = 2000;

const SURROGATE = /[\ud800-\udfff]/;

export class LexiconWords {
  private readonly words = new WordList();
  private readonly labels: Labels;
  /** By word: where it comes from, and which row of a table it is. */
  private readonly origins: (Entry | Table)[] = [];
  private readonly originOf = new IntVector();
  private readonly rowOf = new IntVector();
  /** The words whose entries the linter sees. */
  private readonly shown: number[] = [];
  /** By UTF-16 code: the label that copies that letter. Only tables need it. */
  private copies = new Int32Array(0);

  constructor(
    private readonly scope: Scope,
    private readonly wordsOf: (entry: Entry) => Word[],
  ) {
    this.labels = scope.session.ws.labels;
  }

  addEntry(entry: Entry): void {
    this.origins.push(entry);
    this.shown.push(this.words.length);
    for (const word of this.wordsOf(entry)) {
      this.words.add(word);
      this.originOf.push(this.origins.length - 1);
      this.rowOf.push(0);
    }
  }

  addTable(rows: TableRows, reader: RowReader): void {
    const { words, labels } = this;
    const origin = this.origins.push({ rows, reader }) - 1;
    const moulds: Mould[] = [];
    this.copies = new Int32Array(0x10000);
    for (let row = 0; row < rows.length; row++) {
      const lemma = rows.lemma(row);
      if (lemma === "") {
        const entry = reader.complete(rows.entry(row));
        this.addEntry({ ...entry, weight: reader.weigh?.(entry.analysis.join(""), entry.weight) ?? entry.weight });
        continue;
      }
      let mould = moulds[rows.kindOf(row)];
      if (!mould) {
        mould = moulds[rows.kindOf(row)] = this.mouldOf(rows.entry(row), reader, lemma);
        this.shown.push(words.length);
      }
      for (let i = 0; i < mould.before.length; i++) words.labels.push(mould.before[i]);
      this.addLetters(lemma, rows.form(row), reader);
      for (let i = 0; i < mould.after.length; i++) words.labels.push(mould.after[i]);
      const written = mould.weight + rows.weights[row];
      words.endWord(labels.internCost(reader.weigh?.(lemma + mould.tags, written) ?? written, mould.oneWay));
      this.originOf.push(origin);
      this.rowOf.push(row);
    }
  }

  /** The linter is shown each entry of the block, the first row of each kind, and the rows that may be duplicates. */
  plan(span: Span): Plan {
    const shown = [...new Set([...this.shown, ...this.suspects()])].sort((a, b) => a - b);
    const entries = [...new Set(shown.map((word) => this.entryOf(word)))];
    return this.scope.session.planner.words(this.words, entries, span, (word) => this.entryOf(word).span);
  }

  private entryOf(word: number): Entry {
    const origin = this.origins[this.originOf.data[word]];
    return "rows" in origin ? origin.reader.complete(origin.rows.entry(this.rowOf.data[word])) : origin;
  }

  private mouldOf(row: Entry, reader: RowReader, lemma: string): Mould {
    const letters = [...lemma];
    const [letter] = reader.spell?.(lemma) ?? letters;
    const analysis = [letter, ...row.analysis.slice(letters.length)];
    const entry = reader.complete({ ...row, analysis, forms: undefined, weight: 0 });
    const [{ labels }] = this.wordsOf(entry);
    const at = labels.indexOf(this.labels.identity(this.scope.symbol(letter)));
    const tags = entry.analysis.slice(1).join("");
    return {
      before: labels.slice(0, at),
      after: labels.slice(at + 1),
      tags,
      weight: entry.weight,
      oneWay: entry.oneWay,
    };
  }

  /** The lemma against the form, letter for letter. */
  private addLetters(lemma: string, form: string, { spell }: RowReader): void {
    const { labels, scope, copies } = this;
    const out = this.words.labels;
    if (form === "" && !spell && !SURROGATE.test(lemma)) {
      for (let i = 0; i < lemma.length; i++)
        out.push((copies[lemma.charCodeAt(i)] ||= labels.identity(scope.symbol(lemma[i]))));
      return;
    }
    const upper = spell?.(lemma) ?? [...lemma];
    const lower = form === "" ? upper : (spell?.(form) ?? [...form]);
    for (let i = 0; i < upper.length || i < lower.length; i++)
      out.push(labels.intern(scope.symbol(upper[i] ?? ""), scope.symbol(lower[i] ?? "")));
  }

  /** The words whose hash is another's. Classes may come in any order, so what is not read counts wherever it stands. */
  private suspects(): number[] {
    const [labels, starts] = [this.words.labels.data, this.words.starts.data];
    const analysis = this.labels.symbolsOn("analysis");
    const hashes = new PairTable(this.words.length);
    const firstWith = new Int32Array(this.words.length);
    const suspects: number[] = [];
    for (let word = 0; word < this.words.length && suspects.length < MAX_SUSPECTS; word++) {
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
}
