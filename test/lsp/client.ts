import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { vi } from "vitest";
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { ENV, MAIN } from "../support/cli.js";

/** Starts `mlfst lsp` and talks to it over its standard streams, as an editor would. */
export async function startEditor(folder: string) {
  const child = spawn(process.execPath, [MAIN, "lsp", "--stdio"], { env: ENV, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const uri = (name: string) => (name.includes(":") ? name : pathToFileURL(join(folder, name)).href);
  const texts = new Map<string, string>();
  const published = new Map<string, { range; message: string; severity: number; relatedInformation? }[]>();
  let version = 0;
  connection.onNotification("textDocument/publishDiagnostics", (sent) => published.set(sent.uri, sent.diagnostics));
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(folder).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});

  const textOf = (address: string) => texts.get(address) ?? readFileSync(new URL(address), "utf8");
  const request = (method: string, name: string, params: object = {}) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uri(name) }, ...params });
  const notify = (method: string, name: string, fields: object = {}, params: object = {}) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uri(name), ...fields }, ...params });

  return {
    capabilities,
    request,
    notify,
    open(name: string, text = textOf(uri(name))) {
      texts.set(uri(name), text);
      return notify("didOpen", name, { languageId: "mlfst", version: ++version, text });
    },
    replace(name: string, from: string, to: string) {
      const text = textOf(uri(name));
      const range = {
        start: positionOf(text, text.indexOf(from)),
        end: positionOf(text, text.indexOf(from) + from.length),
      };
      texts.set(
        uri(name),
        text.replace(from, () => to),
      );
      published.delete(uri(name));
      return notify("didChange", name, { version: ++version }, { contentChanges: [{ range, text: to }] });
    },
    /** Asks at the place that ‸ marks in a piece of the file. */
    at(method: string, name: string, piece: string, params: object = {}) {
      const text = textOf(uri(name));
      const start = text.indexOf(piece.replace("‸", ""));
      if (start < 0) throw new Error(`${name} has no ${piece}`);
      return request(method, name, { position: positionOf(text, start + piece.indexOf("‸")), ...params });
    },
    /** "file:line text" for a location. */
    show({ uri: address, range: { start, end } }) {
      const line = textOf(address).split(/\r?\n/)[start.line];
      return `${decodeURIComponent(address.split("/").at(-1))}:${start.line + 1} ${line.slice(start.character, end.character)}`;
    },
    /** Waits until the file's diagnostics pass a check. */
    diagnostics(name: string, check: (found: { place: string; message: string; severity: number }[]) => void) {
      const placed = () =>
        published.get(uri(name))!.map((found) => ({ ...found, place: this.show({ uri: uri(name), ...found }) }));
      return vi.waitFor(() => check(placed()), { timeout: 60_000 });
    },
    async stop() {
      await connection.sendRequest("shutdown");
      const exited = once(child, "exit");
      await connection.sendNotification("exit");
      return (await exited)[0];
    },
  };
}

function positionOf(text: string, offset: number) {
  const lines = text.slice(0, offset).split(/\r?\n/);
  return { line: lines.length - 1, character: lines.at(-1)!.length };
}
