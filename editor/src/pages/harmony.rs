//! The page for voices that sing along: the stage, the chosen voice's controls, and those of all the voices.

use egui::{ComboBox, Id, Rect, Ui, UiBuilder};
use epiglot_editing::edit::{AllowedNotes, Edits};
use epiglot_engine::Follow;

use super::layout::footed;
use super::stage;
use crate::controls::{Continuous, knobs, marked_tab, parameter_switch, switch, words};
use crate::help::Explained;
use crate::theme::{BODY, GAP, ROW, above, beside, card, strip, titled_card};
use crate::views::Views;

/// The stage's share of the width.
const STAGE_SHARE: f32 = 0.6;
/// The chosen voice's share of the height, beside the stage.
const VOICE_SHARE: f32 = 0.54;
/// The width of the menu of intervals.
const INTERVALS_POINTS: f32 = 170.0;
/// The height of the menu of intervals when it is open.
const INTERVALS_HEIGHT_POINTS: f32 = 380.0;

impl Views<'_> {
    pub(super) fn harmony(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (left, right) = beside(rect, STAGE_SHARE * rect.width());
        let memory = Id::unique("chosen harmony");
        let mut chosen = ui.data(|data| data.get_temp(memory)).unwrap_or(0);
        // Turning a voice on gives a chromatic song a major scale, so until then the intervals are named for that.
        let curves = edits.curves();
        let is_silent = edits.settings.harmonies.iter().all(|harmony| harmony.steps == 0.0);
        let has_seven_notes =
            AllowedNotes::new(&edits.settings, &curves, 0).has_seven_notes() || is_silent && edits.lacks_scale();

        let panel = &mut card(ui, "stage", left);
        let (top, floor) = above(panel.max_rect(), ROW);
        self.key_row(&mut strip(panel, "key", top), edits, false);
        stage::show(&panel.new_child(UiBuilder::new().max_rect(floor)), &mut chosen, has_seven_notes, edits);

        let (one, all) = above(right, VOICE_SHARE * right.height());
        voice(&mut card(ui, "voice", one), &mut chosen, has_seven_notes, edits);
        ui.data_mut(|data| data.insert_temp(memory, chosen));
        ensemble(&mut titled_card(ui, "Together", all), edits);
    }
}

/// Fills `ui` with a tab for each voice, and the controls of the `chosen` one.
fn voice(ui: &mut Ui, chosen: &mut usize, has_seven_notes: bool, edits: &Edits) {
    let (tabs, rest) = above(ui.max_rect(), ROW);
    let row = &mut strip(ui, "tabs", tabs);
    row.spacing_mut().item_spacing.x = GAP / 2.0;
    for (index, harmony) in edits.settings.harmonies.iter().enumerate() {
        let name = format!("Voice {}", index + 1);
        if marked_tab(row, &name, &name, *chosen == index, harmony.steps != 0.0)
            .explained("Shows this voice's controls")
            .clicked()
        {
            *chosen = index;
        }
    }
    let ((top, room), id) = (above(rest, ROW), format!("harmony-{}", *chosen + 1));
    let Some(interval) = Continuous::find(&id, edits) else { return };
    let (row, steps) = (&mut strip(ui, &id, top), interval.value());
    if switch(row, "Sings", steps != 0.0, BODY).explained("Turns this voice on or off").clicked() {
        edits.switch_harmony(*chosen, steps == 0.0);
    }
    let menu = ComboBox::from_id_salt("interval").width(INTERVALS_POINTS).height(INTERVALS_HEIGHT_POINTS);
    let menu = menu.selected_text(words::interval(steps, has_seven_notes)).show_ui(row, |ui| {
        let range = *interval.quantity.range.start() as i8..=*interval.quantity.range.end() as i8;
        for offered in range.rev().map(f32::from) {
            let line = ui.selectable_label(offered == steps, words::interval(offered, has_seven_notes));
            if offered == steps && ui.is_sizing_pass() {
                line.scroll_to_me(Some(egui::Align::Center));
            }
            if line.clicked() {
                edits.switch_harmony(*chosen, offered != 0.0);
                interval.set(offered);
            }
        }
    });
    menu.response.accessible_name(interval.name()).explained(&words::help(interval.parameter, &edits.settings));
    knobs(
        ui,
        room,
        &["-level", "-pan", "-tract"].map(|part| format!("{id}{part}")).each_ref().map(String::as_str),
        edits,
    );
}

/// Fills `ui` with what holds for all the voices, and for the lead among them.
fn ensemble(ui: &mut Ui, edits: &Edits) {
    let ((room, mut foot), is_tuned) = (footed(ui), edits.settings.follow != Follow::Off);
    knobs(ui, room, &["humanise", "double"], edits);
    if switch(&mut foot, "Tune lead", is_tuned, BODY).explained("The same switch as on the Tuning page").clicked() {
        edits.switch_tuner(!is_tuned);
    }
    foot.add_space(GAP);
    parameter_switch(&mut foot, "mute-lead", edits);
}
