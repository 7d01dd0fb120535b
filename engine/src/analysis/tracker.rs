//! Chooses among each frame's candidates, and "unvoiced", by the best path through all frames (Viterbi).
//!
//! After every frame the best path is traced back and written into the frames, until it meets the path written before.
//! So a reader always finds the best present knowledge, and the longer it waits, the surer that is.

use super::candidates::{Candidate, MOST_CANDIDATES};
use super::frames::Frames;
use crate::dsp::journal::Journal;

/// State 0 is unvoiced.
const STATES: usize = MOST_CANDIDATES + 1;
/// The speaker's usual pitch is the mean of about this many clear frames.
const RANGE_FRAMES: f32 = 250.0;
/// This near to it, a candidate costs nothing.
const RANGE_OCTAVES: f32 = 0.42;
/// Only an unclear candidate is doubted, so that a singer may leap: in full at a clarity of 1 − 1/this.
const RANGE_DOUBT: f32 = 5.0;
/// The cost of each further octave.
const RANGE_COST: f32 = 0.25;
/// Octaves beyond this many cost no more, so that a true leap can still win.
const RANGE_MOST_OCTAVES: f32 = 1.5;
/// The usual pitch is trusted in full after this many frames.
const RANGE_TRUST_FRAMES: f32 = 25.0;
/// Only frames this clear teach it. Lower learns sooner, and learns octave errors too.
const RANGE_CLARITY: f32 = 0.85;
/// And only those this near to the voice's peaks.
const RANGE_LEVEL_DB: f32 = -20.0;
/// A pitch under this octave (79 Hz) may be mains hum. Higher would lose the ends of deep vowels.
const HUM_OCTAVE: f32 = 6.3;
/// It is suspected from this far below the voice's peaks.
const HUM_LEVEL_DB: f32 = -15.0;
/// This far below the voice's peaks, voicing starts to need a clearer repeat.
const FAINT_DB: f32 = 19.0;
/// How much clearer, for each further decibel.
const FAINT_COST: f32 = 0.031;
/// The same where the pitch band is this far below the whole, as in a fricative.
const HISS_DB: f32 = 5.0;
/// How much clearer, for each further decibel.
const HISS_COST: f32 = 0.045;
/// The merit that a candidate must beat.
const UNVOICED_MERIT: f32 = 0.52;
/// A nearly perfect repeat is voiced however faint or bright it is.
const MOST_UNVOICED_MERIT: f32 = 0.92;
/// The change of pitch from frame to frame that costs nothing.
const FREE_OCTAVES: f32 = 0.015;
/// The cost of each further octave.
const LEAP_COST: f32 = 1.25;
/// A register break costs no more than a gap in the voicing.
const MOST_LEAP_COST: f32 = 1.0;
/// The cost of starting or ending voicing.
const VOICING_COST: f32 = 0.5;
/// 512 Hz. An unclear candidate above it is more likely a whisper's formant.
const SQUEAK_OCTAVE: f32 = 9.0;
const SQUEAK_COST: f32 = 1.0;

#[derive(Clone, Copy, Default)]
struct Step {
    states: [Candidate; STATES],
    count: usize,
    origins: [u8; STATES],
    chosen: Option<u8>,
}

/// What speaks for or against voicing, apart from the repeat itself.
pub struct Evidence {
    /// The level against the voice's recent peaks.
    pub level_db: f32,
    /// The low band's power against the whole.
    pub low_share_db: f32,
}

/// The speaker's usual pitch.
#[derive(Clone, Copy, Default)]
struct Range {
    octave: f32,
    frames: f32,
}

impl Range {
    fn learn(&mut self, octave: f32) {
        self.frames = (self.frames + 1.0).min(RANGE_FRAMES);
        self.octave += (octave - self.octave) / self.frames;
    }

