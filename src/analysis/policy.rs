//! The refinement policy: which orders and meshes are tried, what is refined, and when to stop.
//!
//! An *excess* is an estimated error over the error that is allowed. A level is accepted when its excess is at most 1.

/// Elements stop locking from order 4. This is the order of the smallest cells; large ones have a few more.
pub(super) const FIRST_ORDER: usize = 4;
/// Beyond this order a finer mesh costs less than a further order.
const LAST_ORDER: usize = 8;
/// Until this order there is only one estimate, and so no rate of convergence to judge a mesh by.
const TRIAL_ORDER: usize = FIRST_ORDER + 2;
/// Newton's long first steps are taken at this order, where a factor costs a fifth as much.
pub(super) const ROUGH_ORDER: usize = 2;
/// The accuracy to which a rough solution is iterated. Its order is no better.
pub(super) const ROUGH_ACCURACY: f64 = 0.03;

/// So many meshes can cut a cell to a five-hundredth, so an error that outlasts them is at a singular point.
pub(super) const MAX_MESHES: usize = 8;
/// A factor of this size takes about 2.5 GB.
pub(super) const MAX_UNKNOWNS: usize = 1_200_000;

/// Deflection, and all else that depends on the whole pane, must be this many times as accurate as stress. It
/// converges twice as fast, so this costs little.
pub(super) const DEFLECTION_RATIO: f64 = 5.0;
/// A search for a capacity reports no peaks. They may be this many times as rough, and only guard against two orders
/// that agree by chance.
pub(super) const CAPACITY_PEAK_RATIO: f64 = 5.0;
/// Two orders may agree by chance, so no error is claimed below this share of what the tolerance allows.
pub(super) const LEAST_ERROR: f64 = 0.25;

/// A cell is refined if its error in a peak stress is over this share of the tolerance. That is well under 1, so that
/// the peak's neighbours are refined with it and the next mesh passes.
pub(super) const MARKED_ERROR: f64 = 0.4;
/// A marked cell gets this share of its size: a little under a half, so that the mesher is sure to divide it.
pub(super) const REFINED_SIZE: f64 = 0.4;
/// And that within this share of its radius. The grading of the mesh covers the rest of it.
pub(super) const REFINED_RADIUS: f64 = 0.5;
/// No cell is made smaller than this share of the thinnest ply. Plate theory says nothing at that scale.
pub(super) const SMALLEST_CELL: f64 = 1.0 / 200.0;
/// A mode has no one place of error, so all sizes shrink by this ratio, which doubles the number of cells.
pub(super) const MODE_SCALE: f64 = 0.7;
/// The end of a contact is located to this many thicknesses, the width over which its force gathers.
pub(super) const CONTACT_RESOLUTION: f64 = 2.0;

/// A cell of this many buckling lengths of its glass is too stiff to ripple, and one of the other size shows the ripples well.
pub(super) const HIDES_RIPPLES: f64 = 5.0;
pub(super) const SHOWS_RIPPLES: f64 = 1.3;

/// The orders that may be tried on one mesh.
pub(super) fn orders() -> std::ops::RangeInclusive<usize> {
    FIRST_ORDER..=LAST_ORDER
}

/// The accuracy to which the first order is iterated. It only starts the next and is compared with it, so it may stop
/// at a twentieth of the tolerance.
pub(super) fn first_order_accuracy(tolerance: f64) -> f64 {
    (0.05 * tolerance).min(1e-3)
}

/// The share of the change in energy that the marked cells must hold (Dörfler's marking). Most of it is needed where
/// the whole pane is in error. Where only a peak is, a little keeps the rest of the pane from polluting that.
pub(super) fn marked_energy(whole_pane_excess: f64) -> f64 {
    if whole_pane_excess > 1.0 { 0.7 } else { 0.3 }
}

/// Whether one more order is worth trying: the last one's gain, repeated, would come within half again of the
/// tolerance. No gain is counted as more than fourfold.
pub(super) fn is_hopeful(order: usize, excess: f64, last_excess: f64) -> bool {
    order < TRIAL_ORDER || (order < LAST_ORDER && excess * excess < 1.5 * last_excess.min(4.0 * excess))
}

/// Whether to refine where contacts end, rather than raise the order again. No order fits the force that gathers
/// there inside a long element.
pub(super) fn follows_contacts(order: usize) -> bool {
    order >= TRIAL_ORDER
}
