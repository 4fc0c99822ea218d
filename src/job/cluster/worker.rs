//! The other ranks: running units on their threads.

use super::link::{Link, Message};
use crate::job::encoding::{decode, encode};
use crate::job::work::Work;
use crate::job::{Stop, guard, interrupt};
use std::sync::{Arc, mpsc};
use std::time::Instant;

/// From the encoding of a unit to that of its result.
type Runner = Arc<dyn Fn(&[u8]) -> Vec<u8> + Send + Sync>;

/// A type of work that a rank can be sent.
pub struct Kind {
    name: String,
    open: fn(&[u8]) -> Runner,
}

pub fn kind<W: Work + 'static>() -> Kind {
    fn open<W: Work + 'static>(bytes: &[u8]) -> Runner {
        let work: W = decode(bytes);
        Arc::new(move |unit| encode(&work.run(decode(unit))))
    }
    Kind { name: W::name(), open: open::<W> }
}

pub fn serve(mut link: Link, kinds: &[Kind]) {
    let unknown = |name: &str| Stop::Crashed(format!("a rank does not know the work `{name}`"));
    let (mut runner, (finished, results)) = (Err(unknown("")), mpsc::channel());
    link.send(&[(0, Message::Ready(rayon::current_num_threads()))]);
    loop {
        match link.receive().map(|(_, message)| message) {
            Some(Message::Work { name, bytes }) => {
                let kind = kinds.iter().find(|kind| kind.name == name).ok_or_else(|| unknown(&name));
                runner = kind.and_then(|kind| guard(|| (kind.open)(&bytes)));
            }
            Some(Message::Unit { ticket, bytes }) => {
                let (runner, finished) = (runner.clone(), finished.clone());
                rayon::spawn(move || {
                    let started = Instant::now();
                    let result = runner.and_then(|run| guard(|| run(&bytes).into()));
                    // Nobody listens after the farewell.
                    let _ = finished.send((0, Message::Done { ticket, time: started.elapsed(), result }));
                });
            }
            Some(_) => break,
            None => {
                let first = results.recv_timeout(link.nap());
                link.send(&first.into_iter().chain(results.try_iter()).collect::<Vec<_>>());
            }
        }
    }
    interrupt();
    link.send(&[(0, Message::Farewell)]);
}
