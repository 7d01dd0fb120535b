//! All that one frame draws from.

use epiglot_editing::document::Presets;
use epiglot_editing::take::{KeyFinder, Take, Trace};

use crate::curves::CurveEditor;
use crate::files::Files;
use crate::live::Live;
use crate::page::Page;
use crate::presets::PresetBar;

/// The editor's state and the document's, borrowed for one frame. The bars and the pages are its methods.
pub struct Views<'a> {
    pub page: &'a mut Page,
    pub live: &'a mut Live,
    pub preset_bar: &'a mut PresetBar,
    pub curves: &'a mut CurveEditor,
    pub files: &'a mut Files,
    pub key_finder: &'a mut KeyFinder,
    pub presets: &'a mut Presets,
    pub trace: &'a Trace,
    pub take: &'a Take,
}
