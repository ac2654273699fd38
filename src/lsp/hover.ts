import type { Definition } from "../compiler/read/session.js";
import { textOf } from "../dsl/diagnostics.js";
import type { Background } from "./background.js";
import { excerptOf, hasSamples, type Samples } from "../editor/describe.js";
import { KEYWORDS } from "../editor/keywords.js";
import { definitionAt, keyOf, wordAt } from "../editor/names.js";
import type { Position, Range } from "../editor/positions.js";
import type { Context, Snapshot } from "./snapshot.js";

const PATIENCE_MS = 5000;

/** Answers hovers, compiling variables in the background for their sample strings. */
export class Hovers {
  /** By the plan's key, which changes whenever the variable's text does. */
  private samples?: { key: string; promise: Promise<Samples | undefined> };

  constructor(private readonly background: Background) {}

  /** Call it when files change on disk: keys come from abridged tables, and miss changes further down. */
  forget(): void {
    this.samples = undefined;
  }

  async at(
    snapshot: Snapshot,
    context: Context,
    position: Position,
  ): Promise<{ text: string; range: Range } | undefined> {
    const { grammar, source } = context;
    const map = snapshot.mapOf(source);
    const offset = map.offsetAt(position);
    const named = definitionAt(grammar, source, offset);
    if (named) {
      const { code, comment } = excerptOf(named.definition);
      const parts = [
        fenced(code, "mlfst"),
        escaped(comment),
        await this.describeValue(snapshot, context, named.definition),
      ];
      return { text: parts.filter(Boolean).join("\n\n"), range: map.rangeOf(named.span) };
    }
    const span = wordAt(source, offset);
    if (!span) return undefined;
    const word = textOf(span);
    const tag = word[0] === "<" ? snapshot.files.languageOf(source.path)?.manifest.tags[word.slice(1, -1)] : undefined;
    const features = Object.entries(tag?.features ?? {}).map((pair) => pair.join("="));
    const text = tag
      ? [tag.description, tag.upos, ...features].filter(Boolean).join(" · ")
      : ((source.text[span.end] === "(" ? KEYWORDS[`${word}(`] : undefined) ?? KEYWORDS[word]);
    return text ? { text: escaped(text), range: map.rangeOf(span) } : undefined;
  }

  private async describeValue(snapshot: Snapshot, { root }: Context, definition: Definition): Promise<string> {
    if (!hasSamples(definition)) return "";
    const { key } = definition.plan!;
    if (this.samples?.key !== key) {
      const promise = this.background.run("sample", { open: snapshot.files.open, root }, keyOf(definition.span));
      this.samples = { key, promise };
    }
    const late = new Promise<"late">((resolve) => setTimeout(resolve, PATIENCE_MS, "late"));
    const samples = await Promise.race([this.samples.promise, late]);
    if (samples === "late") return "Still compiling; hover again for sample strings.";
    if (!samples) return "";
    const lines = samples.pairs.map(({ analysis, surface }) =>
      analysis === surface ? analysis || "<>" : `${analysis || "<>"}  →  ${surface || "<>"}`,
    );
    const size = `States: ${samples.states.toLocaleString("en")}, arcs: ${samples.arcs.toLocaleString("en")}.`;
    return lines.length > 0 ? `${size} For example:\n\n${fenced(lines.join("\n"), "text")}` : "It generates nothing.";
  }
}

function fenced(code: string, language: string): string {
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

const escaped = (text: string): string => text.replace(/[\\`*_[\]<>#|~&!$]/g, "\\$&");
