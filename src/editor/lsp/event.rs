//! What the threads of the server send each other.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::editor::Searched;
use crate::ir::Spec;

pub enum Event {
    Message(lsp_server::Message),
    /// A message that could not be understood, and the answer to it.
    Malformed(serde_json::Value),
    Searched(Job, Box<Searched>),
    InputEnded,
}

/// A text whose spec is to be searched.
pub struct Job {
    pub uri: String,
    pub text: Arc<str>,
    pub spec: Arc<Spec>,
    pub diagnostics: Vec<Diagnostic>,
}
