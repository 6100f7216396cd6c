//! One row of a schedule as a job: its values laid over the job that it names, or over a plain pane.

use std::path::Path;

use serde_json::{Value, json};

use super::columns::{Column, Header};
use super::makeup::{glass_type, layers};
use super::table::Row;
use super::{Options, cells};
use crate::error::Key;
use crate::input::text::word;
use crate::input::{Quantity, Source};
use crate::units::Measure;

struct Reader<'a> {
    row: &'a Row,
    header: &'a Header,
    options: &'a Options,
}

pub(super) fn job(row: &Row, header: &Header, folder: &Path, options: &Options) -> Result<Source, String> {
    if row.cells.iter().skip(header.width).any(|cell| !cell.text.is_empty()) {
        return Err("the row has more cells than the header; if a number has a comma in it, put it in quotes or \
                    write a point"
            .into());
    }
    let reader = Reader { row, header, options };
    let (mut job, folder) = match reader.text(Column::Job) {
        Some(name) => {
            let base = Source::read(&folder.join(name.replace('\\', "/"))).map_err(|e| e.one_line())?;
            (base.tree().map_err(|e| format!("{name}: {}", e.one_line()))?, base.folder)
        }
        None => (json!({ "supports": [{ "edges": "all", "kind": "simple" }] }), folder.into()),
    };
    reader.outline(&mut job)?;
    reader.glass(&mut job)?;
    reader.loads(&mut job)?;
    if let Some(text) = reader.text(Column::Supports) {
        job["supports"] = supports(text)?;
    }
    for (column, table) in [
        (Column::Tilt, "pane"),
        (Column::Temperature, "analysis"),
        (Column::Duration, "analysis"),
        (Column::Tolerance, "analysis"),
        (Column::Probability, "design"),
    ] {
        if let Some(value) = reader.quantity(column)? {
            job[table][column.name()] = value;
        }
    }
    if let Some(standard) = reader.text(Column::Standard).or(options.standard.as_deref()) {
        job["design"]["standard"] = word(standard).into();
    }
    // The row's name is the title, and stays out of the text so that identical panes have identical jobs.
    job.as_object_mut().map(|job| job.remove("title"));
    let text = toml_edit::ser::to_string(&job).map_err(|e| e.to_string())?;
    Ok(Source { folder, ..Source::new("row", &text) })
}

