//! What the server tells a client that it can do.

use serde_json::{Value, json};

use crate::editor::Class;

const TOKEN_TYPES: [&str; 11] = [
    "keyword",
    "comment",
    "string",
    "regexp",
    "number",
    "operator",
    "variable",
    "parameter",
    "function",
    "type",
    "property",
];
const TOKEN_MODIFIERS: [&str; 3] = ["declaration", "readonly", "defaultLibrary"];

pub fn all() -> Value {
    json!({
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL },
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": ["_"] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
                "full": true,
            },
        },
        "serverInfo": { "name": "iospec", "version": env!("CARGO_PKG_VERSION") },
    })
}

/// The index of a token's type, and the bits of its modifiers.
pub fn token_code(class: Class, is_definition: bool) -> [u32; 2] {
    let (ty, modifier) = match class {
        Class::Keyword => ("keyword", ""),
        Class::Comment => ("comment", ""),
        Class::Text => ("string", ""),
        Class::Regex => ("regexp", ""),
        Class::Number => ("number", ""),
        Class::Operator => ("operator", ""),
        Class::Variable => ("variable", ""),
        Class::Constant => ("variable", "readonly"),
        Class::Parameter => ("parameter", ""),
        Class::Helper => ("function", ""),
        Class::Builtin => ("function", "defaultLibrary"),
        Class::Type => ("type", ""),
        Class::Setting => ("property", ""),
    };
    let index = |all: &[&str], name| all.iter().position(|one| *one == name);
    let bits = index(&TOKEN_MODIFIERS, modifier).map_or(0, |index| 1 << index);
    [
        index(&TOKEN_TYPES, ty).unwrap_or(0) as u32,
        bits | u32::from(is_definition),
    ]
}
