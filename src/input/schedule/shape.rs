//! The outline and the bend that a row gives, over those of its job.

use super::columns::Column;
use super::reader::Reader;
use crate::error::Key;
use crate::spec::{BendSpec, CircleSpec, PaneSpec, Quantity, RectangleSpec, TrapezoidSpec};
use crate::spelling::word;
use crate::units::{Measure, Units};
use crate::warning::{Code, Warning};

impl Reader<'_> {
    /// The width and the height, from their own columns or from one cell such as `1500 x 1200`.
    pub(super) fn sides(&self) -> Result<[Option<Quantity>; 2], String> {
        let sides = [self.quantity(Column::Width)?, self.quantity(Column::Height)?];
        let given = [Column::Size, Column::TurnedSize].map(|column| Some((column, self.text(column)?)));
        let (column, text) = match given {
            [None, None] => return Ok(sides),
            [Some(only), None] | [None, Some(only)] => only,
            _ => return Err("the row has two sizes; leave one of them empty".into()),
        };
        match text.split(['x', 'X', '×', '*']).map(str::trim).collect::<Vec<_>>()[..] {
            [first, second] if sides == [None, None] => {
                let ([first, second], is_turned) = match [first, second].map(labelled) {
                    [(first, Some(is_height)), (second, Some(other))] if is_height != other => {
                        ([first, second], is_height)
                    }
                    _ => ([first, second].map(String::from), column == Column::TurnedSize),
                };
                let [first, second] = self.pair(column, [&first, &second])?.map(Some);
                Ok(if is_turned { [second, first] } else { [first, second] })
            }
            [_, _] => Err("the row has a size as well as a width or height; leave one of them empty".into()),
            _ => Err(format!("the size \"{text}\" is not a width and a height; write it as in 1500 x 1200")),
        }
    }

    pub(super) fn outline(&self, pane: &mut PaneSpec) -> Result<(), String> {
        let [width, height] = self.sides()?;
        let [top, offset, diameter, chord] =
            [Column::Top, Column::Offset, Column::Diameter, Column::Chord].map(|c| self.quantity(c));
        let (top, offset, diameter, mut chord) = (top?, offset?, diameter?, chord?);
        let sided = [&width, &height, &top, &offset, &chord].iter().any(|value| value.is_some());
        if !sided && diameter.is_none() && self.text(Column::Job).is_some() {
            return Ok(());
        }
        let PaneSpec { rectangle, trapezoid, holes, tilt, bend, curve, dome, bow, .. } = std::mem::take(pane);
        *pane = PaneSpec { holes, tilt, bend, curve, dome, bow, ..PaneSpec::default() };
        if let Some(diameter) = diameter {
            pane.circle = Some(CircleSpec { diameter });
            return if sided {
                Err("the row has a diameter as well as a width or height; give one shape".into())
            } else {
                Ok(())
            };
        }
        let (old, old_top, old_offset) = match (rectangle, trapezoid) {
            (Some(old), _) => (old, None, None),
            (None, Some(old)) => (RectangleSpec::new(old.bottom, old.height), Some(old.top), old.offset),
            (None, None) => (RectangleSpec { width: None, height: None, chord: None }, None, None),
        };
        // A chord and the side that it stands for replace each other.
        let is_about_x = pane
            .bend
            .as_ref()
            .and_then(|bend| bend.axis.as_ref())
            .is_some_and(|axis| ["x", "horizontal"].contains(&word(&axis.word()).as_str()));
        let mut sides = [(width, old.width), (height, old.height)];
        let (own, of_job) = &mut sides[usize::from(is_about_x)];
        if chord.is_some() && pane.bend.is_none() {
            // The chord of a flat pane is its width.
            if own.is_some() {
                return Err("the row has a chord as well as a width; leave one of them empty".into());
            }
            (*own, chord) = (chord, None);
            self.text(Column::Radius).ok_or("the row has a chord, but no radius; write one, or \"flat\"")?;
        } else if chord.is_some() && own.is_some() {
            let side = if is_about_x { "height" } else { "width" };
            return Err(format!("the chord stands for the {side}, which runs round the bend; leave one of them empty"));
        }
        of_job.take_if(|_| chord.is_some());
        let chord = chord.or(old.chord.filter(|_| own.is_none()));
        let [width, height] = sides.map(|(own, of_job)| own.or(of_job));
        let (top, offset) = (top.or(old_top), offset.or(old_offset));
        if chord.is_some() {
            pane.rectangle = Some(RectangleSpec { width, height, chord });
            return top
                .or(offset)
                .map_or(Ok(()), |_| Err("a trapezoid has no chord; give the sides of its flat glass".into()));
        }
        let width = width.ok_or("the width is missing; if another column has it, say so with --column")?;
        let height = height.ok_or("the height is missing; if another column has it, say so with --column")?;
        match (top, offset) {
            (None, None) => pane.rectangle = Some(RectangleSpec::new(width, height)),
            (top, offset) => {
                pane.trapezoid =
                    Some(TrapezoidSpec { top: top.unwrap_or(width.clone()), bottom: width, height, offset });
            }
        }
        Ok(())
    }

    /// The row's radius, unless it says that the pane is flat.
    pub(super) fn radius(&self) -> Result<Option<Quantity>, String> {
        if self.text(Column::Radius).is_some_and(|text| ["flat", "straight"].contains(&word(text).as_str())) {
            return Ok(None);
        }
        Ok(self.quantity(Column::Radius)?.filter(|radius| self.value(radius, Measure::Length) != 0.0))
    }

    /// A radius bends the pane to a cylinder. It might be meant for cold bending, or for an arched top, so the row says how it was read.
    pub(super) fn bend(&self, pane: &mut PaneSpec) -> Result<Option<Warning>, String> {
        let axis = self.text(Column::Axis).map(|text| Quantity::Text(text.into()));
        if self.text(Column::Radius).is_none() {
            return match &mut pane.bend {
                Some(bend) => {
                    bend.axis = axis.or(bend.axis.take());
                    Ok(None)
                }
                None if axis.is_some() => Err("the row has a bend axis, but no radius; write one, or \"flat\"".into()),
                None => Ok(None),
            };
        }
        let old = pane.bend.take().unwrap_or_default();
        if old.apex.is_some() || pane.curve.is_some() || pane.dome.is_some() {
            return Err(
                "the row's radius cannot replace the job's cone, `curve` or `dome`; remove one of the two".into()
            );
        }
        let Some(radius) = self.radius()? else { return Ok(None) };
        let axis = axis.or(old.axis);
        let (is_guess, is_new) = (axis.is_none() && self.text(Column::Chord).is_none(), old.radius.is_none());
        let way = if self.value(&radius, Measure::Length) > 0.0 { "convex" } else { "concave" };
        pane.bend = Some(BendSpec { radius: Some(radius), axis: axis.or(Some(Quantity::Text("y".into()))), ..old });
        let guess =
            if is_guess { " Its axis is taken as upright, and its width as measured along the glass." } else { "" };
        let text = format!("The radius is read as that of hot-bent glass, {way} to the outside.{guess}");
        Ok(is_new.then(|| Code::ScheduleLayout.warning(text)))
    }
}

