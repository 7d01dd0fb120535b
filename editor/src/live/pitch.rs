//! The pitch that goes in and the pitch that comes out, scrolling over a grid of notes.

use std::collections::VecDeque;

use egui::{Align2, Color32, Painter, Rangef, Rect, Shape, Stroke, Ui, pos2, remap, vec2};
use epiglot_editing::edit::Edits;
use epiglot_editing::note_name::{Spelling, is_black, name_of};
use epiglot_engine::Reading;
use epiglot_engine::internal::{hertz_of, note_of};

use super::describe::describe;
use crate::theme::{self, GAP, ROW};

/// The readings across the picture: six seconds.
const SHOWN_READINGS: usize = 600;
/// The picture stands still this far into a pause, so that the last phrase stays in view and silence costs nothing.
const PAUSE_READINGS: usize = 30;
/// The notes on show before a voice is heard: C2 to C5, as MIDI notes.
const FIRST_RANGE: Rangef = Rangef { min: 36.0, max: 72.0 };
const LEAST_SPAN_SEMITONES: f32 = 24.0;
/// The least room above and below the notes that were heard.
const LEAST_MARGIN_SEMITONES: f32 = 2.0;
/// The share of the way to a new range that is gone at each reading.
const RANGE_SMOOTHING_SHARE: f32 = 0.05;
/// A larger step between readings is a jump, and is not joined up.
const JUMP_SEMITONES: f32 = 5.0;
/// This many notes at each end do not stretch the range.
const STRAY_NOTES: usize = 8;
/// The room for the notes' names, to the left of the grid.
const LABEL_POINTS: f32 = 26.0;
/// With more height than this for a semitone, each white key has a line, and each G a name.
const LINED_SEMITONE_POINTS: f32 = 3.0;
/// With more height than this for a semitone, each white key has a name.
const NAMED_SEMITONE_POINTS: f32 = 12.0;
/// Where "Out" starts in the heading.
const HEADING_OUT_POINTS: f32 = 140.0;
/// Where a note's name starts in the heading, from its "In" or "Out".
const HEADING_NOTE_POINTS: f32 = 32.0;
/// Where a note's frequency starts in the heading, from its "In" or "Out".
const HEADING_FREQUENCY_POINTS: f32 = 74.0;

/// The index of the input in [`Moment::notes`].
const INPUT: usize = 0;
/// The index of the first of the lead's four voices.
const FIRST_LEAD: usize = 1;
/// The index of the first of the three harmonies.
const FIRST_HARMONY: usize = 5;
const VOICES: usize = 8;

pub struct PitchView {
    /// The readings on show, newest first.
    moments: VecDeque<Moment>,
    quiet_readings: usize,
    /// The notes on show, from the bottom to the top.
    range: Rangef,
}

struct Moment {
    /// The input's note, then each of the lead's four, and each harmony's.
    notes: [Option<f32>; VOICES],
    unvoiced: bool,
}

impl Default for PitchView {
    fn default() -> Self {
        Self { moments: VecDeque::new(), quiet_readings: 0, range: FIRST_RANGE }
    }
}

impl PitchView {
    pub fn take(&mut self, reading: Reading) {
        let paused = reading.quiet && reading.input_hertz.is_none();
        self.quiet_readings = if paused { self.quiet_readings.saturating_add(1) } else { 0 };
        if self.quiet_readings > PAUSE_READINGS {
            return;
        }
        let [first, second, third, fourth] = reading.output_hertz;
        let [fifth, sixth, seventh] = reading.harmony_hertz;
        let notes = [reading.input_hertz, first, second, third, fourth, fifth, sixth, seventh]
            .map(|hertz| hertz.map(|hertz| note_of(hertz.max(1.0))));
        self.moments.push_front(Moment { notes, unvoiced: !reading.quiet && reading.input_hertz.is_none() });
        self.moments.truncate(SHOWN_READINGS);
        self.follow_range();
    }

    /// Moves the range a little toward the notes on show.
    fn follow_range(&mut self) {
        let mut notes: Vec<f32> = self.moments.iter().flat_map(|moment| moment.notes).flatten().collect();
        if let Some(last) = notes.len().checked_sub(1) {
            let strays = STRAY_NOTES.min(last / 4);
            let [low, high] = [strays, last - strays].map(|rank| *notes.select_nth_unstable_by(rank, f32::total_cmp).1);
            let heard = Rangef::new(low, high);
            let wanted = heard.expand(((LEAST_SPAN_SEMITONES - heard.span()) / 2.0).max(LEAST_MARGIN_SEMITONES));
            self.range.min += RANGE_SMOOTHING_SHARE * (wanted.min - self.range.min);
            self.range.max += RANGE_SMOOTHING_SHARE * (wanted.max - self.range.max);
        }
    }

