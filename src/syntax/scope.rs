//! Resolving names to slots, once, as they are parsed.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

/// Numbers the global names.
#[derive(Default)]
pub struct Names(IndexSet<Rc<String>, FxBuildHasher>);

impl Names {
    pub fn number(&mut self, name: &str) -> usize {
        self.0.insert_full(Rc::new(name.to_string())).0
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.get_index_of(&name.to_string())
    }

    pub fn name(&self, number: usize) -> &Rc<String> {
        &self.0[number]
    }
}

/// Where the value of a name is kept.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Address {
    /// In the frame of the function that is `up` levels out.
    Local { up: u32, slot: u32 },
    /// Among the user's globals, or failing that among the builtins.
    Global(usize),
    /// Among the builtins. The standard library sees only these, so no script can disturb it.
    Builtin(usize),
}

/// The local names of one function, or of the top level of a source.
#[derive(Default)]
struct LocalNames {
    visible: Vec<(Rc<String>, u32)>,
    size: u32,
}

pub(super) struct Scopes {
    frames: Vec<LocalNames>,
}

impl Scopes {
    pub fn new() -> Self {
        Scopes { frames: vec![LocalNames::default()] }
    }

    pub fn find(&self, name: &str) -> Option<Address> {
        self.frames.iter().rev().zip(0..).find_map(|(frame, up)| {
            frame.visible.iter().rfind(|entry| **entry.0 == *name).map(|&(_, slot)| Address::Local { up, slot })
        })
    }

    fn current(&mut self) -> &mut LocalNames {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    pub fn declare(&mut self, name: &Rc<String>) -> Address {
        let frame = self.current();
        frame.visible.push((name.clone(), frame.size));
        frame.size += 1;
        Address::Local { up: 0, slot: frame.size - 1 }
    }

    /// Outside all functions and loops.
    pub fn is_outermost(&self) -> bool {
        self.frames.len() == 1 && self.frames[0].visible.is_empty()
    }

    pub fn open_function(&mut self) {
        self.frames.push(LocalNames::default());
    }

    /// Returns the number of slots.
    pub fn close_function(&mut self) -> usize {
        self.frames.pop().map_or(0, |frame| frame.size as usize)
    }

    /// A loop has names of its own, but keeps them in the frame of its function.
    pub fn open_loop(&mut self) -> usize {
        self.current().visible.len()
    }

    pub fn close_loop(&mut self, mark: usize) {
        self.current().visible.truncate(mark);
    }
}
