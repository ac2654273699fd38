const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const [command, ...args] = workspace.getConfiguration("mlfst").get("command");
  // npm installs mlfst on Windows as a .cmd file, which only a shell runs.
  const server = { command, args, options: { shell: process.platform === "win32" } };
  client = new LanguageClient("mlfst", "mlfst", server, { documentSelector: [{ language: "mlfst" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
