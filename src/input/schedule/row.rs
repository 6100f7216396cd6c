//! One row of a schedule as a job: its values laid over the job that it names, or over a plain pane.

use std::path::{Path, PathBuf};

use super::columns::Column;
use super::reader::{Reader, SMALL_SIDE};
use super::shape::is_same_outline;
use super::table::Kind;
use super::{bearing, glass, layout, overlay, wind};
use crate::input::source::Source;
use crate::spec::{ByGlass, CaseSpec, JobSpec, Quantity, SupportKind, SupportSpec, Values};
use crate::spelling::word;
use crate::units::Measure;
use crate::warning::{Code, Warning};

pub(super) fn job_file(reader: &Reader<'_>, folder: &Path) -> Option<PathBuf> {
    reader.text(Column::Job).map(|name| folder.join(name.replace('\\', "/")))
}

/// The job, and a source with no text for its folder and warnings. The row's name stays out of both, so that identical
/// panes have identical jobs.
pub(super) fn job(reader: &Reader<'_>, folder: &Path) -> Result<(JobSpec, Source), String> {
    let (remarks, options) = (reader.check_cells()?, reader.options);
    let (mut job, folder, mut warnings) = match reader.text(Column::Job).zip(job_file(reader, folder)) {
        Some((name, path)) => {
            let base = Source::read(&path).map_err(|e| e.one_line())?;
            (base.decode().map_err(|e| format!("{name}: {}", e.one_line()))?, base.folder, base.warnings)
        }
        None => (JobSpec { supports: supports("all")?, ..JobSpec::default() }, folder.into(), Vec::new()),
    };
    warnings.extend(remarks);
    let before = job.pane.clone();
    warnings.extend(reader.bend(&mut job.pane)?);
    reader.outline(&mut job.pane)?;
    let is_resized = !is_same_outline(&before, &job.pane, job.units);
    let own_layers = job.layers.clone();
    warnings.extend(glass::apply(reader, &mut job)?);
    if job.layers != own_layers && job.design.as_ref().is_some_and(|design| design.frame.transom_dead.is_some()) {
        warnings.push(
            Code::RowOverride.warning("The row gives the glass, but the job's `frame.transom_dead` stays as it is."),
        );
    }
    let own_supports = job.supports.clone();
    if let Some(text) = reader.text(Column::Supports) {
        job.supports = supports(text)?;
    }
    warnings.extend(overlay::left_in_place(&job).filter(|_| is_resized));
    reader.settings(&mut job)?;
    let states_limits = reader.limits(&mut job)?;
    let fallback = options.standard.as_deref().or(states_limits.then_some("limits"));
    if let Some(standard) = reader.text(Column::Standard).or(fallback.filter(|_| job.standard().is_none())) {
        job.design.get_or_insert_default().standard = Some(word(standard));
    }
    if is_resized || job.supports != own_supports {
        overlay::check_span(&job)?;
    }
    match wind::of_row(reader)?.split_first() {
        Some((greater, other)) => warnings.extend(overlay::wind(&mut job, greater.clone(), other.first().cloned())?),
        None if reader.text(Column::Job).is_some() => {}
        None => return Err("the pressure is missing; if another column has it, say so with --column".into()),
    }
    for column in [Column::Temperature, Column::Duration].into_iter().filter(|&column| reader.text(column).is_some()) {
        warnings.extend(overlay::interlayer_setting(&job, column)?);
    }
    warnings.extend(
        reader
            .idle(&job)
            .map(|column| Code::UnusedInput.warning(format!("The {} has no effect on this row.", column.name()))),
    );
    warnings.extend(reader.check_whole(&job)?);
    job.title = None;
    Ok((job, Source { folder, warnings, ..Source::new("row", "") }))
}

