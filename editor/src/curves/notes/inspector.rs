//! The two rows under the plot: the chosen notes' values, and what can be done to them.

use std::collections::BTreeSet;

use egui::Ui;
use epiglot_editing::edit::{Action, Edits, Handle, Scene};
use epiglot_editing::sheet::{Block, Sheet};
use epiglot_engine::internal::NoteEdit;
use epiglot_engine::{Follow, Timebase};

use super::grips::value_text;
use super::painting::pitch_text;
use super::pointer::HARMONY_HELP;
use super::state::{NoteEditor, Request};
use crate::controls::{Wanted, button, narrow_field, remark, tidy};
use crate::help::Explained;
use crate::theme::GAP;

/// How many of the actions for speech have a button in the row. The rest are in a menu.
const SPEECH_BUTTONS: usize = 5;
/// The room for the note's name, which is fixed so that the fields stand still.
const NAME_POINTS: f32 = 66.0;

impl NoteEditor {
    /// The indices of the chosen blocks, with that of the one whose values are shown first.
    pub fn inspected(&self, sheet: &Sheet) -> Vec<usize> {
        let mut indices = self.chosen_indices(sheet);
        indices.sort_by_key(|index| Some(sheet.blocks()[*index].slots.start) != self.anchor);
        indices
    }

    /// Draws the rows. `help` says what the tool in hand does. The blocks are those [`inspected`](Self::inspected) when
    /// the frame began, so that a value which is entered by a click on another note still goes to them.
    pub fn inspector(&mut self, ui: &mut Ui, help: &str, inspected: &[usize], scene: &Scene, edits: &Edits) {
        ui.horizontal(|ui| {
            if inspected.is_empty() {
                remark(ui, if self.voice.is_some() { HARMONY_HELP } else { help });
            } else if let Some(action) = self.values(ui, inspected, scene, edits) {
                let only = Some(BTreeSet::from_iter(inspected.iter().copied()).into_iter().collect());
                self.request = Some(Request { action, only, is_drag: false });
            }
        });
        ui.horizontal(|ui| {
            if button(ui, !scene.sheet.blocks().is_empty(), "Select all", "Chooses every note of the take") {
                self.choose_all(0..scene.sheet.blocks().len(), true, scene.sheet);
            }
            ui.add_enabled_ui(!inspected.is_empty(), |ui| match self.voice {
                Some(voice) => self.harmony_actions(ui, voice, scene),
                None => self.lead_actions(ui, scene, edits),
            });
        });
    }

    /// Draws every action that suits the chosen notes, for their menu.
    pub(super) fn actions(&mut self, ui: &mut Ui, scene: &Scene) {
        if let Some(voice) = self.voice {
            return self.harmony_actions(ui, voice, scene);
        }
        self.correct(ui);
        self.merge(ui, scene);
        Action::SPEECH.into_iter().for_each(|named| self.offer(ui, named));
        self.reset(ui);
    }

    /// Draws the values of the first `inspected` block. Gives the action for one that has been typed.
    fn values(&self, ui: &mut Ui, inspected: &[usize], scene: &Scene, edits: &Edits) -> Option<Action> {
        let (block, count) = (&scene.sheet.blocks()[inspected[0]], inspected.len());
        let centre =
            scene.sheet.centre(block, |foreseen| self.voice.map_or(foreseen.result, |voice| foreseen.harmonies[voice]));
        let name = centre.map_or("No pitch".to_owned(), |note| pitch_text(note, scene.settings));
        ui.add_sized(
            [NAME_POINTS, ui.available_height()],
            egui::Label::new(if count == 1 { name } else { format!("{count} notes") }).truncate(),
        );
        if let Some(voice) = self.voice {
            let harmony = block.edit.harmonies[voice];
            let steps = scene.settings.harmonies[voice].steps + f32::from(harmony.steps);
            remark(
                ui,
                if harmony.is_silent {
                    "Silent".to_owned()
                } else {
                    format!("{} steps from the lead", tidy::signed(steps, 0))
                },
            );
            return None;
        }
        let shift = shift_of(block, scene);
        ui.weak("Shift").explained("How far the note lies from where it was sung");
        let text = tidy::with_unit(shift, "st", true);
        let typed = narrow_field(ui, &text, &Wanted::new("Shift", "st", NoteEdit::SEMITONES), edits);
        let mut action = typed.map(|typed| Action::Shift(typed as f32 - shift));
        for (handle, help) in Handle::ALL.into_iter().filter(|_| scene.axis.timebase == Timebase::Timeline) {
            let (name, text) = (format!("Note's {handle:?}"), value_text(handle, handle.get(block.edit)));
            ui.add_space(GAP / 4.0);
            ui.weak(format!("{handle:?}")).explained(help);
            let typed = narrow_field(ui, &text, &Wanted::new(&name, handle.unit(), handle.range()), edits);
            action = typed.map(|typed| Action::Set(handle, typed as f32)).or(action);
        }
        action
    }

