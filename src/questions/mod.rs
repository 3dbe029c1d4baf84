//! The questions that follow the best partition. Most are a series of ordinary solves.

mod comparison;
mod description;
mod margins;
mod profile;
mod series;
mod significance;
mod tables;
pub mod words;

pub use comparison::{Comparison, Overlap, compare};
pub use description::{Community, Description, Role, describe};
pub use margins::{Margin, Margins, margins, margins_from};
pub use profile::{Piece, Plateau, Profile, ProfilePoint, profile, profile_at};
pub use significance::{NullEstimates, Significance, significance, significance_from};
