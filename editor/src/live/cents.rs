//! A tuner's meter: the note that comes out, and how many cents from it the voice goes in and comes out.

use std::f32::consts::PI;

use egui::{
    Align2, Color32, FontId, Label, Layout, Pos2, Rect, RichText, Shape, Stroke, Ui, UiBuilder, Vec2, pos2, vec2,
};
use epiglot_editing::edit::{AllowedNotes, Edits};
use epiglot_editing::note_name::Spelling;
use epiglot_editing::take::Trace;
use epiglot_engine::internal::{note_of, tuning_semitones};
use epiglot_engine::{Follow, NotesFrom, Reading};

use super::describe::describe;
use crate::controls::tidy;
use crate::theme::{ACCENT, BODY, DIM_TEXT, GAP, GRID, INPUT, OUTPUT, RAISED, ROW, SMALL, TEXT, WARNING, above};

/// The cents at each end of the scale.
const REACH_CENTS: i8 = 50;
/// The cents from one mark to the next. Every fifth mark has a number.
const MARK_CENTS: usize = 5;
/// Within this many cents, a note counts as in tune.
const IN_TUNE_CENTS: f32 = 5.0;
/// How far the scale reaches to each side of upright.
const REACH_RADIANS: f32 = 0.36 * PI;
/// How many of the latest readings the needles are the mean of. More would steady them, and hide a vibrato.
const MEAN_READINGS: usize = 6;
/// The length of a mark, as a share of the scale's radius.
const MARK_SHARE: f32 = 0.05;
/// Where the input's needle starts and ends, as shares of the scale's radius.
const INPUT_NEEDLE_SHARES: [f32; 2] = [0.935, 1.01];
/// Where the output's needle starts and ends, as shares of the scale's radius.
const OUTPUT_NEEDLE_SHARES: [f32; 2] = [0.76, 0.925];
/// The width of a needle, as a share of the scale's radius.
const NEEDLE_WIDTH_SHARE: f32 = 0.025;
/// The size of the note's name, as a share of the scale's radius.
const NAME_SHARE: f32 = 0.3;
/// How far above the scale's centre the note's name stands, as a share of its radius.
const NAME_RISE_SHARE: f32 = 0.52;
/// The meter's height, as a share of the scale's radius. The centre lies below it.
const HEIGHT_SHARE: f32 = 0.85;

/// What the meter shows.
struct Measure {
    /// The MIDI key that is nearest to what comes out.
    key: i32,
    /// The cents from that key, before the tuning and after it.
    cents: [f32; 2],
}

pub fn show(ui: &mut Ui, edits: &Edits, trace: &Trace) {
    let (face, line) = above(ui.max_rect(), ui.max_rect().height() - ROW - GAP);
    let (measure, spelling) = (measure(edits, trace), Spelling::of(&edits.settings));
    let name = measure.as_ref().map_or("–".to_owned(), |measure| spelling.name(measure.key));
    let cents = measure.as_ref().map(|measure| measure.cents.map(|cents| tidy::signed(cents, 0)));
    let [before, after] = cents.unwrap_or(["–".to_owned(), "–".to_owned()]);
    describe(
        ui,
        &format!("Tuner: {name}, {before} cents in, {after} cents out"),
        "How far from the note the voice goes in, and comes out",
    );

    let radius =
        ((face.width() / 2.0 - 3.0 * GAP) / REACH_RADIANS.sin()).min((face.height() - 2.0 * GAP) / HEIGHT_SHARE);
    let centre = pos2(face.center().x, face.center().y + GAP + (1.0 - HEIGHT_SHARE / 2.0) * radius);
    scale(ui, centre, radius);
    let painter = ui.painter();
    // The needles lie one inside the other, so that their colours never blend.
    let needles = [(INPUT, INPUT_NEEDLE_SHARES), (OUTPUT, OUTPUT_NEEDLE_SHARES)];
    for (cents, (colour, shares)) in measure.iter().flat_map(|measure| measure.cents).zip(needles) {
        painter.line_segment(
            shares.map(|share| point(centre, cents, share * radius)),
            Stroke::new(NEEDLE_WIDTH_SHARE * radius, colour),
        );
    }
    let is_in_tune = measure.is_some_and(|measure| measure.cents[1].abs() <= IN_TUNE_CENTS);
    let (at, font) =
        (centre - vec2(0.0, NAME_RISE_SHARE * radius), FontId::proportional((NAME_SHARE * radius).round()));
    let below =
        painter.text(at, Align2::CENTER_CENTER, name, font, if is_in_tune { ACCENT } else { TEXT }).center_bottom();
    painter.text(below + vec2(-GAP, GAP), Align2::RIGHT_TOP, format!("In {before} ¢"), BODY, INPUT);
    painter.text(below + vec2(GAP, GAP), Align2::LEFT_TOP, format!("Out {after} ¢"), BODY, OUTPUT);
    status_line(ui, line, edits, trace);
}