impl Reader<'_> {
    /// Refuses cells that are not what they seem, and warns of a row that may not be meant as a pane.
    fn check_cells(&self) -> Result<Vec<Warning>, String> {
        if self.header.is_overrun_by(self.row) {
            return Err(
                "the row has more cells than the header; give each column a heading, and in CSV put quotes around \
                        a number that has a comma"
                    .into(),
            );
        }
        let values = || self.header.values(self.row);
        for (column, cell) in values() {
            let trouble = match cell.kind {
                Kind::Uncalculated => "a formula with no value; open the workbook and save it, or type the value",
                Kind::Date => "held as a date or a time; format the cell as text, and type it again",
                _ => continue,
            };
            return Err(format!("the {} is {trouble}", column.name()));
        }
        let hidden: Vec<_> = values().filter(|(_, cell)| cell.is_hidden).map(|(column, _)| column.name()).collect();
        let is_all_hidden = self.row.own().all(|(_, cell)| cell.is_hidden);
        let remarks = [
            (is_all_hidden, "This row is hidden in the workbook, but is run.".into()),
            (!is_all_hidden && !hidden.is_empty(), format!("Hidden cells give the {}.", hidden.join(" and "))),
            (
                self.row.own().any(|(_, cell)| cell.is_struck_out),
                "Cells that are struck out count like any others.".into(),
            ),
            (
                self.text(Column::Name).is_some_and(layout::is_total),
                "This row looks like a total, but is taken as a pane.".into(),
            ),
        ];
        Ok(remarks.into_iter().filter(|remark| remark.0).map(|remark| Code::ScheduleLayout.warning(remark.1)).collect())
    }

    /// Refuses a row whose other cells tell of another pane, and warns of a pane whose size has probably lost its unit.
    fn check_whole(&self, job: &JobSpec) -> Result<Vec<Warning>, String> {
        let mut remarks = Vec::new();
        let has_supports = self.text(Column::Supports).or(self.text(Column::Job)).is_some();
        for (heading, text) in self.header.unclaimed(self.row) {
            if let Some(what) = bearing::contradicted((heading, text), job, has_supports) {
                return Err(format!(
                    "\"{text}\" under \"{heading}\" seems to give {what}; say which column that is with --column, or if it \
                     has no bearing, give --column \"{heading}=keep\""
                ));
            } else if bearing::hints_at_more(text, job.pane.bend.is_some()) && self.text(Column::Job).is_none() {
                remarks.push(format!(
                    "\"{text}\" under \"{heading}\" is not allowed for. A `job` can describe such a pane."
                ));
            }
        }
        if let Some(name) = self.text(Column::Name).filter(|name| !has_supports && bearing::tells_of_supports(name)) {
            remarks.push(format!("The name \"{name}\" tells of other supports, but the pane is taken on four edges."));
        }
        for (_, note) in self.header.notes.iter().filter(|(lines, _)| lines.contains(&self.row.line)) {
            if !has_supports && bearing::tells_of_supports(note) {
                return Err(format!("the note \"{note}\" seems to give the supports; add a column `supports`"));
            } else if bearing::tells_of_other_bend(note, job.pane.bend.as_ref()) && bearing::tells_how_bent(note) {
                return Err(format!(
                    "the note \"{note}\" seems to give another kind of bend than the row has; describe it in a `job`"
                ));
            } else if bearing::tells_of_bend(note) && job.pane.bend.is_none() && self.text(Column::Radius).is_none() {
                remarks.push(format!(
                    "The note \"{note}\" tells of bent glass, but this row has no radius, and is taken as flat."
                ));
            } else if self.text(Column::Size).is_some() && bearing::turns_sizes(note) {
                return Err(format!(
                    "the note \"{note}\" puts the height first; head the sizes `H x W`, or map them so with --column"
                ));
            }
        }
        let is_small =
            |side: &Option<Quantity>| side.as_ref().is_some_and(|side| self.value(side, Measure::Length) < SMALL_SIDE);
        if self.sides()?.iter().all(is_small) {
            remarks.push(format!("Both sides are under {SMALL_SIDE} mm. See that their unit is right."));
        }
        Ok(remarks.into_iter().map(|remark| Code::ScheduleLayout.warning(remark)).collect())
    }

    /// The columns that the row fills in, and that its job has no use for.
    fn idle(&self, job: &JobSpec) -> impl Iterator<Item = Column> {
        let checked = job.standard().is_some();
        let used = [
            (Column::ShearModulus, job.layers.iter().any(|layer| layer.interlayer.is_some())),
            (Column::Probability, checked),
            (Column::Tilt, checked || job.loads.iter().any(|load| load.self_weight.is_some())),
        ];
        used.into_iter().filter(|&(column, used)| !used && self.text(column).is_some()).map(|(column, _)| column)
    }

    fn settings(&self, job: &mut JobSpec) -> Result<(), String> {
        let plain = |column| Ok::<_, String>(self.quantity(column)?.and_then(|number| number.bare()));
        job.pane.tilt = self.quantity(Column::Tilt)?.or(job.pane.tilt.take());
        job.analysis.temperature = self.quantity(Column::Temperature)?.or(job.analysis.temperature.take());
        job.analysis.duration = self.quantity(Column::Duration)?.or(job.analysis.duration.take());
        job.analysis.tolerance = plain(Column::Tolerance)?.or(job.analysis.tolerance);
        if let Some(probability) = plain(Column::Probability)? {
            job.design.get_or_insert_default().probability = Some(probability);
        }
        Ok(())
    }

    /// The engineer's own limits. They replace those of `[design]`. Returns whether the row gives any.
    fn limits(&self, job: &mut JobSpec) -> Result<bool, String> {
        let is_share = |text: &&str| text.starts_with(char::is_alphabetic) && text.contains('/');
        let deflection = match self.text(Column::AllowedDeflection).filter(is_share) {
            Some(share) => Some(Quantity::Text(share.into())),
            None => self.quantity(Column::AllowedDeflection)?,
        };
        let stress = self.quantity(Column::AllowedStress)?.map(ByGlass::All);
        let edge_stress = self.quantity(Column::AllowedEdgeStress)?.map(ByGlass::All);
        if stress.is_none() && edge_stress.is_none() && deflection.is_none() {
            return Ok(false);
        }
        for CaseSpec { name, stress: own, edge_stress: own_edge, deflection: own_deflection, .. } in &job.cases {
            let clashes = [
                ("stress", stress.is_some() && own.is_some()),
                ("edge_stress", edge_stress.is_some() && own_edge.is_some()),
                ("deflection", deflection.is_some() && own_deflection.is_some()),
            ];
            if let Some((key, _)) = clashes.into_iter().find(|clash| clash.1) {
                return Err(format!(
                    "the job's case \"{name}\" states its own `{key}`, which the row cannot replace; remove one of the two"
                ));
            }
        }
        let design = job.design.get_or_insert_default();
        design.stress = stress.or(design.stress.take());
        design.edge_stress = edge_stress.or(design.edge_stress.take());
        design.deflection = deflection.or(design.deflection.take());
        Ok(true)
    }
}

