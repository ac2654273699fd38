// Reads lexd's entries a character at a time. A lexicon has many thousands, with no grammar to speak of, and what a
// character means depends on those around it.
import { fail, type Source, type Span } from "../diagnostics.js";
import type { LexdOptions, Segment } from "./syntax.js";

export const AS_MANUAL = 'add the line "# lexd --manual" to follow its manual';
export const MAX_NESTING = 100;

/** Text with none of these has one glyph for each character. */
const MAY_COMBINE = /[\p{M}\p{Emoji_Modifier}\p{Regional_Indicator}\p{Join_Control}\u0d4e\u0e33\u0eb3\u1100-\u11ff]/u;
const COMBINING_MARK = /\p{M}/uy;
const CLOSERS: Record<string, string> = { "<": ">", "{": "}", "[": "]" };

let segmenter: Intl.Segmenter | undefined;

export interface LexdFile {
  source: Source;
  options: LexdOptions;
  /** The colons and backslashes that were taken for letters. */
  hidden: Span[];
}

export const isBlank = (character: string): boolean => /^\s$/.test(character);

/** A stretch of one line, read from `at` on. */
export class Scanner {
  private readonly text: string;

  constructor(
    readonly file: LexdFile,
    public at: number,
    readonly end: number,
  ) {
    this.text = file.source.text;
  }

  /** The next character, or "" at the end. */
  get next(): string {
    return this.at < this.end ? this.text[this.at] : "";
  }

  span(start: number = this.at, end: number = start + 1): Span {
    return { source: this.file.source, start, end };
  }

  take(character: string): boolean {
    if (this.next !== character) return false;
    this.at++;
    return true;
  }

  skipBlanks(): void {
    while (isBlank(this.next)) this.at++;
  }

  /** Reads symbols up to a character that `stops`, if it is neither escaped nor inside <…> or {…}. */
  symbols(stops: (character: string) => boolean): string[] {
    const symbols: string[] = [];
    let letters = "";
    for (
      let character;
      (character = this.next) !== "" && (!stops(character) || (character === ":" && this.isHiddenByMark(this.at)));
    ) {
      if (character === "<" || character === "{") {
        symbols.push(...this.glyphsOf(letters), this.bracketed().replace(/\s+/g, " "));
        letters = "";
      } else if (character === "\\") letters += this.escaped();
      else letters += this.text[this.at++];
    }
    return symbols.concat(this.glyphsOf(letters));
  }

  /** The tags in brackets that come next, applied to `tags`: one with a minus takes a tag away. */
  tags(tags: string[]): string[] {
    const start = this.at;
    for (const tag of this.bracketed()
      .slice(1, -1)
      .split(/\s*,\s*|\s+/)) {
      const span = this.span(start, this.at);
      if (tag === "" && this.at - start > 2) fail(span, "a tag is missing in this list");
      if (tag[0] === "-" && !tags.includes(tag.slice(1)))
        fail(span, `${tag} takes away a tag that the lexicon does not give`, `write LEXICON Name[${tag.slice(1)}]`);
      if (tag !== "") tags = tag[0] === "-" ? tags.filter((other) => other !== tag.slice(1)) : [...tags, tag];
    }
    return tags;
  }

  /** One column of an entry, without a regular expression. */
  segment(defaultTags: string[]): Segment {
    const sides: string[][] = [[]];
    let tags = defaultTags;
    for (;;) {
      sides.push(sides.pop()!.concat(this.symbols(endsText)));
      if (this.next === "[") tags = this.tags(tags);
      else if (this.next === "]") fail(this.span(), 'this "]" closes nothing', "write \\] for the symbol");
      else if (!this.take(":")) return { analysis: sides[0], surface: sides.at(-1)!, tags };
      else if (sides.push([]) > 2)
        fail(this.span(this.at - 1), "an entry has only one colon", "write \\: for the symbol");
    }
  }

  private bracketed(): string {
    const [start, opener] = [this.at, this.next];
    while (this.next !== CLOSERS[opener]) {
      if (this.next === "")
        fail(this.span(start), `this "${opener}" is never closed`, `write \\${opener} for the symbol`);
      this.at += this.next === "\\" ? 2 : 1;
    }
    return this.text.slice(start, ++this.at);
  }

  private escaped(): string {
    if (++this.at === this.end)
      fail(this.span(this.at - 1), "this backslash escapes nothing", "write \\\\ for the symbol");
    return this.isHiddenByMark(this.at - 1) ? "\\" : this.text[this.at++];
  }

  /** lexd 1.3.1 takes a colon or a backslash that bears a combining mark for a letter. */
  private isHiddenByMark(at: number): boolean {
    COMBINING_MARK.lastIndex = at + 1;
    if (this.file.options.asManual || !COMBINING_MARK.test(this.text)) return false;
    this.file.hidden.push(this.span(at));
    return true;
  }

  private glyphsOf(text: string): string[] {
    if (!this.file.options.combines || !MAY_COMBINE.test(text)) return [...text];
    return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
  }
}

const endsText = (character: string): boolean =>
  character === ":" || character === "[" || character === "]" || isBlank(character);
