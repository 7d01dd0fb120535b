use egui::{Role, vec2};
use egui_kittest::kittest::Queryable;
use epiglot_editing::edit::Host;
use epiglot_editing::monitor::{AFTER, MonitorFrame};
use epiglot_engine::{Engine, Key, Latency, NotesFrom, Scale, Setup};

use super::Desk;
use super::song::phrase;

/// Plays a sawtooth at 200 Hz, with a frame drawn after each tenth of a second.
fn sing(desk: &mut Desk, peak: f32, tenths: u8) {
    let mut engine = Engine::new(Setup::new(48_000.0, 1, Latency::Studio).unwrap());
    for _ in 0..tenths {
        for _ in 0..10 {
            let mut frame = MonitorFrame::silent(48_000.0, 480);
            frame.samples = [std::array::from_fn(|index| peak * ((index % 240) as f32 / 120.0 - 1.0)); 2];
            engine.process(&mut [&mut frame.samples[AFTER]], &desk.host.settings());
            frame.peaks = frame.samples.map(|side| side.into_iter().map(f32::abs).fold(0.0, f32::max));
            frame.reading = engine.reading();
            desk.host.frames.borrow_mut().push(frame);
        }
        desk.harness.step();
    }
}

#[test]
fn clipping_is_shown_until_it_is_clicked() {
    let mut desk = Desk::new();
    sing(&mut desk, 0.5, 3);
    assert!(desk.shows("In: −6 dB"));
    sing(&mut desk, 1.2, 1);
    desk.harness.run_steps(20);
    desk.click(Role::Meter, "In: Clipped");
    assert!(!desk.shows("In: Clipped"));
}

#[test]
fn the_gauge_says_when_slack_has_run_out() {
    let mut desk = Desk::new();
    desk.automate("duration", 2.0);
    desk.automate("slack", 0.1);
    assert!(desk.shows("Lag: 0 s"));
    sing(&mut desk, 0.5, 15);
    assert!(desk.shows("Lag: Held back") && desk.shows("Delay 1"));
}

#[test]
fn the_window_comes_to_rest_in_silence() {
    let mut desk = Desk::new();
    sing(&mut desk, 0.5, 3);
    assert!(desk.harness.ctx.has_requested_repaint());
    sing(&mut desk, 0.0, 100);
    assert!(!desk.harness.ctx.has_requested_repaint());
}

#[test]
fn the_window_comes_to_rest_in_hiss() {
    let (mut desk, mut seed) = (Desk::new(), 1_u32);
    let mut hiss = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        0.02 * (seed as f32 / u32::MAX as f32 - 0.5)
    };
    let mut engine = Engine::new(Setup::new(48_000.0, 1, Latency::Live).unwrap());
    let restless = (0..100).filter(|_| {
        for _ in 0..4 {
            let mut frame = MonitorFrame::silent(48_000.0, 480);
            engine.process(&mut [&mut std::array::from_fn::<_, 480, _>(|_| hiss())], &desk.host.settings());
            (frame.peaks, frame.reading) = ([0.01; 2], engine.reading());
            desk.host.frames.borrow_mut().push(frame);
        }
        desk.harness.step();
        desk.harness.ctx.has_requested_repaint()
    });
    assert!(restless.last().is_none_or(|frame| frame < 75) && desk.shows("In: −4"));
}

#[test]
fn in_bypass_the_screen_says_so_and_draws_the_real_pitch() {
    let mut desk = Desk::new();
    desk.automate("pitch", 12.0);
    sing(&mut desk, 0.5, 3);
    assert!(desk.shows("G3 in, G4 out") && !desk.shows("real voice"));
    desk.press("Bypass");
    sing(&mut desk, 0.5, 3);
    assert!(desk.shows("G3 in, G3 out") && desk.shows("Your real voice is heard"));
}

#[test]
fn what_is_in_use_is_marked_on_its_page_lane_and_knob() {
    let mut desk = Desk::on_curves();
    desk.automate("ring", 2.0);
    assert!(!desk.shows("in use"));
    desk.tap(0.5, 0.2);
    desk.automate("creak", 20.0);
    for label in ["Take, in use", "Pitch curve, in use", "Character, in use", "Pitch is also moved by: curve"] {
        assert!(desk.shows(label), "{label}");
    }
    desk.automate("creak", 0.0);
    desk.press("Voice");
    let natural = desk.harness.get_by_role_and_label(Role::Button, "Natural");
    assert_eq!(egui_kittest::kittest::NodeT::accesskit_node(&natural).toggled(), Some(false.into()));
}

#[test]
fn the_delay_has_look_ahead_in_it() {
    let mut desk = Desk::on("Engine");
    assert!(desk.shows("Delay 40 ms"));
    desk.press("Latency: Live");
    desk.click(Role::Switch, "Look Ahead");
    assert!(desk.shows("Delay 2010 ms: 10 ms in the engine, 2000 ms for Look Ahead"));
}

#[test]
fn the_keyboard_shows_allowed_held_and_sung_notes_and_waits_for_midi() {
    let (mut desk, sharp) = (Desk::on("Tuning"), phrase(&[(225.0, 225.0); 2]));
    ["More", "Tune to: MIDI", "More"].into_iter().for_each(|button| desk.press(button));
    assert!(desk.shows("Waiting for MIDI"));
    desk.play_from(0.0, &sharp[..36_000], &[60]);
    assert!(desk.shows("C4, held") && desk.shows("Tuner: C4"));
    ["More", "Tune to: Scale", "More"].into_iter().for_each(|button| desk.press(button));
    desk.automate("scale", f32::from(Scale::Major as u8));
    desk.play(&sharp[..36_000]);
    assert!(desk.shows("C♯4, forbidden") && desk.shows("Tuner: A3, +39 cents in, 0 cents out"));
    desk.press("F♯2, forbidden");
    let settings = desk.host.settings();
    assert_eq!((settings.notes_from, settings.notes.iter().filter(|is_on| **is_on).count()), (NotesFrom::Switches, 8));
}

#[test]
fn the_key_of_a_song_is_offered() {
    let mut desk = Desk::on("Harmony");
    let hertz = |note: u8| epiglot_engine::internal::hertz_of(note.into());
    let tune =
        [50, 52, 54, 55, 57, 57, 59, 61, 62, 62, 57, 54, 55, 52, 49, 50, 50, 50].map(|note| (hertz(note), hertz(note)));
    desk.play(&phrase(&tune));
    desk.press("Use D major");
    desk.click(Role::Switch, "Sings");
    let settings = desk.host.settings();
    assert_eq!((settings.key, settings.scale, settings.harmonies[0].steps), (Key::D, Scale::Major, 2.0));
    assert!(desk.shows("A third above"));
}

#[test]
fn a_formant_dragged_on_the_spectrum_moves_alone() {
    let mut desk = Desk::on("Character");
    let [first, second] = ["F1", "F2"].map(|name| desk.find(Role::Slider, name));
    desk.drag(second, vec2((second.x - first.x) * 0.1, 0.0), 3);
    let [one, two, three] = desk.host.settings().formants;
    assert!((two - 12.0 * 1.2_f32.log2()).abs() < 0.05 && [one, three] == [0.0; 2], "{two}");
    assert_eq!(desk.take_edits(), "(===)");
}