impl Reader<'_> {
    fn text(&self, column: Column) -> Option<&str> {
        self.header.text(self.row, column)
    }

    /// The cell as a job's quantity, always with its unit.
    fn quantity(&self, column: Column) -> Result<Option<Value>, String> {
        let (Some((cell, unit)), Some(measure)) = (self.header.cell(self.row, column), column.measure()) else {
            return Ok(None);
        };
        let text = if cell.exact {
            Ok(cell.text.clone())
        } else {
            cells::normalise(&cell.text, self.options.decimal, self.header.commas_seen)
        };
        let (quantity, key, units) = (
            Quantity::Text(text.map_err(|why| format!("the {} {why}", column.name()))?),
            Key::root(column.name()),
            self.options.units,
        );
        let checked = match (unit, measure) {
            (None, Measure::Pressure) => quantity.pressure(units, &key),
            _ => quantity.value(measure, units, &key),
        };
        checked.map_err(|fault| format!("{}; {}", fault.cause, fault.cure))?;
        Ok(Some(match quantity.bare() {
            Some(number) if measure == Measure::Ratio => number.into(),
            Some(number) => format!("{number} {}", unit.unwrap_or(units.unit(measure).0)).into(),
            None => json!(quantity),
        }))
    }

    fn outline(&self, job: &mut Value) -> Result<(), String> {
        let [width, height, top, offset, diameter] =
            [Column::Width, Column::Height, Column::Top, Column::Offset, Column::Diameter].map(|c| self.quantity(c));
        let (width, height, top, offset, diameter) = (width?, height?, top?, offset?, diameter?);
        let sided = [&width, &height, &top, &offset].iter().any(|value| value.is_some());
        if !sided && diameter.is_none() && job.get("pane").is_some() {
            return Ok(());
        }
        let old = job["pane"].take();
        let inherited = |own: Option<Value>, pointers: &[&str]| {
            own.or_else(|| pointers.iter().find_map(|pointer| old.pointer(pointer).cloned()))
        };
        let (key, shape) = match diameter {
            Some(_) if sided => {
                return Err("the row has a diameter as well as a width or height; give one shape".into());
            }
            Some(diameter) => ("circle", json!({ "diameter": diameter })),
            None => {
                let width =
                    inherited(width, &["/rectangle/width", "/trapezoid/bottom"]).ok_or("the width is missing")?;
                let height =
                    inherited(height, &["/rectangle/height", "/trapezoid/height"]).ok_or("the height is missing")?;
                match (inherited(top, &["/trapezoid/top"]), inherited(offset, &["/trapezoid/offset"])) {
                    (None, None) => ("rectangle", json!({ "width": width, "height": height })),
                    (Some(top), None) => ("trapezoid", json!({ "bottom": width, "top": top, "height": height })),
                    (top, Some(offset)) => (
                        "trapezoid",
                        json!({ "top": top.unwrap_or(width.clone()), "bottom": width, "height": height, "offset": offset }),
                    ),
                }
            }
        };
        let kept = old
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, _)| ["holes", "tilt", "curve", "bow"].contains(&key.as_str()));
        job["pane"] = kept.map(|(key, value)| (key.clone(), value.clone())).chain([(key.into(), shape)]).collect();
        Ok(())
    }

    fn glass(&self, job: &mut Value) -> Result<(), String> {
        let named = self
            .text(Column::Glass)
            .map(|text| {
                glass_type(text)
                    .ok_or(format!("unknown glass \"{text}\"; write annealed, heat-strengthened or tempered"))
            })
            .transpose()?;
        let sizes = [("thickness", self.quantity(Column::Thickness)?), ("nominal", self.quantity(Column::Nominal)?)];
        let sizes: Vec<_> = sizes.into_iter().filter_map(|(key, size)| Some((key, size?))).collect();
        let makeup = self.text(Column::Makeup);
        if sizes.len() + usize::from(makeup.is_some()) > 1 {
            return Err("the row has more than one of thickness, nominal and make-up; leave the others empty".into());
        }
        if makeup.is_none() && sizes.is_empty() && job.get("layers").is_none() {
            return Err("the thickness is missing".into());
        }
        let glass = named.or(job.pointer("/layers/0/glass").and_then(Value::as_str)).unwrap_or("annealed").to_owned();
        if makeup.is_some() || job.get("layers").is_none() {
            job["layers"] = makeup.map_or(Ok(vec![json!({ "glass": glass })]), |text| layers(text, &glass))?.into();
        }
        let modulus = self.quantity(Column::ShearModulus)?;
        for layer in job["layers"].as_array_mut().into_iter().flatten().filter_map(Value::as_object_mut) {
            if layer.contains_key("glass") && makeup.is_none() {
                layer.retain(|key, _| sizes.is_empty() || !["thickness", "nominal"].contains(&key.as_str()));
                layer.extend(
                    sizes
                        .iter()
                        .map(|(key, size)| ((*key).into(), size.clone()))
                        .chain(named.map(|glass| ("glass".into(), glass.into()))),
                );
            } else if layer.contains_key("interlayer") {
                layer.extend(modulus.clone().map(|modulus| ("shear_modulus".into(), modulus)));
            }
        }
        Ok(())
    }

    /// The pressure replaces the job's design wind, and its load named wind or its only pressure.
    fn loads(&self, job: &mut Value) -> Result<(), String> {
        let Some(pressure) = self.quantity(Column::Pressure)? else {
            return if self.text(Column::Job).is_some() { Ok(()) } else { Err("the pressure is missing".into()) };
        };
        job.get_mut("design").and_then(Value::as_object_mut).map(|design| design.remove("wind"));
        let mut loads = job["loads"].as_array().cloned().unwrap_or_default();
        let pressures: Vec<_> = (0..loads.len()).filter(|&i| loads[i].get("pressure").is_some()).collect();
        let winds: Vec<_> = pressures
            .iter()
            .copied()
            .filter(|&i| {
                loads[i]["name"].as_str().is_some_and(|name| word(name) == "wind") || loads[i]["type"] == "wind"
            })
            .collect();
        match (&winds[..], &pressures[..]) {
            ([index], _) | ([], [index]) => loads[*index]["pressure"] = pressure,
            (_, []) => loads.push(json!({ "name": "wind", "pressure": pressure })),
            _ => return Err("the job has several pressures; name the one that the row replaces \"wind\"".into()),
        }
        job["loads"] = loads.into();
        Ok(())
    }
}

/// Edges by name, perhaps with their kind: `all`, `bottom top`, `clamped bottom`.
fn supports(text: &str) -> Result<Value, String> {
    let (mut kinds, mut edges) = (Vec::new(), Vec::new());
    let lower = text.to_lowercase();
    for part in lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|part| !["", "and", "edges", "edge", "sides", "sided", "supported"].contains(part))
    {
        match part {
            "simple" | "simply" => kinds.push("simple"),
            "clamped" => kinds.push("clamped"),
            "all" | "4" | "four" => edges.push("all"),
            "bottom" | "right" | "top" | "left" => edges.push(part),
            _ => {
                return Err(format!(
                    "the supports \"{text}\" do not say which edges; write all, or names as in \"bottom top\" or \
                     \"clamped bottom\""
                ));
            }
        }
    }
    if kinds.len() > 1 {
        return Err(format!("the supports \"{text}\" are of two kinds; describe them in a `job` file"));
    }
    Ok(
        json!([{ "edges": if edges.is_empty() { vec!["all"] } else { edges }, "kind": kinds.first().unwrap_or(&"simple") }]),
    )
}
