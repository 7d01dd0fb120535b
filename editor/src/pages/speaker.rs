//! Learn: the button that fixes what the targets know of the speaker, and the one that lets it go.

use egui::Ui;
use epiglot_editing::edit::Edits;
use epiglot_editing::jobs::learn::{describes_speaker, is_learnt, latest_voice, settings_for};
use epiglot_editing::progress::to_the_end;
use epiglot_engine::Settings;

use crate::controls::{button, remark};
use crate::views::Views;

impl Views<'_> {
    /// Fills a row with Learn, Forget, and what is known of the speaker.
    pub(super) fn learn(&self, ui: &mut Ui, edits: &Edits) {
        let help = "Measures the speaker's pitch, size and tone over half a minute, so that a voice is right from the first word";
        if button(ui, true, "Learn", help) {
            let heard = edits.host.deck().map_or_else(|| self.live.voice.heard(), |deck| deck.excerpt());
            match heard.and_then(|heard| to_the_end(|progress| latest_voice(&heard, progress))) {
                Some(voice) => edits.set_all(&settings_for(&voice), describes_speaker),
                None if edits.host.deck().is_some() => edits.warn("The recording has too little voice to learn from"),
                None => edits.warn("Speak for a few seconds first, then press Learn"),
            }
        }
        let is_fixed = is_learnt(&edits.settings);
        if button(ui, is_fixed, "Forget", "Goes back to finding each speaker by listening") {
            edits.set_all(&Settings::default(), describes_speaker);
        }
        remark(ui, self.speaker_remark(&edits.settings, is_fixed));
    }

    fn speaker_remark(&self, settings: &Settings, is_fixed: bool) -> String {
        let reading = self.trace.readings.back();
        let (lead, hertz, cm) = if is_fixed {
            let given = |value: f32| (value > 0.0).then_some(value);
            ("Fixed for one speaker", given(settings.usual_pitch), given(settings.usual_tract))
        } else {
            let hertz =
                self.trace.usual_hertz().map(|heard| reading.and_then(|reading| reading.usual_hertz).unwrap_or(heard));
            let Some(hertz) = hertz else { return "The speaker is found by listening".to_owned() };
            ("This speaker", Some(hertz), reading.and_then(|reading| reading.usual_tract_cm))
        };
        let parts = [hertz.map(|hertz| format!("{hertz:.0} Hz")), cm.map(|cm| format!("{cm:.1} cm"))];
        let parts = Vec::from_iter(parts.into_iter().flatten());
        if parts.is_empty() { lead.to_owned() } else { format!("{lead}: {}", parts.join(", ")) }
    }
}
