//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::api::Task;

const START: &str = "Start with:\n  panewright new rectangle > job.toml\n  panewright solve job.toml";
const EXIT_STATUS: &str =
    "Exit status: 0 done; 1 the design or a validation fails; 2 bad input; 3 no trustworthy answer.";

/// Finite-element analysis of architectural glass, with an error estimate beside every peak.
#[derive(Parser)]
#[command(version, after_help = format!("{START}\n\n{EXIT_STATUS}"))]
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
        after_help = concat!(
            "Examples:\n  panewright check lite.toml --report lite.html\n",
            "  panewright check lite.toml --standard all"
        )
    )]
    Check(DesignArgs),
    /// Find the thinnest make-up that passes that standard
    #[command(after_help = "Example:\n  panewright size lite.toml --report lite.html")]
    Size(DesignArgs),
    /// Draw ASTM load-resistance and deflection charts for a job's make-up and supports
    #[command(after_help = "Example:\n  panewright chart lite.toml --svg chart.svg --csv chart.csv")]
    Chart(ChartArgs),
    /// Solve, check or size every row of a CSV or xlsx pane schedule
    #[command(
        after_help = concat!(
            "Examples:\n  panewright schedule panes.csv > results.csv\n",
            "  panewright schedule panes.xlsx --run size --standard astm-e1300 --reports out"
        )
    )]
    Schedule(ScheduleArgs),
    /// List a pane's edges, and draw or save its mesh, without solving
    #[command(after_help = "Example:\n  panewright preview lite.toml --svg lite.svg")]
    Preview(PreviewArgs),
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
    /// Print a JSON Schema
    #[command(after_help = "Example:\n  panewright schema job > job.schema.json")]
    Schema {
        /// What it describes
        #[arg(default_value = "job")]
        document: Document,
    },
    /// Print a script that completes commands in a shell
    #[command(after_help = "Example:\n  source <(panewright completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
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
    /// The job, as TOML or JSON; `-` is standard input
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
    /// The job, as TOML or JSON; `-` is standard input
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

#[derive(Args)]
pub struct PreviewArgs {
    /// The job, as TOML or JSON; `-` is standard input
    pub job: PathBuf,
    /// Draw the edge numbers, supports, loads and mesh to this file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Save the mesh in Gmsh's format
    #[arg(long, value_name = "FILE")]
    pub msh: Option<PathBuf>,
}

#[derive(Args)]
pub struct ScheduleArgs {
    /// The schedule; `-` is standard input
    pub file: PathBuf,
    /// What to do with each row [default: check if it has a standard, else solve]
    #[arg(long, value_name = "TASK")]
    pub run: Option<Task>,
    /// The standard for rows that name none
    #[arg(long, value_name = "NAME")]
    pub standard: Option<String>,
    /// Also write the results as a workbook
    #[arg(long, value_name = "FILE")]
    pub xlsx: Option<PathBuf>,
    /// Write a report for each pane into this folder
    #[arg(long, value_name = "FOLDER")]
    pub reports: Option<PathBuf>,
    /// Run only share I of N, as in 2/8: every N-th row from the I-th
    #[arg(long, value_name = "I/N", value_parser = share)]
    pub share: Option<(usize, usize)>,
    /// The sheet of a workbook [default: the first that is shown and has a header]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// What a heading stands for, as in "Breite=width (cm)"; "Sill height=keep" only passes it through
    #[arg(long, value_name = "HEADING=COLUMN", value_parser = alias)]
    pub column: Vec<(String, String)>,
    /// The decimal sign, where numbers such as 1,500 leave it in doubt
    #[arg(long, value_name = "SIGN")]
    pub decimal: Option<Sign>,
    /// Read columns that name no unit in inches and psf
    #[arg(long)]
    pub us: bool,
    #[command(flatten)]
    pub threads: Threads,
}

fn alias(text: &str) -> Result<(String, String), &'static str> {
    let (own, meant) = text.rsplit_once('=').ok_or("write the heading and its meaning, as in \"Breite=width\"")?;
    Ok((own.into(), meant.into()))
}

fn share(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers =
        text.split_once('/').and_then(|(share, shares)| share.trim().parse().ok().zip(shares.trim().parse().ok()));
    numbers.filter(|(share, shares)| (1..=*shares).contains(share)).ok_or("write I/N with I from 1 to N, as in 2/8")
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Document {
    /// A job
    Job,
    /// The result of solve, check or size
    Result,
    /// The result of check --standard all
    Comparison,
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
    CurvedUnit,
    ConicalCabLite,
    Balustrade,
    Fin,
    SpiderWall,
}

impl Template {
    pub fn text(self) -> &'static str {
        match self {
            Self::Rectangle => include_str!("../../examples/rectangle.toml"),
            Self::TowerLite => include_str!("../../examples/tower-lite.toml"),
            Self::HoledPane => include_str!("../../examples/holed-pane.toml"),
            Self::Canopy => include_str!("../../examples/canopy.toml"),
            Self::LaminatedTowerLite => include_str!("../../examples/laminated-tower-lite.toml"),
            Self::ConicalCabLite => include_str!("../../examples/conical-cab-lite.toml"),
            Self::CurvedUnit => include_str!("../../examples/curved-unit.toml"),
            Self::TripleUnit => include_str!("../../examples/triple-unit.toml"),
            Self::Balustrade => include_str!("../../examples/balustrade.toml"),
            Self::Fin => include_str!("../../examples/fin.toml"),
            Self::SpiderWall => include_str!("../../examples/spider-wall.toml"),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Sign {
    /// 1,500.5
    Point,
    /// 1.500,5
    Comma,
}
