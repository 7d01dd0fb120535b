//! Draws the piano roll and the take on it. Where a column of pixels holds many slots it is drawn as one bar, so the
//! cost hardly grows with the length of the take.

use egui::{Align2, Color32, Mesh, Painter, Pos2, Rangef, Rect, Stroke, StrokeKind, pos2};
use epiglot_editing::edit::Forecast;
use epiglot_editing::take::{Heard, Slot, seconds_of, slot_at};

use super::blobs::Blob;
use super::paint::Picture;
use crate::notes::{is_black, name_of};
use crate::theme::{BACKGROUND, GRID, INPUT, OUTPUT, PANEL, SMALL, TEXT, WHITE_KEY};

/// The length of a white key, to the left of the plot.
const KEY_POINTS: f32 = 32.0;
/// A black key's share of a white key's length.
const BLACK_KEY_SHARE: f32 = 0.4;
/// The least half height of the waveform, which keeps faint sound in sight.
const LEAST_WAVE_REACH_POINTS: f32 = 0.4;
/// What a bar of pitch is lengthened by at each end, which keeps a steady note in sight.
const BAR_PADDING_POINTS: f32 = 0.7;
/// The waveform's share of the plot's height, at its foot.
const WAVE_SHARE: f32 = 0.2;
/// A larger step from slot to slot is not joined up.
const JUMP_SEMITONES: f32 = 7.0;
/// With more slots than this to a pixel, lines become bars.
const MOST_SLOTS_A_PIXEL: f64 = 3.0;

impl Picture<'_> {
    /// Draws a row for each note, and the keys beside them with `margin`, which paints outside the plot.
    pub fn roll(&self, margin: &Painter) {
        self.painter.rect_filled(self.rect, 0, PANEL);
        let keys = Rect::from_x_y_ranges(self.rect.left() - KEY_POINTS..=self.rect.left() - 1.0, self.rect.y_range());
        let margin = margin.with_clip_rect(keys);
        margin.rect_filled(keys, 0, WHITE_KEY.gamma_multiply(0.8));
        let low = self.view.low + self.view.zero_note;
        let notes = low.floor() as i32..=(low + self.view.height_span).ceil() as i32;
        for note in notes.clone() {
            let row = Rangef::new(self.y(note as f32 + 0.5), self.y(note as f32 - 0.5));
            if is_black(note) {
                self.painter.rect_filled(
                    Rect::from_x_y_ranges(self.rect.x_range(), row),
                    0,
                    BACKGROUND.gamma_multiply(0.6),
                );
                margin.rect_filled(
                    Rect::from_x_y_ranges(keys.left()..=keys.left() + BLACK_KEY_SHARE * KEY_POINTS, row),
                    0,
                    BACKGROUND,
                );
            } else if !is_black(note - 1) {
                self.painter.hline(self.rect.x_range(), row.max, Stroke::new(1.0, GRID));
                margin.hline(keys.x_range(), row.max, Stroke::new(0.5, GRID));
            }
        }
        for note in notes.filter(|note| note % 12 == 0) {
            margin.text(
                pos2(keys.right() - 1.0, self.y(note as f32 + 0.5) + 3.0),
                Align2::RIGHT_CENTER,
                name_of(note),
                SMALL,
                BACKGROUND,
            );
        }
    }

    pub fn waveform(&self, heard: &Heard) {
        let reach = WAVE_SHARE * self.rect.height() / 2.0;
        let (middle, mut mesh) = (self.rect.bottom() - reach - 2.0, Mesh::default());
        for (x, slots) in self.columns(heard) {
            let level = heard.take.slots(slots).map(|(_, slot)| slot.level).fold(0.0, f32::max);
            if level > 0.0 {
                let half = (reach * level / heard.take.peak).max(LEAST_WAVE_REACH_POINTS);
                mesh.add_colored_rect(
                    Rect::from_x_y_ranges(x..=x + 1.0, middle - half..=middle + half),
                    INPUT.gamma_multiply(0.35),
                );
            }
        }
        self.painter.add(mesh);
    }

    pub fn blob(&self, blob: &Blob) {
        let opacity = if blob.is_chosen {
            0.45
        } else if blob.is_lit {
            0.35
        } else {
            0.27
        };
        let outline =
            if blob.is_chosen { Stroke::new(1.5, TEXT) } else { Stroke::new(1.0, OUTPUT.gamma_multiply(0.5)) };
        self.painter.rect(blob.rect, 4, OUTPUT.gamma_multiply(opacity), outline, StrokeKind::Inside);
    }

    /// Draws the pitch as it will be and as it was heard. The thin input goes last, so that it shows where the two
    /// agree.
    pub fn pitches(&self, heard: &Heard, forecast: &Forecast) {
        let [first, end] = self.view.times().map(|time| slot_at(time / heard.per_second));
        if (end - first) as f64 > MOST_SLOTS_A_PIXEL * f64::from(self.rect.width()) {
            return self.pitch_bars(heard, forecast);
        }
        let slots =
            || heard.take.slots(first - 1..end + 2).map(|(index, slot)| (seconds_of(index) * heard.per_second, slot));
        self.lines(slots().map(|(time, slot)| (time, forecast.note(time, slot))), Stroke::new(2.5, OUTPUT));
        self.lines(slots().map(|(time, slot)| (time, slot.note)), Stroke::new(1.2, INPUT));
    }

    fn lines(&self, track: impl Iterator<Item = (f64, Option<f32>)>, stroke: Stroke) {
        let track: Vec<_> = track.collect();
        for run in track.chunk_by(|one, next| one.1.zip(next.1).is_some_and(|(a, b)| (a - b).abs() < JUMP_SEMITONES)) {
            let points: Vec<Pos2> =
                run.iter().filter_map(|&(time, note)| Some(pos2(self.x(time), self.y(note?)))).collect();
            if points.len() > 1 {
                self.painter.line(points, stroke);
            }
        }
    }

    fn pitch_bars(&self, heard: &Heard, forecast: &Forecast) {
        let mut mesh = Mesh::default();
        for (x, slots) in self.columns(heard) {
            let voiced = || heard.take.slots(slots.clone()).filter(|(_, slot)| slot.note.is_some());
            let order = |one: &(i64, &Slot), other: &(i64, &Slot)| {
                one.1.note.partial_cmp(&other.1.note).unwrap_or(std::cmp::Ordering::Equal)
            };
            let Some((low, high)) = voiced().min_by(order).zip(voiced().max_by(order)) else { continue };
            let mut bar = |notes: [Option<f32>; 2], colour: Color32| {
                if let [Some(one), Some(other)] = notes {
                    let rect = Rect::from_two_pos(pos2(x, self.y(one)), pos2(x + 1.0, self.y(other)));
                    mesh.add_colored_rect(rect.expand2(egui::vec2(0.0, BAR_PADDING_POINTS)), colour);
                }
            };
            bar([low, high].map(|(index, slot)| forecast.note(seconds_of(index) * heard.per_second, slot)), OUTPUT);
            bar([low.1.note, high.1.note], INPUT.gamma_multiply(0.7));
        }
        self.painter.add(mesh);
    }

    /// Each column of pixels: its x, and the slots that it covers, of which there is at least one.
    fn columns(&self, heard: &Heard) -> impl Iterator<Item = (f32, std::ops::Range<i64>)> {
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
