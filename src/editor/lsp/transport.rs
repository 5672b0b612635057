//! Frames messages. `lsp-server`'s own reader gives up at the first malformed one; this one
//! answers it with an error, and looks for the next header.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::event::Event;

const MAX_BYTES: u64 = 64 << 20;

pub fn listen(mut input: impl BufRead, events: &Sender<Event>) {
    while let Some(body) = next_body(&mut input) {
        if events.send(understood(&body)).is_err() {
            return;
        }
    }
    let _ = events.send(Event::InputEnded);
}

fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_BYTES).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // It may follow the rest of a message that was longer than it said.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number
                .trim()
                .parse()
                .ok()
                .filter(|length| *length <= MAX_BYTES);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

fn understood(body: &[u8]) -> Event {
    let refusal = |id: &Value, code: ErrorCode, message: String| {
        let error = json!({ "code": code as i32, "message": message });
        Event::Malformed(json!({ "jsonrpc": "2.0", "id": id, "error": error }))
    };
    let value: Value = match serde_json::from_str(&String::from_utf8_lossy(body)) {
        Ok(value) => value,
        Err(error) => return refusal(&Value::Null, ErrorCode::ParseError, error.to_string()),
    };
    let id = value.get("id").cloned().unwrap_or_default();
    let is_answer = value.get("result").or(value.get("error")).is_some();
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) => Event::Message(message),
        Ok(message @ Message::Notification(_)) if id.is_null() => Event::Message(message),
        Ok(message @ Message::Response(_)) if is_answer => Event::Message(message),
        _ => refusal(&id, ErrorCode::InvalidRequest, "this is no request".into()),
    }
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

pub fn send_raw(message: &Value) -> io::Result<()> {
    let (text, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    output.flush()
}
