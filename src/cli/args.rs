//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXIT_STATUS: &str =
    "Exit status: 0 done; 1 the design or a validation fails; 2 bad input; 3 no trustworthy answer.";

/// Finite-element analysis of architectural glass, with an error estimate beside every peak.
#[derive(Parser)]
#[command(version, after_help = format!("Start with:\n  panewright new rectangle > job.toml\n  panewright solve job.toml\n\n{EXIT_STATUS}"))]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Analyse a pane and print a short summary
    #[command(after_help = "Example:\n  panewright solve lite.toml --vtu lite.vtu")]
    Solve(JobArgs),
    /// Judge a pane by the standard in its [design]
    #[command(
        after_help = "Examples:\n  panewright check lite.toml --report lite.html\n  panewright check lite.toml --standard all"
    )]
    Check(DesignArgs),
    /// Find the thinnest make-up that passes that standard
    #[command(after_help = "Example:\n  panewright size lite.toml --report lite.html")]
    Size(DesignArgs),
    /// Draw ASTM load-resistance and deflection charts for a job's make-up and supports
    #[command(after_help = "Example:\n  panewright chart lite.toml --svg chart.svg --csv chart.csv")]
    Chart(ChartArgs),
    /// Compare the engine with theory, publications and other programs
    #[command(after_help = "Example:\n  panewright validate plates")]
    Validate {
        /// Run only the cases whose group or name contains this
        filter: Option<String>,
    },
    /// Print a commented job to start from
    #[command(after_help = "Example:\n  panewright new tower-lite > lite.toml")]
    New {
        /// The kind of pane
        #[arg(default_value = "rectangle", ignore_case = true)]
        template: Template,
    },
}

#[derive(Args)]
pub struct Threads {
    /// Use this many threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct JobArgs {
    /// The job file
    pub job: PathBuf,
    /// Print the result as JSON instead of the summary
    #[arg(long)]
    pub json: bool,
    /// Write the fields for ParaView; several cases give numbered files and a .pvd collection
    #[arg(long, value_name = "FILE")]
    pub vtu: Option<PathBuf>,
    /// Write a report as one HTML file
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct DesignArgs {
    #[command(flatten)]
    pub job: JobArgs,
    /// Use this standard instead of the job's; `all` sets every standard side by side
    #[arg(long, value_name = "NAME")]
    pub standard: Option<String>,
}

#[derive(Args)]
pub struct ChartArgs {
    /// The job file
    pub job: PathBuf,
    /// Draw the charts to this file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write their points to this file; with neither flag, they go to standard output
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Template {
    Rectangle,
    #[value(alias = "trapezoid")]
    TowerLite,
    HoledPane,
    #[value(alias = "point-fixed")]
    Canopy,
    #[value(alias = "laminate")]
    LaminatedTowerLite,
    #[value(alias = "unit")]
    TripleUnit,
    Balustrade,
    Fin,
}

impl Template {
    pub fn text(self) -> &'static str {
        match self {
            Self::Rectangle => include_str!("../../examples/rectangle.toml"),
            Self::TowerLite => include_str!("../../examples/tower-lite.toml"),
            Self::HoledPane => include_str!("../../examples/holed-pane.toml"),
            Self::Canopy => include_str!("../../examples/canopy.toml"),
            Self::LaminatedTowerLite => include_str!("../../examples/laminated-tower-lite.toml"),
            Self::TripleUnit => include_str!("../../examples/triple-unit.toml"),
            Self::Balustrade => include_str!("../../examples/balustrade.toml"),
            Self::Fin => include_str!("../../examples/fin.toml"),
        }
    }
}
