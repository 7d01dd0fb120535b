//! The page for designing a voice: its vowels, its texture, and another voice to become.

use egui::{Align, Layout, Rect, Ui};
use epiglot_editing::edit::Edits;
use epiglot_editing::jobs::learn::is_learnt;

use super::layout::{fold, footed, knob_card};
use crate::controls::{Rows, button, knobs, remark};
use crate::files::FileRequest;
use crate::theme::{above, beside, card, titled_card};
use crate::views::Views;

/// The upper cards' share of the height.
const UPPER_SHARE: f32 = 0.47;
/// The left cards' share of the width.
const LEFT_SHARE: f32 = 0.55;

impl Views<'_> {
    pub(super) fn character(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (upper, lower) = above(rect, UPPER_SHARE * rect.height());
        let [(spectrum, vowels), (texture, targets)] = [upper, lower].map(|row| beside(row, LEFT_SHARE * rect.width()));
        self.live.spectrum.show(&card(ui, "spectrum", spectrum), edits);
        knob_card(ui, "Vowels", vowels, &["formant-1", "formant-2", "formant-3"], edits);

        let panel = &mut titled_card(ui, "Become another voice", targets);
        let (room, mut foot) = footed(panel);
        knobs(panel, room, &["target", "target-tract", "target-tone"], edits);
        self.match_voice(&mut foot, edits);
        let help = "What is known of the speaker, from whom the new voice starts";
        let fold = |ui: &mut Ui| fold(ui, "Own voice", help, is_learnt(&edits.settings));
        if foot.with_layout(Layout::right_to_left(Align::Center), fold).inner {
            self.own_voice(ui, texture, edits);
        } else {
            knob_card(ui, "Texture", texture, &["effort", "breathiness", "roughness", "creak"], edits);
        }
    }

    fn own_voice(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let mut rows = Rows::new(titled_card(ui, "Own voice", rect), 5, edits);
        self.learn(&mut rows.free(), edits);
        rows.add(&["usual-pitch", "usual-tract"]);
        rows.add_fields("Own tone", &["usual-tone-1", "usual-tone-2", "usual-tone-3", "usual-tone-4"]);
        rows.add_fields("from 1.6 kHz", &["usual-tone-5", "usual-tone-6", "usual-tone-7", "usual-tone-8"]);
    }

    fn match_voice(&mut self, ui: &mut Ui, edits: &Edits) {
        let help = "Sets the controls so that this voice comes nearer to the one in a recording of someone else";
        if button(ui, !self.files.is_busy(), "Match a voice", help) {
            let of_deck = edits.host.deck().and_then(|deck| deck.excerpt()).map(|own| (own.sample_rate(), own.samples));
            match of_deck.map(|(rate, samples)| (samples, rate)).or_else(|| self.live.voice.recording()) {
                Some((samples, rate)) => self.files.ask(FileRequest::Voice(samples, rate)),
                None => edits.warn("Speak for five seconds or more first, so that there is a voice to start from"),
            }
        }
        if self.files.is_busy() {
            remark(ui, "Listening…");
        }
    }
}
