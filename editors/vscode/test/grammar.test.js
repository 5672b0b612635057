// Runs the grammar through the same engine as VS Code.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const root = path.join(__dirname, "../../..");
const read = (name) => fs.readFileSync(path.join(root, name), "utf8");

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async () => JSON.parse(read("editors/vscode/syntaxes/iospec.tmLanguage.json")),
});

/** Each token that is not white space, with its innermost scope. No line may leave a scope open. */
async function tokens(text) {
  const grammar = await registry.loadGrammar("source.iospec");
  return text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, textmate.INITIAL);
    assert.equal(result.ruleStack.depth, 1, line);
    return result.tokens
      .map((token) => [line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1).replace(".iospec", "")])
      .filter(([word]) => word !== "");
  });
}

test("in the examples, all but punctuation has a scope", async () => {
  const specs = fs.readdirSync(path.join(root, "examples")).filter((name) => !name.includes("."));
  assert.ok(specs.length >= 12);
  for (const name of specs) {
    for (const [word, scope] of await tokens(read(`examples/${name}/task.ios`))) {
      assert.ok(scope === "source" ? /^[\s()[\]{},:]+$/.test(word) : !scope.startsWith("invalid"), `${name}: ${word}`);
    }
  }
});

test("every reserved word of the lexer is a keyword", async () => {
  const words = [...read("src/syntax/token.rs").matchAll(/\("(\w+)", Kind::/g)].map((found) => found[1]);
  assert.ok(words.length > 30);
  for (const [word, scope] of await tokens(words.join("\n"))) assert.match(scope, /^(keyword|constant.language)/, word);
});

test("strings, holes, accessors and sets are told apart", async () => {
  const text = String.raw`write? ...+ "# {join(größe_A[1:], "\"}"):>8} a" # b
read word : word, y : list of re"\d{2}" on blank exit`;
  const found = (await tokens(text)).map((token) => token.join(" "));
  for (const expected of [
    "write? keyword.control",
    "...+ constant.other.wildcard",
    "# string.quoted.double",
    "join entity.name.function",
    "größe variable.other",
    "_A storage.modifier.accessor",
    '\\" constant.character.escape',
    ":>8 constant.other.format",
    "a string.quoted.double",
    "# b comment.line.number-sign",
    "word variable.other",
    "word support.type",
    "{2} string.regexp",
    "blank keyword.other",
  ]) {
    assert.ok(found.includes(expected), `${expected} is not among ${found.join(", ")}`);
  }
});
