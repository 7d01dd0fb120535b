//! Align: the row that chooses a guide, and gives the take its timing or its melody.

use std::sync::Arc;

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Button, PopupCloseBehavior, RichText, Slider, Ui, vec2};
use epiglot_editing::edit::{Action, Choice, Draft, Edits, Guide, GuideParts, Scene};
use epiglot_editing::take::seconds_of;
use epiglot_engine::Curves;

use crate::controls::{Wanted, button, narrow_field, remark, tidy};
use crate::files::{FileRequest, Files};
use crate::help::Explained;
use crate::theme::{ACCENT, BACKGROUND, GAP, ROW};

/// The width of the button with the guide's name, and of the bar while it is read.
const NAME_POINTS: f32 = 170.0;
/// The width of the slider of Tightness.
const SLIDER_POINTS: f32 = 110.0;
/// The width of the button that aligns, which is fixed since its words change.
const ALIGN_POINTS: f32 = 124.0;
/// The farthest from the song's start that a guide can start: a day.
const FARTHEST_START_SECONDS: f32 = 86_400.0;

#[derive(Default)]
pub struct Aligner {
    /// Whether the row and the guide are on show.
    pub is_open: bool,
    /// The guide, and its file's name.
    pub guide: Option<(Guide, String)>,
    parts: GuideParts,
    /// The indices of the blocks that this frame is to align. None at all stand for the whole take.
    pub wanted: Option<Vec<usize>>,
    /// The blocks that were aligned last, and what that left. While it stands, Tightness aligns the blocks anew.
    latest: Option<(Vec<usize>, TimingAndMelody)>,
}

/// All that an alignment changes.
#[derive(PartialEq)]
struct TimingAndMelody {
    curves: Arc<Curves>,
    duration: f32,
}

impl TimingAndMelody {
    fn of(edits: &Edits) -> Self {
        Self { curves: edits.curves(), duration: edits.host.settings().duration }
    }
}

impl Aligner {
    /// The guide, while it is on show.
    pub fn shown_guide(&self) -> Option<&Guide> {
        self.guide.as_ref().filter(|_| self.is_open).map(|(guide, _)| guide)
    }

    /// Draws the button that opens the row. Without a guide, that asks for one.
    pub fn toggle(&mut self, ui: &mut Ui, edits: &Edits, files: &mut Files) {
        let response = ui.add(Button::new("Align").selected(self.is_open));
        if !response
            .explained("Gives the take the timing or the melody of a guide, such as the lead or the original line")
            .clicked()
        {
            return;
        }
        if !edits.host.capabilities().has_song {
            return edits.tell("A live voice cannot be aligned. Open a recording first");
        }
        self.is_open = !self.is_open;
        if self.is_open && self.guide.is_none() && files.guide.is_none() {
            files.ask(FileRequest::Guide);
        }
    }

    /// Takes up a guide once it has been read. One that would lie nowhere near a song's take is moved to it.
    pub fn take_up(&mut self, scene: &Scene, edits: &Edits, files: &mut Files) {
        let Some(outcome) = files.guide.as_mut().and_then(|(task, _)| task.outcome()) else { return };
        let name = files.guide.take().map(|(_, name)| name).unwrap_or_default();
        let (mut guide, mut warnings) = match outcome {
            Ok(read) => read,
            Err(problem) => return edits.warn(problem),
        };
        let extents = scene.heard.take.extent().zip(guide.take.extent());
        match &guide.pairing {
            Some(pairing) if !pairing.same_words => {
                warnings.push(format!("{name} seems to hold other words than the take"))
            }
            None if extents.is_some_and(|(own, other)| own[0] > other[1] || other[0] > own[1]) => {
                move_to_take(&mut guide, &[], scene);
                edits.tell(format!("{name} was moved to the take's first note. Check where it starts"));
            }
            _ => {}
        }
        if !warnings.is_empty() {
            edits.warn(warnings.join(". "));
        }
        (self.guide, self.latest) = (Some((guide, name)), None);
    }

    /// Draws the row. `chosen` are the indices of the chosen blocks.
    pub fn row(&mut self, ui: &mut Ui, chosen: &[usize], scene: &Scene, edits: &Edits, files: &mut Files) {
        ui.spacing_mut().item_spacing.x = GAP;
        if let Some((task, name)) = &files.guide {
            let is_cancelled = task.show_progress(ui, NAME_POINTS);
            remark(ui, format!("Listening to {name}…"));
            files.guide.take_if(|_| is_cancelled);
            return;
        }
        let text = self.guide.as_ref().map_or("Choose a guide".to_owned(), |(_, name)| format!("Guide: {name}"));
        if ui
            .add_sized(vec2(NAME_POINTS, ROW), Button::new(text).truncate())
            .explained("Chooses the recording to align to")
            .clicked()
        {
            files.ask(FileRequest::Guide);
        }
        ui.checkbox(&mut self.parts.timing, "Timing").explained("Every sound is moved to where the guide has it");
        ui.checkbox(&mut self.parts.melody, "Melody")
            .explained("The guide's own notes for the same tune, and else its melody in this voice's range");
        if self.tightness(ui, edits)
            && let Some((blocks, _)) = self.latest.as_ref().filter(|(_, left)| *left == TimingAndMelody::of(edits))
        {
            self.wanted = Some(blocks.clone());
        }
        let can_align =
            self.guide.is_some() && (self.parts.timing || self.parts.melody) && !scene.sheet.blocks().is_empty();
        let words = RichText::new(if chosen.is_empty() { "Align all" } else { "Align selection" }).color(BACKGROUND);
        let align = ui.add_enabled(can_align, Button::new(words).fill(ACCENT).min_size(vec2(ALIGN_POINTS, ROW)));
        if align.explained("Aligns the chosen notes, or else the whole take. Undo takes it back").clicked() {
            self.wanted = Some(chosen.to_vec());
        }
        if let Some((guide, _)) = self.guide.as_mut().filter(|(guide, _)| guide.pairing.is_none()) {
            placement(ui, guide, chosen, scene, edits);
        }
    }

