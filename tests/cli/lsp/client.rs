//! Speaks the protocol to the real binary.

use std::collections::VecDeque;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub const URI: &str = "file:///exercises/task%201.ios";

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    /// Received while something else was waited for.
    pub unread: VecDeque<Value>,
    count: i32,
    pub capabilities: Value,
    pub uri: &'static str,
    text: String,
}

impl Client {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_iospec"));
        let mut server = command
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut client = Self {
            output: BufReader::new(server.stdout.take().unwrap()),
            server,
            unread: VecDeque::new(),
            count: 0,
            capabilities: Value::Null,
            uri: URI,
            text: String::new(),
        };
        client.capabilities =
            client.ask("initialize", json!({ "capabilities": {} }))["result"]["capabilities"]
                .take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.unread.iter().position(&is_it) {
            return self.unread.remove(at).unwrap();
        }
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert!(
                    std::io::BufRead::read_line(&mut self.output, &mut header).unwrap() > 0,
                    "the server ended"
                );
            }
            let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
            std::io::Read::read_exact(&mut self.output, &mut body).unwrap();
            match serde_json::from_slice(&body).unwrap() {
                message if is_it(&message) => return message,
                message => self.unread.push_back(message),
            }
        }
    }

    /// Gives the id.
    pub fn request(&mut self, method: &str, params: Value) -> i32 {
        self.count += 1;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": self.count, "method": method, "params": params })
                .to_string(),
        );
        self.count
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        self.wait_for(|message| message["id"] == id)
    }

    /// Opens or replaces the document, and gives its first diagnostics.
    pub fn set_text(&mut self, text: &str) -> Value {
        self.count += 1;
        let document =
            json!({ "uri": self.uri, "languageId": "iospec", "version": self.count, "text": text });
        let method = if self.text.is_empty() {
            "textDocument/didOpen"
        } else {
            "textDocument/didChange"
        };
        self.notify(
            method,
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
        self.text = text.into();
        self.diagnostics(self.count)
    }

    /// Those that come once the search of the text just set is over.
    pub fn later_diagnostics(&mut self) -> Value {
        self.diagnostics(self.count)
    }

    fn diagnostics(&mut self, version: i32) -> Value {
        let mut message = self.wait_for(|message| message["params"]["version"] == version);
        assert_eq!(message["params"]["uri"], self.uri);
        message["params"]["diagnostics"].take()
    }

    /// Sets the text, and gives the parameters of a request at its `¦`.
    pub fn point(&mut self, marked: &str) -> Value {
        let (before, after) = marked.split_once('¦').unwrap();
        if self.text != [before, after].concat() {
            self.set_text(&[before, after].concat());
        }
        let lines: Vec<_> = before.split('\n').collect();
        let position = json!({ "line": lines.len() - 1, "character": lines.last().unwrap().encode_utf16().count() });
        json!({
            "textDocument": { "uri": self.uri },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [] },
        })
    }

    pub fn at(&mut self, method: &str, marked: &str) -> Value {
        let params = self.point(marked);
        let mut answer = self.ask(&format!("textDocument/{method}"), params);
        assert!(answer["error"].is_null(), "{answer}");
        answer["result"].take()
    }

    /// The text after these edits, which come in its order.
    pub fn edited(&self, edits: &Value) -> String {
        let mut units: Vec<_> = self.text.encode_utf16().collect();
        let offset = |position: &Value| {
            let lines = self
                .text
                .split_inclusive('\n')
                .take(position["line"].as_u64().unwrap() as usize);
            lines.flat_map(str::encode_utf16).count()
                + position["character"].as_u64().unwrap() as usize
        };
        for edit in edits.as_array().unwrap().iter().rev() {
            let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
        }
        String::from_utf16(&units).unwrap()
    }

    /// The text with the ranges of these items replaced.
    pub fn marked(&self, items: &Value) -> String {
        let edits = items
            .as_array()
            .unwrap()
            .iter()
            .map(|item| json!({ "range": item["range"], "newText": "■" }));
        self.edited(&edits.collect())
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
