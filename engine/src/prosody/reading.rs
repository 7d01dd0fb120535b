//! What a display can show of the engine, and what a take keeps of the input.

use std::f32::consts::PI;

use super::speaker::LEAST_CLARITY;
use super::time::transport::Playhead;
use crate::Setup;
use crate::analysis::front_end::FrontEnd;
use crate::dsp::note::note_of;
use crate::dsp::ring::Ring;
use crate::dsp::vector::TINY;
use crate::take::SlotSound;

/// The level's window: long enough to hide the single pulses of a low voice, and short enough to show a consonant.
const LEVEL_SECONDS: f64 = 0.03;

/// The engine's state at the sound that is going out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The source's pitch; `None` where it is unvoiced.
    pub input_hertz: Option<f32>,
    /// The pitch of each voice of the lead that is sounding.
    pub output_hertz: [Option<f32>; 4],
    /// The pitch of each harmony that is sounding.
    pub harmony_hertz: [Option<f32>; 3],
    /// How far Follow moves the lead.
    pub correction_semitones: f32,
    /// The speaker's usual pitch, while Target is on.
    pub usual_hertz: Option<f32>,
    /// The length of the speaker's vocal tract, while Target Tract is on.
    pub usual_tract_cm: Option<f32>,
    /// A bit for each MIDI key that sounds.
    pub held_keys: u128,
    /// The source's level, as a root mean square.
    pub input_level: f32,
    /// Whether the source is silent or only background.
    pub quiet: bool,
    /// How late the source is heard. With Look Ahead it can be negative.
    pub lag_seconds: f32,
    /// Whether speech is kept from its wanted rate because the lag is at a limit.
    pub rate_held_back: bool,
    /// Where the timeline's curves are read.
    pub playhead: Playhead,
    /// Where the phrase's curves are read.
    pub phrase_seconds: f64,
    /// The source as a take would keep it.
    pub(crate) sound: SlotSound,
}

/// The source in `reading`, as a take would keep it.
pub fn sound_of(reading: &Reading) -> SlotSound {
    SlotSound { cents: SlotSound::new(reading.input_hertz.map(note_of), 0.0, 0.0, 0).cents, ..reading.sound }
}

/// The input at `position`, as a take keeps it.
pub fn sound_at(setup: &Setup, front_end: &FrontEnd, guided: bool, position: f64) -> SlotSound {
    sound_with(setup, front_end, position, Energy::about(front_end.voice(guided), position, setup.rate))
}

/// The input at `position`, given its `energy` there.
pub fn sound_with(setup: &Setup, front_end: &FrontEnd, position: f64, energy: Energy) -> SlotSound {
    let frames = &front_end.analysis.frames;
    let frame = frames.at(position);
    let flags = [
        (frame.faint, SlotSound::FAINT),
        (frame.background, SlotSound::BACKGROUND),
        (frame.is_surely_voiced(), SlotSound::SURE),
        (frame.clarity > LEAST_CLARITY, SlotSound::CLEAR),
        (front_end.analysis.is_at_stop(position), SlotSound::STOP),
    ];
    let flags = flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).sum();
    // A sine's first difference is 2 sin(π f / rate) times as large as itself.
    let hertz = (0.5 * (energy.steps / (energy.samples + TINY)).sqrt()).min(1.0).asin() * setup.rate as f32 / PI;
    SlotSound::new(frames.note_at(position, setup.rate), energy.samples.sqrt(), note_of(hertz), flags)
}

/// The mean squares about one position: of the samples, and of the steps from each to the next.
#[derive(Clone, Copy)]
pub struct Energy {
    pub samples: f32,
    steps: f32,
}

impl Energy {
    /// The mean squares about `position`, under a bell whose mean is 8/15.
    pub fn about(voice: &[Ring], position: f64, rate: f64) -> Self {
        let length = (LEVEL_SECONDS * rate) as usize;
        let (mut samples, mut steps) = (0.0, 0.0);
        for channel in voice {
            let span = channel.span_or_newest(position as i64 - length as i64 / 2, length);
            for (index, [before, sample]) in (1_u16..).zip(span.array_windows()) {
                let weight = (1.0 - (2.0 * f32::from(index) / length as f32 - 1.0).powi(2)).powi(2);
                (samples, steps) = (samples + weight * sample * sample, steps + weight * (sample - before).powi(2));
            }
        }
        let mean = |sum: f32| sum * 15.0 / 8.0 / (length * voice.len()) as f32;
        Self { samples: mean(samples), steps: mean(steps) }
    }
}
