//! Turns on what a control needs before it has any effect. `Parameter::unmet_need` tells when that is so.

use epiglot_engine::{Excitation, Follow, Method, NotesFrom, Parameter};

use super::edits::Edits;

/// The Vibrato that its rate and its irregularity start with.
const FIRST_VIBRATO_SEMITONES: f32 = 0.4;
/// The Target that Usual Pitch starts with: between a man's pitch and a woman's.
const FIRST_TARGET_HZ: f32 = 160.0;
/// The Target Tract that Usual Tract starts with: between a man's and a woman's.
const FIRST_TARGET_TRACT_CM: f32 = 15.7;
/// The Target Tone that Usual Tone starts with.
const FIRST_TARGET_TONE_PERCENT: f32 = 100.0;

impl Edits<'_> {
    /// Sets whatever `parameter` needs to have an effect, if it has none yet.
    pub fn meet_need(&self, parameter: &Parameter) {
        let old = self.host.settings();
        if parameter.unmet_need(&old).is_none() {
            return;
        }
        let has_scale = old.follow == Follow::Scale || old.harmonies.iter().any(|harmony| harmony.steps != 0.0);
        let (mut new, with_scale) = (old, if has_scale { old.follow } else { Follow::Scale });
        match parameter.id {
            "breath" => new.method = Method::Hybrid,
            "excitation" | "damping" => new.method = Method::Glottal,
            "tension" => (new.method, new.excitation) = (Method::Glottal, Excitation::Pulse),
            "ring" => new.method = Method::Resonant,
            "key" if old.notes_from == NotesFrom::Scala => new.follow = with_scale,
            "key" | "scale" => (new.follow, new.notes_from) = (with_scale, NotesFrom::Scale),
            id if id.starts_with("note-") => (new.follow, new.notes_from) = (with_scale, NotesFrom::Switches),
            "notes-from" | "tuning" | "glide" | "amount" | "keep-detail" => new.follow = Follow::Scale,
            "velocity" => new.follow = Follow::Midi,
            "usual-pitch" => new.target = FIRST_TARGET_HZ,
            "usual-tract" => new.target_tract = FIRST_TARGET_TRACT_CM,
            id if id.starts_with("usual-tone-") => new.target_tone = FIRST_TARGET_TONE_PERCENT,
            "vibrato-rate" | "irregularity" => new.vibrato = FIRST_VIBRATO_SEMITONES,
            id => {
                let voice = (0..3).find(|voice| id.starts_with(&format!("harmony-{}-", voice + 1)));
                return self.switch_harmony(voice.unwrap_or(0), true);
            }
        }
        self.set_all(&new, |id| Parameter::find(id).is_some_and(|row| row.get(&new) != row.get(&old)));
    }
}
