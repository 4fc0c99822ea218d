//! The five sockets, on a thread of their own, so that heartbeats and interrupts are answered while a cell runs.

use super::wire::Wire;
use crate::job;
use jupyter_protocol::{
    Channel, ConnectionInfo, InterruptReply, JupyterMessage, JupyterMessageContent as Content, ShutdownReply, Status,
    UnknownMessage,
};
use serde_json::json;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use zeromq::{PubSocket, RouterSocket, Socket, SocketRecv, SocketSend, ZmqResult};

/// What a cell prints is gathered for so long, since clients choke on a message for each line.
const GATHERING: Duration = Duration::from_millis(10);
/// After a request to shut down, a cell that does not heed its interrupt gets so long.
const GRACE: Duration = Duration::from_secs(3);

/// A message goes out on its `channel`.
pub type Outbox = UnboundedSender<JupyterMessage>;

struct Sockets {
    wire: Wire,
    /// All messages of one kernel carry the same name.
    session: String,
    shell: RouterSocket,
    control: RouterSocket,
    heartbeat: RouterSocket,
    iopub: PubSocket,
    /// No builtin asks for input, but clients connect to it.
    _stdin: RouterSocket,
}

async fn bound<S: Socket>(url: String) -> Result<S, String> {
    let mut socket = S::new();
    socket.bind(&url).await.map_err(|error| format!("cannot listen at {url}: {error}"))?;
    Ok(socket)
}

/// The answer to a request, with a content that has no type of its own here.
pub fn reply(request: &JupyterMessage, content: serde_json::Value) -> Content {
    UnknownMessage { msg_type: request.header.msg_type.replace("_request", "_reply"), content }.into()
}

pub fn kernel_info(request: &JupyterMessage) -> Content {
    let version = env!("CARGO_PKG_VERSION");
    let language = json!({
        "name": "puiseux", "version": version, "mimetype": "text/x-puiseux", "file_extension": ".ps",
        // Of the modes that Jupyter has, this one knows comments after `--`.
        "codemirror_mode": "haskell", "pygments_lexer": "macaulay2",
    });
    let info = json!({
        "status": "ok", "protocol_version": "5.3", "implementation": "puiseux", "implementation_version": version,
        "language_info": language, "banner": format!("Puiseux {version}. Type `help` for help."), "help_links": [],
    });
    reply(request, info)
}

/// Joins neighbours that are text for the same stream and cell.
fn join_streams(messages: &mut Vec<JupyterMessage>) {
    let cell = |message: &JupyterMessage| message.parent_header.as_ref().map(|header| header.msg_id.clone());
    messages.dedup_by(|next, kept| match (cell(next) == cell(kept), &next.content, &mut kept.content) {
        (true, Content::StreamContent(next), Content::StreamContent(kept))
            if std::mem::discriminant(&next.name) == std::mem::discriminant(&kept.name) =>
        {
            kept.text += &next.text;
            true
        }
        _ => false,
    });
}

/// Whether the Jupyter that started this process has gone.
fn is_orphan(parent: Option<u32>) -> bool {
    parent.is_some() && parent != parent_process()
}

fn parent_process() -> Option<u32> {
    #[cfg(unix)]
    return std::env::var_os("JPY_PARENT_PID").map(|_| std::os::unix::process::parent_id());
    #[cfg(not(unix))]
    None
}

impl Sockets {
    async fn bind(connection: &ConnectionInfo) -> Result<Sockets, String> {
        Ok(Sockets {
            wire: Wire::new(&connection.key),
            session: JupyterMessage::from(Status::starting()).header.session,
            iopub: bound(connection.iopub_url()).await?,
            heartbeat: bound(connection.hb_url()).await?,
            _stdin: bound(connection.stdin_url()).await?,
            control: bound(connection.control_url()).await?,
            shell: bound(connection.shell_url()).await?,
        })
    }

