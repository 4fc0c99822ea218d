//! A list of sheets, and how it is known.

use super::{Sheet, SheetDoubt};
use crate::solve::Evidence;

pub struct SheetList {
    pub sheets: Vec<Sheet>,
    pub doubts: Vec<SheetDoubt>,
    /// That each sheet lies on a component, and each component has a sheet.
    pub evidence: Evidence,
}
