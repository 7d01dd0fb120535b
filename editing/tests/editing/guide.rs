//! Aligning a double to its lead: a recording by curves, and a song by its notes.

use epiglot_editing::Recording;
use epiglot_editing::edit::{Action, Choice, Guide, GuideParts, Scene};
use epiglot_editing::progress::to_the_end;
use epiglot_engine::internal::hertz_of;

use super::page::Page;
use super::semitones_at;
use super::singer::{Part, sing};

/// The list of the lead's notes.
const NOTES: [f32; 5] = [57.0, 60.0, 64.0, 62.0, 59.0];
/// The list of the seconds by which each of the double's notes is late.
const LATE: [f32; 5] = [0.06, -0.05, 0.08, -0.07, 0.05];
/// The time from one of the lead's notes to the next.
const STEP_SECONDS: f32 = 0.7;
/// The length of each note.
const NOTE_SECONDS: f32 = 0.4;
const BOTH: GuideParts = GuideParts { timing: true, melody: true, tightness: 1.0 };

/// The tune with each note this much `late`, and this many semitones `sharp`.
fn tune(late: [f32; 5], sharp: f32) -> Recording {
    let gap = |at: usize| {
        STEP_SECONDS - NOTE_SECONDS + late.get(at).unwrap_or(&0.0) - late.get(at.wrapping_sub(1)).unwrap_or(&0.0)
    };
    let notes =
        NOTES.iter().enumerate().flat_map(|(at, note)| [Part::Rest(gap(at)), Part::Note(note + sharp, NOTE_SECONDS)]);
    sing(&Vec::from_iter(notes.chain([Part::Rest(gap(NOTES.len()))])))
}

/// How many milliseconds later than in the lead each note of `sound` starts.
fn lateness(sound: &Recording) -> Vec<f64> {
    let starts = |sound: &Recording| {
        let loud = Vec::from_iter((0..sound.frames()).filter(|at| sound.samples[*at].abs() > 0.1));
        let runs = loud.chunk_by(|one, next| next - one < sound.frames_in(0.05));
        Vec::from_iter(runs.map(|run| 1000.0 * run[0] as f64 / f64::from(sound.sample_rate())))
    };
    starts(sound).iter().zip(starts(&tune([0.0; 5], 0.0))).map(|(own, lead)| own - lead).collect()
}

fn assert_lateness(sound: &Recording, shares: [f32; 5]) {
    let (found, wanted) =
        (lateness(sound), LATE.iter().zip(shares).map(|(late, share)| f64::from(1000.0 * late * share)));
    assert!(
        found.len() == 5 && found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 12.0),
        "{found:?}"
    );
}

fn rendered(page: &Page) -> Recording {
    to_the_end(|progress| page.recording.render(&page.settings, page.draft.curves.clone(), progress))
}

/// Checks the pitch at this `share` of the lead's note with this `index`.
fn assert_sharp_at(sound: &Recording, index: usize, share: f32, semitones: f32) {
    let seconds = STEP_SECONDS * (index + 1) as f32 - (1.0 - share) * NOTE_SECONDS;
    let off = semitones_at(sound, f64::from(seconds), hertz_of(NOTES[index]));
    assert!((off - semitones).abs() < 0.06, "note {index} is {off} semitones off at {seconds} s");
}

fn assert_sharp(sound: &Recording, index: usize, semitones: f32) {
    [0.3, 0.5, 0.7].into_iter().for_each(|share| assert_sharp_at(sound, index, share, semitones));
}

/// The double after it has followed the lead: as a recording or as a song, on these notes or on all.
fn aligned(double: Recording, is_recording: bool, parts: GuideParts, only: Option<usize>) -> Recording {
    let mut page = Page::new(double);
    let guide = Guide::new(&tune([0.0; 5], 0.0), is_recording.then_some(&page.recording), &mut |_| Ok(())).unwrap();
    let sheet = page.sheet();
    let scene = Scene::new(&page.take, &sheet, &page.settings);
    if let Some(pairing) = &guide.pairing {
        let span = only.map(|index| sheet.blocks()[index].span);
        assert_eq!(page.draft.follow_pairing(pairing, parts, span, &scene), Ok(1.0));
    } else {
        let indices = only.map_or(Vec::from_iter(0..NOTES.len()), |index| vec![index]);
        let choice = Choice::new(&indices, Action::Reset, &page.draft, &scene);
        page.draft.follow_guide(&guide, parts, &choice, 1.0, &scene).unwrap();
    }
    rendered(&page)
}

#[test]
fn a_double_takes_the_leads_timing_and_notes_by_the_share_that_tightness_says() {
    for (is_recording, tightness) in [(true, 1.0), (true, 0.5), (false, 1.0), (false, 0.5)] {
        let result = aligned(tune(LATE, 0.4), is_recording, GuideParts { tightness, ..BOTH }, None);
        assert_lateness(&result, [1.0 - tightness; 5]);
        (0..NOTES.len()).for_each(|index| assert_sharp(&result, index, 0.4 * (1.0 - tightness)));
    }
}

#[test]
fn a_selection_is_aligned_alone_and_the_rest_stays_where_it_was() {
    for is_recording in [true, false] {
        let result = aligned(tune(LATE, 0.4), is_recording, BOTH, Some(2));
        assert_lateness(&result, [1.0, 1.0, 0.0, 1.0, 1.0]);
        assert_sharp(&result, 1, 0.4);
        assert_sharp(&result, 2, 0.0);
        // The next note starts 9 cents off, while its pulses ease back into step.
        assert_sharp_at(&result, 3, 0.5, 0.4);
    }
}

#[test]
fn a_double_an_octave_down_keeps_its_octave_and_timing_alone_keeps_its_pitch() {
    for is_recording in [true, false] {
        let low = aligned(tune(LATE, -11.7), is_recording, BOTH, None);
        (0..NOTES.len()).for_each(|index| assert_sharp(&low, index, -12.0));
        assert_sharp(&aligned(tune(LATE, 0.4), is_recording, GuideParts::default(), None), 1, 0.4);
    }
}
