//! The spectral envelopes of the same stretch of voice, before and after.

use std::collections::VecDeque;

use egui::{Align2, Shape, Stroke, Ui, lerp, pos2, remap_clamp};
use epiglot_engine::Reading;

use super::envelope::{HIGHEST_HERTZ, POINTS, WINDOW_SAMPLES, envelope};
use crate::monitor::{AFTER, BEFORE, MonitorFrame};
use crate::theme::{self, GAP};

/// The output can trail the input by Look Ahead and Slack together.
const KEPT_SECONDS: f32 = 21.0;
const RANGE_DB: f32 = 60.0;
/// The share of each new envelope in the picture: more is quicker, and more restless.
const PACE: f32 = 0.3;
const CEILING_DB: f32 = 60.0;

#[derive(Default)]
pub struct Spectrum {
    samples: [VecDeque<f32>; 2],
    sample_rate: f32,
    latency_seconds: f32,
    /// A voiced reading that has not been drawn yet.
    fresh: Option<Reading>,
    envelopes: Option<[[f32; POINTS]; 2]>,
}

impl Spectrum {
    pub fn take(&mut self, frame: &MonitorFrame) {
        self.sample_rate = frame.sample_rate;
        self.latency_seconds = frame.latency_seconds;
        for (side, kept) in [(BEFORE, (KEPT_SECONDS * self.sample_rate) as usize), (AFTER, WINDOW_SAMPLES)] {
            let samples = &mut self.samples[side];
            samples.extend(&frame.samples[side][..frame.length]);
            samples.drain(..samples.len().saturating_sub(kept));
        }
        self.fresh = frame.reading.filter(|reading| reading.input_hertz.is_some());
    }

    fn analyse(&self, side: usize, delay_seconds: f32, pitch_hertz: Option<f32>) -> Option<[f32; POINTS]> {
        let samples = &self.samples[side];
        let start = samples.len().checked_sub(WINDOW_SAMPLES + (delay_seconds * self.sample_rate) as usize)?;
        let levels = envelope(samples.range(start..).copied(), self.sample_rate, pitch_hertz.unwrap_or(0.0));
        Some(levels.map(|level| level.min(CEILING_DB)))
    }

    fn update(&mut self) -> Option<()> {
        let reading = self.fresh.take()?;
        let new = [
            self.analyse(BEFORE, self.latency_seconds + reading.lag_seconds, reading.input_hertz)?,
            self.analyse(AFTER, 0.0, reading.output_hertz.into_iter().flatten().next())?,
        ];
        for (shown, new) in self.envelopes.get_or_insert(new).as_flattened_mut().iter_mut().zip(new.as_flattened()) {
            *shown += PACE * (new - *shown);
        }
        Some(())
    }

    pub fn show(&mut self, ui: &Ui) {
        super::describe(
            ui,
            "Spectral envelope",
            "The last vowel, in and out. Its peaks are the formants, which Tract moves",
        );
        self.update();
        let (rect, painter) = (ui.max_rect(), ui.painter());
        let plot = rect.with_min_y(rect.top() + 2.0 * GAP).with_max_y(rect.bottom() - 2.0 * GAP);
        painter.text(rect.left_top(), Align2::LEFT_TOP, "Formants", theme::SMALL, theme::DIM_TEXT);
        for kilohertz in 1..6_u8 {
            let x = lerp(plot.x_range(), 1000.0 * f32::from(kilohertz) / HIGHEST_HERTZ);
            painter.vline(x, plot.y_range(), Stroke::new(1.0, theme::GRID));
            let label = if kilohertz == 5 { "5 kHz".to_owned() } else { kilohertz.to_string() };
            painter.text(pos2(x, rect.bottom()), Align2::CENTER_BOTTOM, label, theme::SMALL, theme::DIM_TEXT);
        }
        let Some(envelopes) = &self.envelopes else { return };
        let top_db = envelopes.as_flattened().iter().copied().fold(f32::MIN, f32::max);
        for (levels, stroke) in
            envelopes.iter().zip([Stroke::new(1.5, theme::INPUT), Stroke::new(3.0, theme::OUTPUT)]).rev()
        {
            let points = levels.iter().enumerate().map(|(point, level)| {
                let y = remap_clamp(top_db - level, 0.0..=RANGE_DB, plot.y_range());
                pos2(lerp(plot.x_range(), point as f32 / (POINTS - 1) as f32), y)
            });
            painter.add(Shape::line(points.collect(), stroke));
        }
    }
}
