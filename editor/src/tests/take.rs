use egui::{Event, Key, Modifiers, Role, vec2};
use egui_kittest::kittest::Queryable;
use epiglot_editing::edit::Host;
use epiglot_editing::monitor::Moment;
use epiglot_engine::internal::SlotSound;
use epiglot_engine::{Curves, Timebase};
use epiglot_offline::{
    AudioFormat, AudioReader, AudioWriter, Preset, RenderOptions, SampleFormat, read_duration_tier, read_pitch_tier,
    render,
};

use super::Desk;
use super::song::{BEAT_SECONDS, RATE, hertz_in, phrase, semitones};

pub const LINE: [(f32, f32); 4] = [(150.0, 150.0), (160.0, 160.0), (130.0, 165.0), (140.0, 140.0)];

pub fn heard() -> (Desk, Vec<f32>) {
    let (mut desk, sound) = (Desk::new(), phrase(&LINE));
    desk.play(&sound);
    desk.press("Take");
    (desk, sound)
}

/// The height of a semitone, from the first and the fourth note of [`LINE`], which must be unedited.
pub fn semitone_points(desk: &Desk) -> f32 {
    (desk.find(Role::Slider, "Note 4").y - desk.find(Role::Slider, "Note 1").y) / semitones(LINE[0].0, LINE[3].0)
}

fn level_db(sound: &[f32], number: usize) -> f32 {
    let length = (BEAT_SECONDS * RATE) as usize;
    10.0 * sound[number * length + length / 4..][..length / 2].iter().map(|sample| sample * sample).sum::<f32>().log10()
}

#[test]
fn a_syllable_dragged_up_by_3_semitones_is_3_higher_and_the_rest_stay() {
    let (mut desk, sound) = heard();
    assert!(desk.shows("Note 4") && !desk.shows("Note 5"));
    desk.click(Role::CheckBox, "Snap");
    desk.drag(desk.find(Role::Slider, "Note 2"), vec2(0.0, -semitone_points(&desk)), 3);
    assert_eq!(desk.take_edits(), "~");
    let output = desk.play(&sound);
    for (number, wanted) in [(1, 0.0), (2, 3.0), (3, 0.0), (4, 0.0)] {
        for share in [0.2, 0.5, 0.8] {
            let shift = semitones(hertz_in(&output, number, share), hertz_in(&sound, number, share));
            assert!((shift - wanted).abs() < 0.2, "{shift} st in syllable {number} at {share}");
        }
    }
    desk.press("Undo");
    assert_eq!(desk.host.curves(), Curves::default());
}

#[test]
fn a_word_moves_as_one_by_keys_and_by_typing() {
    let (mut desk, _) = heard();
    desk.click(Role::CheckBox, "Snap");
    desk.click(Role::Slider, "Note 2");
    desk.send(Event::ModifiersChanged(Modifiers::SHIFT));
    desk.click(Role::Slider, "Note 3");
    desk.send(Event::ModifiersChanged(Modifiers::NONE));
    desk.key(Modifiers::NONE, Key::ArrowDown);
    let shifts = |desk: &Desk| Vec::from_iter(desk.notes().iter().map(|note| note.edit.shift_semitones));
    assert_eq!(shifts(&desk), [0.0, -1.0, -1.0, 0.0]);
    desk.type_in("Shift", "2,5");
    assert_eq!(shifts(&desk), [0.0, 2.5, 2.5, 0.0]);
}

#[test]
fn flatten_halves_a_syllables_movement_and_deepen_widens_it() {
    for (action, factor) in [("Flatten", 0.5), ("Deepen", 1.5)] {
        let (mut desk, sound) = heard();
        desk.click(Role::Slider, "Note 3");
        desk.press("More");
        desk.press(action);
        let output = desk.play(&sound);
        let [before, after] =
            [&sound, &output].map(|sound| semitones(hertz_in(sound, 3, 0.8), hertz_in(sound, 3, 0.2)));
        assert!((after - factor * before).abs() < 0.25, "{action}: {after} st from {before}");
        assert!(semitones(hertz_in(&output, 2, 0.5), 160.0).abs() < 0.1);
    }
}