/// Edges by name, perhaps with their kind: `all`, `bottom top`, `clamped bottom`.
fn supports(text: &str) -> Result<Vec<SupportSpec>, String> {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric());
    let mut edges: Vec<_> = words
        .filter(|word| {
            !["", "and", "edges", "edge", "framed", "only", "side", "sides", "sided", "supported"].contains(word)
        })
        .collect();
    let is_kind = |word: &&str| ["simple", "simply", "clamped"].contains(word);
    let kinds: Vec<_> = (0..edges.len()).filter(|&i| is_kind(&edges[i])).collect();
    let kind = match kinds[..] {
        [] => None,
        [i] if i == 0 || (i + 1 == edges.len() && !text.contains([',', ';'])) => Some(edges.remove(i)),
        _ => return Err(format!("the supports \"{text}\" may be of two kinds; describe them in a `job` file")),
    };
    let name = |word: &&str| match *word {
        "all" | "4" | "4s" | "four" | "fully" => Some(Quantity::Text("all".into())),
        "head" => Some(Quantity::Text("top".into())),
        "sill" => Some(Quantity::Text("bottom".into())),
        "bottom" | "right" | "top" | "left" => Some(Quantity::Text((*word).into())),
        _ => None,
    };
    edges.extend((edges.is_empty() && kind.is_some()).then_some("all"));
    let edges =
        edges.iter().map(name).collect::<Option<Vec<_>>>().filter(|edges| !edges.is_empty()).ok_or_else(|| {
            format!(
                "the supports \"{text}\" do not say which edges; write all, or names as in \"bottom top\" or \"clamped \
             bottom\""
            )
        })?;
    let kind = if kind == Some("clamped") { SupportKind::Clamped } else { SupportKind::Simple };
    Ok(vec![SupportSpec { edges: Some(Values(edges)), ..SupportSpec::of(kind) }])
}
