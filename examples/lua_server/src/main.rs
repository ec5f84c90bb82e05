//! A language server for Lua 5.4, over the standard input and output.
//!
//!     cargo run --release --manifest-path examples/lua_server/Cargo.toml

mod completion;
mod diagnostics;
mod document;
mod lua;
mod outline;
mod positions;
mod scope;
mod server;

use lsp_server::Message;
use lsp_types::notification::{Exit, Notification};
use server::Server;
use std::io;
use std::process::ExitCode;

// Not by `lsp_server::Connection`, which hangs up at the first message that it cannot decode.
fn main() -> io::Result<ExitCode> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    while let Some(message) = Message::read(&mut input).transpose() {
        match message {
            Ok(Message::Request(request)) => Message::from(server.answer(request)).write(&mut output)?,
            Ok(Message::Notification(notification)) if notification.method == Exit::METHOD => break,
            Ok(Message::Notification(notification)) => match server.note(notification) {
                Ok(Some(diagnostics)) => Message::from(diagnostics).write(&mut output)?,
                Ok(None) => {}
                Err(error) => eprintln!("ignored a notification: {error}"),
            },
            Ok(Message::Response(_)) => {}
            Err(error) if error.kind() == io::ErrorKind::InvalidData => eprintln!("ignored a message: {error}"),
            Err(error) => return Err(error),
        }
    }
    Ok(if server.is_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
