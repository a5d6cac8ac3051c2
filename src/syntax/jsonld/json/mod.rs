//! The JSON under JSON-LD. Nothing here recurses, so no depth can overflow the stack.
//!
//! The [`Parser`] moves a [`Window`] over the text, and makes a [`Tree`] of one piece at a time.

mod canonical;
mod parser;
mod tree;
mod window;

pub use canonical::canonical;
pub use parser::{Parser, Root};
pub use tree::{Json, Kind, Member, Tree, Values};
pub use window::Window;