    /// A client that has left loses its messages, and nothing else happens.
    async fn send(&mut self, mut message: JupyterMessage) {
        (message.header.session, message.header.username) = (self.session.clone(), "puiseux".into());
        if matches!(message.channel, Some(Channel::IOPub)) {
            message.zmq_identities = vec![message.header.msg_type.clone().into()];
        }
        let Ok(frames) = self.wire.write(&message) else { return };
        let _ = match message.channel {
            Some(Channel::IOPub) => self.iopub.send(frames).await,
            Some(Channel::Control) => self.control.send(frames).await,
            _ => self.shell.send(frames).await,
        };
        tokio::task::yield_now().await;
    }

    /// Answers what cannot wait for a cell, and passes on the rest. The `cells` are dropped when it is time to shut down.
    async fn receive(
        &mut self,
        frames: ZmqResult<zeromq::ZmqMessage>,
        channel: Channel,
        cells: &mut Option<Sender<JupyterMessage>>,
    ) {
        let Ok(frames) = frames else { return };
        let request = match self.wire.read(frames) {
            Ok(request) => request.with_channel(channel.clone()),
            Err(reason) => return eprintln!("Warning: refused a message, since {reason}"),
        };
        let answer = match (&request.content, &channel) {
            (Content::InterruptRequest(_), _) => {
                job::interrupt();
                InterruptReply::new().into()
            }
            (Content::ShutdownRequest(shutdown), _) => {
                job::interrupt();
                *cells = None;
                ShutdownReply { restart: shutdown.restart, ..Default::default() }.into()
            }
            (Content::KernelInfoRequest(_), Channel::Control) => kernel_info(&request),
            _ => return cells.iter().for_each(|cells| drop(cells.send(request.clone()))),
        };
        self.send(Status::busy().as_child_of(&request).with_channel(Channel::IOPub)).await;
        self.send(JupyterMessage::new(answer, Some(&request)).with_channel(channel)).await;
        self.send(Status::idle().as_child_of(&request).with_channel(Channel::IOPub)).await;
    }

    /// Until the thread of the cells has dropped its outbox.
    async fn serve(mut self, cells: Sender<JupyterMessage>, mut outbox: UnboundedReceiver<JupyterMessage>) {
        let (mut cells, mut messages, parent) = (Some(cells), Vec::new(), parent_process());
        let (mut clock, mut closed) = (tokio::time::interval(Duration::from_secs(1)), None);
        loop {
            tokio::select! {
                frames = self.control.recv() => self.receive(frames, Channel::Control, &mut cells).await,
                frames = self.shell.recv() => self.receive(frames, Channel::Shell, &mut cells).await,
                Ok(beat) = self.heartbeat.recv() => drop(self.heartbeat.send(beat).await),
                count = outbox.recv_many(&mut messages, usize::MAX) => {
                    tokio::time::sleep(GATHERING).await;
                    if count == 0 {
                        return;
                    }
                    join_streams(&mut messages);
                    for message in messages.drain(..) {
                        self.send(message).await;
                    }
                }
                now = clock.tick() => {
                    if is_orphan(parent) && cells.take().is_some() {
                        job::interrupt();
                    }
                    if cells.is_none() && now - *closed.get_or_insert(now) >= GRACE {
                        job::checkpoint::save_all();
                        let _files = job::atomic::settled();
                        std::process::exit(0);
                    }
                }
            }
        }
    }
}

/// Binds the sockets and runs `work`, which gets the requests for the shell until a client asks to shut down.
pub fn connected<T>(
    connection: &ConnectionInfo,
    work: impl FnOnce(Receiver<JupyterMessage>, Outbox) -> T,
) -> Result<T, String> {
    let no_thread = |error: std::io::Error| format!("cannot start a thread: {error}");
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(no_thread)?;
    let sockets = runtime.block_on(Sockets::bind(connection))?;
    let ((cells, requests), (outbox, outgoing)) = (channel(), unbounded_channel());
    std::thread::scope(|scope| {
        let serve = move || runtime.block_on(sockets.serve(cells, outgoing));
        std::thread::Builder::new().spawn_scoped(scope, serve).map_err(no_thread)?;
        Ok(work(requests, outbox))
    })
}
