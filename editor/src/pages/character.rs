//! The page for designing a voice: its formants, its quality, the pitch that it lands on, and a voice to match.

use egui::{Rect, Ui};
use epiglot_editing::edit::Edits;

use super::layout::picture_and_rows;
use crate::controls::{Rows, button, remark};
use crate::files::FileRequest;
use crate::theme::{GAP, ROW, above, card};
use crate::views::Views;

/// The top of Usual Pitch's range, within which Learn must stay.
const HIGHEST_USUAL_PITCH_HZ: f32 = 600.0;

impl Views<'_> {
    pub(super) fn character(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (left, right) = picture_and_rows(rect);
        let (spectrum, formants) = above(left, left.height() - 3.0 * (ROW + GAP) - 3.0 * GAP);
        self.live.spectrum.show(&card(ui, "spectrum", spectrum), edits);
        Rows::new(card(ui, "formants", formants), 3, edits).add(&["formant-1", "formant-2", "formant-3"]);

        let [quality, target] = above(right, (right.height() - GAP) / 2.0).into();
        Rows::new(card(ui, "quality", quality), 4, edits).add(&["effort", "breathiness", "roughness", "creak"]);
        let mut rows = Rows::new(card(ui, "target", target), 4, edits);
        rows.add(&["target", "usual-pitch"]);
        self.learn(&mut rows.free(), edits);
        self.match_voice(&mut rows.free(), edits);
    }

    fn learn(&self, ui: &mut Ui, edits: &Edits) {
        let hertz = self.trace.usual_hertz();
        if button(
            ui,
            true,
            "Learn",
            "Sets Usual Pitch from the last half minute, so that Target is right from the first word",
        ) {
            match hertz {
                Some(hertz) => edits.set_by_id("usual-pitch", hertz.round().min(HIGHEST_USUAL_PITCH_HZ)),
                None => edits.warn("Speak for a few seconds first, then press Learn"),
            }
        }
        remark(
            ui,
            hertz.map_or("No voice has been heard yet".to_owned(), |hertz| format!("This voice lies at {hertz:.0} Hz")),
        );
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
