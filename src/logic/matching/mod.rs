//! Finds terms for a query's blank nodes that turn each of its triples into a triple of a graph.
//!
//! That is a graph homomorphism, and finding one is NP-complete. The [`Matcher`] treats it as a
//! constraint satisfaction problem. Each blank node is a *variable*, the terms that it may still
//! stand for are its *domain*, and each triple is a *constraint* on the one or two variables in it.
//! A triple term with blank nodes is first unfolded into such triples (`target`). Equal terms and
//! equal values need no care, since graph and query are both put under one name for each.
//!
//! # How it works
//!
//! 1. **Split** the query into ground triples, which are looked up, and parts that share no blank
//!    node, which are solved one by one.
//! 2. **Start the domains** from the constants: `_:x a :Pilot` allows `_:x` only the pilots.
//! 3. **Propagate.** Drop from each domain the values that have no partner in a neighbouring
//!    domain, until none is left to drop. This is *arc consistency*. An empty domain, a *wipeout*,
//!    shows that there is no match.
//! 4. **Search** while a domain has several values: choose a variable, try a value, propagate, and
//!    go back after a wipeout. A part shaped like a tree never has to go back once it is arc
//!    consistent. Only cycles are hard.
//! 5. **Restart** after too many wipeouts, and begin with the variables that caused them. Each
//!    attempt may take more wipeouts than the last, so one of them ends with an answer.
//!
//! # An example
//!
//! Does some pilot know someone who knows that pilot?
//!
//! ```text
//! query                graph
//! _:x a :Pilot .       :ann a :Pilot ; :knows :cat .    :cat :knows :bob .
//! _:x :knows _:y .     :bob a :Pilot ; :knows :dan .    :dan :knows :ann, :bob .
//! _:y :knows _:x .     :eve a :Pilot .
//!
//!                                         _:x               _:y
//! start from `_:x a :Pilot`               :ann :bob :eve    any term
//! propagate: _:y is known by an _:x       :ann :bob :eve    :cat :dan
//! propagate: _:x knows a _:y              :ann :bob         :cat :dan
//! try _:x = :ann, who knows only :cat     :ann              :cat
//!   but :cat does not know :ann           :ann              (wipeout)
//! go back, and try _:x = :bob             :bob              :dan
//! ```
//!
//! Propagation removes `:eve` but not `:ann`, because it looks at one triple at a time: `:ann`
//! knows a possible `_:y` and is known by one, though not by the same. The search settles it.
//!
//! # What it promises
//!
//! A match or its absence is never a guess. The matcher may give up, when the time is up or after
//! a given number of steps. Apart from the clock, all is deterministic: the same input gives the
//! same mapping after the same number of steps, on every platform.
//!
//! # The files
//!
//! | File | Holds |
//! |---|---|
//! | `matcher` | the entry point, with tests that show its use |
//! | `target`, `view` | the graph that is matched into, and what is asked of it |
//! | `variables`, `parts` | a query's variables, and its independent parts (step 1) |
//! | `network` | one part as variables and constraints |
//! | `domains` | operations on domains, and their cache |
//! | `propagation` | arc consistency, and undoing it (steps 2 and 3) |
//! | `search` | backtracking and restarts (steps 4 and 5) |
//! | `ordering`, `twins` | which variable to try first, and which value: one in a like neighbourhood |
//! | `effort` | the count of steps, and when to give up |

mod domains;
mod effort;
mod matcher;
mod network;
mod ordering;
mod parts;
mod propagation;
mod search;
mod target;
mod twins;
mod variables;
mod view;

pub use matcher::Matcher;
pub use parts::Parts;
pub use search::Outcome;
pub use target::{Representatives, Target, unfold};
pub use view::{Direction, View};
