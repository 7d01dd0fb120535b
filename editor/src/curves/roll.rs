//! Draws the piano roll and the take on it. Where a column of pixels holds many slots it is drawn as one bar, so the
//! cost hardly grows with the length of the take.

use std::ops::Range;

use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rangef, Rect, Stroke, pos2};
use epiglot_editing::edit::{AllowedNotes, Guide, Scene};
use epiglot_editing::note_name::{Spelling, is_black};
use epiglot_editing::take::{Heard, seconds_of, slot_at};
use epiglot_engine::internal::tuning_semitones;
use epiglot_engine::{Curves, Settings};

use super::paint::Picture;
use crate::theme::{BACKGROUND, DIM_TEXT, GRID, INPUT, OTHER_VOICE, OUTPUT, PANEL, SMALL, TEXT, WHITE_KEY};

/// The length of a key, to the left of the plot.
const KEY_POINTS: f32 = 32.0;
/// In a lower row no name can be read, and only each C is named.
const LEAST_NAMED_ROW_POINTS: f32 = 7.0;
/// The least half height of the waveform, which keeps faint sound in sight.
const LEAST_WAVE_REACH_POINTS: f32 = 0.4;
/// What a bar of pitch is lengthened by at each end, which keeps a steady note in sight.
const BAR_PADDING_POINTS: f32 = 0.7;
/// The waveform's share of the plot's height, at its foot.
const WAVE_SHARE: f32 = 0.14;
/// A larger step from slot to slot is not joined up.
const JUMP_SEMITONES: f32 = 7.0;
/// With more slots than this to a pixel, lines become bars.
const MOST_SLOTS_A_PIXEL: f64 = 5.0;
/// With more slots than this in sight, lines become bars however wide the window is, as they would be slow to draw.
const MOST_LINE_SLOTS: f64 = 4000.0;

