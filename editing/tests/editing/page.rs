//! A recording on the Take page: its notes are edited, and it is played by the live engine or rendered as a file.

use epiglot_editing::Recording;
use epiglot_editing::edit::{Action, Choice, Draft, Scene};
use epiglot_editing::progress::to_the_end;
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::Take;
use epiglot_engine::internal::note_of;
use epiglot_engine::{Curves, Engine, Latency, Settings, Setup};

pub struct Page {
    pub recording: Recording,
    pub take: Take,
    pub settings: Settings,
    pub draft: Draft,
}

impl Page {
    pub fn new(recording: Recording) -> Self {
        let take = Take::of(&recording, &mut |_| Ok(())).unwrap();
        Self { recording, take, settings: Settings::default(), draft: Draft::new(Curves::default()) }
    }

    pub fn sheet(&self) -> Sheet {
        Sheet::of(&self.take, &self.draft.curves, &self.settings)
    }

    /// Does `action` to the notes that sound at these seconds.
    pub fn attempt(&mut self, action: Action, seconds: &[f64]) -> Result<(), String> {
        let sheet = self.sheet();
        let indices = Vec::from_iter(seconds.iter().flat_map(|&seconds| sheet.blocks_in([seconds; 2])));
        assert_eq!(indices.len(), seconds.len(), "the notes are {:?}", self.spans());
        let scene = Scene::new(&self.take, &sheet, &self.settings);
        self.draft.perform(action, &Choice::new(&indices, action, &self.draft, &scene), &scene)
    }

    pub fn perform(&mut self, action: Action, seconds: &[f64]) {
        self.attempt(action, seconds).unwrap();
    }

    pub fn spans(&self) -> Vec<[f64; 2]> {
        self.sheet().blocks().iter().map(|block| block.span).collect()
    }

    /// What the plugin gives at Studio, lined up with the recording.
    pub fn play(&self) -> Recording {
        let mut engine = Engine::new(Setup::new(self.recording.sample_rate().into(), 1, Latency::Studio).unwrap());
        engine.set_latency(Latency::Studio, self.sheet().early_seconds());
        let mut sound = [samples(&self.recording), &vec![0.0; engine.latency_samples()]].concat();
        engine.process_with_curves(&mut [&mut sound], &self.settings, &self.draft.curves);
        Recording::new(self.recording.sample_rate(), 1, sound.split_off(engine.latency_samples())).unwrap()
    }

    pub fn render(&self) -> Recording {
        to_the_end(|progress| self.recording.render(&self.settings, self.draft.curves.clone(), progress))
    }
}

pub fn samples(recording: &Recording) -> &[f32] {
    recording.span(0, recording.frames())
}

/// The pitch between these seconds, about every 4 ms, as MIDI note numbers.
pub fn notes_in(recording: &Recording, [from, to]: [f64; 2]) -> Vec<f32> {
    let pitch = to_the_end(|progress| recording.analyze(progress)).pitch;
    pitch
        .iter()
        .filter(|frame| (from..to).contains(&frame.seconds))
        .filter_map(|frame| frame.hertz.map(note_of))
        .collect()
}

/// The median pitch between these seconds.
pub fn centre_in(recording: &Recording, span: [f64; 2]) -> f32 {
    let mut notes = notes_in(recording, span);
    notes.sort_by(f32::total_cmp);
    notes[notes.len() / 2]
}

pub fn level_db(recording: &Recording, [from, to]: [f64; 2]) -> f32 {
    let samples = recording.span(recording.frames_in(from), recording.frames_in(to - from));
    10.0 * (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).log10()
}

/// The first time after `from` at which the pitch has passed `note`.
pub fn time_of_note(recording: &Recording, from: f64, note: f32) -> f64 {
    let pitch = to_the_end(|progress| recording.analyze(progress)).pitch;
    let sides = pitch
        .iter()
        .filter(|frame| frame.seconds >= from)
        .filter_map(|frame| Some((frame.seconds, note_of(frame.hertz?) - note)));
    let sides = Vec::from_iter(sides);
    let [(start, one), (end, other)] = *sides.array_windows().find(|[one, next]| one.1 * next.1 <= 0.0).unwrap();
    start + (end - start) * f64::from(one / (one - other))
}

#[track_caller]
pub fn assert_near<T: Into<f64> + Copy>(found: T, wanted: T, tolerance: T) {
    let (found, wanted) = (found.into(), wanted.into());
    assert!((found - wanted).abs() <= tolerance.into(), "{found} is not {wanted}");
}
