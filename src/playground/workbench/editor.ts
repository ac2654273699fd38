import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateField, type Text } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { ForeignLanguage } from "../../dsl/endings.js";
import { complete, type Suggestion } from "../../editor/completion.js";
import { highlight, HIGHLIGHT_KINDS } from "../../editor/highlight.js";
import { commentSignOf, highlightForeign } from "../../editor/highlight-foreign.js";
import type { Position } from "../../editor/positions.js";
import type { Problem } from "./compiler-worker.js";
import { MAX_GRAMMAR_LENGTH } from "./drafts.js";

const MARKS = Object.fromEntries(HIGHLIGHT_KINDS.map((kind) => [kind, Decoration.mark({ class: `is-${kind}` })]));

function colours(language?: ForeignLanguage): StateField<DecorationSet> {
  const colour = (doc: Text): DecorationSet => {
    const stretches = language ? highlightForeign(doc.toString(), language) : highlight(doc.toString(), "mlfst");
    return Decoration.set(stretches.map(({ kind, start, end }) => MARKS[kind].range(start, end)));
  };
  return StateField.define<DecorationSet>({
    create: ({ doc }) => colour(doc),
    update: (marks, { docChanged, newDoc }) => (docChanged ? colour(newDoc) : marks),
    provide: (field) => EditorView.decorations.from(field),
  });
}

export interface EditorEvents {
  onChange(text: string): void;
  onTooLong(): void;
}

/** The CodeMirror view of one grammar. Tab is left to move the focus. */
export class Editor {
  vocabulary: Suggestion[] = [];
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    doc: string,
    language: ForeignLanguage | undefined,
    { onChange, onTooLong }: EditorEvents,
  ) {
    const extensions = [
      lineNumbers(),
      history(),
      drawSelection(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      language ? [] : placeholder("@lexicon $noun$ <n> …"),
      language ? [] : autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      colours(language),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorState.languageData.of(() => [{ commentTokens: { line: language ? commentSignOf(language) : "%" } }]),
      EditorState.changeFilter.of(({ newDoc }) => newDoc.length <= MAX_GRAMMAR_LENGTH || (onTooLong(), false)),
      EditorView.contentAttributes.of({ "aria-label": "Grammar" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ];
    this.view = new EditorView({ parent, doc, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** As one step that can be undone. */
  replace(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  showProblems(problems: Problem[]): void {
    const diagnostics = problems.flatMap(({ range, severity, message }) =>
      range ? { from: this.offsetAt(range.start), to: this.offsetAt(range.end), severity, message } : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Lines count from 1. */
  goTo(line: number): void {
    const anchor = this.offsetAt({ line: line - 1, character: 0 });
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }

  private offsetAt({ line, character }: Position): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line + 1, doc.lines));
    return Math.min(from + character, to);
  }

  private complete({ state, pos }: CompletionContext): CompletionResult | null {
    const line = state.doc.lineAt(pos);
    const found = complete(line.text.slice(0, pos - line.from), pos - line.from, this.vocabulary);
    if (!found) return null;
    const options = found.suggestions.map(({ text, kind, detail }) => ({
      label: text,
      detail: kind === "tag" ? detail : undefined,
    }));
    return { from: line.from + found.start, options };
  }
}
