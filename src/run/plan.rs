//! How many threads and bytes one call may use.

use std::sync::Mutex;

use super::memory::MEGABYTE;
use super::{lock, system};
use crate::error::{Error, ErrorKind, Result};
use crate::linalg;
use crate::options::Options;

/// OpenBLAS has a fixed number of buffers for its callers. Past that it prints, and then exits.
const MOST_THREADS: usize = 32;

/// The default share of the available memory; the host and other jobs keep the rest.
const DEFAULT_SHARE: f64 = 0.5;

/// The most that is planned with under a hard limit, since estimates miss small allocations.
const HIGHEST_SHARE: f64 = 0.8;

/// What counts as available where the system is not asked: a small laptop's memory.
const ASSUMED_AVAILABLE: f64 = 8000.0 * MEGABYTE;

/// OpenBLAS maps this for each thread that calls it, and keeps it. If it cannot, it tries for ever.
const BLAS_BUFFER: f64 = 136.0 * MEGABYTE;

/// glibc maps this for a thread's heap, and keeps it. For a moment it needs twice as much.
const ARENA: f64 = 68.0 * MEGABYTE;

/// A thread's stack, with room to spare.
const STACK: f64 = 4.0 * MEGABYTE;

/// Less address space than this is not worth starting with.
const LEAST_WORKSPACE: f64 = 16.0 * MEGABYTE;

/// What a solve may come to take for each node and edge, and for each pair of nodes.
const BYTES_PER_RECORD: f64 = 2000.0;
const BYTES_PER_PAIR: f64 = 1000.0;

/// The resources that one call may use, for as long as it lives.
pub(super) struct Plan {
    pub threads: usize,
    pub bytes: usize,
    /// The address space that its threads take, if that is limited.
    overhead: Option<f64>,
    /// Its part of [`AddressSpace::promised`].
    promised: Mutex<f64>,
}

/// What the calls of this process know about its address space, when that is limited.
struct AddressSpace {
    /// Promised to calls that are running, and perhaps not mapped yet.
    promised: f64,
    /// An earlier call left one BLAS buffer and one arena mapped.
    warm: bool,
}

static ADDRESS_SPACE: Mutex<AddressSpace> = Mutex::new(AddressSpace {
    promised: 0.0,
    warm: false,
});

impl Plan {
    pub fn new(options: &Options) -> Result<Self> {
        let threads = match options.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads as usize,
        };
        let group = system::control_group().unwrap_or(f64::INFINITY);
        let (bytes, share) = if options.memory_limit > 0.0 {
            (options.memory_limit * MEGABYTE, HIGHEST_SHARE)
        } else {
            let physical = system::physical().unwrap_or(ASSUMED_AVAILABLE);
            (DEFAULT_SHARE * physical, DEFAULT_SHARE)
        };
        let mut plan = Self {
            threads: threads.min(MOST_THREADS),
            bytes: bytes.min(share * group) as usize,
            overhead: None,
            promised: Mutex::new(0.0),
        };
        if let Some(room) = system::address_space() {
            plan.fit(room, share)?;
        }
        Ok(plan)
    }

    /// Takes fewer threads and bytes, so as to need at most `room` bytes of address space.
    fn fit(&mut self, room: f64, share: f64) -> Result<()> {
        let mut space = lock(&ADDRESS_SPACE);
        let room = room - space.promised;
        let (first, needed) = if space.warm && space.promised == 0.0 {
            (STACK, STACK + LEAST_WORKSPACE)
        } else {
            let thread = BLAS_BUFFER + ARENA + STACK;
            (thread, thread + ARENA)
        };
        if room < needed {
            return Err(refusal(needed, room));
        }
        // Further threads may take half of what is left, and the data has the rest.
        let each = BLAS_BUFFER + ARENA + STACK;
        let further = (self.threads - 1).min(((room - first) / 2.0 / each) as usize);
        let overhead = first + further as f64 * each;
        if !space.warm {
            map_blas_buffer();
            space.warm = true;
        }
        self.threads = 1 + further;
        self.bytes = self.bytes.min((share * (room - overhead)) as usize);
        self.overhead = Some(overhead);
        self.promise(&mut space, overhead + LEAST_WORKSPACE);
        Ok(())
    }

    /// Keeps other calls from planning with the address space that a graph of this size may need.
    pub fn reserve(&self, nodes: usize, edges: usize) {
        if let Some(overhead) = self.overhead {
            let (nodes, edges) = (nodes as f64, edges as f64);
            let need = BYTES_PER_RECORD * (nodes + edges) + BYTES_PER_PAIR * nodes * nodes;
            let data = (LEAST_WORKSPACE + need).min(self.bytes as f64);
            self.promise(&mut lock(&ADDRESS_SPACE), overhead + data);
        }
    }

    /// Whole numbers add up exactly, so that nothing stays promised after the last call.
    fn promise(&self, space: &mut AddressSpace, bytes: f64) {
        space.promised +=
            bytes.ceil() - std::mem::replace(&mut *lock(&self.promised), bytes.ceil());
    }
}

impl Drop for Plan {
    fn drop(&mut self) {
        if self.overhead.is_some() {
            self.promise(&mut lock(&ADDRESS_SPACE), 0.0);
        }
    }
}

/// Done while there is known to be room. Later calls count on it, even if this one needs no BLAS.
fn map_blas_buffer() {
    let _ = linalg::cholesky(&mut linalg::Matrix::<f64>::identity(1, 1));
}

fn refusal(needed: f64, room: f64) -> Error {
    let message = format!(
        "out of memory: a solve needs {:.0} MB of address space, and the limit (ulimit -v or -d) leaves {:.0} MB",
        needed / MEGABYTE,
        room.max(0.0) / MEGABYTE
    );
    Error::new(ErrorKind::OutOfMemory, message)
}
