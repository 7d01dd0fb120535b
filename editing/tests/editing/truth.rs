//! The picture is the truth: the line that is drawn is the pitch that is heard.

use epiglot_editing::edit::{Action, Handle};
use epiglot_editing::preset::Preset;
use epiglot_editing::progress::to_the_end;
use epiglot_editing::sheet::{Sheet, Sources};
use epiglot_editing::take::{TimeAxis, slot_at};
use epiglot_engine::Latency;
use epiglot_engine::internal::note_of;

use super::page::Page;
use super::singer::Part::{Falling, Lively, Note, Rest};
use super::singer::sing;

fn song() -> Page {
    let verse = [Rest(0.4), Note(57.3, 0.5), Lively(60.2, 0.9), Note(58.7, 0.6), Rest(0.1), Falling(62.0, 0.9)];
    Page::new(sing(&[&verse[..], &verse, &[Rest(0.3)]].concat()))
}

/// The share of the voiced slots in which the drawn line is within 15 cents of what the plugin plays.
fn agreement(page: &Page) -> f32 {
    let (sheet, sound) = (page.sheet(), page.play());
    let pitch = to_the_end(|progress| sound.analyze(progress)).pitch;
    // Every fifth frame lies on a slot.
    let errors = pitch.iter().step_by(5).filter_map(|frame| {
        let drawn = sheet.foreseen(slot_at(frame.seconds)..i64::MAX / 2).next()?.1.result?;
        Some((note_of(frame.hertz?) - drawn).abs())
    });
    let errors = Vec::from_iter(errors);
    assert!(errors.len() > 250);
    errors.iter().filter(|error| **error <= 0.15).count() as f32 / errors.len() as f32
}

#[test]
fn the_drawn_line_is_within_15_cents_under_the_tuner_and_the_prosody_controls() {
    let controls = ["intonation = 150", "intonation = 40\npitch = 3", "phrase = 3\nvibrato = 0.5\nirregularity = 60"];
    let sounds = controls.map(|lines| Preset::from_text(&format!("version = 1\n{lines}")).unwrap());
    for sound in sounds.into_iter().chain(["Gentle Tune", "Hard Tune"].map(|name| Preset::find(name).unwrap())) {
        let mut page = Page { settings: sound.settings, ..song() };
        assert!(agreement(&page) >= 0.95, "{} with {:?}", agreement(&page), sound.to_text());
        page.perform(Action::Snap(2.0), &[1.3]);
        page.perform(Action::Set(Handle::Vibrato, 30.0), &[1.3]);
        page.perform(Action::Move([0.0, 0.1]), &[0.6]);
        assert!(agreement(&page) >= 0.95, "{} with edits and {:?}", agreement(&page), sound.to_text());
    }
}

#[test]
fn a_sheet_that_is_worked_out_frame_by_frame_ends_as_one_that_is_done_at_once() {
    let (mut page, mut sheet, axis) = (song(), Sheet::default(), TimeAxis::timeline());
    for (intonation, semitones) in [(100.0, 0.0), (160.0, 0.0), (160.0, 2.0)] {
        page.settings.intonation = intonation;
        page.perform(Action::Shift(semitones), &[1.3]);
        let Page { take, settings, draft, .. } = &page;
        sheet.follow(&Sources {
            take,
            axis: &axis,
            curves: &draft.curves,
            settings,
            latency: Latency::Studio,
            early_seconds: 0.0,
        });
        while sheet.work([4.5, 7.0], 6.0) {}
        let line = |sheet: &Sheet| Vec::from_iter(sheet.foreseen(0..1000).map(|(_, foreseen)| foreseen.result));
        assert_eq!(line(&sheet), line(&page.sheet()));
    }
}
