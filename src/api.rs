//! The library's two handles: a checked job, and its solution.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::analysis::{self, Answer, Timings};
use crate::error::Error;
use crate::input::Source;
use crate::model::Model;
use crate::output;
use crate::results::record::Results;

/// A job that has been read and checked.
#[derive(Clone, Debug)]
pub struct Job {
    model: Arc<Model>,
}

impl Job {
    /// Reads a job file.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_source(&Source::read(path.as_ref())?)
    }

    /// Reads a job from TOML text.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Self::from_source(&Source::new("job", text))
    }

    fn from_source(source: &Source) -> Result<Self, Error> {
        let model = Model::build(&source.parse()?).map_err(|fault| source.locate(fault))?;
        Ok(Self { model: Arc::new(model) })
    }

    /// Analyses every case to the job's tolerance, on rayon's current thread pool.
    pub fn solve(&self) -> Result<Solution, Error> {
        self.solve_with_progress(|_| {})
    }

    /// As [`Self::solve`], calling `progress` with a line of text at each step.
    pub fn solve_with_progress(&self, progress: impl Fn(&str) + Sync) -> Result<Solution, Error> {
        let (results, answers) = analysis::solve_all(&self.model, &progress)?;
        Ok(Solution { model: Arc::clone(&self.model), results, answers })
    }
}

/// The converged fields of every case of a job.
pub struct Solution {
    model: Arc<Model>,
    results: Results,
    answers: Vec<Answer>,
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solution").field("results", &self.results).finish_non_exhaustive()
    }
}

impl Solution {
    /// The numbers and the warnings.
    pub fn results(&self) -> &Results {
        &self.results
    }

    /// A screenful for people, in the job's units. It does not repeat the warnings.
    pub fn summary(&self) -> String {
        output::summary(&self.model, &self.results)
    }

    /// Writes the fields for ParaView, and returns the files written.
    ///
    /// Several cases go to `name-1.vtu`, `name-2.vtu` and so on, with the collection `name.pvd`.
    pub fn write_vtu(&self, path: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        output::write_vtu(&self.answers, path.as_ref())
    }

    /// Where the time went.
    pub fn timings(&self) -> Timings {
        self.answers.iter().map(|answer| answer.timings).fold(Timings::default(), |a, b| Timings {
            meshing: a.meshing + b.meshing,
            assembly: a.assembly + b.assembly,
            factorisation: a.factorisation + b.factorisation,
            operations: a.operations + b.operations,
        })
    }
}