/// A side without its label, as in `900H`, `W600` or `900 (H)`, and whether that says it is the height.
fn labelled(side: &str) -> (String, Option<bool>) {
    let lower = side.to_lowercase();
    let labels = [("(h)", true), ("(w)", false), ("high", true), ("wide", false), ("h", true), ("w", false)];
    let without =
        |label: &str| lower.strip_suffix(label).or(lower.strip_prefix(label)).filter(|_| !lower.ends_with("inch"));
    let found =
        labels.into_iter().find_map(|(label, is_height)| Some((without(label)?.trim().into(), Some(is_height))));
    found.unwrap_or((side.into(), None))
}

/// Whether two panes have one outline, in whatever units.
pub(super) fn is_same_outline(a: &PaneSpec, b: &PaneSpec, units: Units) -> bool {
    let sizes = |pane: &PaneSpec| {
        let rectangle = pane.rectangle.iter().flat_map(|r| [&r.width, &r.height, &r.chord]).flatten();
        let trapezoid = pane.trapezoid.iter().flat_map(|t| [&t.bottom, &t.top, &t.height].into_iter().chain(&t.offset));
        let sizes = rectangle.chain(trapezoid).chain(pane.circle.iter().map(|circle| &circle.diameter));
        sizes.map(|size| size.value(Measure::Length, units, &Key::default()).ok().map(f64::round)).collect::<Vec<_>>()
    };
    sizes(a) == sizes(b)
}