    pub fn show(&self, ui: &Ui, edits: &Edits) {
        let rect = ui.max_rect();
        let plot = Rect::from_min_max(rect.min + vec2(LABEL_POINTS, ROW + GAP / 2.0), rect.max - vec2(0.0, GAP));
        self.heading(ui, rect, Spelling::of(&edits.settings));
        self.grid(ui.painter(), plot);
        let step = plot.width() / SHOWN_READINGS as f32;
        let x = |age: usize| plot.right() - age as f32 * step;
        for (age, _) in self.moments.iter().enumerate().filter(|(_, moment)| moment.unvoiced) {
            let mark = Rect::from_x_y_ranges(x(age + 1)..=x(age), rect.bottom() - GAP / 2.0..=rect.bottom());
            ui.painter().rect_filled(mark, 0, theme::DIM_TEXT);
        }
        let painter = ui.painter_at(plot);
        // The lead goes last, with a dark edge. Blue that touched its amber would blend with it into olive.
        let edge = (FIRST_LEAD..FIRST_HARMONY).map(|voice| (voice, Stroke::new(5.0, theme::PANEL)));
        let lead = (FIRST_LEAD..FIRST_HARMONY).map(|voice| (voice, Stroke::new(3.0, theme::OUTPUT)));
        let harmonies = (FIRST_HARMONY..VOICES).map(|voice| (voice, Stroke::new(2.0, theme::OTHER_VOICE)));
        for (voice, stroke) in harmonies.chain([(INPUT, Stroke::new(1.5, theme::INPUT))]).chain(edge).chain(lead) {
            let voiced = self.moments.iter().enumerate().filter_map(|(age, moment)| Some((age, moment.notes[voice]?)));
            let voiced: Vec<_> = voiced.collect();
            for run in voiced.chunk_by(|new, old| old.0 == new.0 + 1 && (old.1 - new.1).abs() < JUMP_SEMITONES) {
                let points = run.iter().map(|&(age, note)| pos2(x(age), self.height_of(note, plot)));
                painter.add(Shape::line(points.collect(), stroke));
            }
        }
        if self.moments.iter().all(|moment| moment.notes[INPUT].is_none()) {
            let hint = if edits.host.deck().is_some() { "Press Play" } else { "Speak or sing" };
            painter.text(plot.center(), Align2::CENTER_CENTER, hint, theme::LARGE, theme::DIM_TEXT);
        }
    }

    fn height_of(&self, note: f32, plot: Rect) -> f32 {
        remap(note, self.range, plot.bottom()..=plot.top())
    }

    fn heading(&self, ui: &Ui, rect: Rect, spelling: Spelling) {
        let painter = ui.painter();
        let write = |x: f32, text: &str, font, colour: Color32| {
            painter.text(pos2(rect.left() + x, rect.top() + ROW / 2.0), Align2::LEFT_CENTER, text, font, colour);
        };
        // The last note is held over a consonant, so that the name does not flicker.
        let latest = self.moments.iter().take(PAUSE_READINGS).find(|moment| moment.notes[INPUT].is_some());
        let input = latest.and_then(|moment| moment.notes[INPUT]);
        let output = latest.and_then(|moment| moment.notes[FIRST_LEAD..].iter().find_map(|note| *note));
        for (x, side, note, colour) in
            [(0.0, "In", input, theme::INPUT), (HEADING_OUT_POINTS, "Out", output, theme::OUTPUT)]
        {
            write(x, side, theme::BODY, colour);
            write(
                x + HEADING_NOTE_POINTS,
                &note.map_or("–".to_owned(), |note| spelling.name(note.round() as i32)),
                theme::LARGE,
                colour,
            );
            if let Some(note) = note {
                write(x + HEADING_FREQUENCY_POINTS, &format!("{:.0} Hz", hertz_of(note)), theme::BODY, theme::DIM_TEXT);
            }
        }
        let [input, output] =
            [input, output].map(|note| note.map_or("none".to_owned(), |note| spelling.name(note.round() as i32)));
        describe(
            ui,
            &format!("Pitch trace: {input} in, {output} out"),
            "The pitch of the last six seconds; grey marks are sounds without a pitch",
        );
        let corner = rect.right_top() + vec2(0.0, ROW / 2.0);
        let legend = painter.text(corner, Align2::RIGHT_CENTER, "no pitch", theme::SMALL, theme::DIM_TEXT);
        let mark = Rect::from_center_size(legend.left_center() - vec2(1.5 * GAP, 0.0), vec2(1.5 * GAP, GAP / 2.0));
        painter.rect_filled(mark, 0, theme::DIM_TEXT);
    }

    fn grid(&self, painter: &Painter, plot: Rect) {
        let semitone_points = plot.height() / self.range.span();
        for note in self.range.min.ceil() as i32..=self.range.max.floor() as i32 {
            let (y, degree) = (self.height_of(note as f32, plot), note.rem_euclid(12));
            let natural = !is_black(note);
            if degree == 0 || natural && semitone_points > LINED_SEMITONE_POINTS {
                painter.hline(
                    plot.x_range(),
                    y,
                    Stroke::new(1.0, if degree == 0 { theme::RAISED } else { theme::GRID }),
                );
            }
            if degree == 0
                || degree == 7 && semitone_points > LINED_SEMITONE_POINTS
                || natural && semitone_points > NAMED_SEMITONE_POINTS
            {
                let at = pos2(plot.left() - LABEL_POINTS, y);
                painter.text(at, Align2::LEFT_CENTER, name_of(note), theme::SMALL, theme::DIM_TEXT);
            }
        }
    }
}
