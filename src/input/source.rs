//! The text of a job: reading it, parsing it, and finding the line of a key.

use std::io::Read;
use std::path::Path;

use toml_edit::{Document, Item};

use super::spec::JobSpec;
use crate::error::{Fault, InputError, suggest};

/// The largest job file, in bytes.
const MAX_SIZE: usize = 1 << 20;

/// A job's text and the name that messages call it by.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.trim_start_matches('\u{feff}').into() }
    }

    pub fn read(path: &Path) -> Result<Self, InputError> {
        let unread = Self::new(&path.display().to_string(), "");
        let mut bytes = Vec::new();
        std::fs::File::open(path).and_then(|file| file.take(MAX_SIZE as u64 + 1).read_to_end(&mut bytes)).map_err(
            |e| {
                let cure = "check the path; `panewright new rectangle > job.toml` makes a job to start from";
                unread.error(None, format!("cannot read the job: {e}"), cure.into())
            },
        )?;
        unread.check_size(bytes.len())?;
        let text = String::from_utf8_lossy(&bytes);
        let source = Self::new(&unread.name, &text);
        match std::str::from_utf8(&bytes) {
            Ok(_) => Ok(source),
            Err(_) => {
                let place = source.text.find('\u{fffd}');
                Err(source.error(
                    place,
                    "the job is not UTF-8 text".into(),
                    "save the file with the encoding UTF-8".into(),
                ))
            }
        }
    }

    fn check_size(&self, size: usize) -> Result<(), InputError> {
        if size <= MAX_SIZE {
            return Ok(());
        }
        let cause = format!("the job is over the limit of {} MiB", MAX_SIZE >> 20);
        Err(self.error(None, cause, "check that this is the right file; a job is a few lines of TOML".into()))
    }

    pub fn parse(&self) -> Result<JobSpec, InputError> {
        self.check_size(self.text.len())?;
        toml_edit::de::from_str(&self.text).map_err(|e| {
            let (cause, cure) = explain(e.message().trim());
            self.error(e.span().map(|span| span.start), cause, cure)
        })
    }

    /// Ties a fault to the line of its key, or of the nearest enclosing key that was written.
    pub fn locate(&self, fault: Fault) -> InputError {
        let mut offset = None;
        if let Ok(document) = Document::parse(self.text.as_str()) {
            let mut item: &Item = document.as_item();
            for step in &fault.key.0 {
                let Some(next) = item.get(step).or_else(|| item.get(step.parse::<usize>().ok()?)) else { break };
                item = next;
                offset = item.span().map(|span| span.start).or(offset);
            }
        }
        self.error(offset, fault.cause, fault.cure)
    }

    fn error(&self, offset: Option<usize>, cause: String, cure: String) -> InputError {
        let line = offset.map(|offset| self.text.bytes().take(offset).filter(|&b| b == b'\n').count());
        let text = line.and_then(|line| self.text.lines().nth(line)).unwrap_or_default();
        let excerpt = text.trim().chars().filter(|c| !c.is_control()).take(110).collect();
        InputError { file: self.name.clone(), line: line.map(|n| n + 1), cause, cure, excerpt }
    }
}

/// Turns the parser's message into a cause and a cure.
fn explain(message: &str) -> (String, String) {
    let quoted: Vec<_> = message.split('`').skip(1).step_by(2).collect();
    match quoted.split_first() {
        Some((word, known)) if message.starts_with("unknown field") => {
            (format!("unknown key `{word}`"), suggest(word, known))
        }
        Some((word, known)) if message.starts_with("unknown variant") => {
            (format!("unknown choice `{word}`"), suggest(word, known))
        }
        Some((word, _)) if message.starts_with("missing field") => (
            format!("the key `{word}` is missing"),
            format!("add `{word}`; `panewright new rectangle` prints a whole job"),
        ),
        _ if message.starts_with("invalid type: map, expected a sequence") => (
            "a single table stands where a list belongs".into(),
            "write the heading in double brackets, as in [[layers]], or put the value in [ ]".into(),
        ),
        _ if message.starts_with("invalid type") || message.starts_with("invalid length") => (
            message.replace("f64", "a number").replace("usize", "a whole number").replace("a sequence", "a list"),
            "give the kind of value that is expected; `panewright new rectangle` prints a whole job".into(),
        ),
        _ => (
            format!("this is not valid TOML: {message}"),
            "write each key once as key = value, with decimal points, and with words and units in \"quotes\"".into(),
        ),
    }
}
