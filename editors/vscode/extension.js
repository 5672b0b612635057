// Starts the language server. All that the extension does beyond highlighting comes from there.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("iospec").get("path", "iospec");
  const options = { documentSelector: [{ language: "iospec" }] };
  client = new LanguageClient("iospec", "iospec", { command, args: ["lsp"] }, options);
  try {
    await client.start();
  } catch {
    client = undefined;
    vscode.window.showErrorMessage(`Cannot start "${command} lsp". Install iospec, or set iospec.path.`);
  }
};

exports.deactivate = () => client?.stop();
