import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { ENV, MAIN, scratch } from "../support/cli.js";
import { startEditor } from "./client.js";

test("requests out of turn get the protocol's errors", async () => {
  const child = spawn(process.execPath, [MAIN, "lsp"], { env: ENV });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  connection.listen();
  const params = { processId: null, rootUri: null, capabilities: {}, textDocument: { uri: "untitled:a" } };
  const codes: unknown[] = [];
  for (const method of [
    "textDocument/formatting",
    "shutdown",
    "initialize",
    "initialize",
    "textDocument/formatting",
    "shutdown",
    "textDocument/formatting",
  ])
    codes.push(
      await connection.sendRequest(method, params).then(
        () => "ok",
        (error) => error.code,
      ),
    );
  expect(codes).toEqual([-32002, -32002, "ok", -32600, "ok", "ok", -32600]);
  const exited = once(child, "exit");
  await connection.sendNotification("exit");
  expect((await exited)[0]).toBe(0);
});

test("an old version of a file gets syntax errors, but none for the files that it names", async () => {
  const editor = await startEditor(scratch());
  const uri = "git:/grammar/main.mlfst?ref=HEAD";
  await editor.open(uri, '@import "nouns"\n$noun$\n');
  await editor.diagnostics(uri, (found) => expect(found).toEqual([]));
  await editor.replace(uri, "$noun$", "($noun$");
  await editor.diagnostics(uri, (found) => expect(found).toMatchObject([{ severity: 1 }]));
  await editor.stop();
});
