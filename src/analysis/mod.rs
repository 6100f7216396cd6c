//! Takes a model to a converged answer: solves its cases, refines until the tolerance is met, and says what to doubt.

mod adapt;
mod aim;
mod answer;
mod breakage;
mod capacity;
mod collect;
mod course;
mod discretiser;
mod frame_warnings;
mod friction;
mod imperfection;
mod kept;
mod level;
mod policy;
mod refine;
mod refusal;
mod session;
mod solve;
mod stability;
mod still_air;
#[cfg(test)]
mod tests;
mod timings;
mod warnings;
mod watch;
mod weight;

pub(crate) use answer::{Answer, PlyAlone};
pub(crate) use capacity::Capacity;
pub(crate) use collect::{results, warnings};
pub(crate) use kept::READY_ANSWERS;
pub(crate) use session::{Request, Session};
pub(crate) use stability::LOW_FACTOR;
pub use timings::Timings;
pub use watch::Progress;
pub(crate) use watch::Watch;
pub(crate) use weight::weight_left_out;
