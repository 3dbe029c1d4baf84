//! Arithmetic on vectors in single precision.

#[inline(always)]
pub(super) fn add_scaled(y: &mut [f32], alpha: f32, x: &[f32]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += alpha * x);
}

pub(super) fn normalise(vector: &mut [f32]) {
    let inverse = dot(vector, vector).sqrt().recip();
    if inverse.is_finite() {
        vector.iter_mut().for_each(|entry| *entry *= inverse);
    }
}

/// Several sums let the additions overlap.
#[inline(always)]
pub(super) fn dot(x: &[f32], y: &[f32]) -> f32 {
    const SUMS: usize = 16;
    let ((x, x_rest), (y, y_rest)) = (x.as_chunks::<SUMS>(), y.as_chunks::<SUMS>());
    let mut sums = [0.0; SUMS];
    for (x, y) in x.iter().zip(y) {
        (0..SUMS).for_each(|k| sums[k] += x[k] * y[k]);
    }
    for half in [8, 4, 2, 1] {
        (0..half).for_each(|k| sums[k] += sums[k + half]);
    }
    x_rest
        .iter()
        .zip(y_rest)
        .fold(sums[0], |sum, (x, y)| sum + x * y)
}
