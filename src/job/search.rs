//! A depth-first search, cut into units of work whose sizes depend on neither clocks nor threads.

use serde::{Deserialize, Serialize};

/// An unfinished search is split into this many units, each with this many times its budget. A search of N steps
/// thus has about sqrt(N) units, and all threads have work early.
const BRANCHING: usize = 4;
/// The largest budget over the first. It bounds the work that a checkpoint can miss.
const GROWTH: usize = 1 << 12;

/// The roots of some subtrees.
#[derive(Serialize, Deserialize)]
pub struct Subtrees<N> {
    stack: Vec<N>,
    /// In multiples of the first budget.
    budget: usize,
}

impl<N> Subtrees<N> {
    pub fn new(root: N) -> Self {
        Subtrees { stack: vec![root], budget: 1 }
    }

    pub fn into_nodes(self) -> Vec<N> {
        self.stack
    }

    /// The same with the nodes in another form.
    pub fn try_map<M, E>(&self, map: impl FnMut(&N) -> Result<M, E>) -> Result<Subtrees<M>, E> {
        Ok(Subtrees { stack: self.stack.iter().map(map).collect::<Result<_, _>>()?, budget: self.budget })
    }

    /// Visits nodes until the budget is spent, and gives the units that hold the others. A visit pushes the node's children.
    #[inline(always)]
    pub fn search<E>(
        mut self,
        first_budget: usize,
        mut visit: impl FnMut(N, &mut Vec<N>) -> Result<(), E>,
    ) -> Result<Vec<Self>, E> {
        for _ in 0..self.budget * first_budget {
            let Some(node) = self.stack.pop() else { break };
            visit(node, &mut self.stack)?;
        }
        let budget = (self.budget * BRANCHING).min(GROWTH);
        let mut units: Vec<Self> =
            (0..BRANCHING.min(self.stack.len())).map(|_| Subtrees { stack: Vec::new(), budget }).collect();
        // Dealt round, so that each unit gets nodes from every depth.
        self.stack.into_iter().enumerate().for_each(|(k, node)| units[k % BRANCHING].stack.push(node));
        Ok(units)
    }
}