impl Picture<'_> {
    /// Draws a row for each note, and the named keys beside them with `margin`, which paints outside the plot. The rows
    /// outside the scale are dark, or those of the black keys if it has every note.
    pub fn roll(&self, margin: &Painter, settings: &Settings, curves: &Curves) {
        self.painter.rect_filled(self.rect, 0, PANEL);
        let keys = Rect::from_x_y_ranges(self.rect.left() - KEY_POINTS..=self.rect.left() - 1.0, self.rect.y_range());
        let (margin, allowed) = (margin.with_clip_rect(keys), AllowedNotes::new(settings, curves, 0));
        let has_scale = !allowed.is_empty() && !(0..12).all(|key| allowed.contains(60 + key));
        let (low, tuning) = (self.view.low + self.view.zero_note, tuning_semitones(settings.tuning));
        let rows = (low.floor() as i32 - 1..=(low + self.view.height_span).ceil() as i32 + 1)
            .map(|note| (note, Rangef::new(self.y(note as f32 + tuning + 0.5), self.y(note as f32 + tuning - 0.5))));
        for (note, row) in rows.clone() {
            if if has_scale { !allowed.contains(note) } else { is_black(note) } {
                self.painter.rect_filled(
                    Rect::from_x_y_ranges(self.rect.x_range(), row),
                    0,
                    BACKGROUND.gamma_multiply(0.6),
                );
            }
            let key = if is_black(note) { GRID } else { WHITE_KEY.gamma_multiply(0.8) };
            margin.rect_filled(Rect::from_x_y_ranges(keys.x_range(), row), 0, key);
            self.painter.hline(self.rect.x_range(), row.max, Stroke::new(0.5, GRID));
            margin.hline(keys.x_range(), row.max, Stroke::new(0.5, GRID));
        }
        for (note, row) in rows.filter(|(note, row)| row.span() >= LEAST_NAMED_ROW_POINTS || note % 12 == 0) {
            let font = FontId::proportional(row.span().clamp(LEAST_NAMED_ROW_POINTS + 1.0, SMALL.size).floor());
            let colour = if is_black(note) { TEXT } else { BACKGROUND };
            margin.text(
                pos2(keys.left() + 3.0, row.center()),
                Align2::LEFT_CENTER,
                Spelling::of(settings).name(note),
                font,
                colour,
            );
        }
    }

    pub fn waveform(&self, heard: &Heard) {
        let reach = WAVE_SHARE * self.rect.height() / 2.0;
        let (middle, mut mesh) = (self.rect.bottom() - reach - 2.0, Mesh::default());
        for (x, slots) in self.columns(heard) {
            let loudest = heard.take.slots(slots).map(|(_, slot)| slot.sound).max_by_key(|sound| sound.level);
            if let Some(sound) = loudest.filter(|sound| !sound.is_silent()) {
                let half = (reach * 10_f32.powf((sound.level_db() - heard.take.peak_db()) / 20.0))
                    .max(LEAST_WAVE_REACH_POINTS);
                let bar = Rect::from_x_y_ranges(x..=x + 1.0, middle - half..=middle + half);
                mesh.add_colored_rect(bar, INPUT.gamma_multiply(0.35));
            }
        }
        self.painter.add(mesh);
    }

    /// Draws the pitch as it will be and as it was heard, and that of the `harmony` that is being edited. The result
    /// goes last, so that the input shows only where it is changed. A muted lead is grey.
    pub fn pitches(&self, Scene { heard, sheet, settings, .. }: &Scene, harmony: Option<usize>) {
        if let Some(voice) = harmony {
            let sung = |slots| {
                sheet
                    .foreseen(slots)
                    .map(move |(index, foreseen)| (index, foreseen.harmonies[voice].filter(|_| !foreseen.rests[voice])))
            };
            self.track(heard, sung, Stroke::new(1.5, OTHER_VOICE));
        }
        let input = |slots| heard.take.slots(slots).map(|(index, slot)| (index, slot.note()));
        self.track(heard, input, Stroke::new(1.0, INPUT));
        let result = |slots| sheet.foreseen(slots).map(|(index, foreseen)| (index, foreseen.result));
        self.track(heard, result, Stroke::new(2.0, if settings.mute_lead { DIM_TEXT } else { OUTPUT }));
    }

    /// Draws the pitch of a `guide`. It lies on the screen's own time, which no edit stretches.
    pub fn guide_pitch(&self, guide: &Guide, heard: &Heard) {
        let view = self.view.unstretched_from(guide.start_seconds);
        let picture = Picture { painter: self.painter.clone(), view: &view, ..*self };
        let notes = |slots| guide.take.slots(slots).map(|(index, slot)| (index, slot.note()));
        picture.track(heard, notes, Stroke::new(1.5, OTHER_VOICE));
    }

    /// Draws the pitch that `notes_in` gives for any slots: as lines, or as a bar for each column.
    fn track<I: Iterator<Item = (i64, Option<f32>)>>(
        &self,
        heard: &Heard,
        notes_in: impl Fn(Range<i64>) -> I,
        stroke: Stroke,
    ) {
        let [first, end] = self.view.times().map(|time| slot_at(time / heard.per_second));
        if (end - first) as f64 > MOST_LINE_SLOTS.min(MOST_SLOTS_A_PIXEL * f64::from(self.rect.width())) {
            return self.bars(heard, notes_in, stroke.color);
        }
        let track: Vec<_> = notes_in(first - 1..end + 2).collect();
        let joins = |(at, one): &(i64, Option<f32>), (next_at, next): &(i64, Option<f32>)| {
            at + 1 == *next_at && one.zip(*next).is_some_and(|(one, next)| (one - next).abs() < JUMP_SEMITONES)
        };
        for run in track.chunk_by(joins).filter(|run| run.len() > 1) {
            let place = |&(index, note): &(i64, Option<f32>)| {
                Some(pos2(self.x(seconds_of(index) * heard.per_second), self.y(note?)))
            };
            self.painter.line(run.iter().filter_map(place).collect::<Vec<Pos2>>(), stroke);
        }
    }

    fn bars<I: Iterator<Item = (i64, Option<f32>)>>(
        &self,
        heard: &Heard,
        notes_in: impl Fn(Range<i64>) -> I,
        colour: Color32,
    ) {
        let mut mesh = Mesh::default();
        for (x, slots) in self.columns(heard) {
            let notes = notes_in(slots).filter_map(|(_, note)| note).map(|note| [note; 2]);
            if let Some([low, high]) = notes.reduce(|[low, high], [note, _]| [low.min(note), high.max(note)]) {
                let rect = Rect::from_two_pos(pos2(x, self.y(low)), pos2(x + 1.0, self.y(high)));
                mesh.add_colored_rect(rect.expand2(egui::vec2(0.0, BAR_PADDING_POINTS)), colour);
            }
        }
        self.painter.add(mesh);
    }

    /// Each column of pixels: its x, and the slots that it covers, of which there is at least one.
    fn columns(&self, heard: &Heard) -> impl Iterator<Item = (f32, Range<i64>)> {
        let per_second = heard.per_second;
        (0..self.rect.width() as u16).map(move |column| {
            let x = self.rect.left() + f32::from(column);
            let [first, end] = [x, x + 1.0].map(|x| slot_at(self.view.time_at(self.rect, x) / per_second));
            (x, first..end.max(first + 1))
        })
    }

    fn y(&self, note: f32) -> f32 {
        self.view.place_note(self.rect, 0.0, note).y
    }
}
