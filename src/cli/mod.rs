//! Turns a command line into calls of the library, and its answers into text and an exit status.

mod args;
mod jobs;
mod terminal;
mod validate;

use std::process::ExitCode;

use clap::Parser;
use panewright::{Error, Job};

use args::{Cli, Command};
use terminal::{print, tell};

pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Solve(args) => jobs::run(&args, None, Job::solve),
        Command::Check(args) => jobs::run(&args.job, args.standard.as_deref(), Job::check),
        Command::Size(args) => jobs::run(&args.job, args.standard.as_deref(), Job::size),
        Command::Chart(args) => jobs::chart(&args),
        Command::Validate { filter } => validate::run(&filter.unwrap_or_default()),
        Command::New { template } => print(template.text()).map(|()| 0),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| {
        tell(&format!("error: {}", failure.message));
        failure.code
    }))
}

struct Failure {
    message: String,
    code: u8,
}

impl Failure {
    fn usage(message: String) -> Self {
        Self { message, code: 2 }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { message: error.to_string(), code: error.exit_code() }
    }
}
