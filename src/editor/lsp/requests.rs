//! The answers to requests about one document.

use lsp_server::ErrorCode;
use lsp_types::{
    CodeActionKind, CompletionItem, CompletionItemKind, Documentation, MarkupContent, MarkupKind,
    ParameterInformation, ParameterLabel, ReferenceContext, SignatureHelp, SignatureInformation,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::capabilities::token_code;
use super::document::Document;
use crate::diagnostic::{Edit, Span};
use crate::editor::{self, Analysis, Call, Hover, Sort};

pub type Answer = Result<Value, (ErrorCode, String)>;

pub struct Question<'a> {
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub params: &'a Value,
}

/// For each method but hover, which may have to wait.
pub fn handler(method: &str) -> Option<fn(&Question) -> Answer> {
    Some(match method.strip_prefix("textDocument/")? {
        "completion" => completion,
        "signatureHelp" => signature_help,
        "definition" => definition,
        "references" => references,
        "documentHighlight" => highlight,
        "prepareRename" => prepare_rename,
        "rename" => rename,
        "formatting" => formatting,
        "codeAction" => code_actions,
        "semanticTokens/full" => semantic_tokens,
        _ => return None,
    })
}

impl Question<'_> {
    fn parameter<T: DeserializeOwned>(&self, name: &str) -> Result<T, (ErrorCode, String)> {
        T::deserialize(&self.params[name])
            .map_err(|error| (ErrorCode::InvalidParams, format!("`{name}`: {error}")))
    }

    pub fn offset(&self) -> Result<usize, (ErrorCode, String)> {
        Ok(self.document.positions.offset(self.parameter("position")?))
    }

    fn locations(&self, spans: Vec<Span>) -> Answer {
        Ok(spans
            .into_iter()
            .map(|span| self.document.location(span))
            .collect())
    }

    fn changes(&self, edits: &[Edit]) -> Value {
        let edits: Vec<_> = edits.iter().map(|edit| self.document.edit(edit)).collect();
        json!({ "changes": { &self.document.uri: edits } })
    }
}

fn markdown(value: &str) -> MarkupContent {
    MarkupContent {
        kind: MarkupKind::Markdown,
        value: value.into(),
    }
}

fn documentation(text: &str) -> Documentation {
    Documentation::MarkupContent(markdown(text))
}

/// With the example runs, if they have been found by now.
pub fn hover(document: &Document, hover: &Hover) -> Value {
    let examples = hover.statement.map(|place| match &document.searched {
        Some(searched) => searched.examples.at(place),
        None => "Still searching for inputs that lead here.".into(),
    });
    let text = format!(
        "{}\n\n{}",
        hover.text.trim_end(),
        examples.unwrap_or_default()
    );
    json!({ "contents": markdown(text.trim()), "range": document.positions.range(hover.span) })
}

fn completion(question: &Question) -> Answer {
    let all = question
        .analysis
        .completions(question.offset()?)
        .into_iter();
    let items = all.enumerate().map(|(rank, one)| CompletionItem {
        label: one.word,
        kind: Some(match one.sort {
            Sort::Value => CompletionItemKind::VARIABLE,
            Sort::Function => CompletionItemKind::FUNCTION,
            Sort::Type => CompletionItemKind::CLASS,
            Sort::Setting => CompletionItemKind::PROPERTY,
            Sort::Keyword => CompletionItemKind::KEYWORD,
        }),
        detail: one.detail,
        documentation: one.doc.map(documentation),
        sort_text: Some(format!("{rank:06}")),
        ..Default::default()
    });
    Ok(json!(items.collect::<Vec<_>>()))
}

fn signature_help(question: &Question) -> Answer {
    let Some(call) = question.analysis.call(question.offset()?) else {
        return Ok(Value::Null);
    };
    let information = |label: &String| {
        let units = |offset: usize| label[..offset].encode_utf16().count() as u32;
        let parameters = Call::parameters(label)
            .into_iter()
            .map(|span| ParameterInformation {
                label: ParameterLabel::LabelOffsets([span.start, span.end].map(units)),
                documentation: None,
            });
        SignatureInformation {
            label: label.clone(),
            documentation: call.doc.map(documentation),
            parameters: Some(parameters.collect()),
            active_parameter: None,
        }
    };
    let has_room = |label: &String| Call::parameters(label).len() > call.argument;
    Ok(json!(SignatureHelp {
        signatures: call.signatures.iter().map(information).collect(),
        active_signature: Some(call.signatures.iter().position(has_room).unwrap_or(0) as u32),
        active_parameter: Some(call.argument as u32),
    }))
}

fn definition(question: &Question) -> Answer {
    question.locations(question.analysis.definitions(question.offset()?))
}

fn references(question: &Question) -> Answer {
    let with_definitions = question
        .parameter::<ReferenceContext>("context")?
        .include_declaration;
    question.locations(
        question
            .analysis
            .references(question.offset()?, with_definitions),
    )
}

fn highlight(question: &Question) -> Answer {
    let spans = question
        .analysis
        .references(question.offset()?, true)
        .into_iter();
    Ok(spans
        .map(|span| json!({ "range": question.document.positions.range(span) }))
        .collect())
}

fn refusal(reason: String) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, reason)
}

fn prepare_rename(question: &Question) -> Answer {
    let offset = question.offset()?;
    let span = question.analysis.renamable(offset).map_err(refusal)?;
    // A client rejects a range that the cursor is not in, so there the accessor comes along.
    let span = match question.analysis.word(offset) {
        Some(word) if offset > span.end => word,
        _ => span,
    };
    Ok(json!(question.document.positions.range(span)))
}

fn rename(question: &Question) -> Answer {
    let name: String = question.parameter("newName")?;
    let edits = question
        .analysis
        .rename(question.offset()?, &name)
        .map_err(refusal)?;
    Ok(question.changes(&edits))
}

fn formatting(question: &Question) -> Answer {
    let (document, text) = (question.document, &*question.document.text);
    Ok(match question.analysis.formatted() {
        Err(_) => Value::Null,
        Ok(formatted) if formatted == text => json!([]),
        Ok(replacement) => {
            let span = Span::new(0, text.len());
            json!([document.edit(&Edit { span, replacement })])
        }
    })
}

fn code_actions(question: &Question) -> Answer {
    let document = question.document;
    let span = document.positions.span(question.parameter("range")?);
    let mut actions = Vec::new();
    for found in document.diagnostics() {
        let edits = found.fixes.iter().flat_map(|fix| &fix.edits);
        let mut places = edits.map(|edit| edit.span).chain([found.span()]);
        if !places.any(|place| place.start <= span.end && span.start <= place.end) {
            continue;
        }
        actions.extend(found.fixes.iter().map(|fix| {
            json!({
                "title": editor::title(&document.text, &found, fix),
                "kind": CodeActionKind::QUICKFIX,
                "diagnostics": [document.diagnostic(&found)],
                "edit": question.changes(&fix.edits),
                "isPreferred": found.fixes.len() == 1,
            })
        }));
    }
    Ok(json!(actions))
}

fn semantic_tokens(question: &Question) -> Answer {
    let (mut data, mut last) = (Vec::new(), lsp_types::Position::default());
    for token in question.analysis.highlights() {
        let lsp_types::Range { start, end } = question.document.positions.range(token.span);
        let from = if start.line == last.line {
            last.character
        } else {
            0
        };
        data.extend([
            start.line - last.line,
            start.character - from,
            end.character - start.character,
        ]);
        data.extend(token_code(token.class, token.is_definition));
        last = start;
    }
    Ok(json!({ "data": data }))
}
