//! The checks of `reason test`: which files they are, and what each asks of the library.
//!
//! | Module | Does |
//! |---|---|
//! | `role` | reads a file's role off its name |
//! | `folder` | finds the checks, and refuses a folder with a slip |
//! | `runner` | runs them side by side, and gives each an [`Outcome`] |
//! | `tsv` | reads the expected rows of a SELECT |
//! | `rows`, `pairing` | compare them with those that it gave |

mod folder;
mod pairing;
mod role;
mod rows;
mod runner;
mod tsv;

pub use folder::find;
pub use runner::Runner;
