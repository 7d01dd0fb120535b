//! Learn: measures a speaker once, so that the targets are right from the first word and never move.

use epiglot_engine::internal::{Voice, hertz_of};
use epiglot_engine::{PARAMETERS, Parameter, Settings};

use crate::Recording;
use crate::number::as_held;
use crate::progress::{Cancelled, Progress};

/// With less voice than this, a measurement says more of the words than of the speaker.
pub const LEAST_VOICE_SECONDS: f32 = 1.0;

/// Whether the parameter with this `id` describes the speaker, and not the sound that they are given.
pub fn describes_speaker(id: &str) -> bool {
    id.starts_with("usual-")
}

/// The parameters that describe the speaker.
pub fn speaker_parameters() -> impl Iterator<Item = &'static Parameter> {
    PARAMETERS.iter().filter(|parameter| describes_speaker(parameter.id))
}

/// Whether `settings` say anything of the speaker.
pub fn is_learnt(settings: &Settings) -> bool {
    speaker_parameters().any(|parameter| parameter.get(settings) != parameter.default_value())
}

/// The speaker who says the most in a recording.
#[derive(Clone, Copy)]
pub struct MainVoice {
    /// The speaker's measures.
    pub voice: Voice,
    /// Whether someone else says enough to be measured too.
    pub has_company: bool,
}

impl MainVoice {
    /// The main speaker of `recording`. `None` if it has no voice.
    pub fn of(recording: &Recording, progress: Progress) -> Result<Option<Self>, Cancelled> {
        let voices = recording.voices(progress)?;
        let has_company = voices.iter().filter(|voice| voice.seconds >= LEAST_VOICE_SECONDS).count() > 1;
        let main = voices.into_iter().max_by(|one, other| one.seconds.total_cmp(&other.seconds));
        Ok(main.map(|voice| Self { voice, has_company }))
    }

    /// A sentence for the user if there are other speakers, in which the recording is called `name`.
    pub fn warning(&self, name: &str) -> Option<String> {
        let hertz = hertz_of(self.voice.note);
        self.has_company
            .then(|| format!("{name} seems to hold several speakers; the one at {hertz:.0} Hz was measured"))
    }
}

/// The last speaker in `recording` who says enough to be measured.
pub fn latest_voice(recording: &Recording, progress: Progress) -> Result<Option<Voice>, Cancelled> {
    Ok(recording.voices(progress)?.into_iter().find(|voice| voice.seconds >= LEAST_VOICE_SECONDS))
}

/// The settings that describe `voice`, to a tenth of each unit. All others have their defaults.
pub fn settings_for(voice: &Voice) -> Settings {
    let mut settings = Settings::default();
    (settings.usual_pitch, settings.usual_tract) = (hertz_of(voice.note), voice.tract_cm);
    settings.usual_tone = voice.tone;
    for parameter in speaker_parameters() {
        let rounded = (10.0 * parameter.get(&settings)).round() / 10.0 + 0.0;
        parameter.set(&mut settings, as_held(parameter, rounded));
    }
    settings
}
