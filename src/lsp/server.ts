// The language server. Each request is answered from a `Snapshot` of the open documents, with the help of editor/;
// whatever needs compiling goes to a thread (background.ts), and checker.ts publishes the diagnostics.

import { TextDocument } from "vscode-languageserver-textdocument";
import {
  CompletionItemKind,
  DidChangeWatchedFilesNotification,
  type Location,
  MarkupKind,
  SemanticTokensBuilder,
  type ServerCapabilities,
  SymbolKind,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node.js";
import { folderOf, joinPath } from "../compiler/host.js";
import type { Definition } from "../compiler/read/session.js";
import { type Span, textOf } from "../dsl/diagnostics.js";
import { format } from "../dsl/format/format.js";
import { dialectOf } from "../dsl/mlfst/lexer.js";
import { unifyNewlines } from "../text/decode.js";
import { Background } from "./background.js";
import { Checker } from "./checker.js";
import { complete, type Suggestion, vocabularyOf } from "../editor/completion.js";
import { Files, unlessFaulty } from "./files.js";
import { highlight, HIGHLIGHT_KINDS } from "../editor/highlight.js";
import { Hovers } from "./hover.js";
import { connect } from "./life-cycle.js";
import { definitionAt, outlineOf, referencesTo, wordAt } from "../editor/names.js";
import { TextMap } from "../editor/positions.js";
import { type Context, Snapshot } from "./snapshot.js";
import { pathOf, uriOf } from "./uris.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  completionProvider: { triggerCharacters: ["$", "#", "<", "@"] },
  semanticTokensProvider: { full: true, legend: { tokenTypes: [...HIGHLIGHT_KINDS], tokenModifiers: [] } },
};
const ITEM_KINDS: Record<Suggestion["kind"], CompletionItemKind> = {
  variable: CompletionItemKind.Variable,
  class: CompletionItemKind.Class,
  macro: CompletionItemKind.Function,
  tag: CompletionItemKind.EnumMember,
  keyword: CompletionItemKind.Keyword,
};
const SYMBOL_KINDS: Record<string, SymbolKind> = { "#": SymbolKind.Class, "@": SymbolKind.Function };

const cleaned = (typed: string): string => unifyNewlines(typed.replace(/^\ufeff/, ""));

