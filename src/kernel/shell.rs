//! Answering a notebook: running its cells, completing names, and giving help.

use super::rich;
use super::sockets::{self, Outbox, reply};
use crate::builtins::{self, help};
use crate::interp::{Interp, Outcome, Signal, Value, fail, guarded, read_text};
use crate::job;
use crate::repl::{self, Transcript};
use crate::syntax::{TokenKind, is_unfinished, tokens};
use jupyter_protocol::{
    Channel, ConnectionInfo, DisplayData, ErrorOutput, ExecuteInput, ExecuteRequest, ExecuteResult, ExecutionCount,
    JupyterMessage, JupyterMessageContent as Content, MediaType, Status, StreamContent,
};
use serde_json::{Value as Json, json};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::Path;
use std::rc::Rc;

/// Shows things under the cell that is running, unless that is silent.
#[derive(Clone)]
struct Publisher {
    outbox: Outbox,
    cell: Rc<RefCell<Option<JupyterMessage>>>,
}

impl Publisher {
    /// The outbox closes only when the kernel ends.
    fn send(&self, content: impl Into<Content>, request: &JupyterMessage, channel: Channel) {
        let _ = self.outbox.send(JupyterMessage::new(content, Some(request)).with_channel(channel));
    }

    fn show(&self, content: impl Into<Content>) {
        if let Some(cell) = &*self.cell.borrow() {
            self.send(content, cell, Channel::IOPub);
        }
    }
}

/// Standard output, or standard error.
struct CellStream(Publisher, fn(&str) -> StreamContent);

impl std::io::Write for CellStream {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.show(self.1(&String::from_utf8_lossy(bytes)));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

struct Notebook {
    interp: Interp,
    publisher: Publisher,
    /// The cells that have been run.
    count: usize,
    has_exited: bool,
}

/// Jupyter counts the characters of a cell, and not its bytes.
fn offset(code: &str, position: usize) -> usize {
    code.char_indices().nth(position).map_or(code.len(), |(offset, _)| offset)
}

impl Notebook {
    /// Shows the value of each statement that has one.
    fn run_cell(&mut self, code: &str) -> Outcome<()> {
        let (count, publisher) = (ExecutionCount::new(self.count), &self.publisher);
        let show = |interp: &mut Interp, value: &Value, is_last: bool| {
            let data = guarded(|| Ok(rich::media(value, interp)))?;
            publisher.show(if is_last {
                Content::from(ExecuteResult { transient: Some(Default::default()), ..ExecuteResult::new(count, data) })
            } else {
                DisplayData::new(data).into()
            });
            Ok(())
        };
        Transcript::run_cell(&mut self.interp, self.count, code, &show)
    }

    fn execute(&mut self, request: &JupyterMessage, cell: &ExecuteRequest) -> Json {
        self.count += usize::from(cell.store_history && !cell.silent);
        self.publisher.cell.replace((!cell.silent).then(|| request.clone()));
        self.publisher.show(ExecuteInput { code: cell.code.clone(), execution_count: ExecutionCount::new(self.count) });
        let mut answer = json!({"status": "ok", "execution_count": self.count, "payload": [], "user_expressions": {}});
        match guarded(|| self.run_cell(&cell.code)) {
            Ok(()) => {}
            Err(fault) if matches!(*fault.0, Signal::Exit(_)) => {
                (self.has_exited, answer["payload"]) = (true, json!([{"source": "ask_exit", "keepkernel": false}]));
            }
            Err(fault) => {
                job::clear_interrupt();
                let ename = if matches!(*fault.0, Signal::Interrupt) { "Interrupted" } else { "Error" }.to_string();
                let evalue = fault.message().unwrap_or_default().to_string();
                let traceback: Vec<String> = self.interp.explain(fault).1.lines().map(String::from).collect();
                answer = json!({"status": "error", "execution_count": self.count, "ename": ename, "evalue": evalue, "traceback": traceback});
                self.publisher.show(ErrorOutput { ename, evalue, traceback });
            }
        }
        answer
    }