fn measure(edits: &Edits, trace: &Trace) -> Option<Measure> {
    let tuning = tuning_semitones(edits.settings.tuning);
    let note = |reading: &Reading| Some(note_of(reading.output_hertz.into_iter().flatten().next()?) - tuning);
    let key = note(trace.voiced()?)?.round();
    let on_key = |reading: &Reading| {
        let after = Some(note(reading)? - key).filter(|off| off.abs() <= 0.5)?;
        Some([after - if edits.settings.bypass { 0.0 } else { reading.correction_semitones }, after])
    };
    let recent = Vec::from_iter(
        trace.readings.iter().rev().skip_while(|reading| note(reading).is_none()).take(MEAN_READINGS).map_while(on_key),
    );
    let mean = |side: usize| 100.0 * recent.iter().map(|offs| offs[side]).sum::<f32>() / recent.len().max(1) as f32;
    Some(Measure { key: key as i32, cents: [mean(0), mean(1)] })
}

/// The place of these `cents` on a scale about `centre`.
fn point(centre: Pos2, cents: f32, radius: f32) -> Pos2 {
    centre + radius * Vec2::angled((cents / f32::from(REACH_CENTS)).clamp(-1.0, 1.0) * REACH_RADIANS - PI / 2.0)
}

fn scale(ui: &Ui, centre: Pos2, radius: f32) {
    let (painter, band) = (ui.painter(), MARK_SHARE * radius);
    for (reach, colour) in [(REACH_CENTS, GRID), (IN_TUNE_CENTS as i8, ACCENT.lerp_to_gamma(GRID, 0.4))] {
        let points = (-reach..=reach).map(|cents| point(centre, cents.into(), radius - 2.0 * band));
        painter.add(Shape::line(points.collect(), Stroke::new(band, colour)));
    }
    for (count, cents) in (-REACH_CENTS..=REACH_CENTS).step_by(MARK_CENTS).map(f32::from).enumerate() {
        let has_number = count % 5 == 0;
        let stroke = Stroke::new(1.5, if has_number { DIM_TEXT } else { RAISED });
        painter.line_segment([radius - band, radius].map(|radius| point(centre, cents, radius)), stroke);
        if has_number {
            painter.text(
                point(centre, cents, radius + 1.5 * GAP),
                Align2::CENTER_CENTER,
                tidy::signed(cents, 0),
                SMALL,
                DIM_TEXT,
            );
        }
    }
}

/// Draws a line on what the tuning is doing, or on why it is not.
fn status_line(ui: &mut Ui, rect: Rect, edits: &Edits, trace: &Trace) {
    let (text, colour) = status(edits, trace);
    let ui = &mut ui
        .new_child(UiBuilder::new().max_rect(rect).layout(Layout::centered_and_justified(egui::Direction::TopDown)));
    ui.add(Label::new(RichText::new(text).color(colour)).truncate());
}

fn status(edits: &Edits, trace: &Trace) -> (&'static str, Color32) {
    let (settings, held) = (&edits.settings, trace.readings.back().map_or(0, |reading| reading.held_keys));
    let by_midi = settings.follow == Follow::Midi || settings.notes_from == NotesFrom::Midi;
    let is_mono_file = edits.host.deck().is_some_and(|deck| deck.recording.channels() < 2);
    match settings.follow {
        _ if settings.bypass => ("Bypassed: nothing is tuned", WARNING),
        Follow::Off => ("Tuning is off", DIM_TEXT),
        Follow::Right if is_mono_file => ("This recording has no right channel to follow", WARNING),
        Follow::Right => ("Following the right channel", DIM_TEXT),
        _ if by_midi && edits.host.deck().is_some() => ("A recording has no MIDI notes to follow", WARNING),
        _ if by_midi && held == 0 => ("Waiting for MIDI: send notes to Epiglot", WARNING),
        _ if by_midi => ("Following MIDI", DIM_TEXT),
        _ if AllowedNotes::new(settings, &edits.curves(), held).is_empty() => {
            ("No note is allowed, so nothing is tuned", WARNING)
        }
        _ if trace.voiced().is_none() => ("Waiting for a voice", DIM_TEXT),
        _ => ("Tuning to the scale", DIM_TEXT),
    }
}
