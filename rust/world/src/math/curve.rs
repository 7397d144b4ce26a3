/// A piecewise linear function through `(input, output)` points in rising order of input, level
/// beyond its ends.
#[inline(always)]
pub fn through(points: &[(f32, f32)], input: f32) -> f32 {
    let next = points.iter().filter(|point| point.0 <= input).count();
    match (next.checked_sub(1).map(|previous| points[previous]), points.get(next)) {
        (Some(a), Some(b)) => lerp(a.1, b.1, (input - a.0) / (b.0 - a.0)),
        (Some(last), None) => last.1,
        (None, _) => points[0].1,
    }
}

#[inline(always)]
pub fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Eases from 0 at `from` to 1 at `to`.
#[inline]
pub fn smoothstep(from: f32, to: f32, input: f32) -> f32 {
    let share = ((input - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// A hump of height 1 at 0, which has eased down to 0 at `reach` either way.
#[inline]
pub fn hump(input: f32, reach: f32) -> f32 {
    let inside = (1.0 - (input / reach) * (input / reach)).max(0.0);
    inside * inside * inside
}

/// The value that `share` of `values` lie below.
pub fn quantile(values: &[f32], share: f64) -> f32 {
    let rank = (values.len() as f64 * share) as usize;
    *values.to_vec().select_nth_unstable_by(rank.min(values.len() - 1), f32::total_cmp).1
}
