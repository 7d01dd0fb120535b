//! The file of a speaker who is learnt: a recording in, and the settings that describe its voice out.

use std::path::Path;

use epiglot_editing::jobs::learn::{LEAST_VOICE_SECONDS, MainVoice, settings_for, speaker_parameters};
use epiglot_editing::progress::to_the_end;
use epiglot_engine::Parameter;

use crate::recording::read_start;
use crate::{AudioReader, Error};

/// Only this much of a file is read, so its voice must start within that.
const SEARCHED_SECONDS: usize = 60;

/// What [`learn_speaker`] found.
pub struct Learnt {
    /// Each parameter that describes the speaker, and its value.
    pub values: Vec<(&'static Parameter, f32)>,
    /// Sentences on what was amiss in the recording.
    pub warnings: Vec<String>,
}

/// Measures the main speaker in the first minute of the file at `path`.
pub fn learn_speaker(path: &Path) -> Result<Learnt, Error> {
    let mut reader = AudioReader::open(path)?;
    let frames = SEARCHED_SECONDS * reader.format().sample_rate as usize;
    let recording = read_start(path, &mut reader, frames)?;
    let speaker = to_the_end(|progress| MainVoice::of(&recording, progress));
    let Some(speaker) = speaker.filter(|speaker| speaker.voice.seconds >= LEAST_VOICE_SECONDS) else {
        let seconds = speaker.map_or(0.0, |speaker| (10.0 * speaker.voice.seconds).floor() / 10.0);
        let cause =
            format!("its first minute holds {seconds:.1} s of voice, too little to learn; a sentence is enough");
        return Err(Error::read(path, cause));
    };
    let settings = settings_for(&speaker.voice);
    let values = speaker_parameters().map(|parameter| (parameter, parameter.get(&settings))).collect();
    Ok(Learnt {
        values,
        warnings: speaker.warning(&path.display().to_string()).into_iter().chain(reader.warnings()).collect(),
    })
}
