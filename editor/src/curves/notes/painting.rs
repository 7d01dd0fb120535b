//! Draws the notes, each as thick as it is loud, with their names and handles.

use egui::{Align2, Color32, FontId, Mesh, Rect, Stroke, StrokeKind, pos2, vec2};
use epiglot_editing::edit::{Handle, Scene};
use epiglot_editing::note_name::{Spelling, key_and_cents};
use epiglot_editing::sheet::Block;
use epiglot_editing::take::seconds_of;
use epiglot_engine::Settings;
use epiglot_engine::internal::{NoteEdit, tuning_semitones};

use super::blobs::Blob;
use super::grips::{Grip, KNOB_POINTS, value_text};
use super::state::NoteEditor;
use crate::controls::tidy;
use crate::curves::paint::Picture;
use crate::theme::{BACKGROUND, DIM_TEXT, NOTE, OTHER_VOICE, OUTPUT, RAISED, SMALL, TEXT};

/// A note is half as thick for each fall of this much. The level itself would leave soft notes out of sight.
const HALVING_DB: f32 = 10.0;
/// The thickness of the loudest sound, against the box's.
const LOUDEST_THICKNESS_RATIO: f32 = 1.4;
const LEAST_THICKNESS_POINTS: f32 = 2.0;
/// How strongly a note is filled: one that is edited, and any other.
const EDITED_OPACITY: f32 = 0.55;
const PLAIN_OPACITY: f32 = 0.3;
/// A narrower note is named only while it is chosen.
const LEAST_NAMED_POINTS: f32 = 11.0;
/// How many of the names before it a name is kept clear of.
const NEAR_LABELS: usize = 8;
/// The font of a note's name, and the least room beside it.
const LABEL: FontId = FontId::proportional(10.0);
const LABEL_GAP_POINTS: f32 = 2.0;

/// A pitch as its nearest note's name and its cents from that, such as "A3 +12".
pub fn pitch_text(note: f32, settings: &Settings) -> String {
    match key_and_cents(note - tuning_semitones(settings.tuning)) {
        (key, 0) => Spelling::of(settings).name(key),
        (key, cents) => format!("{} {}", Spelling::of(settings).name(key), tidy::signed(cents as f32, 0)),
    }
}

impl NoteEditor {
    /// Draws a note. One that is edited is stronger, and one without a pitch or a sound is grey.
    pub fn paint_blob(&self, picture: &Picture, blob: &Blob, scene: &Scene) {
        let (block, rect) = (&scene.sheet.blocks()[blob.index], blob.rect);
        let colour =
            self.colour_of(block).gamma_multiply(if self.is_edited(block) { EDITED_OPACITY } else { PLAIN_OPACITY });
        let (mut mesh, mut last_x) = (Mesh::default(), f32::MIN);
        let slots = block.played_slots();
        for (index, foreseen) in scene.sheet.foreseen(slots.start..slots.end + 1) {
            let x = rect.shrink2(vec2(0.5, 0.0)).x_range().clamp(picture.x(seconds_of(index) * scene.heard.per_second));
            if x < last_x + 1.0 && index != slots.end {
                continue;
            }
            let share =
                ((foreseen.level_db - scene.heard.take.peak_db()) / HALVING_DB).exp2().min(LOUDEST_THICKNESS_RATIO);
            let half = (LOUDEST_THICKNESS_RATIO * share * rect.height()).max(LEAST_THICKNESS_POINTS) / 2.0;
            let first = mesh.vertices.len() as u32;
            [-half, half].into_iter().for_each(|off| mesh.colored_vertex(pos2(x, rect.center().y + off), colour));
            if first > 0 {
                mesh.indices.extend([first - 2, first - 1, first, first - 1, first, first + 1]);
            }
            last_x = x;
        }
        picture.painter.add(mesh);
        let outline = if self.is_chosen(block) {
            Stroke::new(1.5, TEXT)
        } else {
            Stroke::new(1.0, if self.is_edited(block) { self.colour_of(block) } else { colour })
        };
        picture.painter.rect_stroke(
            rect,
            if rect.width() < LEAST_NAMED_POINTS { 0 } else { 3 },
            outline,
            StrokeKind::Inside,
        );
    }

