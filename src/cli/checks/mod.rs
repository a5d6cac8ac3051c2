//! The checks of `reason test`: which files they are, and what each asks of the library.
//!
//! | Module | Does |
//! |---|---|
//! | `role` | reads a file's role off its name |
//! | `folder` | finds the checks, and refuses a folder with a slip |
//! | `runner` | runs them side by side, and gives each an [`Outcome`] |
//! | `rows`, `pairing` | compare a SELECT with its expected rows |

mod folder;
mod pairing;
mod role;
mod rows;
mod runner;

pub use folder::find;
pub use runner::Runner;
