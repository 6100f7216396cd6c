//! Turns a command line into calls of the library, and its answers into text and an exit status.

mod args;
mod terminal;
mod validate;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use panewright::{Error, Job, Solution};

use args::{Cli, Command, JobArgs};
use terminal::{ProgressLine, print, tell};

pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Solve(args) => solve(&args),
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

fn solve(args: &JobArgs) -> Result<u8, Failure> {
    let job = Job::from_path(&args.job)?;
    args.vtu.iter().try_for_each(|path| check_output(path, &args.job))?;
    use_threads(args.threads)?;
    let line = ProgressLine::new();
    let solution = job.solve_with_progress(|text| line.show(text));
    drop(line);
    deliver(&solution?, args)?;
    Ok(0)
}

fn use_threads(threads: Option<u16>) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).use_current_thread();
    pool.build_global()
        .map_err(|e| Failure::usage(format!("cannot start the threads: {e}. Ask for fewer with --threads.")))
}

/// Catches a wrong path before the analysis rather than after it.
fn check_output(path: &Path, job: &Path) -> Result<(), Failure> {
    if let Some(folder) = path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        return Err(Failure::usage(format!(
            "cannot write {}: there is no folder {}. Create it first.",
            path.display(),
            folder.display()
        )));
    }
    if path.canonicalize().is_ok_and(|path| job.canonicalize().is_ok_and(|job| job == path)) {
        return Err(Failure::usage(format!("{} is the job itself. Give the output another name.", path.display())));
    }
    Ok(())
}

/// Prints the answer first, so that a file that cannot be written does not lose it.
fn deliver(solution: &Solution, args: &JobArgs) -> Result<(), Failure> {
    if args.json {
        let json = serde_json::to_string_pretty(solution.results()).map_err(|e| Failure::usage(e.to_string()))?;
        print(&(json + "\n"))?;
    } else {
        print(&solution.summary())?;
    }
    solution.results().warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
    if let Some(path) = &args.vtu {
        solution.write_vtu(path)?.iter().for_each(|file| tell(&format!("wrote {}", file.display())));
    }
    Ok(())
}
