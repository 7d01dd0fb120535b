//! A keyboard with the allowed, held and sung notes. A click allows a note or forbids it.

use egui::{Align2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2};
use epiglot_editing::edit::{AllowedNotes, Edits};
use epiglot_editing::note_name::{Spelling, is_black};
use epiglot_editing::take::Trace;
use epiglot_engine::internal::{note_of, tuning_semitones};

use crate::help;
use crate::theme;

/// The keys on show, as MIDI notes: C2 to B5.
const KEYS: std::ops::Range<i32> = 36..84;
/// How many of the keys are white.
const WHITE_KEYS: f32 = 28.0;
/// Half of a black key's width, as a share of a white key's.
const BLACK_HALF_WIDTH_SHARE: f32 = 0.33;
/// A black key's share of a white key's length.
const BLACK_LENGTH_SHARE: f32 = 0.6;
/// How far down a C its octave's number starts: just below the black keys.
const OCTAVE_LABEL_SHARE: f32 = 0.62;
/// The height of the band that marks an allowed key.
const BAND_POINTS: f32 = 4.0;
/// The radius of the dot that marks a sung note.
const DOT_RADIUS_POINTS: f32 = 4.5;
/// How far above a key's foot the output's dots lie.
const OUTPUT_DOT_RISE_RADII: f32 = 2.0;
/// How far above a key's foot the input's dot lies, clear of the output's.
const INPUT_DOT_RISE_RADII: f32 = 4.5;

pub fn show(ui: &mut Ui, board: Rect, edits: &Edits, trace: &Trace) {
    let (settings, curves) = (&edits.settings, edits.curves());
    let held = trace.readings.back().map_or(0, |reading| reading.held_keys);
    let notes = AllowedNotes::new(settings, &curves, held);
    let spelling = Spelling::of(settings);

    let whites_first = KEYS.filter(|key| !is_black(*key)).chain(KEYS.filter(|key| is_black(*key)));
    for key in whites_first {
        let (rect, is_held, is_barred) =
            (place(key, board), held >> key & 1 == 1, notes.are_in_use && !notes.contains(key));
        // Tab skips the keys, which would be 48 stops.
        let response = ui.interact(rect, ui.scope_id().with(key), Sense::CLICK);
        let state = if is_held {
            "held"
        } else if is_barred {
            "forbidden"
        } else {
            "allowed"
        };
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{}, {state}", spelling.name(key))));
        help::offer(
            &response,
            format!("{} is {state}. A click allows or forbids it in every octave", spelling.name(key)),
        );
        if response.clicked() {
            edits.toggle_note(key, &notes);
        }
        paint_key(ui, rect, key, is_held, notes.are_in_use.then_some(!is_barred));
    }
    if let Some(reading) = trace.voiced() {
        let tuning = tuning_semitones(settings.tuning);
        let outputs = reading
            .output_hertz
            .into_iter()
            .chain(reading.harmony_hertz)
            .map(|hertz| (hertz, theme::OUTPUT, OUTPUT_DOT_RISE_RADII));
        for (hertz, colour, rise) in outputs.chain([(reading.input_hertz, theme::INPUT, INPUT_DOT_RISE_RADII)]) {
            let Some(key) =
                hertz.map(|hertz| (note_of(hertz) - tuning).round() as i32).filter(|key| KEYS.contains(key))
            else {
                continue;
            };
            let centre = place(key, board).center_bottom() - egui::vec2(0.0, rise * DOT_RADIUS_POINTS);
            ui.painter().circle(centre, DOT_RADIUS_POINTS, colour, Stroke::new(1.0, theme::BACKGROUND));
        }
    }
}

fn place(key: i32, board: Rect) -> Rect {
    let width = board.width() / WHITE_KEYS;
    let left = board.left() + width * (KEYS.start..key).filter(|key| !is_black(*key)).count() as f32;
    match is_black(key) {
        true => Rect::from_x_y_ranges(
            left - BLACK_HALF_WIDTH_SHARE * width..=left + BLACK_HALF_WIDTH_SHARE * width,
            board.top()..=board.top() + BLACK_LENGTH_SHARE * board.height(),
        ),
        false => Rect::from_x_y_ranges(left + 0.5..=left + width - 0.5, board.y_range()),
    }
}

/// Draws one key. An allowed key has a band at its foot, and a forbidden one is dimmed.
fn paint_key(ui: &Ui, rect: Rect, key: i32, is_held: bool, is_allowed: Option<bool>) {
    let fill = match (is_black(key), is_allowed) {
        _ if is_held => theme::ACCENT,
        (true, _) => theme::BACKGROUND,
        (false, Some(false)) => theme::RAISED,
        (false, _) => theme::WHITE_KEY,
    };
    ui.painter().rect_filled(rect, 2, fill);
    if is_allowed == Some(true) {
        ui.painter().rect_filled(
            rect.with_min_y(rect.bottom() - BAND_POINTS),
            0,
            theme::ACCENT.lerp_to_gamma(theme::BACKGROUND, 0.3),
        );
    }
    if key % 12 == 0 {
        let at = pos2(rect.center().x, rect.top() + OCTAVE_LABEL_SHARE * rect.height());
        ui.painter().text(at, Align2::CENTER_TOP, (key / 12 - 1).to_string(), theme::SMALL, theme::BACKGROUND);
    }
}