    /// Draws Tightness, and tells whether it has been given a new value.
    fn tightness(&mut self, ui: &mut Ui, edits: &Edits) -> bool {
        let (help, mut percent) =
            ("How much of the way to the guide the take goes", (100.0 * self.parts.tightness).round());
        ui.weak("Tightness").explained(help);
        ui.spacing_mut().slider_width = SLIDER_POINTS;
        let slider = ui.add(Slider::new(&mut percent, 0.0..=100.0).show_value(false).step_by(1.0).trailing_fill(true));
        let typed = narrow_field(ui, &format!("{percent} %"), &Wanted::new("Tightness", "%", 0.0..=100.0), edits);
        self.parts.tightness = typed.map_or(percent, |typed| typed as f32) / 100.0;
        let slider = slider.accessible_name("Tightness").explained(help);
        typed.is_some() || slider.drag_stopped() || slider.changed() && !slider.dragged()
    }

    /// Aligns these `blocks`, or else all. In a song, the sheet must be finished.
    pub fn align(&mut self, blocks: Vec<usize>, draft: &mut Draft, scene: &Scene, edits: &Edits) {
        let (Some((guide, _)), all) = (&self.guide, scene.sheet.blocks()) else { return };
        let outcome = match &guide.pairing {
            Some(pairing) => {
                let ends =
                    blocks.first().zip(blocks.last()).and_then(|(first, last)| all.get(*first).zip(all.get(*last)));
                let span = ends.map(|(first, last)| [first.slots.start, last.slots.end].map(seconds_of));
                draft
                    .follow_pairing(pairing, self.parts, span, scene)
                    .map(|duration| edits.set_by_id("duration", duration))
            }
            None => {
                let indices = Vec::from_iter(
                    (0..all.len()).filter(|index| blocks.is_empty() || blocks.binary_search(index).is_ok()),
                );
                let choice = Choice::new(&indices, Action::Reset, draft, scene);
                draft.follow_guide(guide, self.parts, &choice, edits.settings.slack, scene)
            }
        };
        edits.set_curves(draft.curves.clone());
        let must_look_ahead = guide.pairing.is_none() && !edits.settings.look_ahead && edits.needs_look_ahead();
        if must_look_ahead {
            edits.set_by_id("look-ahead", 1.0);
        }
        let remark = if must_look_ahead { " Look Ahead is now on, so that notes can come earlier." } else { "" };
        let done = format!("Aligned at {:.0} %", 100.0 * self.parts.tightness);
        match outcome {
            Ok(()) if guide.pairing.as_ref().is_some_and(|pairing| !pairing.same_words) => {
                edits.warn(format!("{done}, but the guide seems to hold other words. Undo takes it back"))
            }
            Ok(()) => edits.tell(format!("{done}.{remark}")),
            Err(problem) => edits.warn(format!("{problem}{remark}")),
        }
        self.latest = Some((blocks, TimingAndMelody::of(edits)));
    }
}

/// Draws the menu that says where in a song the `guide` starts, and moves it.
fn placement(ui: &mut Ui, guide: &mut Guide, chosen: &[usize], scene: &Scene, edits: &Edits) {
    let start = tidy::with_unit(guide.start_seconds as f32, "s", false);
    let stays_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let opener = Button::new(format!("Starts at {start}")).truncate();
    let (menu, _) = MenuButton::from_button(opener).config(stays_open).ui(ui, |ui| {
        ui.horizontal(|ui| {
            let wanted = Wanted::new("The guide's start", "s", -FARTHEST_START_SECONDS..=FARTHEST_START_SECONDS);
            guide.start_seconds = narrow_field(ui, &start, &wanted, edits).unwrap_or(guide.start_seconds);
            let help = "Moves the guide's first note to the first chosen note, or else to the take's first";
            if button(ui, true, "To the take", help) {
                move_to_take(guide, chosen, scene);
            }
        });
    });
    menu.explained("Where in the song the guide's file starts");
}

/// Moves `guide` so that its first note lies on the first `chosen` block with a pitch, or else on the take's first.
fn move_to_take(guide: &mut Guide, chosen: &[usize], scene: &Scene) {
    let mut later = scene.sheet.blocks().iter().skip(chosen.first().copied().unwrap_or(0));
    if let Some(first) = later.find(|block| block.sung_note.is_some()) {
        guide.start_voice_at(first.span[0]);
    }
}
