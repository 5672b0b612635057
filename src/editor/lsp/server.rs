//! The main loop, and the state of a session with a client.

use std::collections::HashMap;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::TextDocumentContentChangeEvent;
use serde::Deserialize;
use serde_json::{Value, json};

use super::document::Document;
use super::event::{Event, Job};
use super::requests::{self, Answer, Question};
use super::{capabilities, transport};
use crate::editor::Hover;

/// How long a hover waits for example runs before it is shown without them.
const PATIENCE: Duration = Duration::from_secs(10);
const HOVER: &str = "textDocument/hover";

pub struct Server {
    stage: Stage,
    documents: HashMap<String, Document>,
    searches: Sender<Job>,
    /// Oldest first.
    hovers: Vec<WaitingHover>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Serving,
    ShutDown,
}

struct WaitingHover {
    id: RequestId,
    uri: String,
    hover: Hover,
    deadline: Instant,
}

fn uri_in(params: &Value) -> &str {
    params["textDocument"]["uri"].as_str().unwrap_or_default()
}

fn answer(id: RequestId, answer: Answer) -> io::Result<()> {
    transport::send(match answer {
        Ok(result) => Response::new_ok(id, result),
        Err((code, message)) => Response::new_err(id, code as i32, message),
    })
}

fn publish(document: &Document, diagnostics: &[crate::diagnostic::Diagnostic]) -> io::Result<()> {
    let diagnostics: Value = diagnostics
        .iter()
        .map(|found| document.diagnostic(found))
        .collect();
    let params =
        json!({ "uri": document.uri, "diagnostics": diagnostics, "version": document.version });
    transport::send(Notification::new(
        "textDocument/publishDiagnostics".into(),
        params,
    ))
}

/// A bug that one document trips must not end the session.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

impl Server {
    pub fn new(searches: Sender<Job>) -> Self {
        Self {
            stage: Stage::New,
            documents: HashMap::new(),
            searches,
            hovers: Vec::new(),
        }
    }

    /// Whether it ended after a shutdown.
    pub fn run(mut self, events: &Receiver<Event>) -> io::Result<bool> {
        loop {
            match self.next_event(events)? {
                Event::Message(Message::Request(request)) => self.request(request)?,
                Event::Message(Message::Notification(it)) if it.method == "exit" => break,
                Event::Message(Message::Notification(it)) => self.notification(it)?,
                Event::Message(Message::Response(_)) => {}
                Event::Malformed(response) => transport::send_raw(&response)?,
                Event::Searched(job, searched) => {
                    let document = self.documents.get_mut(&job.uri);
                    if let Some(document) = document.filter(|it| Arc::ptr_eq(&it.text, &job.text)) {
                        publish(document, &searched.diagnostics)?;
                        document.searched = Some(searched);
                        self.release_hovers(|waiting| waiting.uri == job.uri)?;
                    }
                }
                Event::InputEnded => break,
            }
        }
        self.check_documents()?;
        Ok(self.stage == Stage::ShutDown)
    }