    fn complete(&self, code: &str, position: usize) -> Json {
        let (before, names): (_, Vec<String>) =
            (&code[..offset(code, position)], self.interp.visible_names().map(String::from).collect());
        let (start, matches) = repl::completions(before, &names).unwrap_or((before.len(), Vec::new()));
        let [start, end] = [start, before.len()].map(|offset| code[..offset].chars().count());
        json!({"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {}})
    }

    /// The help for the name at the cursor, or else for the call round it.
    fn inspect(&mut self, code: &str, position: usize) -> Json {
        let place = offset(code, position);
        let name = tokens(code)
            .into_iter()
            .find(|token| token.kind == TokenKind::Name && (token.range.start..=token.range.end).contains(&place));
        let mut names = name.map(|token| &code[token.range]).into_iter().chain(repl::open_call(&code[..place]));
        let text = names.find_map(|name| help::about(&mut self.interp, &Value::text(name)).ok());
        json!({"status": "ok", "found": text.is_some(), "data": text.map_or(json!({}), |text| json!({"text/plain": text})), "metadata": {}})
    }

    /// `None` for a message that asks nothing.
    fn answer(&mut self, request: &JupyterMessage, is_aborted: bool) -> Option<Content> {
        let content = match &request.content {
            Content::ExecuteRequest(_) if is_aborted => json!({"status": "aborted", "execution_count": self.count}),
            Content::ExecuteRequest(cell) => self.execute(request, cell),
            Content::KernelInfoRequest(_) => return Some(sockets::kernel_info(request)),
            Content::CompleteRequest(asked) => self.complete(&asked.code, asked.cursor_pos),
            Content::InspectRequest(asked) => self.inspect(&asked.code, asked.cursor_pos),
            Content::IsCompleteRequest(asked) if is_unfinished(&asked.code) => {
                json!({"status": "incomplete", "indent": ""})
            }
            Content::IsCompleteRequest(asked) if repl::is_invalid(&asked.code) => json!({"status": "invalid"}),
            Content::IsCompleteRequest(_) => json!({"status": "complete"}),
            _ => match request.header.msg_type.as_str() {
                "comm_info_request" => json!({"status": "ok", "comms": {}}),
                "history_request" => json!({"status": "ok", "history": []}),
                kind if kind.ends_with("_request") => {
                    json!({"status": "error", "ename": "Error", "evalue": format!("cannot answer this {kind}"), "traceback": []})
                }
                _ => return None,
            },
        };
        Some(reply(request, content))
    }
}

/// Whether the cells that wait behind this one are to be dropped.
fn stops_the_queue(request: &JupyterMessage, answer: &Content) -> bool {
    let has_failed = matches!(answer, Content::UnknownMessage(reply) if reply.content["status"] == "error");
    has_failed && matches!(&request.content, Content::ExecuteRequest(cell) if cell.stop_on_error && !cell.silent)
}

/// Serves the clients of a connection file until they are done. The settings are taken from an interpreter.
pub fn run(settings: &Interp, file: &Path) -> Outcome<()> {
    let unusable = |reason: String| fail(format!("cannot use the connection file `{}`: {reason}", file.display()));
    let connection: ConnectionInfo =
        serde_json::from_str(&read_text(file)?).map_err(|error| unusable(error.to_string()))?;
    if connection.signature_scheme != "hmac-sha256" && !connection.key.is_empty() {
        return Err(unusable(format!("it signs with `{}`, and not with `hmac-sha256`", connection.signature_scheme)));
    }
    let served = sockets::connected(&connection, |requests, outbox| {
        let publisher = Publisher { outbox, cell: Rc::default() };
        let stream = |kind| Box::new(CellStream(publisher.clone(), kind));
        let mut interp = builtins::interpreter(stream(StreamContent::stdout), stream(StreamContent::stderr));
        let gallery = publisher.clone();
        interp.gallery = Some(Box::new(move |svg| {
            gallery.show(DisplayData::from(vec![MediaType::Svg(svg.into()), MediaType::Plain("a picture".into())]));
        }));
        interp.set_seed(settings.seed);
        (interp.quiet, interp.width) = (settings.quiet, Some(rich::WIDTH));
        let (mut notebook, mut aborted) =
            (Notebook { interp, publisher, count: 0, has_exited: false }, VecDeque::new());
        while !notebook.has_exited {
            let is_aborted = !aborted.is_empty();
            let Some(request) = aborted.pop_front().or_else(|| requests.recv().ok()) else { break };
            // An interrupt that came while nothing ran is for no later cell.
            job::clear_interrupt();
            notebook.publisher.send(Status::busy(), &request, Channel::IOPub);
            if let Ok(Some(answer)) = job::guard(|| notebook.answer(&request, is_aborted)) {
                if stops_the_queue(&request, &answer) {
                    aborted.extend(requests.try_iter());
                }
                notebook.publisher.send(answer, &request, request.channel.clone().unwrap_or(Channel::Shell));
            }
            notebook.publisher.send(Status::idle(), &request, Channel::IOPub);
        }
        notebook.interp.publish_all()
    });
    served.map_err(unusable)?
}