    /// Draws the handles, and the name of each note that has room for it.
    pub fn paint_labels(&self, picture: &Picture, blobs: &[Blob], grips: &[Grip], scene: &Scene) {
        let painter = &picture.painter;
        let knob_rect = |grip: &Grip| match grip {
            Grip::Knob { centre, .. } => Some(Rect::from_center_size(*centre, egui::Vec2::splat(KNOB_POINTS))),
            Grip::Edge(_) => None,
        };
        let (knobs, mut recent) = (Vec::from_iter(grips.iter().filter_map(knob_rect)), [Rect::NOTHING; NEAR_LABELS]);
        for blob in blobs {
            let block = &scene.sheet.blocks()[blob.index];
            let rests = self.voice.is_some_and(|voice| block.edit.harmonies[voice].is_silent);
            if rests || block.sung_note.is_none() || blob.rect.width() < LEAST_NAMED_POINTS && !self.is_chosen(block) {
                continue;
            }
            let colour = if self.is_edited(block) || self.is_chosen(block) { TEXT } else { DIM_TEXT };
            let label = painter.layout_no_wrap(pitch_text(blob.note, scene.settings), LABEL, colour);
            let reach = (blob.rect.height() + label.size().y) / 2.0 + LABEL_GAP_POINTS;
            // Above the note, or else below it, or else above its handles.
            let places = [-reach, reach, -reach - KNOB_POINTS - 3.0 * LABEL_GAP_POINTS];
            let mut places = places
                .into_iter()
                .map(|down| Rect::from_center_size(blob.rect.center() + vec2(0.0, down), label.size()));
            let is_free = |rect: &Rect| {
                !knobs.iter().chain(&recent).any(|other| other.intersects(rect.expand2(vec2(LABEL_GAP_POINTS, 0.0))))
            };
            let Some(rect) = places.find(is_free) else { continue };
            recent.rotate_right(1);
            recent[0] = rect;
            painter.rect_filled(rect.expand2(vec2(1.0, 0.0)), 2, BACKGROUND.gamma_multiply(0.8));
            painter.galley(rect.min, label, colour);
        }
        grips.iter().for_each(|grip| paint_grip(picture, grip));
    }

    fn is_edited(&self, Block { edit, .. }: &Block) -> bool {
        let of_lead = NoteEdit { harmonies: Default::default(), ..*edit };
        self.voice.map_or(!of_lead.is_none(), |voice| edit.harmonies[voice] != Default::default())
    }

    fn colour_of(&self, block: &Block) -> Color32 {
        match self.voice {
            Some(voice) if !block.edit.harmonies[voice].is_silent => OTHER_VOICE,
            None if block.sung_note.is_some() => NOTE,
            _ => DIM_TEXT,
        }
    }
}

fn paint_grip(Picture { painter, .. }: &Picture, grip: &Grip) {
    let (handle, centre, value, is_lit) = match *grip {
        Grip::Edge(rect) => {
            painter.vline(rect.center().x, rect.y_range().expand(4.0), Stroke::new(2.0, TEXT));
            return;
        }
        Grip::Knob { handle, centre, value, is_lit } => (handle, centre, value, is_lit),
    };
    let is_set = value != handle.get(NoteEdit::default());
    let (fill, ink) = if is_lit {
        (TEXT, BACKGROUND)
    } else if is_set {
        (OUTPUT, BACKGROUND)
    } else {
        (RAISED, TEXT)
    };
    painter.circle(centre, KNOB_POINTS / 2.0, fill, Stroke::new(1.0, BACKGROUND));
    let name = format!("{handle:?}");
    painter.text(
        centre,
        Align2::CENTER_CENTER,
        if handle == Handle::Sibilants { "ss" } else { &name[..1] },
        LABEL,
        ink,
    );
    if is_lit {
        let label = painter.layout_no_wrap(format!("{name} {}", value_text(handle, value)), SMALL, TEXT);
        let side = if handle.is_of_pitch() { -1.0 } else { 1.0 };
        let rect = Rect::from_center_size(centre + vec2(0.0, side * (KNOB_POINTS + 3.0)), label.size());
        painter.rect_filled(rect.expand(2.0), 3, BACKGROUND);
        painter.galley(rect.min, label, TEXT);
    }
}
