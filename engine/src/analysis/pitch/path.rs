//! Chooses among each frame's candidates, and "unvoiced", by the likeliest path through all frames.
//!
//! The candidates and "unvoiced" are the *states* of a hidden Markov model, whose odds come from the network. The
//! forward algorithm gives each state's chance, and each state keeps its likeliest *origin* in the frame before. The
//! newest frame is unvoiced if that is at least as likely as all candidates together, and else takes its likeliest
//! candidate.
//!
//! After every frame the path is traced back through the origins and written into the frames, until it meets the path
//! written before. So a reader always finds the best present knowledge, and one that waits a few frames knows better.

use wide::f32x8;

use super::candidates::MOST_CANDIDATES;
use super::correlation::delay;
use super::evidence::Evidence;
use super::model::{LEAP_OCTAVES, Scores};
use crate::analysis::frames::Frames;
use crate::dsp::journal::Journal;

/// The index of the state "unvoiced", which comes after the candidates.
const UNVOICED: usize = MOST_CANDIDATES;
/// Scores are held within this size, so that all odds fit an `f32`.
const SUREST_SCORE: f32 = 15.0;
/// Taken off the score of "unvoiced", so that doubtful sound is shifted and the old pitch does not show in a room. More
/// takes hum for a voice.
const VOICED_BIAS: f32 = 0.15;
/// The most frames before its own that a step is written into.
const MOST_REACH_FRAMES: i64 = 8;
/// By how many hops the band's filters are late.
const FILTER_HOPS: f32 = 0.15;
/// The share of the evidence's age that is made up for. More suits an echo, and less an onset.
const AGE_SHARE: f32 = 0.5;
/// A period within this share of the one before is a glide, and is interpolated with it.
const GLIDE_SHARE: f32 = 0.1;
/// The floor under every state's chance.
const LEAST_CHANCE: f32 = 1e-12;

/// One frame of the trellis. Each array has a value for each state.
#[derive(Clone, Copy, Default)]
struct Step {
    /// The periods, in input samples. The period and the clarity of "unvoiced" are zero.
    periods: [f32; UNVOICED + 1],
    clarities: [f32; UNVOICED + 1],
    chances: [f32; UNVOICED + 1],
    origins: [u8; UNVOICED + 1],
    /// The mean age of the frame's evidence, in hops.
    age: f32,
    /// The state through which the latest path passes.
    chosen: Option<u8>,
}

pub struct Path {
    steps: Journal<Step>,
    /// The chances of the newest frame's states, given all that has been heard.
    chances: [f32; UNVOICED + 1],
    /// The pitches of the newest frame's candidates, and how many of those there are.
    octaves: [f32; MOST_CANDIDATES],
    count: usize,
}

impl Path {
    /// A path whose newest `depth` frames stay open to revision.
    pub fn new(depth: usize) -> Self {
        Self { steps: Journal::new(depth), chances: [1.0; UNVOICED + 1], octaves: [0.0; MOST_CANDIDATES], count: 0 }
    }

    pub fn reset(&mut self) {
        self.steps.reset();
        self.chances.fill(1.0);
        self.count = 0;
    }

    /// Takes the evidence and the scores of the newest of `frames`.
    pub fn process(&mut self, evidence: &Evidence, scores: &Scores, frames: &mut Frames) {
        let (mut step, mut octaves) = (Step { age: evidence.age, ..Step::default() }, [0.0; MOST_CANDIDATES]);
        for (state, candidate) in evidence.candidates.iter().enumerate() {
            step.periods[state] = candidate.period;
            step.clarities[state] = candidate.clarity;
            octaves[state] = candidate.octave;
        }
        self.advance(scores, octaves, evidence.candidates.len(), &mut step.origins);
        self.steps.push(Step { chances: self.chances, ..step });
        let likeliest = likeliest(&self.chances[..self.count]);
        let state = if self.chances[UNVOICED] < 0.5 { likeliest } else { UNVOICED };
        self.trace_back(state as u8, frames);
    }

