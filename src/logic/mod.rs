pub mod closure;
pub mod engine;
pub mod explain;
pub mod matching;
pub mod rules;