#[test]
fn a_stressed_syllable_is_higher_longer_and_louder_and_the_end_is_on_time() {
    let (mut desk, sound) = heard();
    desk.right_click(desk.find(Role::Slider, "Note 1"));
    desk.harness.get_all_by_label("Stress").last().unwrap().click();
    desk.harness.run_steps(3);
    assert!(desk.shows("Notes, in use") && desk.shows("Take, in use"));
    let output = desk.play(&sound);
    assert!((2.8..3.7).contains(&semitones(hertz_in(&output, 1, 0.6), 150.0)));
    assert!((2.0..4.0).contains(&(level_db(&output, 1) - level_db(&sound, 1))));
    let dip_ms = |sound: &[f32]| {
        let energy = |ms: usize| sound[48 * ms - 480..][..960].iter().map(|sample| sample * sample).sum::<f32>();
        (550..750).min_by(|one, other| energy(*one).total_cmp(&energy(*other))).unwrap()
    };
    assert!((60..100).contains(&(dip_ms(&output) - dip_ms(&sound))), "it ends at {} ms", dip_ms(&output));
    let end = |sound: &[f32]| sound.iter().rposition(|sample| sample.abs() > 0.02).unwrap() as f64 / RATE;
    assert!(
        (end(&output) - end(&sound)).abs() < 0.012 && (level_db(&output, 4) - level_db(&sound, 4)).abs() < 0.5,
        "it ends at {} s, not {}",
        end(&output),
        end(&sound)
    );
    desk.press("Reset");
    assert_eq!(desk.host.curves(), Curves::default());
}

#[test]
fn an_edit_stays_on_its_syllable_in_slowed_speech_and_the_export_renders_alike() {
    let (mut desk, sound) = heard();
    desk.click(Role::Slider, "Note 4");
    desk.type_in("Shift", "4");
    desk.automate("duration", 1.3);
    let live = desk.play(&sound);
    let at = |name: &str| desk.folder.path().join(name);
    let (preset, input, output) = (at("line.toml"), at("in.wav"), at("out.wav"));
    desk.press("File");
    desk.press("Export preset");
    desk.enter(preset.to_str().unwrap());

    let format = AudioFormat::new(RATE as u32, 1, SampleFormat::Float32);
    let mut writer = AudioWriter::create(&input, format).unwrap();
    writer.write(&sound).unwrap();
    writer.finish().unwrap();
    let (preset, mut options) = (Preset::load(&preset).unwrap(), RenderOptions::default());
    assert_eq!((preset.settings, &preset.curves), (desk.host.settings(), &desk.host.curves()));
    (options.settings, options.curves) = (preset.settings, preset.curves);
    render(AudioReader::open(&input).unwrap(), |format| AudioWriter::create(&output, format), &options, |_| {})
        .unwrap();
    let rendered = epiglot_offline::analyze(&output, &Default::default(), |_| {}).unwrap().findings.pitch;
    let last_hertz = rendered.iter().rev().filter_map(|frame| frame.hertz).nth(30).unwrap();
    for hertz in [hertz_in(&live, 5, 0.6), last_hertz] {
        assert!((semitones(hertz, 140.0) - 4.0).abs() < 0.2, "{hertz} Hz");
    }
}

#[test]
fn exported_tiers_hold_the_edited_melody_and_rates_and_replace_nothing_unasked() {
    let (mut desk, _) = heard();
    desk.click(Role::Slider, "Note 2");
    desk.type_in("Shift", "12");
    desk.press("Longer");
    let stem = desk.folder.path().join("line.v2");
    let export = |desk: &mut Desk| {
        desk.press("File");
        desk.press("Export tiers");
        desk.enter(stem.to_str().unwrap());
    };
    export(&mut desk);
    let pitch = read_pitch_tier(&stem.with_added_extension("PitchTier")).unwrap();
    for (seconds, hertz) in [(0.45, 150.0), (0.75, 320.0)] {
        assert!(semitones(pitch.value_at(seconds).unwrap(), hertz).abs() < 0.1);
    }
    let rates = read_duration_tier(&stem.with_added_extension("DurationTier")).unwrap();
    assert!((rates.value_at(0.75).unwrap() - 1.25).abs() < 0.01);
    export(&mut desk);
    assert!(desk.shows("Replace") && desk.shows("Export the curves"));
}

