//! What the server says unasked. It is queued without waiting, and sent in that order.

use serde_json::Value;
use tokio::sync::mpsc;
use tower_lsp_server::Client;
use tower_lsp_server::gen_lsp_types::{
    Diagnostic, LspNotificationMethod, MessageDirection, MessageType, Notification,
    ProgressNotification, ProgressParams, Uri,
};

pub enum Message {
    Diagnostics { uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic> },
    Status(Value),
    Progress(ProgressParams),
    Show(MessageType, String),
    RefreshInlayHints,
    RefreshDiagnostics,
}

#[derive(Clone)]
pub struct Outbox(mpsc::UnboundedSender<Message>);

impl Outbox {
    pub fn new(client: Client) -> Self {
        let (queue, mut queued) = mpsc::unbounded_channel();
        tokio::spawn(async move {
            while let Some(message) = queued.recv().await {
                deliver(client.clone(), message).await;
            }
        });
        Self(queue)
    }

    pub fn send(&self, message: Message) {
        // The queue closes only as the server ends.
        _ = self.0.send(message);
    }
}

async fn deliver(client: Client, message: Message) {
    match message {
        Message::Diagnostics { uri, version, diagnostics } => {
            client.publish_diagnostics(uri, diagnostics, version).await
        }
        Message::Status(status) => client.send_notification::<StatusNotification>(status).await,
        Message::Progress(params) => client.send_notification::<ProgressNotification>(params).await,
        Message::Show(kind, text) => client.show_message(kind, text).await,
        // These are requests, and the answer may never come.
        Message::RefreshInlayHints => {
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        Message::RefreshDiagnostics => {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }
}

enum StatusNotification {}

impl Notification for StatusNotification {
    type Params = Value;
    const METHOD: LspNotificationMethod<'static> = LspNotificationMethod::new("integrand/status");
    const MESSAGE_DIRECTION: MessageDirection = MessageDirection::ServerToClient;
}