    /// Documents are checked only when no message waits, so a burst of edits costs one check.
    fn next_event(&mut self, events: &Receiver<Event>) -> io::Result<Event> {
        if let Ok(event) = events.try_recv() {
            return Ok(event);
        }
        self.check_documents()?;
        while let Some(deadline) = self.hovers.first().map(|oldest| oldest.deadline) {
            match events.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Err(RecvTimeoutError::Timeout) => {
                    self.release_hovers(|it| it.deadline <= deadline)?
                }
                other => return Ok(other.unwrap_or(Event::InputEnded)),
            }
        }
        Ok(events.recv().unwrap_or(Event::InputEnded))
    }

    fn check_documents(&mut self) -> io::Result<()> {
        for (uri, document) in self.documents.iter_mut().filter(|(_, it)| !it.is_published) {
            document.is_published = true;
            let Some(diagnostics) = guarded(|| document.diagnostics()) else {
                continue;
            };
            publish(document, &diagnostics)?;
            if let Some(spec) = document
                .analysis()
                .and_then(|analysis| analysis.spec.clone())
            {
                let _ = self.searches.send(Job {
                    uri: uri.clone(),
                    text: Arc::clone(&document.text),
                    spec,
                    diagnostics,
                });
            }
        }
        Ok(())
    }

    fn release_hovers(&mut self, is_due: impl Fn(&WaitingHover) -> bool) -> io::Result<()> {
        for waiting in self.hovers.extract_if(.., |waiting| is_due(waiting)) {
            let document = self.documents.get(&waiting.uri);
            let result = document.map(|document| requests::hover(document, &waiting.hover));
            answer(waiting.id, Ok(result.unwrap_or_default()))?;
        }
        Ok(())
    }

    fn request(&mut self, request: Request) -> io::Result<()> {
        self.check_documents()?;
        let result = match (self.stage, request.method.as_str()) {
            (Stage::New, "initialize") => {
                self.stage = Stage::Serving;
                Ok(capabilities::all())
            }
            (Stage::New, _) => Err((
                ErrorCode::ServerNotInitialized,
                "`initialize` comes first".into(),
            )),
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, "it is too late for that".into()))
            }
            (_, "shutdown") => {
                self.release_hovers(|_| true)?;
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            _ => match guarded(|| self.about_document(&request)) {
                Some(Some(result)) => result,
                Some(None) => return Ok(()),
                None => Err((
                    ErrorCode::InternalError,
                    "this is a bug in iospec; please report it".into(),
                )),
            },
        };
        answer(request.id, result)
    }

    /// `None` if the answer comes later.
    fn about_document(&mut self, request: &Request) -> Option<Answer> {
        let (method, params, uri) = (&request.method, &request.params, uri_in(&request.params));
        let handler = requests::handler(method);
        if handler.is_none() && method != HOVER {
            return Some(Err((
                ErrorCode::MethodNotFound,
                format!("there is no method {method}"),
            )));
        }
        let Some(document) = self.documents.get(uri) else {
            return Some(Err((
                ErrorCode::InvalidParams,
                format!("the document {uri:?} is not open"),
            )));
        };
        let Some(analysis) = document.analysis() else {
            return Some(Ok(Value::Null));
        };
        let question = Question {
            document,
            analysis,
            params,
        };
        if let Some(handler) = handler {
            return Some(handler(&question));
        }
        match question.offset().map(|offset| analysis.hover(offset)) {
            Ok(Some(hover)) if hover.statement.is_some() && document.searched.is_none() => {
                self.hovers.push(WaitingHover {
                    id: request.id.clone(),
                    uri: uri.to_string(),
                    hover,
                    deadline: Instant::now() + PATIENCE,
                });
                None
            }
            found => Some(
                found.map(|hover| hover.map_or(Value::Null, |it| requests::hover(document, &it))),
            ),
        }
    }

    /// One that is malformed or unknown gets no answer, as the protocol has it.
    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let uri = uri_in(&params).to_string();
        let item = &params["textDocument"];
        let version = i32::deserialize(&item["version"]).ok();
        if ["didOpen", "didChange", "didClose"]
            .iter()
            .any(|end| method.ends_with(end))
        {
            self.release_hovers(|waiting| waiting.uri == uri)?;
        }
        match method.as_str() {
            _ if self.stage != Stage::Serving => {}
            "textDocument/didOpen" => {
                if let (Some(version), Some(text)) = (version, item["text"].as_str())
                    && item["uri"].is_string()
                {
                    self.documents
                        .insert(uri.clone(), Document::new(uri, version, text));
                }
            }
            "textDocument/didChange" => {
                let changes =
                    Vec::<TextDocumentContentChangeEvent>::deserialize(&params["contentChanges"]);
                if let (Some(version), Ok(changes), Some(document)) =
                    (version, changes, self.documents.get_mut(&uri))
                {
                    for change in &changes {
                        document.change(version, change);
                    }
                }
            }
            "textDocument/didClose" => {
                if let Some(document) = self.documents.remove(&uri) {
                    publish(&document, &[])?;
                }
            }
            "$/cancelRequest" => {
                let id = serde_json::from_value::<RequestId>(params["id"].clone()).ok();
                self.release_hovers(|waiting| Some(&waiting.id) == id.as_ref())?;
            }
            _ => {}
        }
        Ok(())
    }
}
