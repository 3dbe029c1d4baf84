//! What Windows says about memory. It has no file for that, so this takes a foreign call.

#![allow(unsafe_code)]

/// `MEMORYSTATUSEX`.
#[derive(Default)]
#[repr(C)]
struct MemoryStatus {
    length: u32,
    load: u32,
    total_physical: u64,
    available_physical: u64,
    total_commit: u64,
    available_commit: u64,
    address_space: [u64; 3],
}

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GlobalMemoryStatusEx(status: &mut MemoryStatus) -> i32;
}

/// The bytes that could be used without swapping.
pub(super) fn physical() -> Option<f64> {
    let mut status = MemoryStatus {
        length: size_of::<MemoryStatus>() as u32,
        ..MemoryStatus::default()
    };
    // SAFETY: the structure has the system's layout, and states its length.
    let is_known = unsafe { GlobalMemoryStatusEx(&mut status) } != 0;
    // Windows refuses an allocation beyond what the process may commit, even with memory free.
    is_known.then(|| status.available_physical.min(status.available_commit) as f64)
}
