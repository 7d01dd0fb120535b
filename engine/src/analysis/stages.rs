//! Runs the stages of the analysis on each tick, and holds what they have found.
//!
//! ```text
//! channels → mixdown → bands → activity, tracker → frames → marker → epochs
//!                        └───→ bursts ────────────────────────┘
//! ```

use super::activity::Activity;
use super::bands::Bands;
use super::bursts::Bursts;
use super::epochs::Epochs;
use super::frames::Frames;
use super::marker::Marker;
use super::mixdown::Mixdown;
use super::pitch::Tracker;
use super::range::HIGHEST_HZ;
use super::voicing::Heard;
use crate::Setup;
use crate::dsp::journal::Journal;
use crate::dsp::ring::Ring;

/// The time from one frame to the next.
const HOP_SECONDS: f64 = 0.004;
/// How long a frame stays open to revision. Longer is no surer: it takes whole doubtful syllables for unvoiced.
const REVISED_SECONDS: f64 = 0.06;
/// How long before its start a stop's burst is played at its own pace. The tape needs this time to get in step.
const BEFORE_STOP_SECONDS: f64 = 0.010;
/// How long after its start a stop's burst is played at its own pace.
const AFTER_STOP_SECONDS: f64 = 0.012;

pub struct Analysis {
    pub frames: Frames,
    pub epochs: Epochs,
    pub bursts: Bursts,
    setup: Setup,
    mixdown: Mixdown,
    bands: Bands,
    activity: Activity,
    pub tracker: Tracker,
    marker: Option<Marker>,
}

impl Analysis {
    /// An analysis that keeps its findings for `kept_seconds`.
    pub fn new(setup: &Setup, kept_seconds: f64) -> Self {
        let mut analysis = Self::pitch_only(setup, kept_seconds);
        analysis.epochs.journal = Journal::new((kept_seconds * HIGHEST_HZ) as usize);
        analysis.marker = Some(Marker::new(setup, &analysis.bands.speech));
        analysis.reset(setup);
        analysis
    }

    /// An analysis that finds no epochs or bursts. It must be reset before use.
    pub fn pitch_only(setup: &Setup, kept_seconds: f64) -> Self {
        let bands = Bands::new(setup);
        let hop = (bands.pitch.samples(HOP_SECONDS) * bands.pitch.step) as f64;
        let frames_in = |seconds: f64| (seconds * setup.rate / hop) as usize;
        Self {
            frames: Frames { journal: Journal::new(frames_in(kept_seconds)), hop },
            epochs: Epochs { journal: Journal::new(1) },
            bursts: Bursts::new(setup, kept_seconds),
            setup: *setup,
            mixdown: Mixdown::new(setup),
            activity: Activity::new((hop / setup.rate) as f32, bands.speech.rate),
            tracker: Tracker::new(&bands.pitch, bands.pitch.samples(HOP_SECONDS), frames_in(REVISED_SECONDS)),
            marker: None,
            bands,
        }
    }

    /// Forgets all sound. `setup` may have changed from one live latency to another.
    pub fn reset(&mut self, setup: &Setup) {
        self.setup = *setup;
        self.frames.journal.reset();
        self.epochs.journal.reset();
        self.bursts.reset();
        self.mixdown.reset();
        self.bands.reset();
        self.activity.reset();
        self.tracker.reset();
        self.marker.iter_mut().for_each(|marker| marker.reset(setup, &self.bands.speech));
    }

    /// Takes in the newest tick of `channels`.
    pub fn process(&mut self, channels: &[Ring]) {
        self.bands.process(self.mixdown.process(channels));
        // A frame is made once the hop after its centre has been heard.
        while self.frames.position_of(self.frames.journal.end() + 1) <= self.bands.pitch.heard() {
            self.add_frame();
        }
        if let Some(marker) = &mut self.marker {
            let (band, peak_power) = (&self.bands.speech, self.activity.peak());
            self.bursts.process(band, peak_power);
            let (frames, bursts, usual_hertz) = (&self.frames, &self.bursts, self.tracker.extractor.usual_hertz());
            marker.process(
                &Heard { band, frames, bursts, peak_power, usual_hertz, setup: &self.setup },
                &mut self.epochs,
            );
        }
    }

    /// Whether `position` is in or just before the burst of a stop, which is played at its own pace.
    pub fn is_at_stop(&self, position: f64) -> bool {
        let [before, after] = [BEFORE_STOP_SECONDS, AFTER_STOP_SECONDS].map(|seconds| seconds * self.setup.rate);
        self.bursts.has_stop(position - after..position + before, &self.frames)
    }

    /// The right channel's weight in the analysed mix: 1, or −1 while it opposes the left.
    pub fn right_polarity(&self) -> f32 {
        self.mixdown.right_polarity()
    }

    fn add_frame(&mut self) {
        let (Bands { speech, pitch, .. }, hop) = (&self.bands, self.frames.hop as usize);
        let end = self.frames.position_of(self.frames.journal.end() + 1) as i64;
        let (frame, levels) = self.activity.process(speech.before(end, hop));
        self.frames.journal.push(frame);
        self.tracker.process(pitch, end / pitch.step as i64, &levels, &mut self.frames);
    }
}
