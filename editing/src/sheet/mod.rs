//! The take as a note editor shows it: its notes with their edits, and the pitch that will come out.
//!
//! A [`Sheet`] holds nothing of its own. It follows from the take, the curves and the settings, and is brought up to
//! date a little in each frame.

mod forecast;
mod layout;
mod presence;

use std::ops::Range;

use epiglot_engine::internal::{Foreseen, centre_of, middle_of};
use epiglot_engine::{Curves, Latency, Playhead, Settings, Timebase};

use self::forecast::{Forecast, Inputs};
pub use self::layout::Block;
use self::layout::Layout;
use crate::monitor::is_following;
use crate::take::{Take, TimeAxis, note_in, slot_at};

/// A block without a pitch is drawn on that of a neighbour at most this many blocks away.
const NEIGHBOUR_BLOCKS: usize = 8;
/// A note that is this much earlier than it can come is still in time.
const EARLY_TOLERANCE_SECONDS: f64 = 0.001;

/// What a sheet follows from.
pub struct Sources<'a> {
    /// The voice.
    pub take: &'a Take,
    /// The axis on which the take lies. The notes' edits belong to the timeline alone.
    pub axis: &'a TimeAxis,
    /// The curves, with the notes' edits.
    pub curves: &'a Curves,
    /// The settings.
    pub settings: &'a Settings,
    /// How far the engine looks ahead.
    pub latency: Latency,
    /// The latency that Look Ahead adds, which is also how early a note can come.
    pub early_seconds: f32,
}

/// A note of the result, as a table or a MIDI file has it.
#[derive(Clone, Debug)]
pub struct PlayedNote {
    /// The note's start and end in the song, in seconds.
    pub span: [f64; 2],
    /// The centre, as a MIDI note number. `None` if the note has no pitch.
    pub note: Option<f32>,
    /// The highest level, in decibels of full scale.
    pub level_db: f32,
}

/// The notes and the result of one take.
#[derive(Clone, Default)]
pub struct Sheet {
    take: Take,
    layout: Layout,
    forecast: Forecast,
}

impl Sheet {
    /// The whole sheet of `take` on the timeline, with no host that plays it.
    pub fn of(take: &Take, curves: &Curves, settings: &Settings) -> Self {
        let (mut sheet, axis) = (Self::default(), &TimeAxis::timeline());
        let early_seconds = if settings.look_ahead { settings.slack } else { 0.0 };
        sheet.follow(&Sources { take, axis, curves, settings, latency: Latency::Studio, early_seconds });
        sheet.finish_until(f64::MAX);
        sheet
    }

    /// Takes in what has changed. The notes follow at once, and the result through [`work`](Self::work).
    pub fn follow(&mut self, &Sources { take, axis, curves, settings, latency, early_seconds }: &Sources) {
        let changed_pages = take.pages_unlike(&self.take);
        if !changed_pages.is_empty() {
            self.take = take.clone();
        }
        let mut curves = curves.clone();
        if axis.timebase != Timebase::Timeline {
            curves.note_edits = Default::default();
            let others = [&mut curves.pitch, &mut curves.power].into_iter();
            others.filter(|curve| curve.timebase() != axis.timebase).for_each(|curve| *curve = Default::default());
        }
        self.layout.follow(take, &changed_pages, &curves.note_edits);
        curves.note_edits = self.layout.heard_edits.clone();
        // A tempo is heeded only where a curve needs it, as one that wavers would have everything done again.
        let is_in_bars =
            [&curves.pitch, &curves.power].iter().any(|curve| matches!(curve.timebase(), Timebase::Bars(_)));
        let bars_per_second = if is_in_bars { axis.bars_per_second } else { 0.0 };
        let start = Playhead { seconds: 0.0, bars: -axis.origin * bars_per_second, bars_per_second, playing: true };
        let inputs = Inputs { settings: *settings, curves, latency, early_seconds, start };
        self.forecast.follow(take, &changed_pages, inputs);
    }

    /// Does one frame's share of the work: first on the `shown` seconds, nearest to `focus`. Tells whether more is left.
    pub fn work(&mut self, shown: [f64; 2], focus: f64) -> bool {
        self.forecast.work(&self.take, slot_at(shown[0])..slot_at(shown[1]), slot_at(focus))
    }

