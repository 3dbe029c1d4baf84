//! The C ABI: handles, status codes and the panic guard.
//!
//! cbindgen turns this folder into `include/modsdp.h`, so its doc comments are written for C.
//! Every `unsafe` function here relies on one contract: a pointer is NULL or valid for the length
//! that comes with it.

#![allow(unsafe_code)]

// The blank lines keep this order, which is the header's.
mod guard;

mod graph;

mod table;

mod layers;

mod files;

mod options;

mod constraints;

mod solve;

mod status;

mod result;

mod bound;

mod certificate;

mod long_proofs;

mod questions;

mod summary;

mod messages;

mod host_rules;

mod parts;

mod columns;

mod pointers;

use std::ffi::c_char;
use std::sync::OnceLock;

use crate::error::Result;

/// The version of the library that is loaded, such as "0.1.0".
///
/// The string is static. Thread-safe; never fails.
#[unsafe(no_mangle)]
pub extern "C" fn modsdp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// What a handle computes when C first asks for it, and then keeps in place.
fn once<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

// The header promises that threads may share handles.
const _: () = {
    const fn shareable<T: Send + Sync>() {}
    shareable::<graph::GraphHandle>();
    shareable::<result::ResultHandle>();
    shareable::<bound::BoundHandle>();
    shareable::<certificate::CertificateHandle>();
};
