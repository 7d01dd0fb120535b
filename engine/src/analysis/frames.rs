//! What is known of the voice every few milliseconds.

use crate::dsp::journal::Journal;

/// The chance above which a period is sure. Higher gives fewer gross errors, and more gaps.
const SURE: f32 = 0.82;

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// In input samples; 0 is unvoiced. The newest frames are revised as more of the voice is heard.
    pub period: f32,
    /// How well the period repeats, up to 1.
    pub clarity: f32,
    /// How likely that period was thought to be, up to 1.
    pub chance: f32,
    pub power: f32,
    /// Far below the voice's recent peaks.
    pub faint: bool,
    /// No louder than the background.
    pub background: bool,
}

impl Frame {
    pub fn is_voiced(&self) -> bool {
        self.period > 0.0
    }

    /// A doubtful frame is shifted, since an unshifted voice is worse than a shifted noise. It is not reported.
    pub fn is_surely_voiced(&self) -> bool {
        self.is_voiced() && self.chance > SURE
    }

    pub fn is_quiet(&self) -> bool {
        self.faint || (self.background && !self.is_voiced())
    }
}

/// Frame `n` is centred on input position `n × hop`.
pub struct Frames {
    pub journal: Journal<Frame>,
    pub hop: f64,
}

impl Frames {
    pub fn number_at(&self, position: f64) -> i64 {
        (position / self.hop).round() as i64
    }

    pub fn position_of(&self, number: i64) -> f64 {
        number as f64 * self.hop
    }

    /// Past the newest frame, that frame is taken to go on. Before the first there is silence.
    pub fn get(&self, number: i64) -> Frame {
        let silence = Frame { faint: true, ..Frame::default() };
        self.journal.get(number.min(self.journal.end() - 1)).copied().unwrap_or(silence)
    }

    pub fn at(&self, position: f64) -> Frame {
        self.get(self.number_at(position))
    }

    /// How long it has been quiet at `position`, and how long it stays so, up to `limit` samples each way.
    pub fn quiet_around(&self, position: f64, limit: f64) -> (f64, f64) {
        let (here, most) = (self.number_at(position), (limit / self.hop).ceil() as i64);
        let quiet = |number: &i64| self.get(*number).is_quiet();
        let before = (here - most..=here).rev().take_while(quiet).count();
        let after = (here..here + most).take_while(quiet).count();
        (before as f64 * self.hop, after as f64 * self.hop)
    }

    /// The position of the newest frame.
    pub fn known_until(&self) -> f64 {
        self.position_of(self.journal.end() - 1)
    }
}
