//! Downloads imports and contexts. No other part of the crate goes online.
//!
//! A `job` reads the named files, and finds the URLs that have no local file. The `client` asks for
//! each, at an `address` that is allowed or through the user's `proxy`, and follows a `link` if need
//! be. What parses goes into the `store`: a folder, and the catalog that lists its files.
//!
//! The URLs come from data, and so from strangers. Nothing that a server says is trusted.

mod address;
mod client;
mod download;
mod fetcher;
mod forward;
mod job;
mod link;
mod proxy;
mod store;

pub use download::Download;
pub use fetcher::Fetcher;
