import { looksLikeConllu, sentencesOfLine } from "../../tagger/plain-text.js";
import { ConlluReader, type ConlluSentence } from "../../text/conllu.js";
import { readLines } from "./input.js";

export interface SentenceOptions {
  input: "auto" | "conllu" | "text";
  /** Makes each line of plain text one sentence. */
  lines?: boolean;
  encoding?: string;
}

/** Streams the sentences of CoNLL-U or plain text files, or of standard input, as soon as each is complete. */
export async function* readSentences(files: string[], options: SentenceOptions): AsyncGenerator<ConlluSentence[]> {
  for (const path of files.length > 0 ? files : ["-"]) {
    let reader: SentenceReader | undefined;
    for await (const { file, lines } of readLines([path], options.encoding)) {
      reader ??= new SentenceReader(file, options, files.length > 1);
      for (const line of lines) reader.read(line);
      yield reader.take();
    }
    reader?.end();
    if (reader) yield reader.take();
  }
}

export async function readTreebank(files: string[], encoding?: string): Promise<ConlluSentence[]> {
  const batches: ConlluSentence[][] = [];
  for await (const batch of readSentences(files, { input: "conllu", encoding })) batches.push(batch);
  return batches.flat();
}

class SentenceReader {
  private kind: SentenceOptions["input"];
  private readonly conllu: ConlluReader;
  /** The comments and blank lines that came before the kind of file was clear. */
  private readonly undecided: string[] = [];
  private readonly sentences: ConlluSentence[] = [];
  private line = 0;

  constructor(
    private readonly file: string,
    private readonly options: SentenceOptions,
    private readonly manyFiles: boolean,
  ) {
    this.kind = options.input === "auto" && /\.conllu?(?:\.gz)?$/i.test(file) ? "conllu" : options.input;
    this.conllu = new ConlluReader(file);
  }

  read(line: string): void {
    if (this.kind === "auto") {
      if (/^#\s*(?:sent_id|text|newdoc|global\.columns)\b/.test(line) || looksLikeConllu(line)) this.decide("conllu");
      else if (line.startsWith("#") || line.trim() === "") return void this.undecided.push(line);
      else this.decide("text");
    }
    if (this.kind === "conllu") return this.keep(this.conllu.read(line));
    const place = { file: this.file, line: ++this.line };
    for (const sentence of sentencesOfLine(line, this.options.lines ?? false, place, this.manyFiles))
      this.keep(sentence);
  }

  end(): void {
    if (this.kind === "auto") this.decide("conllu");
    this.keep(this.conllu.end());
  }

  take(): ConlluSentence[] {
    return this.sentences.splice(0);
  }

  private decide(kind: "conllu" | "text"): void {
    this.kind = kind;
    for (const line of this.undecided) this.read(line);
  }

  private keep(sentence: ConlluSentence | undefined): void {
    if (sentence) this.sentences.push(sentence);
  }
}
