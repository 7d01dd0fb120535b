//! Value noise: a slow random curve that depends only on its argument, and so is the same in every render.

/// A smooth path through a random value from −1 to 1 at each whole number.
pub fn wander(place: f64) -> f64 {
    let (whole, along) = (place.floor(), place - place.floor());
    let [from, to] = [whole, whole + 1.0].map(|knot| 2.0 * fastrand::Rng::with_seed(knot as i64 as u64).f64() - 1.0);
    from + (to - from) * along * along * (3.0 - 2.0 * along)
}