    /// Works out the chances of the new states, and where each most likely came from.
    fn advance(
        &mut self,
        scores: &Scores,
        octaves: [f32; MOST_CANDIDATES],
        count: usize,
        origins: &mut [u8; UNVOICED + 1],
    ) {
        let odds = |scores: f32x8| scores.max((-SUREST_SCORE).into()).min(SUREST_SCORE.into()).exp();
        let [unvoiced, onset, release, ..] =
            odds([scores.unvoiced - VOICED_BIAS, scores.onset, scores.release, 0.0, 0.0, 0.0, 0.0, 0.0].into())
                .to_array();
        let mut arrivals = f32x8::splat(self.chances[UNVOICED] * onset);
        let (mut best, mut best_origins) = (arrivals, f32x8::splat(UNVOICED as f32));
        for (origin, (chance, octave)) in self.chances.iter().zip(self.octaves).enumerate().take(self.count) {
            let leap = (f32x8::from_array(octaves) - octave).abs();
            let parts = LEAP_OCTAVES.iter().zip(scores.leaps);
            let score = parts.fold(f32x8::ZERO, |sum, (&most, score)| sum + leap.min(most.into()) * (score / most));
            let arrival = odds(score) * *chance;
            best_origins = arrival.simd_gt(best).select(f32x8::splat(origin as f32), best_origins);
            best = best.max(arrival);
            arrivals += arrival;
        }
        origins.iter_mut().zip(best_origins.to_array()).for_each(|(origin, best)| *origin = best as u8);
        let (voiced, resting) = (self.chances[..self.count].iter().sum::<f32>() * release, self.chances[UNVOICED]);
        origins[UNVOICED] = if voiced > resting { likeliest(&self.chances[..self.count]) } else { UNVOICED } as u8;

        self.chances.fill(0.0);
        self.chances[..count].copy_from_slice(&(arrivals * odds(scores.candidates.into())).to_array()[..count]);
        self.chances[UNVOICED] = (voiced + resting) * unvoiced;
        let unit = self.chances.iter().sum::<f32>().recip();
        self.chances = self.chances.map(|chance| (chance * unit).max(LEAST_CHANCE));
        self.octaves = octaves;
        self.count = count;
    }

    /// Follows the origins back from the newest frame's `state`, and rewrites the frames whose choice has changed.
    fn trace_back(&mut self, mut state: u8, frames: &mut Frames) {
        let mut first_changed = self.steps.end();
        for number in self.steps.numbers().rev() {
            let Some(step) = self.steps.get_mut(number) else { break };
            if step.chosen.replace(state) == Some(state) {
                break;
            }
            first_changed = number;
            state = step.origins[usize::from(state)];
        }
        for number in (first_changed - MOST_REACH_FRAMES).max(self.steps.numbers().start)..self.steps.end() {
            self.write(number, frames);
        }
    }

    /// Writes the choice of step `number` into its frame, and into as many frames before as its measurement is late: a
    /// period is measured well before the newest sample.
    fn write(&self, number: i64, frames: &mut Frames) {
        let choice = |number: i64| {
            let step = self.steps.get(number)?;
            let state = usize::from(step.chosen?);
            Some((step.periods[state], step.clarities[state], step.chances[state], step.age))
        };
        let (Some((period, clarity, chance, age)), hop) = (choice(number), frames.hop as f32) else { return };
        let window = delay(period, hop) / hop - 1.0;
        let within_window = ((window + 0.5) as i64).clamp(0, MOST_REACH_FRAMES);
        let mut set = |back: i64, period: f32| {
            let frame = frames.journal.get_mut(number - back);
            if let Some(frame) = frame.filter(|frame| back <= within_window || frame.is_voiced()) {
                frame.period = period;
                frame.clarity = clarity;
                frame.chance = chance;
            }
        };
        match choice(number - 1).filter(|(before, ..)| (before - period).abs() < GLIDE_SHARE * period) {
            None => (0..=within_window).for_each(|back| set(back, period)),
            Some((before, ..)) => {
                let late = (window + FILTER_HOPS + AGE_SHARE * age).clamp(0.0, MOST_REACH_FRAMES as f32);
                (0..late.ceil() as i64).for_each(|back| set(back, period));
                set(late.ceil() as i64, period + (before - period) * (late.ceil() - late));
            }
        }
    }
}

fn likeliest(chances: &[f32]) -> usize {
    (0..chances.len()).fold(0, |best, state| if chances[state] > chances[best] { state } else { best })
}
