//! What the pointer's moves mean on the plot.

use egui::Rect;

#[derive(Clone, Copy)]
pub(super) struct Plot {
    pub rect: Rect,
    pub seconds_a_point: f32,
    pub semitones_a_point: f32,
    /// Whether the notes lie on the song's timeline, where their bounds, edges and handles last.
    pub is_song: bool,
}

impl Plot {
    /// `rect`, held within the plot. A control that has left the plot stays at its edge, so that its drag goes on.
    pub fn hold(self, rect: Rect) -> Rect {
        Rect::from_min_max(self.rect.clamp(rect.min), self.rect.clamp(rect.max))
    }
}