#[test]
fn playing_a_part_again_replaces_that_part_alone() {
    let (mut desk, _) = heard();
    let again = phrase(&[(200.0, 200.0)]);
    desk.play_from(4.0, &again, &[]);
    assert!(desk.shows("Note 5"));
    desk.play_from(0.0, &vec![0.0; (3.1 * BEAT_SECONDS * RATE) as usize], &[]);
    assert!(desk.shows("Note 3") && !desk.shows("Note 4"));
}

#[test]
fn capture_leaves_out_the_trackers_spikes() {
    let mut desk = Desk::on_curves();
    let moment = |slot: u8| {
        let note = Some(if (40..46).contains(&slot) { 67.0 } else { 55.0 });
        Moment::Heard { slot: slot.into(), sound: SlotSound::new(note, 0.1, 80.0, 0) }
    };
    desk.host.moments.replace((0..100).map(moment).collect());
    desk.harness.run_steps(2);
    desk.press("Capture");
    desk.await_label("Captured");
    let pitch = desk.host.curves().pitch;
    assert!(
        pitch.timebase() == Timebase::Timeline && pitch.points().iter().all(|point| (point.value - 196.0).abs() < 2.0)
    );
}

#[test]
fn in_an_app_a_syllable_of_the_last_phrase_goes_to_a_phrase_curve() {
    let mut desk = Desk::new();
    desk.host.is_app.set(true);
    desk.play(&phrase(&LINE));
    desk.press("Take");
    desk.click(Role::Slider, "Note 2");
    desk.press("More");
    desk.press("Louder");
    let power = desk.host.curves().power;
    assert_eq!((power.timebase(), power.value_at(1.5 * BEAT_SECONDS)), (Timebase::Phrase, Some(3.0)));
    desk.press("Longer");
    desk.press("Reset");
    assert!(!epiglot_editing::preset::has_curves(&desk.host.curves()));
    desk.press("Engine");
    assert!(!desk.shows("Look Ahead"));
}

#[test]
fn the_pencil_draws_what_is_sung_and_neither_a_box_nor_absolute_moves_the_rest() {
    let (mut desk, sound) = heard();
    let plot = |desk: &Desk| desk.harness.get_by_role_and_label(Role::Canvas, "Curve").rect();
    let (note, step, notes_plot) = (desk.harness.get_by_label("Note 3").rect(), semitone_points(&desk), plot(&desk));
    desk.press("Pencil");
    let note = egui::emath::RectTransform::from_to(notes_plot, plot(&desk)).transform_rect(note);
    let (start, width) = (note.center(), note.width());
    desk.drag(start + vec2(-0.4 * width, -2.0 * step), vec2(0.2 * width, 0.0), 4);
    desk.press("Select");
    desk.drag(start - vec2(0.7 * width, 6.0 * step), vec2(0.7 * width, 6.0 * step), 2);
    desk.drag(desk.find(Role::Splitter, "Selection"), vec2(0.0, -step), 2);
    for mode in ["Offset", "Absolute", "Offset"] {
        desk.press(mode);
        let output = desk.play(&sound);
        for (number, share, wanted) in [(1, 0.5, 150.0), (3, 0.3, 185.8), (3, 0.7, 185.8), (4, 0.5, 140.0)] {
            let hertz = hertz_in(&output, number, share);
            assert!(semitones(hertz, wanted).abs() < 0.25, "{mode}: {hertz} Hz in syllable {number}");
        }
    }
}