    /// Does all the work on the result up to these `seconds`.
    pub fn finish_until(&mut self, seconds: f64) {
        self.forecast.finish_until(&self.take, slot_at(seconds));
    }

    /// A copy on which all the work is done.
    #[must_use]
    pub fn finished(&self) -> Self {
        let mut sheet = self.clone();
        sheet.finish_until(f64::MAX);
        sheet
    }

    /// How early a note can come.
    pub fn early_seconds(&self) -> f32 {
        self.forecast.inputs().map_or(0.0, |inputs| inputs.early_seconds)
    }

    /// How many notes have been moved earlier than they can come.
    pub fn too_early_count(&self) -> usize {
        let earliest = -f64::from(self.early_seconds()) - EARLY_TOLERANCE_SECONDS;
        self.blocks().iter().filter(|block| block.delays().iter().any(|delay| *delay < earliest)).count()
    }

    /// The notes and syllables, in order.
    pub fn blocks(&self) -> &[Block] {
        &self.layout.blocks
    }

    /// The indices of the blocks that reach into these seconds.
    pub fn blocks_in(&self, [from, to]: [f64; 2]) -> Range<usize> {
        let first = self.blocks().partition_point(|block| block.span[1] <= from);
        first..self.blocks().partition_point(|block| block.span[0] < to).max(first)
    }

    /// When the sound that was heard at these `seconds` comes out, with the notes' edges moved.
    pub fn played_seconds(&self, seconds: f64) -> f64 {
        let (edits, found) =
            (self.heard_edits(), self.heard_edits().place_at(slot_at(seconds)).map(|place| place.found));
        seconds
            + found.and_then(|at| Some(edits.passage(at.passage)?.delay_of(seconds - at.shift_seconds))).unwrap_or(0.0)
    }

    /// The notes' edits, at those of their places where they were last heard.
    pub fn heard_edits(&self) -> &epiglot_engine::NoteEdits {
        &self.layout.heard_edits
    }

    /// The edited notes that are nowhere in the take, each as its passage's id and its index there.
    pub fn missing_notes(&self) -> &[(u64, usize)] {
        &self.layout.missing
    }

    /// What comes out in the slots of `range`, each with its index. What is not known yet is left out.
    pub fn foreseen(&self, range: Range<i64>) -> impl Iterator<Item = (i64, Foreseen)> {
        let settings = self.forecast.inputs().map(|inputs| &inputs.settings);
        let is_followed = settings.is_some_and(is_following);
        self.forecast.slots(range).map(move |(index, &foreseen)| {
            let result = match foreseen.result {
                Some(own) if is_followed => note_in(self.take.slot(index).played.followed_cents).or(Some(own)),
                own => own,
            };
            (index, Foreseen { result, ..foreseen })
        })
    }

    /// The centre of one `line` of the result over the middle of `block`. `None` if the block has no pitch there.
    pub fn centre(&self, block: &Block, line: impl Fn(&Foreseen) -> Option<f32>) -> Option<f32> {
        let whole = block.played_slots();
        let over = |slots: Range<i64>| {
            centre_of(&Vec::from_iter(self.foreseen(slots).filter_map(|(_, foreseen)| line(&foreseen))))
        };
        block.sung_note.and_then(|_| over(middle_of(&whole)).or_else(|| over(whole)))
    }

    /// The note on which the block at `index` is drawn: its centre, or that of a neighbour if it has no pitch.
    pub fn drawn_note(&self, index: usize) -> Option<f32> {
        let near = (0..NEIGHBOUR_BLOCKS).flat_map(|distance| [index.wrapping_sub(distance), index + distance]);
        let block = near.filter_map(|index| self.blocks().get(index)).find(|block| block.sung_note.is_some())?;
        self.centre(block, |foreseen| foreseen.result).or(block.sung_note)
    }

    /// Every note of the lead, as it comes out.
    pub fn played_notes(&self) -> Vec<PlayedNote> {
        let played = |block: &Block| PlayedNote {
            span: block.span,
            note: self.centre(block, |foreseen| foreseen.result),
            level_db: self
                .foreseen(block.played_slots())
                .map(|(_, foreseen)| foreseen.level_db)
                .fold(f32::MIN, f32::max),
        };
        self.blocks().iter().map(played).collect()
    }
}
