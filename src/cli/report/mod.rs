//! The library's typed results, worded for people and for programs. Nothing here prints.

pub mod ci;
pub mod clashes;
pub mod classes;
mod completeness;
mod detail;
mod evidence;
pub mod findings;
pub mod inert;
pub mod json;
pub mod notes;
mod proof_tree;
pub mod solutions;
pub mod text;
pub mod words;
mod write_failed;

pub use detail::Detail;
pub use write_failed::WriteFailed;
