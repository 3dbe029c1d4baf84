//! One entry of Z, as the polytope's rows see it.

/// The number of a pair that takes no part.
pub(super) const UNUSED: u32 = u32::MAX;

/// A pair that a cut or a limit on size touches.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    /// The entry of Z before it is clamped to the box.
    pub free: f64,
    /// How far a unit of multiplier moves it, times the penalty.
    pub mobility: f64,
}

/// The nearest number from 0 to 1. Written so that it takes two instructions.
#[inline(always)]
pub(super) fn into_box(value: f64) -> f64 {
    let above = if value > 0.0 { value } else { 0.0 };
    if above < 1.0 { above } else { 1.0 }
}
