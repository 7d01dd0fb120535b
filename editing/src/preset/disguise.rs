//! How well a sound hides who is speaking. A host that is on air steps, undoes and warns by it.
//!
//! A voice is known by its pitch, its size and its source. Tuning, tempo and harmonies leave all three, however
//! different they sound.

use std::ops::RangeInclusive;

use epiglot_engine::internal::{LOWEST_PITCH_HZ, SHORTEST_TRACT_CM, note_of};
use epiglot_engine::{Curve, Curves, Excitation, Method, Settings};

use super::sound::changes_voice;

/// A speaker's own pitch differs by this much from one sentence to the next.
const OWN_SEMITONES: f32 = 2.0;
/// A speaker's own tract changes by this much with a smile or a pout.
const OWN_TRACT_RATIOS: RangeInclusive<f32> = 0.95..=1.05;

/// How well the speaker is hidden, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Disguise {
    /// The real voice.
    Unchanged,
    /// An effect on a voice that keeps the speaker's pitch and size.
    OwnVoice,
    /// Another voice, with some of the real one mixed in.
    Mixed,
    /// Another voice.
    Changed,
}

impl Disguise {
    /// How well a sound hides the speaker. Bypass is no part of a sound, and is left out.
    pub fn of(settings: &Settings, curves: &Curves) -> Self {
        let mut settings = *settings;
        settings.bypass = false;
        let whispers = settings.method == Method::Glottal && settings.excitation == Excitation::Noise;
        if !changes_voice(&settings, curves) {
            Self::Unchanged
        } else if !whispers && keeps_pitch(&settings, curves) && keeps_tract(&settings, curves) {
            Self::OwnVoice
        } else if settings.mix < 100.0 {
            Self::Mixed
        } else {
            Self::Changed
        }
    }

    /// Whether the sound lands on a pitch or a tract without knowing the speaker's, which may be that very one.
    pub fn depends_on_speaker(settings: &Settings) -> bool {
        pitch_depends_on_speaker(settings) || tract_depends_on_speaker(settings)
    }
}

fn pitch_depends_on_speaker(settings: &Settings) -> bool {
    settings.target >= LOWEST_PITCH_HZ && settings.usual_pitch < LOWEST_PITCH_HZ
}

fn tract_depends_on_speaker(settings: &Settings) -> bool {
    settings.target_tract >= SHORTEST_TRACT_CM && settings.usual_tract < SHORTEST_TRACT_CM
}

/// Whether the pitch is, or may be, the speaker's own at any place on the curve.
fn keeps_pitch(settings: &Settings, curves: &Curves) -> bool {
    let has_target = settings.target >= LOWEST_PITCH_HZ;
    if settings.intonation == 0.0 || curves.absolute_pitch && !curves.pitch.is_empty() {
        return false;
    }
    if pitch_depends_on_speaker(settings) {
        return true;
    }
    let landing = if has_target { note_of(settings.target) - note_of(settings.usual_pitch) } else { 0.0 };
    let (shift, (lowest, highest)) = (settings.pitch + landing, extremes(&curves.pitch, 0.0));
    shift + lowest < OWN_SEMITONES && shift + highest > -OWN_SEMITONES
}

/// Whether the tract is, or may be, the speaker's own at any place on the curve.
fn keeps_tract(settings: &Settings, curves: &Curves) -> bool {
    if tract_depends_on_speaker(settings) {
        return true;
    }
    let has_target = settings.target_tract >= SHORTEST_TRACT_CM;
    let ratio = settings.tract * if has_target { settings.target_tract / settings.usual_tract } else { 1.0 };
    let (lowest, highest) = extremes(&curves.tract, 1.0);
    ratio * lowest <= *OWN_TRACT_RATIOS.end() && ratio * highest >= *OWN_TRACT_RATIOS.start()
}

/// The lowest and the highest value of a curve. An empty one stays at `neutral`.
fn extremes(curve: &Curve, neutral: f32) -> (f32, f32) {
    let values = || curve.points().iter().map(|point| point.value);
    (values().reduce(f32::min).unwrap_or(neutral), values().reduce(f32::max).unwrap_or(neutral))
}

#[test]
fn only_another_pitch_size_or_source_is_another_voice() {
    for (text, disguise) in [
        ("", Disguise::Unchanged),
        ("gain = 6", Disguise::Unchanged),
        ("pitch = 7\nmix = 0", Disguise::Unchanged),
        ("pitch = 1\ntract = 1.03\nduration = 1.3\ndouble = 100", Disguise::OwnVoice),
        ("target = 110\nusual-pitch = 112", Disguise::OwnVoice),
        ("target = 128", Disguise::OwnVoice),
        ("target = 110\ntarget-tract = 17\ntract = 0.9", Disguise::OwnVoice),
        ("target = 110\ntarget-tract = 17\nusual-pitch = 112\nusual-tract = 17.3", Disguise::OwnVoice),
        ("target = 110\ntarget-tract = 15\nusual-pitch = 112\nusual-tract = 17.3", Disguise::Changed),
        ("pitch = 7\nmix = 90", Disguise::Mixed),
        ("pitch = -3", Disguise::Changed),
        ("tract = 0.9", Disguise::Changed),
        ("target = 210\nusual-pitch = 112", Disguise::Changed),
    ] {
        let preset = super::Preset::from_text(&format!("version = 1\n{text}")).unwrap();
        assert_eq!(Disguise::of(&preset.settings, &preset.curves), disguise, "{text}");
    }
}
