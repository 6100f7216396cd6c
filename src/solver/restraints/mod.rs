//! The supports of a model as fixed unknowns and springs.

mod beams;
mod bolts;
mod builder;
mod edges;
mod fixings;
mod friction;
mod ground;
mod set;
mod sliding;

pub(super) use set::Restraints;

use super::space::Space;
use super::stack::Stack;
use super::stage::Stage;
use crate::mesh::Mesh;
use crate::model::{Model, Sliding, Support, SupportKind};

pub(super) fn build(model: &Model, stage: &Stage, stack: &Stack, mesh: &Mesh, space: &Space) -> Restraints {
    let ground = ground::Ground::new(model, stage);
    let mut builder = builder::Builder { model, ground, stack, mesh, space, index: 0, done: Restraints::default() };
    let acts = |support: &Support| support.block().is_none() || model.stands_on_blocks(&stage.case);
    for (index, support) in model.supports.iter().enumerate().filter(|(_, support)| acts(support)) {
        builder.index = index;
        match &support.kind {
            SupportKind::Edge(edge) => builder.edge(edge),
            SupportKind::Line { line, stiffness } => builder.line(line, *stiffness),
            SupportKind::Fixing(fixing) => builder.fixing(fixing),
            SupportKind::Block(block) => builder.block(block),
        }
    }
    builder.beams();
    let sliding = Sliding::of(model.supports.iter().filter(|support| acts(support)), &model.pane);
    if stack.is_bent {
        builder.add_friction(&sliding)
    } else {
        builder.stop_sliding(&sliding)
    }
    builder.done
}
