//! The pages. The first has the three knobs large; each deeper one has them small in a dock, with the meters.

mod character;
mod engine;
mod pad;
mod singing;
mod voice;

use egui::{Rect, Ui, UiBuilder};
use epiglot_engine::{Curves, PARAMETERS, Parameter, Settings};

pub use self::singing::KeyFinder;
use crate::Views;
use crate::controls::{Continuous, Rows, small_knob};
use crate::edits::Edits;
use crate::live::meters;
use crate::presets::sound::has_curves;
use crate::theme::{GAP, above, beside, card, columns};

/// Each with the words for its two ends.
const KNOBS: [(&str, [&str; 2]); 3] =
    [("pitch", ["lower", "higher"]), ("tract", ["smaller", "larger"]), ("duration", ["faster", "slower"])];
const DOCK_POINTS: f32 = meters::HEIGHT_POINTS + 2.0 * GAP;
/// A page's rows get this share of its width, but no more points than this.
const ROWS_WIDTH: [f32; 2] = [0.47, 560.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    Voice,
    Character,
    Prosody,
    Take,
    Tuning,
    Harmony,
    Engine,
}

impl Page {
    pub const ALL: [Self; 7] =
        [Self::Voice, Self::Character, Self::Prosody, Self::Take, Self::Tuning, Self::Harmony, Self::Engine];

    pub fn help(self) -> &'static str {
        match self {
            Self::Voice => "Click a voice, or turn the knobs",
            Self::Character => "Vowels, effort, breath and growl, a pitch to land on, and a voice to match",
            Self::Prosody => "The melody of speech as a whole. To stress one word, go to Take",
            Self::Take => "Stress a word, move a note, or draw curves, on the voice that was heard",
            Self::Tuning => "Tune the voice to a scale, to MIDI notes, or to a melody on the right channel",
            Self::Harmony => "Voices that sing along",
            Self::Engine => "How the voice is made, and how late it may come",
        }
    }

    fn of(parameter: &Parameter) -> Self {
        match (parameter.id, parameter.group) {
            ("target" | "usual-pitch", _) | (_, "Formants and Quality") => Self::Character,
            ("leveling", _) | (_, "Melody") => Self::Prosody,
            ("slack" | "look-ahead", _) | (_, "Engine") => Self::Engine,
            (_, "Following" | "Notes") => Self::Tuning,
            (_, "Harmony") => Self::Harmony,
            _ => Self::Voice,
        }
    }

    /// Whether something on it changes the sound.
    pub fn is_in_use(self, settings: &Settings, curves: &Curves) -> bool {
        let is_set = |row: &Parameter| row.get(settings) != row.default_value() && row.unmet_need(settings).is_none();
        match self {
            Self::Take => has_curves(curves),
            _ => PARAMETERS.iter().any(|row| row.id != "bypass" && Self::of(row) == self && is_set(row)),
        }
    }
}

impl Views {
    pub fn page(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (body, dock) = above(rect, rect.height() - DOCK_POINTS - GAP);
        let ui = &mut ui.new_child(UiBuilder::new().id_salt(self.page as u8).max_rect(body));
        match self.page {
            Page::Voice => return self.voice(ui, rect, edits),
            Page::Character => self.character(ui, body, edits),
            Page::Prosody => self.prosody(ui, body, edits),
            Page::Take => self.curves.show(ui, edits, &self.trace, &self.take, &mut self.files),
            Page::Tuning => self.tuning(ui, body, edits),
            Page::Harmony => self.harmony(ui, body, edits),
            Page::Engine => self.engine(ui, body, edits),
        }
        self.dock(ui, dock, edits);
    }

    fn prosody(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (picture, rows) = picture_and_rows(rect);
        self.live.pitch.show(&card(ui, "pitch", picture));
        let ids = ["intonation", "centre", "phrase", "accent", "vibrato", "vibrato-rate", "irregularity", "leveling"];
        Rows::new(card(ui, "rows", rows), 8, edits).add(&ids);
    }

    fn dock(&mut self, ui: &mut Ui, rect: Rect, edits: &Edits) {
        let (knobs, rest) = beside(rect, 0.49 * rect.width());
        let (levels, meters) = beside(rest, 0.56 * rest.width());
        let knobs = &mut card(ui, "knobs", knobs);
        for (place, (id, _)) in columns::<3>(knobs.max_rect()).into_iter().zip(KNOBS) {
            Continuous::find(id, edits).into_iter().for_each(|control| small_knob(knobs, place, control));
        }
        level_rows(card(ui, "levels", levels), edits);
        self.live.meters.show(&card(ui, "meters", meters), edits.settings.slack);
    }
}

fn level_rows(ui: Ui, edits: &Edits) {
    let mut rows = Rows::new(ui, 2, edits);
    rows.name_points = 30.0;
    rows.add(&["mix", "gain"]);
}

fn picture_and_rows(rect: Rect) -> (Rect, Rect) {
    beside(rect, rect.width() - (ROWS_WIDTH[0] * rect.width()).min(ROWS_WIDTH[1]) - GAP)
}
