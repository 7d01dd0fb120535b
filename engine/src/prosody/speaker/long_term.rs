//! The long-term envelope of a voice, and its *tone*: how that differs from a typical voice of the same pitch and size.
//!
//! The tone holds the microphone as well as the speaker. A band that the line has emptied has no tone, so that nothing
//! tries to fill it.

use std::ops::Range;
use std::sync::LazyLock;

use super::typical::{CELL_POINTS, CELLS, FIRST_CELL_POINT, Typical, cell_at, fundamental_share};
use crate::analysis::envelope::{Envelope, hertz_at};
use crate::control::settings::TONE_BANDS;
use crate::dsp::share::share_of;
use crate::dsp::vector::{TINY, add_scaled};

/// The middle of each band of the tone. Presets store the bands, so these never change.
const BAND_HZ: [f32; TONE_BANDS] = [125.0, 250.0, 500.0, 1000.0, 1600.0, 2500.0, 4000.0, 6000.0];
/// Above this, a recording holds more of its converters than of the voice.
const HIGHEST_HZ: f32 = 6400.0;
/// Levels count from their mean in this band, which every telephone passes.
const REFERENCE_HZ: Range<f32> = 400.0..3000.0;
/// The levels, against a typical voice's, over which a cell goes from empty to filled.
const EMPTY_TO_FILLED_DB: Range<f32> = -24.0..-14.0;
/// With this much voice, half of the tone is believed. The rest is put down to the vowels that happened to be said.
const HALF_BELIEVED_SECONDS: f32 = 0.3;

/// The decibels in each band.
pub type Tone = [f32; TONE_BANDS];

/// The frequency of each cell, and the fractional cell of each band.
static GRID: LazyLock<([f32; CELLS], [f32; TONE_BANDS])> = LazyLock::new(|| {
    (std::array::from_fn(|cell| hertz_at((cell * CELL_POINTS) as f32 + FIRST_CELL_POINT)), BAND_HZ.map(cell_at))
});

/// Works out the grid, so that the audio thread need not.
pub fn prepare() {
    LazyLock::force(&GRID);
}

/// The band below a fractional `cell`, and the share of the way from it to the next.
fn between_bands(cell: f32) -> (usize, f32) {
    let centres = &GRID.1;
    let below = centres[1..TONE_BANDS - 1].iter().filter(|centre| **centre <= cell).count();
    (below, share_of(cell, centres[below]..centres[below + 1]))
}

/// The decibels of a `tone` at a fractional `cell`.
pub fn tone_at(tone: &Tone, cell: f32) -> f32 {
    let (below, share) = between_bands(cell);
    tone[below] + share * (tone[below + 1] - tone[below])
}

/// Sums over envelopes, for each cell. A cell under an envelope's pitch gets nothing from it.
#[derive(Clone, Copy)]
pub struct LongTerm {
    seconds: [f32; CELLS],
    /// The sum of decibels times seconds.
    levels: [f32; CELLS],
    /// The seconds in which the cell held the fundamental.
    fundamentals: [f32; CELLS],
}

impl Default for LongTerm {
    fn default() -> Self {
        Self { seconds: [0.0; CELLS], levels: [0.0; CELLS], fundamentals: [0.0; CELLS] }
    }
}

impl LongTerm {
    pub fn add(&mut self, envelope: &Envelope, pitch_hertz: f32, seconds: f32) {
        let cells = envelope.as_chunks::<CELL_POINTS>().0;
        let level = |cell: usize| cells[cell].iter().sum::<f32>() / CELL_POINTS as f32;
        let reference = reference_mean(|cell| (level(cell), 1.0));
        for (cell, hertz) in GRID.0.iter().enumerate().filter(|(_, hertz)| (pitch_hertz..HIGHEST_HZ).contains(hertz)) {
            self.seconds[cell] += seconds;
            self.levels[cell] += seconds * (level(cell) - reference);
            self.fundamentals[cell] += seconds * fundamental_share(hertz / pitch_hertz);
        }
    }

    /// Adds this `share` of other sums.
    pub fn include(&mut self, other: &Self, share: f32) {
        add_scaled(&mut self.seconds, &other.seconds, share);
        add_scaled(&mut self.levels, &other.levels, share);
        add_scaled(&mut self.fundamentals, &other.fundamentals, share);
    }

    /// How the voice differs from a `typical` one.
    pub fn tone(&self, typical: &Typical) -> Tone {
        let fundamental_db = typical.fundamental_db();
        let excess: [f32; CELLS] = std::array::from_fn(|cell| {
            let level = (self.levels[cell] - fundamental_db * self.fundamentals[cell]) / (self.seconds[cell] + TINY);
            level - typical.curve_db(cell as f32)
        });
        let reference = reference_mean(|cell| (excess[cell], self.seconds[cell]));
        let filled = |cell: usize| share_of(excess[cell] - reference, EMPTY_TO_FILLED_DB);
        let (levels, seconds) =
            (self.in_bands(|cell| filled(cell) * (excess[cell] - reference)), self.in_bands(|_| 1.0));
        let (filled, widths) = (self.in_bands(filled), band_sums(|cell| f32::from(self.seconds[cell] > 0.0)));
        std::array::from_fn(|band| {
            // A band that is partly empty holds the line's edge, which is no more the speaker's than what lies beyond.
            let filled_share = filled[band] / (seconds[band] + TINY);
            filled_share * levels[band] / (seconds[band] + HALF_BELIEVED_SECONDS * widths[band] + TINY)
        })
    }

    /// The mean square of the decibels by which two voices differ, over the bands that lie above both fundamentals.
    pub fn square_distance(&self, other: &Self, lowest_hertz: f32) -> f32 {
        let means = |sums: &Self| {
            let (levels, seconds) = (band_sums(|cell| sums.levels[cell]), sums.in_bands(|_| 1.0));
            std::array::from_fn::<_, TONE_BANDS, _>(|band| levels[band] / (seconds[band] + TINY))
        };
        let (one, other, first) = (means(self), means(other), between_bands(cell_at(lowest_hertz)).0 + 1);
        (first..TONE_BANDS).map(|band| (one[band] - other[band]).powi(2)).sum::<f32>() / (TONE_BANDS - first) as f32
    }

    /// For each band, the sum of its cells' seconds times their `value`.
    fn in_bands(&self, value: impl Fn(usize) -> f32) -> Tone {
        band_sums(|cell| self.seconds[cell] * value(cell))
    }
}

/// Shares each cell's `value` between the two bands about it.
fn band_sums(value: impl Fn(usize) -> f32) -> Tone {
    let mut sums = [0.0; TONE_BANDS];
    for cell in 0..CELLS {
        let ((below, share), value) = (between_bands(cell as f32), value(cell));
        sums[below] += (1.0 - share) * value;
        sums[below + 1] += share * value;
    }
    sums
}

/// The mean over the reference band, given each cell's value and weight.
fn reference_mean(weighted: impl Fn(usize) -> (f32, f32)) -> f32 {
    let cells = (0..CELLS).filter(|cell| REFERENCE_HZ.contains(&GRID.0[*cell])).map(weighted);
    let (sum, weights) =
        cells.fold((0.0, TINY), |(sum, weights), (value, weight)| (sum + value * weight, weights + weight));
    sum / weights
}
