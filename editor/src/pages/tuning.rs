//! The page that tunes the voice: one switch, the speed and a meter, over the key. The rest is in a fold.

use egui::{Align, Layout, Rangef, Rect, Ui, UiBuilder};
use epiglot_editing::edit::Edits;
use epiglot_engine::{Follow, NotesFrom, Settings};

use super::layout::fold;
use crate::controls::{Continuous, Rows, button, knob, knobs, remark, switch};
use crate::files::FileRequest;
use crate::help::Explained;
use crate::live::{cents, keyboard};
use crate::theme::{GAP, LARGE, ROW, above, beside, card, columns, strip};
use crate::views::Views;

/// The key's card's share of the height.
const KEYS_SHARE: f32 = 0.33;
/// The limits of the height of the key's card.
const KEYS_POINTS: Rangef = Rangef { min: 140.0, max: 420.0 };
/// The share of the width that the switch and the knobs get.
const KNOBS_SHARE: f32 = 0.42;
/// Speed's share of that. Amount and Keep vibrato have the rest.
const SPEED_SHARE: f32 = 0.68;
/// With more width than this beside the knobs, the meter shares it with the pitch trace.
const LEAST_TRACED_POINTS: f32 = 720.0;

impl Views<'_> {
    pub(super) fn tuning(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (upper, lower) = above(rect, rect.height() - KEYS_POINTS.clamp(KEYS_SHARE * rect.height()) - GAP);
        let (left, mut meter) = beside(upper, KNOBS_SHARE * rect.width());
        controls(&mut card(ui, "controls", left), edits);
        if meter.width() > LEAST_TRACED_POINTS {
            let trace;
            [meter, trace] = columns(meter);
            self.live.pitch.show(&card(ui, "pitch", trace), edits);
        }
        cents::show(&mut card(ui, "cents", meter), edits, self.trace);

        let panel = &mut card(ui, "keys", lower);
        let (top, rest) = above(panel.max_rect(), ROW);
        let row = &mut strip(panel, "key", top);
        self.key_row(row, edits, true);
        let fold = |ui: &mut Ui| {
            fold(ui, "More", "MIDI, the right channel, other scales, and A4", has_rarer_settings(&edits.settings))
        };
        if row.with_layout(Layout::right_to_left(Align::Center), fold).inner {
            self.rarer_controls(panel, rest, edits);
        } else {
            keyboard::show(panel, rest, edits, self.trace);
        }
    }

    fn rarer_controls(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let [mut left, mut right] = columns(rect).map(|place| {
            Rows::new(ui.new_child(UiBuilder::new().id_salt(place.left() as i32).max_rect(place)), 3, edits)
        });
        left.add(&["follow", "notes-from"]);
        let row = &mut left.named("", true);
        if button(row, true, "Load Scala", "Takes the allowed notes from a .scl file") {
            self.files.ask(FileRequest::Scala);
        }
        remark(row, edits.curves().scala.as_ref().map_or("No scale is loaded", |scala| scala.name()));
        right.add(&["tuning", "velocity"]);
    }
}

/// Fills `ui` with the switch over Speed, and the two smaller knobs beside them.
fn controls(ui: &mut Ui, edits: &Edits) {
    let (main, side) = beside(ui.max_rect(), SPEED_SHARE * ui.max_rect().width());
    let ((top, speed), is_on) = (above(main, ROW + GAP), edits.settings.follow != Follow::Off);
    if switch(&mut strip(ui, "switch", top), "Tune", is_on, LARGE)
        .explained("Pulls the voice into tune (Follow)")
        .clicked()
    {
        edits.switch_tuner(!is_on);
    }
    Continuous::find("glide", edits).map(|control| knob(ui, speed, control));
    let (upper, lower) = above(side, (side.height() - GAP) / 2.0);
    knobs(ui, upper, &["amount"], edits);
    knobs(ui, lower, &["keep-detail"], edits);
}

/// Whether anything in the fold differs from tuning to a plain scale.
fn has_rarer_settings(settings: &Settings) -> bool {
    matches!(settings.follow, Follow::Midi | Follow::Right)
        || settings.notes_from != NotesFrom::Scale
        || settings.tuning != Settings::default().tuning
}
