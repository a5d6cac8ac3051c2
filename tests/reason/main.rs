//! Fast paths against plain ones, the program as people use it, and the outside suites.

mod oracle;
mod support;

mod entailment;
mod inference;
mod suites;
