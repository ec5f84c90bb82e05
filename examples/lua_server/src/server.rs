//! The protocol: which message leads to what.

use crate::document::Document;
use crate::{completion, diagnostics, outline};
use lsp_server::{ErrorCode, Notification, Request, Response, ResponseError};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _, PublishDiagnostics,
};
use lsp_types::request::{CodeActionRequest, Completion, DocumentSymbolRequest, Initialize, Request as _, Shutdown};
use lsp_types::{
    CodeActionKind, CodeActionParams, CompletionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentSymbolParams, PublishDiagnosticsParams, TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, json};
use std::collections::HashMap;
use std::error::Error;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    New,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub struct Server {
    stage: Stage,
    documents: HashMap<Uri, Document>,
}

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let response_result = match (self.stage, method.as_str()) {
            (Stage::New, Initialize::METHOD) => {
                self.stage = Stage::Serving;
                Ok(json!({ "serverInfo": { "name": env!("CARGO_PKG_NAME") }, "capabilities": capabilities() }))
            }
            (Stage::New, _) => Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            (Stage::Serving, Initialize::METHOD) => Err(refusal(ErrorCode::InvalidRequest, "already initialized")),
            (Stage::Serving, Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving, _) => self.query(&method, params),
            (Stage::ShutDown, _) => Err(refusal(ErrorCode::InvalidRequest, "the server has shut down")),
        };
        Response { id, response_result }
    }

    fn query(&self, method: &str, params: Value) -> Result<Value, ResponseError> {
        let invalid = |error| refusal(ErrorCode::InvalidParams, error);
        match method {
            CodeActionRequest::METHOD => {
                let CodeActionParams { text_document, range, context, .. } = from_value(params).map_err(invalid)?;
                let document = self.document(&text_document.uri)?;
                let is_wanted = context.only.is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
                Ok(json!(is_wanted.then(|| diagnostics::quick_fixes(document, &text_document.uri, range))))
            }
            Completion::METHOD => {
                let CompletionParams { text_document_position: place, .. } = from_value(params).map_err(invalid)?;
                let document = self.document(&place.text_document.uri)?;
                Ok(json!(document.offset(place.position).map(|cursor| completion::completions(document, cursor))))
            }
            DocumentSymbolRequest::METHOD => {
                let DocumentSymbolParams { text_document, .. } = from_value(params).map_err(invalid)?;
                Ok(json!(outline::outline(self.document(&text_document.uri)?)))
            }
            _ => Err(refusal(ErrorCode::MethodNotFound, format!("unknown method {method}"))),
        }
    }

    fn document(&self, uri: &Uri) -> Result<&Document, ResponseError> {
        let unknown = || refusal(ErrorCode::InvalidParams, format!("{} is not open", uri.as_str()));
        self.documents.get(uri).ok_or_else(unknown)
    }

    /// Gives the diagnostics to publish, if a document has changed.
    pub fn note(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<Option<Notification>, Box<dyn Error>> {
        let (uri, version) = match (self.stage, method.as_str()) {
            (Stage::Serving, DidOpenTextDocument::METHOD) => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                self.documents.insert(text_document.uri.clone(), Document::new(text_document.text));
                (text_document.uri, Some(text_document.version))
            }
            (Stage::Serving, DidChangeTextDocument::METHOD) => {
                let DidChangeTextDocumentParams { text_document, mut content_changes } = from_value(params)?;
                let document = self.documents.get_mut(&text_document.uri).ok_or("the document is not open")?;
                let whole = content_changes.pop().filter(|change| change.range.is_none());
                *document = Document::new(whole.ok_or("a change must give the whole text")?.text);
                (text_document.uri, Some(text_document.version))
            }
            (Stage::Serving, DidCloseTextDocument::METHOD) => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                self.documents.remove(&text_document.uri);
                (text_document.uri, None)
            }
            _ => return Ok(None),
        };
        let found = self.documents.get(&uri).map(|document| diagnostics::diagnostics(document, &uri));
        let params = PublishDiagnosticsParams::new(uri, found.unwrap_or_default(), version);
        Ok(Some(Notification::new(PublishDiagnostics::METHOD.into(), params)))
    }
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL },
        "codeActionProvider": true,
        "completionProvider": {},
        "documentSymbolProvider": true,
    })
}

fn refusal(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ask(server: &mut Server, method: &str, params: Value) -> Result<Value, i32> {
        server.answer(Request::new(1.into(), method.into(), params)).response_result.map_err(|error| error.code)
    }

    fn count_diagnostics(server: &mut Server, method: &str, params: Value) -> usize {
        let published = server.note(Notification::new(method.into(), params)).unwrap().unwrap();
        published.params["diagnostics"].as_array().unwrap().len()
    }

    #[test]
    fn bad_requests_are_refused() {
        let server = &mut Server::default();
        let file = json!({ "uri": "file:///a.lua", "languageId": "lua", "version": 1, "text": "break" });
        let params = || json!({ "textDocument": file, "position": { "line": 7, "character": 0 } });
        assert_eq!(ask(server, Completion::METHOD, params()), Err(ErrorCode::ServerNotInitialized as i32));
        assert!(ask(server, Initialize::METHOD, json!({})).is_ok());
        assert_eq!(ask(server, "unknown", params()), Err(ErrorCode::MethodNotFound as i32));
        assert_eq!(ask(server, Completion::METHOD, json!(3)), Err(ErrorCode::InvalidParams as i32));
        assert_eq!(count_diagnostics(server, DidOpenTextDocument::METHOD, params()), 1);
        assert_eq!(ask(server, Completion::METHOD, params()), Ok(Value::Null));
        assert_eq!(count_diagnostics(server, DidCloseTextDocument::METHOD, params()), 0);
        assert_eq!(ask(server, Completion::METHOD, params()), Err(ErrorCode::InvalidParams as i32));
    }
}
