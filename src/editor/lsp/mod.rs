//! The language server: the protocol, and nothing of what the answers are.
//!
//! One thread reads messages, one searches for inputs, and the main one answers. Nothing that
//! the main thread does runs a spec, so a slow search never holds up typing.

mod capabilities;
mod document;
mod event;
mod position;
mod requests;
mod search;
mod server;
mod transport;

use std::io;
use std::sync::mpsc;
use std::thread;

use self::server::Server;

/// Serves on standard input and output. The result is whether the client asked for a shutdown.
pub fn serve() -> io::Result<bool> {
    let (sender, events) = mpsc::channel();
    let searches = search::start(sender.clone())?;
    thread::Builder::new().spawn(move || transport::listen(io::stdin().lock(), &sender))?;
    Server::new(searches).run(&events)
}
