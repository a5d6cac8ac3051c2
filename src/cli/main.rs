//! The `reason` program.

mod args;
mod commands;
mod destination;
mod ending;
mod manual;
mod memory;
mod progress;
mod replacement;
mod session;

use args::{Cli, Command};
use clap::Parser;
use ending::Status;
use rdfs_reason::unstable::STACK_BYTES;

fn main() {
    let command = Cli::parse().command;
    let worker = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(|| ending::finish(run(command)));
    match worker {
        Ok(worker) => _ = worker.join(),
        Err(error) => ending::finish(Err(anyhow::anyhow!("cannot start a thread: {error}"))),
    }
    // Only a panic gets here, and it must not look like a verdict.
    std::process::exit(Status::Failed as i32)
}

fn run(command: Command) -> anyhow::Result<Status> {
    match command {
        Command::Closure(args) => commands::closure(&args),
        Command::Entails(args) => commands::entails(&args),
        Command::Check(args) => commands::check(&args),
        Command::Reduce(args) => commands::reduce(&args),
        Command::Diff(args) => commands::diff(&args),
        Command::Query(args) => commands::query(&args),
        Command::Rules(args) => destination::print(manual::rules(&args), Status::Yes),
        Command::Completions { shell } => {
            destination::print(manual::completions(shell), Status::Yes)
        }
        Command::Man => destination::print(manual::man()?, Status::Yes),
    }
}
