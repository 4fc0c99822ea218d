//! Products and exact quotients of sparse polynomials, on packed monomials.
//!
//! A monomial is a number whose digits are its degree and its exponents, so that the order of monomials is that of numbers
//! and their product is a sum. Terms with the same high digits form a chunk. A heap merges the products of chunks, as it
//! does those of terms in Monagan and Pearce, "Sparse Polynomial Division Using a Heap", and within a chunk the low
//! digits index a table of sums that stays in the cache.

mod layout;
mod product;
mod quotient;
mod window;

pub use product::product;
pub use quotient::{Indivisible, exact_quotient};
