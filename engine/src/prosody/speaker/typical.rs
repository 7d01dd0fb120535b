//! The typical man, woman and child, as `training/speaker` measured them, and the voices between them.
//!
//! A voice's long-term envelope is taken to be a curve that slides with the tract, plus a fundamental that stands out
//! from it by a fixed amount. The first is the filter and the source's slope; the second is how open the glottis is.

use std::sync::LazyLock;

use crate::analysis::envelope::{POINTS, POINTS_PER_OCTAVE, point_at};
use crate::analysis::tract::stored_after_network;
use crate::dsp::note::note_of;

/// The long-term envelope has one cell for this many points: a sixth of an octave.
pub const CELL_POINTS: usize = 4;
pub const CELLS: usize = POINTS / CELL_POINTS;
const CELLS_PER_OCTAVE: f32 = POINTS_PER_OCTAVE / CELL_POINTS as f32;
/// The point in the middle of the first cell.
pub const FIRST_CELL_POINT: f32 = 0.5 * (CELL_POINTS - 1) as f32;
/// How far an expected tract or pitch may lie beyond a man's, and beyond a child's, as a share of the way
/// between those two.
const BEYOND_KINDS_SHARE: f32 = 0.2;

/// The fractional cell at this frequency.
pub fn cell_at(hertz: f32) -> f32 {
    (point_at(hertz) - FIRST_CELL_POINT) / CELL_POINTS as f32
}

/// The share of the fundamental's excess that lies at this fractional `harmonic`.
pub fn fundamental_share(harmonic: f32) -> f32 {
    (2.0 - harmonic).clamp(0.0, 1.0)
}

struct Kind {
    note: f32,
    tract_cm: f32,
    fundamental_db: f32,
    curve_db: [f32; CELLS],
}

/// A man, a woman and a child.
static KINDS: LazyLock<[Kind; 3]> = LazyLock::new(|| {
    let mut values = stored_after_network();
    let mut next = || values.next().expect("the model holds three kinds");
    std::array::from_fn(|_| Kind {
        note: note_of(next()),
        tract_cm: next(),
        fundamental_db: next(),
        curve_db: std::array::from_fn(|_| next()),
    })
});

/// Reads the kinds from the model, so that the audio thread need not.
pub fn prepare() {
    LazyLock::force(&KINDS);
}

/// The length of tract that is likeliest for a speaker of this usual pitch.
pub fn expected_tract_cm(note: f32) -> f32 {
    let [man, _, child] = &*KINDS;
    let share = ((note - man.note) / (child.note - man.note)).clamp(-BEYOND_KINDS_SHARE, 1.0 + BEYOND_KINDS_SHARE);
    man.tract_cm * (child.tract_cm / man.tract_cm).powf(share)
}

/// The usual pitch that is likeliest for a speaker with this tract.
pub fn expected_note(tract_cm: f32) -> f32 {
    let [man, _, child] = &*KINDS;
    let share = (tract_cm / man.tract_cm).ln() / (child.tract_cm / man.tract_cm).ln();
    man.note + share.clamp(-BEYOND_KINDS_SHARE, 1.0 + BEYOND_KINDS_SHARE) * (child.note - man.note)
}

/// A typical voice between two neighbouring kinds.
#[derive(Clone, Copy)]
pub struct Typical {
    /// The number of the larger kind.
    larger: usize,
    /// How far the voice is from that kind toward the next, from 0 to 1.
    share: f32,
    /// The cells by which each of the two kinds' curves is read higher.
    slides: [f32; 2],
}

impl Typical {
    /// The typical voice of this usual pitch and tract.
    pub fn of(note: f32, tract_cm: f32) -> Self {
        let [man, woman, child] = &*KINDS;
        // A voice's place is 0 for a man and 1 for a woman, by its pitch and its tract alike.
        let place_of = |note: f32, tract_cm: f32| {
            let by_tract = (tract_cm / man.tract_cm).ln() / (woman.tract_cm / man.tract_cm).ln();
            0.5 * ((note - man.note) / (woman.note - man.note) + by_tract)
        };
        let place = place_of(note, tract_cm);
        let share = if place > 1.0 { (place - 1.0) / (place_of(child.note, child.tract_cm) - 1.0) } else { place };
        Self { larger: usize::from(place > 1.0), share: share.clamp(0.0, 1.0), slides: [0.0; 2] }.at_length(tract_cm)
    }

    /// This typical voice, with its curve slid to where a tract of this length would put it.
    pub fn at_length(self, tract_cm: f32) -> Self {
        let slides = [0, 1].map(|step| CELLS_PER_OCTAVE * (tract_cm / KINDS[self.larger + step].tract_cm).log2());
        Self { slides, ..self }
    }

    /// The curve's decibels at a fractional `cell`.
    pub fn curve_db(&self, cell: f32) -> f32 {
        self.blended(|kind, slide| {
            let place = (cell + slide).clamp(0.0, (CELLS - 1) as f32);
            let below = (place as usize).min(CELLS - 2);
            kind.curve_db[below] + (place - below as f32) * (kind.curve_db[below + 1] - kind.curve_db[below])
        })
    }

    /// How far the fundamental stands above the curve.
    pub fn fundamental_db(&self) -> f32 {
        self.blended(|kind, _| kind.fundamental_db)
    }

    fn blended(&self, value: impl Fn(&Kind, f32) -> f32) -> f32 {
        let [one, next] = [0, 1].map(|step| value(&KINDS[self.larger + step], self.slides[step]));
        one + self.share * (next - one)
    }
}
