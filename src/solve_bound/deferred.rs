//! An n × n matrix of a result that is written only if the caller asks for it.
//!
//! On thousands of nodes, filling one takes seconds that the time limit has not planned for.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::error::Result;
use crate::linalg::Matrix;

#[derive(Debug)]
pub(super) struct Deferred {
    entries: OnceLock<Vec<f64>>,
    /// Reserved at the start, so that the first reading cannot fail. Its pages are not touched.
    room: Mutex<Vec<f64>>,
}

impl Deferred {
    pub fn reserved(size: usize) -> Result<Self> {
        let mut room = Vec::new();
        room.try_reserve_exact(size.saturating_mul(size))?;
        Ok(Self {
            entries: OnceLock::new(),
            room: Mutex::new(room),
        })
    }

    pub fn ready(matrix: Matrix) -> Self {
        Self {
            entries: OnceLock::from(Vec::from(matrix.data)),
            room: Mutex::default(),
        }
    }

    /// The entries. The first time that they are missing, `fill` makes them from a matrix of zeros.
    pub fn get(&self, size: usize, fill: impl FnOnce(Matrix) -> Matrix) -> &[f64] {
        self.entries.get_or_init(|| {
            let mut room =
                std::mem::take(&mut *self.room.lock().unwrap_or_else(PoisonError::into_inner));
            room.resize(size * size, 0.0);
            fill(Matrix::from_vec(size, size, room)).data.into()
        })
    }
}
