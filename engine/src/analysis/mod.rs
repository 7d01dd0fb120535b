//! What the voice does: its pitch, voicing, epochs, bursts and pauses.

mod activity;
mod bands;
mod bursts;
mod candidates;
mod closure;
mod epochs;
mod frames;
mod guide;
mod marker;
mod mixdown;
mod similarity;
mod steering;
mod tracker;

pub use bursts::{Bursts, CORE_SECONDS};
pub use epochs::{Bracket, Epoch, Epochs};
pub use frames::Frames;
pub use guide::Guide;

use self::activity::Activity;
use self::bands::Bands;
use self::candidates::Correlator;
use self::marker::Marker;
use self::mixdown::Mixdown;
use self::tracker::{Evidence, Tracker};
use crate::dsp::journal::Journal;
use crate::dsp::ring::Ring;
use crate::dsp::vector::{TINY, energy};
use crate::{Latency, Setup};

/// A little beyond the 50 to 1400 Hz that are promised, so that vibrato on the extreme notes stays inside.
const LOWEST_HZ: f64 = 48.0;
const HIGHEST_HZ: f64 = 1480.0;
const HOP_SECONDS: f64 = 0.004;
/// How long a frame stays open to revision, for files and live. Longer is surer, and needs more look-ahead to matter.
const REVISED_SECONDS: [f64; 2] = [1.6, 0.1];
/// What belongs to a burst, before and after its start. The tape needs the first to get in step.
const STOP_SECONDS: [f64; 2] = [0.010, 0.012];

/// No epoch's period is longer, in samples at `rate`.
pub fn longest_period(rate: f64) -> usize {
    (1.1 * rate / LOWEST_HZ) as usize + 2
}

pub struct Analysis {
    pub frames: Frames,
    pub epochs: Epochs,
    pub bursts: Bursts,
    rate: f64,
    mixdown: Mixdown,
    bands: Bands,
    activity: Activity,
    correlator: Correlator,
    tracker: Tracker,
    marker: Option<Marker>,
}

impl Analysis {
    pub fn new(setup: &Setup, kept_seconds: f64) -> Self {
        let mut analysis = Self::pitch_only(setup, kept_seconds);
        analysis.epochs.journal = Journal::new((kept_seconds * HIGHEST_HZ) as usize);
        analysis.marker = Some(Marker::new(setup, &analysis.bands.speech));
        analysis.reset(setup);
        analysis
    }

    /// One that finds no epochs. It must be reset before use.
    pub fn pitch_only(setup: &Setup, kept_seconds: f64) -> Self {
        let bands = Bands::new(setup);
        let hop = (bands.pitch.samples(HOP_SECONDS) * bands.pitch.step) as f64;
        let frames_in = |seconds: f64| (seconds * setup.rate / hop) as usize;
        let revised_seconds = if setup.latency == Latency::Offline { REVISED_SECONDS[0] } else { REVISED_SECONDS[1] };
        Self {
            frames: Frames { journal: Journal::new(frames_in(kept_seconds)), hop },
            epochs: Epochs { journal: Journal::new(1) },
            bursts: Bursts::new(setup, kept_seconds),
            rate: setup.rate,
            mixdown: Mixdown::new(setup),
            activity: Activity::new((hop / setup.rate) as f32),
            correlator: Correlator::new(&bands.pitch),
            tracker: Tracker::new(frames_in(revised_seconds)),
            marker: None,
            bands,
        }
    }

    /// `setup` may have changed between Studio and Live.
    pub fn reset(&mut self, setup: &Setup) {
        // How far past its centre a frame may read: farther is surer of a low pitch, and later.
        self.correlator.limit_ahead(self.bands.pitch.samples(match setup.latency {
            Latency::Offline => 0.04,
            Latency::Studio => 0.008,
            Latency::Live => 0.006,
        }));
        self.frames.journal.reset();
        self.epochs.journal.reset();
        self.bursts.reset();
        self.mixdown.reset();
        self.bands.reset();
        self.activity.reset();
        self.tracker.reset();
        self.marker.iter_mut().for_each(|marker| marker.reset(setup));
    }

    /// Takes in the newest tick of `channels`.
    pub fn process(&mut self, channels: &[Ring]) {
        self.bands.process(self.mixdown.process(channels));
        loop {
            let position = self.frames.position_of(self.frames.journal.end()) as i64;
            if position / self.bands.pitch.step as i64 + self.correlator.ahead() as i64 > self.bands.pitch.signal.end()
            {
                break;
            }
            self.add_frame(position);
        }
        if let Some(marker) = &mut self.marker {
            self.bursts.process(&self.bands.speech, self.activity.peak());
            marker.process(&self.bands.speech, &self.frames, &self.bursts, &mut self.epochs);
        }
    }

    /// Whether `position` is in or just before the burst of a stop, which is played at its own pace.
    pub fn is_at_stop(&self, position: f64) -> bool {
        let [before, after] = STOP_SECONDS.map(|seconds| seconds * self.rate);
        self.bursts.has_stop(position - after..position + before, &self.frames)
    }

    fn add_frame(&mut self, position: i64) {
        let Bands { speech, pitch, .. } = &self.bands;
        let hop = self.frames.hop as usize;
        self.frames.journal.push(self.activity.process(speech.around(position, hop)));
        let power = |band: &bands::Band| {
            let samples = band.around(position, 3 * hop);
            energy(samples) / samples.len() as f32 + TINY
        };
        let (whole, low) = (power(speech), power(pitch));
        let evidence = Evidence {
            level_db: 10.0 * (whole / self.activity.peak()).log10(),
            low_share_db: 10.0 * (low / whole).log10(),
        };
        let candidates = self.correlator.process(pitch, position / pitch.step as i64);
        self.tracker.process(candidates, &evidence, &mut self.frames);
    }
}
