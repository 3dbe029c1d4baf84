//! The Rust tests of the public interface, in one binary so that they link once.

mod bound;
mod bound_dual;
mod bound_limits;
mod bound_paper;
mod certificates;
mod certificates_large;
mod certificates_random;
mod common;
mod constraints;
mod files;
mod files_columns;
mod files_dialects;
mod files_formats;
mod files_output;
mod files_shapes;
mod files_tables;
mod header;
mod layers;
mod layers_definition;
mod log;
mod questions;
mod rounding;
mod solve;
mod solve_enumeration;
