//! The data of the interpreter. The types are defined together because each refers to the others: a value may be a
//! builtin, which takes the interpreter, which holds values, and may give a fault, which may carry a value. Their
//! operations are in the files above.

use super::class::Class;
use crate::curves::Branch;
use crate::groebner::Basis;
use crate::homotopy::Path;
use crate::job::atomic::Draft;
use crate::job::{Random, Seed};
use crate::linalg::Matrix;
use crate::number::{Domain, Number};
use crate::poly::{Fraction, MonomialOrder, Polynomial};
use crate::polyhedral::{Fan, PolyhedralComplex, Polyhedron};
use crate::rur::Rur;
use crate::series::{Graded, Series};
use crate::solve::Root;
use crate::surfaces::Sheet;
use crate::syntax::ast::{Jump, Lambda};
use crate::syntax::{Diagnostic, Names, Source, Span};
use crate::tropical::curve::TropicalCurve;
use crate::witness::{Decomposition, WitnessSet};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::cell::{OnceCell, RefCell};
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::rc::Rc;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    /// Every integer that fits.
    Int(i64),
    Number(Rc<Number>),
    /// Takes the precision of whatever it meets.
    Pi,
    Infinity {
        negative: bool,
    },
    Text(Rc<String>),
    /// A name with no value, perhaps with an index, as in `x_1`.
    Symbol(Rc<String>),
    List(ListKind, Rc<Entries>),
    MutableList(Rc<RefCell<Entries>>),
    Table(Rc<Table>),
    Function(Rc<Function>),
    Builtin(&'static Builtin),
    Class(Class),
    Stream(Rc<Stream>),
    Ring(Rc<Home>),
    /// `R^n`.
    FreeModule(Rc<(Home, usize)>),
    RingMap(Rc<RingMap>),
    Polynomial(Rc<InRing<Polynomial>>),
    /// Never one that is a polynomial.
    Fraction(Rc<InRing<Fraction>>),
    /// With the position of its variable in the ring.
    Series(Rc<InRing<(usize, Series)>>),
    /// A series in all the variables of its ring. Never one without an `O` term.
    Graded(Rc<InRing<Graded>>),
    Ideal(Rc<Ideal>),
    /// An ideal whose Gröbner basis is known.
    Basis(Rc<Ideal>),
    Matrix(Rc<ValueMatrix>),
    Fan(Rc<Fan>),
    Complex(Rc<PolyhedralComplex>),
    TropicalCurve(Rc<TropicalCurve>),
    Polyhedron(Rc<Polyhedron>),
    Point(Rc<Root>),
    Path(Rc<Path>),
    Branch(Rc<Named<Branch>>),
    Sheet(Rc<Named<Sheet>>),
    Rur(Rc<Representation>),
    WitnessSet(std::sync::Arc<WitnessSet>),
    Decomposition(Rc<Decomposition>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ListKind {
    List,
    Sequence,
    Array,
    /// `key => value`.
    Rule,
    /// A factorization, whose entries are powers.
    Product,
    /// A base and an exponent.
    Power,
}

/// The contents of a container.
#[derive(Default)]
pub struct Entries(pub Vec<Value>);

/// All entries lie in `home`, or in its rational functions or series.
pub struct ValueMatrix {
    pub home: Home,
    pub entries: Matrix<Value>,
}

pub struct RingMap {
    pub source: Rc<Ring>,
    pub target: Home,
    pub images: Vec<Value>,
}

/// A result with the names of the variables that its coordinates belong to.
pub struct Named<T> {
    pub names: Vec<String>,
    pub value: T,
}

pub struct Ring {
    /// Coefficients may also lie in larger rings than this.
    pub domain: Domain,
    pub names: Vec<String>,
    pub order: MonomialOrder,
    pub options: RingOptions,
    /// The first global that was given this ring, by which it is then printed.
    pub label: OnceCell<Rc<String>>,
    /// Whether `frac` has been taken of it, so that it may be the coefficients of another ring.
    pub is_fraction_field: std::cell::Cell<bool>,
    /// Its fractions as numbers, once it is that.
    pub field: OnceCell<std::sync::Arc<crate::number::ParameterField>>,
}

/// What a ring literal may say beyond its variables and their order.
#[derive(Default)]
pub struct RingOptions {
    /// The positive degree of each variable, unless all are 1.
    pub degrees: Option<Vec<i64>>,
    /// Whether the variables were declared to be units.
    pub has_inverses: bool,
    /// For each block of the order, how many of its weight vectors belong to that block and the earlier ones.
    pub block_ends: Vec<usize>,
}

pub struct InRing<T> {
    pub ring: Rc<Ring>,
    pub value: T,
}

/// A ring of numbers or of polynomials.
#[derive(Clone)]
pub enum Home {
    Numbers(Domain),
    Polynomials(Rc<Ring>),
}

pub struct Ideal {
    pub ring: Rc<Ring>,
    pub value: Vec<Polynomial>,
    pub(super) basis: OnceCell<Basis>,
}

#[derive(Clone)]
pub struct Representation {
    pub primitive: Rc<InRing<Polynomial>>,
    /// That of q and v, and the position of T in it.
    pub ring: Rc<Ring>,
    pub unknown: usize,
    /// The name of t, in this ring and in that of a system.
    pub parameter: Option<String>,
    pub rur: Rur,
}

#[derive(Clone, PartialEq)]
pub enum TableKind {
    Hash,
    Mutable,
    Options,
    Tally,
    Set,
    /// The values of `x_0`, `x_1` and so on, for this name.
    Indexed(Rc<String>),
    /// A column of polynomials under the key `PolyMap`, and its sizes.
    PolySystem,
}

/// Keys come in the order in which they were added, or if all are integers in rising order, which is
/// what Macaulay2 shows for small ones.
pub struct Table {
    pub kind: TableKind,
    pub(super) entries: RefCell<IndexMap<Key, Value, FxBuildHasher>>,
}

/// A value under `===`.
#[derive(Clone)]
pub struct Key(pub Value);

pub enum Stream {
    Output,
    Errors,
    /// Writes are not buffered. Those that replace an old file go to a draft, until that is published.
    File {
        path: String,
        file: RefCell<Option<File>>,
        draft: RefCell<Option<Draft>>,
    },
}

pub enum Function {
    Closure {
        lambda: Rc<Lambda>,
        frame: Rc<Frame>,
    },
    /// `defaults >> o -> arguments -> ...`.
    WithOptions(Rc<Table>, Value),
    /// `f @@ g`.
    Composition(Entries),
    /// `f_x`: a function and its first argument.
    Partial(Entries),
    /// A function of the standard library. Like a builtin, it stands for its name where a symbol is expected.
    Library(Rc<String>, Value),
    /// A function and the results that it has given.
    Memoized(Value, Rc<Table>),
}

/// The local variables of one call.
#[derive(Default)]
pub struct Frame {
    pub slots: RefCell<Entries>,
    pub parent: Option<Rc<Frame>>,
}

pub struct Builtin {
    /// The name, and then any synonyms.
    pub names: &'static [&'static str],
    pub doc: &'static str,
    /// Code, and the text of its value. A test runs it.
    pub example: (&'static str, &'static str),
    pub options: &'static [Setting],
    /// Tried in order.
    pub forms: &'static [Form],
    /// For a name that stands for a value, and is no function.
    pub constant: Option<fn() -> Value>,
}

pub struct Setting {
    pub name: &'static str,
    /// As code.
    pub default: &'static str,
    pub doc: &'static str,
    pub check: fn(&Value) -> Outcome<()>,
}

pub struct Parameter {
    pub name: &'static str,
    pub type_name: &'static str,
    pub expected: fn() -> String,
    #[cfg(test)]
    pub accepts: fn(&Value) -> bool,
}

/// One way to call a builtin.
pub struct Form {
    pub parameters: &'static [Parameter],
    /// Takes the arguments and the value of each option.
    pub run: Body,
}

type Body = fn(&mut Interp, &[Value], &[Value]) -> Result<Outcome, Mismatch>;

/// An argument that a form does not take.
pub struct Mismatch {
    pub position: usize,
    /// What is wrong with an argument that is of the right kind.
    pub reason: Option<Fault>,
}

pub type Outcome<T = Value> = Result<T, Fault>;

pub enum Signal {
    Error {
        diagnostic: Diagnostic,
        /// The guilty argument of the call that fails, until the caller turns that into a span.
        argument: Option<usize>,
        /// A name that has no value and should have one, for which the machine can suggest another.
        unassigned: Option<String>,
    },
    Jump(Jump, Option<Value>, Span),
    Interrupt,
    /// `end`: the rest of this source is not run.
    End,
    Exit(u8),
}

/// Boxed, so that an `Outcome` is no larger than a value.
pub struct Fault(pub Box<Signal>);

pub struct Interp {
    /// The lists of solutions that have no point to tell how they are known.
    pub(super) empty_lists: Vec<(std::rc::Weak<Entries>, std::sync::Arc<crate::solve::Provenance>)>,
    pub(super) names: Names,
    pub(super) globals: Vec<Option<Value>>,
    pub(super) builtins: Vec<Option<Value>>,
    pub(super) sources: Vec<Rc<Source>>,
    pub(super) spare_frames: Vec<Rc<Frame>>,
    pub(super) depth: u64,
    /// The value of `defaultPrecision`.
    pub(super) precision: usize,
    /// The user's latest call of a builtin, at which its warnings point.
    pub call_site: Span,
    pub(super) output: Box<dyn Write>,
    pub(super) errors: Box<dyn Write>,
    /// The open files whose old contents are still in place.
    pub(super) drafts: Vec<Rc<Stream>>,
    /// Every warning so far, if someone wants them.
    pub warnings: Option<Vec<String>>,
    /// The files that are being run, from the outermost in.
    pub running: Vec<PathBuf>,
    /// The files that have been run.
    pub loaded: Vec<PathBuf>,
    /// The files of the standard library that nothing has named yet. Parsing them all would double the time to start.
    pub unread: Vec<LibraryFile>,
    /// For the numerical methods. `random` has a stream of its own, so using it changes no result.
    pub seed: Seed,
    pub random: Random,
    pub quiet: bool,
    pub colour: bool,
    /// Of the terminal or notebook. With one, lines are broken to fit it and huge values are abridged.
    pub width: Option<usize>,
    /// Shows a picture, where there is a notebook to show it in.
    pub gallery: Option<Gallery>,
}

type Gallery = Box<dyn Fn(&str)>;

pub struct LibraryFile {
    pub path: &'static str,
    pub text: &'static str,
    pub defines: Vec<&'static str>,
}