    fn lead_actions(&mut self, ui: &mut Ui, scene: &Scene, edits: &Edits) {
        ui.separator();
        self.correct(ui);
        let wanted = Wanted::new("Correct", "%", 0.0..=100.0);
        let typed = narrow_field(ui, &format!("{} %", self.correct_percent), &wanted, edits);
        self.correct_percent = typed.map_or(self.correct_percent, |percent| percent as f32);
        self.merge(ui, scene);
        ui.separator();
        let (buttons, rest) = Action::SPEECH.split_at(SPEECH_BUTTONS);
        buttons.iter().for_each(|named| self.offer(ui, *named));
        let more = ui.menu_button("More", |ui| rest.iter().for_each(|named| self.offer(ui, *named)));
        more.response.explained("Accent, Flatten, Deepen, Louder and Softer");
        ui.separator();
        self.reset(ui);
    }

    fn harmony_actions(&mut self, ui: &mut Ui, voice: usize, scene: &Scene) {
        let mut chosen =
            self.chosen_indices(scene.sheet).into_iter().map(|index| &scene.sheet.blocks()[index]).peekable();
        let are_silent = chosen.peek().is_some() && chosen.all(|block| block.edit.harmonies[voice].is_silent);
        let name = if are_silent { "Sing" } else { "Silence" };
        self.offer(ui, (Action::StepHarmony(voice, 1), "Step up", "Moves this harmony up the scale, on these notes"));
        self.offer(
            ui,
            (Action::StepHarmony(voice, -1), "Step down", "Moves this harmony down the scale, on these notes"),
        );
        self.offer(ui, (Action::SilenceHarmony(voice, !are_silent), name, "Whether this harmony rests on these notes"));
        self.offer(ui, (Action::ResetHarmony(voice), "Reset", "Gives this harmony its own notes back"));
    }

    fn correct(&mut self, ui: &mut Ui) {
        let help = format!("Moves each note {} % of the way to the nearest note of the scale", self.correct_percent);
        self.offer(ui, (Action::Correct(0.01 * self.correct_percent), "Correct", &help));
    }

    fn merge(&mut self, ui: &mut Ui, scene: &Scene) {
        let can_merge = self.chosen.len() > 1 && scene.axis.timebase == Timebase::Timeline;
        if button(ui, can_merge, "Merge", "Makes one note of those that are chosen") {
            self.ask(Action::Merge);
        }
    }

    fn reset(&mut self, ui: &mut Ui) {
        self.offer(ui, (Action::Reset, "Reset", "Gives it back its own pitch, length and level"));
    }

    /// Draws an action's button, with its name and help.
    fn offer(&mut self, ui: &mut Ui, (action, name, help): (Action, &str, &str)) {
        if button(ui, true, name, help) {
            self.ask(action);
        }
    }
}

/// How far `block` has been moved: by hand, or else by the tuner.
fn shift_of(block: &Block, Scene { sheet, settings, .. }: &Scene) -> f32 {
    let centres = sheet.centre(block, |foreseen| foreseen.result).zip(sheet.centre(block, |foreseen| foreseen.untuned));
    let is_tuned = settings.follow == Follow::Scale && !block.edit.is_by_hand;
    centres.filter(|_| is_tuned).map_or(block.edit.shift_semitones, |(tuned, untuned)| tuned - untuned)
}
