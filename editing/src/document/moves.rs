//! Tells the user when the engine has found edited notes at another place of the song.

use crate::edit::Edits;

/// A smaller shift is what a filter before the plugin does, and no move to tell of.
const LEAST_MOVE_SECONDS: f64 = 0.006;

/// Makes the first move that the user has not been told of a step that can be undone, with a notice.
pub fn announce(edits: Edits) {
    let curves = edits.curves();
    let mut found = curves.note_edits.places().iter().map(|place| place.found);
    let moves = curves.note_edits.moves();
    let new = found.find(|found| {
        found.shift_seconds.abs() >= LEAST_MOVE_SECONDS
            && !moves.iter().any(|known| found.has_shift(known.shift_seconds))
    });
    let Some(shift) = new.map(|found| found.shift_seconds).filter(|_| edits.is_at_rest()) else {
        return;
    };
    edits.follow_move(shift);
    let way = if shift > 0.0 { "later" } else { "earlier" };
    edits.announce(format!(
        "The edited take was heard {:.3} s {way} than where it was edited, and its edits are now on it there too. Undo takes them off",
        shift.abs()
    ));
    edits.finish(false);
}
