//! Files, JSON, TeX and pictures.

pub mod exchange;
pub mod files;
pub mod json;
pub mod pictures;
pub mod tex;
