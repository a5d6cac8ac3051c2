//! The reports for CI. A command words its result once, as [`Findings`], and each format here
//! lays those out, escapes them, and keeps to its own limits on size.

mod findings;
pub mod github;
pub mod junit;
pub mod markdown;
mod mermaid;
mod paths;
mod shorten;

pub use findings::{Case, Finding, Findings, Grade, Place};
