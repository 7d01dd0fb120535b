//! The page for designing a voice: its formants and quality, its targets, a voice to match, and the speaker.

use egui::{Rect, Ui};
use epiglot_editing::edit::Edits;

use super::layout::picture_and_rows;
use crate::controls::{Rows, button, remark};
use crate::files::FileRequest;
use crate::theme::{GAP, ROW, above, card};
use crate::views::Views;

/// The height of each row under the spectrum.
const LEFT_ROW_POINTS: f32 = ROW + GAP / 2.0;
/// The targets' share of the height at the right.
const TARGETS_SHARE: f32 = 0.45;

impl Views<'_> {
    pub(super) fn character(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (left, right) = picture_and_rows(rect);
        let (spectrum, colour) = above(left, left.height() - 7.0 * LEFT_ROW_POINTS - 3.0 * GAP);
        self.live.spectrum.show(&card(ui, "spectrum", spectrum), edits);
        let ids = ["formant-1", "formant-2", "formant-3", "effort", "breathiness", "roughness", "creak"];
        Rows::new(card(ui, "colour", colour), 7, edits).add(&ids);

        let (targets, speaker) = above(right, TARGETS_SHARE * (right.height() - GAP));
        let mut rows = Rows::new(card(ui, "targets", targets), 4, edits);
        rows.add(&["target", "target-tract", "target-tone"]);
        self.match_voice(&mut rows.free(), edits);
        let mut rows = Rows::new(card(ui, "speaker", speaker), 5, edits);
        self.learn(&mut rows.free(), edits);
        rows.add(&["usual-pitch", "usual-tract"]);
        rows.add_fields("Usual Tone", &["usual-tone-1", "usual-tone-2", "usual-tone-3", "usual-tone-4"]);
        rows.add_fields("from 1.6 kHz", &["usual-tone-5", "usual-tone-6", "usual-tone-7", "usual-tone-8"]);
    }

    fn match_voice(&mut self, ui: &mut Ui, edits: &Edits) {
        let help = "Sets the controls so that the voice just heard comes nearer to the one in a recording";
        if button(ui, !self.files.is_busy(), "Match a voice", help) {
            match self.live.voice.recording() {
                Some((samples, rate)) => self.files.ask(FileRequest::Voice(samples, rate)),
                None => edits.warn("Speak for five seconds or more first, so that there is a voice to start from"),
            }
        }
        remark(ui, if self.files.is_busy() { "Listening to both voices…" } else { "From a recording of someone else" });
    }
}
