//! Label files: Praat's TextGrid, HTK and Festival, told apart by their contents.

mod columns;
mod label;
mod text_grid;

use std::path::Path;

use epiglot_editing::jobs::align::Tier;

use crate::Error;
use crate::text::praat::Tokens;
use crate::text::{self, LineError};

/// What the common phone sets call a pause.
const PAUSES: [&str; 11] = ["", "#", "_", "h#", "pau", "sil", "silb", "sile", "sp", "<p:>", "<sil>"];

/// Reads the tiers that hold speech: all of them, or the one that is `wanted`.
pub fn read(path: &Path, wanted: Option<&str>) -> Result<Vec<Tier>, Error> {
    let text = text::read(path)?;
    let tiers = if Tokens::recognises(&text) { text_grid::tiers(&text) } else { columns::tier(&text).map(|t| vec![t]) };
    let mut tiers = tiers.map_err(|cause| Error::read(path, cause))?;
    if let Some(wanted) = wanted {
        let names = tiers.iter().filter_map(|tier| tier.name.as_deref()).collect::<Vec<_>>().join(", ");
        tiers.retain(|tier| tier.name.as_ref().is_none_or(|name| name == wanted));
        if tiers.is_empty() {
            return Err(Error::read(path, format!("it has no tier named '{wanted}', only: {names}")));
        }
    }
    for tier in &mut tiers {
        tier.labels.retain(|label| !PAUSES.contains(&label.text.to_lowercase().as_str()));
        if let Some([_, label]) = tier.labels.array_windows().find(|[one, next]| next.start_seconds < one.start_seconds)
        {
            return Err(Error::read(path, LineError::new(label.line, "the label starts before the one above it")));
        }
    }
    tiers.retain(|tier| !tier.labels.is_empty());
    if tiers.is_empty() { Err(Error::read(path, "it holds no labels other than pauses")) } else { Ok(tiers) }
}