    fn cost(self, candidate: &Candidate) -> f32 {
        let distance = ((candidate.octave - self.octave).abs() - RANGE_OCTAVES).clamp(0.0, RANGE_MOST_OCTAVES);
        let doubt = (RANGE_DOUBT * (1.0 - candidate.clarity)).min(1.0);
        RANGE_COST * distance * doubt * (self.frames / RANGE_TRUST_FRAMES).min(1.0)
    }
}

pub struct Tracker {
    steps: Journal<Step>,
    scores: [f32; STATES],
    range: Range,
}

impl Tracker {
    /// The newest `depth` frames stay open to revision.
    pub fn new(depth: usize) -> Self {
        Self { steps: Journal::new(depth), scores: [0.0; STATES], range: Range::default() }
    }

    pub fn reset(&mut self) {
        self.steps.reset();
        (self.scores, self.range) = Default::default();
    }

    /// Takes the candidates of the newest of `frames`.
    pub fn process(&mut self, candidates: &[Candidate], evidence: &Evidence, frames: &mut Frames) {
        let previous = self.steps.newest().copied().unwrap_or(Step { count: 1, ..Step::default() });
        let mut step = Step { count: candidates.len() + 1, ..Step::default() };
        step.states[1..step.count].copy_from_slice(candidates);
        let mut scores = [f32::MIN; STATES];
        for (state, candidate) in step.states[..step.count].iter().enumerate() {
            let arrivals =
                (0..previous.count).map(|from| self.scores[from] - transition(&previous.states[from], candidate));
            let (origin, score) = best(arrivals);
            step.origins[state] = origin as u8;
            scores[state] = score + if state == 0 { unvoiced_merit(evidence) } else { self.merit(candidate, evidence) };
        }
        let (winner, top) = best(scores.into_iter());
        self.scores = scores.map(|score| score.max(top - 1e3) - top);
        if step.states[winner].clarity > RANGE_CLARITY && evidence.level_db > RANGE_LEVEL_DB {
            self.range.learn(step.states[winner].octave);
        }
        self.steps.push(step);
        self.trace_back(winner as u8, frames);
    }

    fn merit(&self, candidate: &Candidate, evidence: &Evidence) -> f32 {
        // Mains hum is steady, low and weak.
        let hum =
            (HUM_OCTAVE - candidate.octave).clamp(0.0, 0.3) * (HUM_LEVEL_DB - evidence.level_db).clamp(0.0, 10.0) * 0.1;
        // Real voices that high are clear.
        let squeak = SQUEAK_COST * (candidate.octave - SQUEAK_OCTAVE).clamp(0.0, 0.5) * (1.0 - candidate.clarity);
        candidate.merit - self.range.cost(candidate) - hum - squeak
    }

    fn trace_back(&mut self, mut state: u8, frames: &mut Frames) {
        for number in self.steps.numbers().rev() {
            let (Some(step), Some(frame)) = (self.steps.get_mut(number), frames.journal.get_mut(number)) else { break };
            if step.chosen.replace(state) == Some(state) {
                break;
            }
            let candidate = step.states[usize::from(state)];
            (frame.period, frame.clarity) = (candidate.period, candidate.clarity);
            state = step.origins[usize::from(state)];
        }
    }
}

fn unvoiced_merit(evidence: &Evidence) -> f32 {
    let faintness = (-FAINT_DB - evidence.level_db).max(0.0) * FAINT_COST;
    let hiss = (-HISS_DB - evidence.low_share_db).max(0.0) * HISS_COST;
    (UNVOICED_MERIT + faintness + hiss).min(MOST_UNVOICED_MERIT)
}

fn transition(from: &Candidate, to: &Candidate) -> f32 {
    match (from.period > 0.0, to.period > 0.0) {
        (true, true) => {
            let leap = ((from.octave - to.octave).abs() - FREE_OCTAVES).max(0.0);
            (LEAP_COST * leap).min(MOST_LEAP_COST)
        }
        (false, false) => 0.0,
        _ => VOICING_COST,
    }
}

fn best(scores: impl Iterator<Item = f32>) -> (usize, f32) {
    scores.enumerate().fold((0, f32::MIN), |best, other| if other.1 > best.1 { other } else { best })
}
