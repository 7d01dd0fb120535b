//! Waveform, epochs, spectrogram and pitch, drawn one column of pixels at a time as the file goes by.

use std::f64::consts::PI;
use std::ops::Range;
use std::path::Path;

use plotters::prelude::*;
use realfft::RealFftPlanner;

use super::canvas::{Drawn, INK, MARK, Panel, legend, panel, picture, pitch_panel};
use crate::survey::Excerpts;
use crate::writer::Outputs;
use crate::{Error, Survey};

const HEIGHT_PIXELS: u32 = 1000;
/// Where the spectrogram's panel starts, below the waveform's.
const SPECTROGRAM_TOP_PIXELS: i32 = 300;
/// Where the pitch's panel starts, below the spectrogram's.
const PITCH_TOP_PIXELS: i32 = 700;

/// The least peak that the waveform's axis is scaled to, so that silence still has one: −80 dBFS.
const LEAST_PEAK: f64 = 1e-4;
/// The waveform's axis, against the peak. The epochs' ticks take the extra room below.
const WAVEFORM_AXIS_PEAKS: Range<f64> = -1.3..1.1;
/// Where an epoch's tick ends, as a share of the way from zero to the axis's bottom.
const TICK_END_SHARE: f64 = 0.85;

/// The spectrogram's window, which is short enough to show formants and not harmonics.
const WINDOW_SECONDS: f64 = 0.008;
/// The transform is at least this many times as long as the window, so that the picture is smooth.
const ZERO_PADDING_RATIO: usize = 8;
/// The top of the spectrogram, where the sample rate reaches it.
const TOP_HERTZ: f64 = 8000.0;
/// The spectrogram's levels, from black at the loudest down to white.
const RANGE_DB: f64 = 60.0;
/// The lowest level that black may stand for, so that silence is white.
const LEAST_BLACK_DB: f64 = -100.0;
/// The power of silence, −200 dB, which keeps the logarithm finite.
const SILENCE_POWER: f64 = 1e-20;

/// Writes the picture of the recording `input` to `path`.
pub fn recording(outputs: &mut Outputs, path: &Path, input: &Path, survey: &Survey) -> Result<(), Error> {
    let (for_waveform, for_spectrogram) =
        (Excerpts::open(input, survey.loudest_channel)?, Excerpts::open(input, survey.loudest_channel)?);
    picture(outputs, path, HEIGHT_PIXELS, |area| {
        let areas = area.split_by_breakpoints([0; 0], [SPECTROGRAM_TOP_PIXELS, PITCH_TOP_PIXELS]);
        let time = 0.0..survey.seconds();
        let peak = f64::from(survey.peak).max(LEAST_PEAK);
        let amplitudes = WAVEFORM_AXIS_PEAKS.start * peak..WAVEFORM_AXIS_PEAKS.end * peak;
        waveform(&mut panel(&areas[0], time.clone(), amplitudes, "Amplitude")?, for_waveform, survey)?;
        let top = TOP_HERTZ.min(f64::from(survey.format.sample_rate) / 2.0);
        spectrogram(&panel(&areas[1], time.clone(), 0.0..top, "Frequency (Hz)")?, for_spectrogram, survey)?;
        pitch_panel(&areas[2], time, &survey.findings.pitch, std::iter::empty())?;
        Ok(())
    })
}

/// The time at the middle of each column of pixels.
fn columns(panel: &Panel) -> Vec<f64> {
    let width = f64::from(panel.plotting_area().dim_in_pixel().0);
    (0..width as u32).map(|column| (f64::from(column) + 0.5) / width * panel.x_range().end).collect()
}

fn waveform<'a, 'b: 'a>(panel: &mut Panel<'a, 'b>, mut excerpts: Excerpts, survey: &Survey) -> Drawn {
    let columns = columns(panel);
    for &time in &columns {
        let samples = excerpts.around(time, survey.frames as usize / columns.len() + 2)?;
        let extremes = [f64::min, f64::max].map(|pick| (time, samples.iter().copied().fold(samples[0], pick)));
        panel.draw_series([PathElement::new(extremes, INK)])?;
    }
    let floor = panel.y_range().start;
    let ticks =
        survey.findings.epochs.iter().map(|mark| [(mark.seconds, floor), (mark.seconds, TICK_END_SHARE * floor)]);
    panel
        .draw_series(ticks.map(|tick| PathElement::new(tick, MARK)))?
        .label("epochs")
        .legend(|(x, y)| PathElement::new([(x + 8, y - 7), (x + 8, y + 7)], MARK));
    legend(panel)
}

fn spectrogram(panel: &Panel, mut excerpts: Excerpts, survey: &Survey) -> Drawn {
    let rate = f64::from(survey.format.sample_rate);
    let length = (WINDOW_SECONDS * rate) as usize;
    let fft = RealFftPlanner::new().plan_fft_forward((ZERO_PADDING_RATIO * length).next_power_of_two());
    let canvas = panel.plotting_area().strip_coord_spec();
    let height = canvas.dim_in_pixel().1;
    let top_bin = panel.y_range().end / rate * fft.len() as f64;
    let (mut levels, mut spectrum) = (Vec::new(), fft.make_output_vec());
    for (time, x) in columns(panel).into_iter().zip(0..) {
        let mut frame = fft.make_input_vec();
        // The difference lifts the higher formants by 6 dB an octave.
        for (index, [last, now]) in excerpts.around(time, length + 1)?.array_windows().enumerate() {
            frame[index] = (now - last) * (PI * (index as f64 + 0.5) / length as f64).sin().powi(2);
        }
        fft.process(&mut frame, &mut spectrum)?;
        for y in 0..height {
            let bin = (top_bin * f64::from(height - y) / f64::from(height)) as usize;
            levels.push(((x, y as i32), 10.0 * spectrum[bin].norm_sqr().max(SILENCE_POWER).log10()));
        }
    }
    let loudest = levels.iter().map(|level| level.1).fold(LEAST_BLACK_DB, f64::max);
    for (pixel, level) in levels {
        let grey = (255.0 * (loudest - level) / RANGE_DB) as u8;
        canvas.draw_pixel(pixel, &RGBColor(grey, grey, grey))?;
    }
    Ok(())
}