/** Speaks the language-server protocol on standard input and output, until the editor leaves. */
export function serveLanguage(version: string | undefined): void {
  const connection = connect();
  const documents = new TextDocuments(TextDocument);
  const logError = (error: Error): void => connection.console.error(error.stack ?? error.message);
  let folders: string[] = [];
  let current: Snapshot | undefined;
  const snapshot = (): Snapshot =>
    (current ??= new Snapshot(
      new Files(new Map(documents.all().map((open) => [pathOf(open.uri), open.getText()])), folders),
    ));
  // Editors differ in how they spell a URI, and expect their own spelling back.
  const editorUri = (path: string): string => documents.keys().find((uri) => pathOf(uri) === path) ?? uriOf(path);
  const locate = (span: Span): Location => ({
    uri: editorUri(span.source.path),
    range: snapshot().mapOf(span.source).rangeOf(span),
  });
  const contextOf = (uri: string): Context | undefined => snapshot().contextOf(pathOf(uri));
  const cursorOf = ({
    textDocument,
    position,
  }: TextDocumentPositionParams): (Context & { offset: number; definition?: Definition }) | undefined => {
    const context = contextOf(textDocument.uri);
    if (!context) return undefined;
    const offset = snapshot().mapOf(context.source).offsetAt(position);
    return { ...context, offset, definition: definitionAt(context.grammar, context.source, offset)?.definition };
  };

  const hovers = new Hovers(new Background(logError));
  const checker = new Checker({
    snapshot,
    background: new Background(logError),
    publish(path, diagnostics) {
      const uri = editorUri(path);
      void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
    },
  });
  const changed = (uri: string, isDraft?: boolean): void => {
    current = undefined;
    if (!isDraft) hovers.forget();
    checker.changed(pathOf(uri), isDraft);
  };

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(pathOf);
    if (capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = [{ globPattern: "**/*.{mlfst,fst,tsv,csv,xlsx,lex}" }, { globPattern: "**/language.json" }];
      connection.onInitialized(() => {
        connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(logError);
      });
    }
    return { capabilities: CAPABILITIES, serverInfo: { name: "mlfst", version } };
  });

  // Opening a document counts as a change of its content too.
  const justOpened = new WeakSet<TextDocument>();
  documents.onDidOpen(({ document }) => justOpened.add(document));
  documents.onDidChangeContent(({ document }) => changed(document.uri, !justOpened.delete(document)));
  documents.onDidSave(({ document }) => changed(document.uri, false));
  documents.onDidClose(({ document: { uri } }) => {
    changed(uri, false);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => changed(uri)));

  connection.onDefinition((request) => {
    const cursor = cursorOf(request);
    if (cursor?.definition) return locate(cursor.definition.span);
    const file = cursor && fileAt(cursor, cursor.offset);
    return file ? locate({ source: cursor.grammar.session.sources.get(file)!, start: 0, end: 0 }) : null;
  });

  connection.onReferences((request) => {
    const cursor = cursorOf(request);
    if (!cursor?.definition) return null;
    const uses = referencesTo(cursor.definition, [cursor.grammar, ...snapshot().project(cursor.source.path)]);
    return [...(request.context.includeDeclaration ? [cursor.definition.span] : []), ...uses].map(locate);
  });

  connection.onHover(async ({ textDocument, position }) => {
    const context = contextOf(textDocument.uri);
    const found = context && (await hovers.at(snapshot(), context, position));
    return found ? { contents: { kind: MarkupKind.Markdown, value: found.text }, range: found.range } : null;
  });

  connection.onCompletion(({ textDocument: { uri }, position: { line, character } }) => {
    const context = contextOf(uri);
    const text = documents.get(uri)?.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } });
    if (!context || text === undefined) return null;
    const tags = snapshot().files.languageOf(context.source.path)?.manifest.tags;
    const found = complete(text, character, vocabularyOf(context.grammar, tags));
    if (!found) return null;
    const range = { start: { line, character: found.start }, end: { line, character: found.end } };
    return found.suggestions.map(({ text: newText, kind, detail }) => ({
      label: newText,
      kind: ITEM_KINDS[kind],
      detail,
      textEdit: { range, newText },
    }));
  });

  connection.onDocumentSymbol(({ textDocument }) => {
    const context = contextOf(textDocument.uri);
    return (context ? outlineOf(context.grammar, context.source) : []).map(({ name, span }) => ({
      name,
      kind: SYMBOL_KINDS[name[0]] ?? SymbolKind.Variable,
      location: locate(span),
    }));
  });

  connection.onDocumentFormatting(({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    if (!document) return null;
    const typed = document.getText();
    const formatted = unlessFaulty(() => format({ path: pathOf(uri), text: cleaned(typed) }));
    if (formatted === undefined) return null;
    const newText = typed.includes("\r\n") ? formatted.replaceAll("\n", "\r\n") : formatted;
    const start = document.positionAt(typed.startsWith("\ufeff") ? 1 : 0);
    const range = { start, end: document.positionAt(typed.length) };
    return newText === document.getText(range) ? [] : [{ range, newText }];
  });

  connection.languages.semanticTokens.on(({ textDocument: { uri } }) => {
    const typed = documents.get(uri)?.getText() ?? "";
    const text = cleaned(typed);
    const map = new TextMap({ path: pathOf(uri), text }, typed);
    const builder = new SemanticTokensBuilder();
    for (const stretch of highlight(text, dialectOf(map.source.path))) {
      const { start, end } = map.rangeOf(stretch);
      builder.push(
        start.line,
        start.character,
        end.character - start.character,
        HIGHLIGHT_KINDS.indexOf(stretch.kind),
        0,
      );
    }
    return builder.build();
  });

  documents.listen(connection);
  connection.listen();
}

/** The file that a quoted name stands for, among those that the grammar read. */
function fileAt({ grammar, source, root }: Context, offset: number): string | undefined {
  const span = wordAt(source, offset);
  const name = span && /^"<?(.+?)>?"$/.exec(textOf(span))?.[1];
  if (!name) return undefined;
  const stem = name.replace(/\.\w+$/, "");
  const { host, sources } = grammar.session;
  return [folderOf(source.path), folderOf(root), host.library!]
    .flatMap((folder) => [name, `${stem}.mlfst`, `${stem}.fst`].map((file) => joinPath(folder, file)))
    .find((path) => sources.has(path));
}
