//! What is known of the voice every few milliseconds: one frame of pitch and level for each hop.

use crate::dsp::journal::Journal;
use crate::dsp::note::{between, note_of};

/// The chance above which a period is sure. Higher gives fewer gross errors, and more gaps.
const SURE_CHANCE: f32 = 0.82;
/// How many of the newest frames have not settled, as the tracker often revises them.
pub const UNSETTLED_FRAMES: i64 = 4;

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The pitch period in input samples; 0 is unvoiced. The newest frames are revised as more of the voice is heard.
    pub period: f32,
    /// How well the period repeats, up to 1.
    pub clarity: f32,
    /// How likely the tracker finds the period, up to 1.
    pub chance: f32,
    /// The mean square of the speech band over the frame's hop.
    pub power: f32,
    /// Whether the level is far below the voice's recent peaks.
    pub faint: bool,
    /// Whether the level is no higher than the background's.
    pub background: bool,
}

impl Frame {
    pub fn is_voiced(&self) -> bool {
        self.period > 0.0
    }

    /// The pitch as a MIDI note number, at this sample `rate`. `None` where the frame is unvoiced.
    pub fn note(&self, rate: f64) -> Option<f32> {
        self.is_voiced().then(|| note_of(rate as f32 / self.period))
    }

    /// Whether the pitch is sure enough to report. A doubtful frame is still shifted, since an unshifted voice is worse
    /// than a shifted noise.
    pub fn is_surely_voiced(&self) -> bool {
        self.is_voiced() && self.chance > SURE_CHANCE
    }

    /// Whether the frame holds no speech, voiced or not.
    pub fn is_quiet(&self) -> bool {
        self.faint || (self.background && !self.is_voiced())
    }
}

/// The recent frames. Frame `n` is centred on input position `n × hop`.
pub struct Frames {
    pub journal: Journal<Frame>,
    /// Input samples from one frame to the next.
    pub hop: f64,
}

impl Frames {
    /// The time from one frame to the next, at this sample `rate`.
    pub fn hop_seconds(&self, rate: f64) -> f32 {
        (self.hop / rate) as f32
    }

    pub fn number_at(&self, position: f64) -> i64 {
        (position / self.hop).round() as i64
    }

    pub fn position_of(&self, number: i64) -> f64 {
        number as f64 * self.hop
    }

    /// The frame of this `number`. The newest frame is taken to go on, and before the first there is silence.
    pub fn get(&self, number: i64) -> Frame {
        let silence = Frame { faint: true, ..Frame::default() };
        self.journal.get(number.min(self.journal.end() - 1)).copied().unwrap_or(silence)
    }

    pub fn at(&self, position: f64) -> Frame {
        self.get(self.number_at(position))
    }

    /// The pitch at `position` as a MIDI note number: between those of the frames beside it, unless the voice leaps.
    pub fn note_at(&self, position: f64, rate: f64) -> Option<f32> {
        let place = position / self.hop;
        let [from, to] = [0, 1].map(|step| self.get(place.floor() as i64 + step).note(rate));
        between(from, to, (place - place.floor()) as f32)
    }

    /// The number of the first frame that has not settled.
    pub fn settled_end(&self) -> i64 {
        self.journal.end() - UNSETTLED_FRAMES
    }

    /// The position of the newest frame.
    pub fn known_until(&self) -> f64 {
        self.position_of(self.journal.end() - 1)
    }
}
