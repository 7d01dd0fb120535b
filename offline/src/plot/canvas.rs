//! The picture and its panels.

use std::ops::{Range, RangeInclusive};
use std::path::Path;

use epiglot_engine::PitchFrame;
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::Error;
use crate::writer::{Outputs, own};

pub const WIDTH_PIXELS: u32 = 1500;
const FONT: &str = "sans-serif";
const FONT_PIXELS: i32 = 17;
/// The blue of the recording's data, and of phrase commands.
pub const INK: RGBColor = RGBColor(30, 80, 160);
/// The orange of what is laid over the data: epochs, a model and its accent commands.
pub const MARK: RGBColor = RGBColor(215, 85, 20);
/// The least length of the time axis, so that an empty recording still has one.
const LEAST_AXIS_SECONDS: f64 = 1e-3;
/// The pitches that a panel makes room for when nothing is voiced.
const USUAL_PITCHES_HZ: RangeInclusive<f32> = 60.0..=400.0;
/// The bottom of the pitch axis, against the lowest pitch.
const PITCH_FLOOR_RATIO: f64 = 0.9;
/// The top of the pitch axis, against the highest pitch.
const PITCH_CEILING_RATIO: f64 = 1.1;

pub type Drawn<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;
pub type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
pub type Panel<'a, 'b> = ChartContext<'a, BitMapBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// Has `draw` fill a white picture that is `height` pixels high, and writes it to `path` as a PNG file.
pub fn picture(
    outputs: &mut Outputs,
    path: &Path,
    height: u32,
    draw: impl FnOnce(&Area) -> Drawn,
) -> Result<(), Error> {
    plotters::style::register_font(FONT, FontStyle::Normal, epaint_default_fonts::HACK_REGULAR)
        .map_err(|_| Error::write(path, "the built-in font is damaged"))?;
    let mut pixels = vec![u8::MAX; (WIDTH_PIXELS * height * 3) as usize];
    draw(&BitMapBackend::with_buffer(&mut pixels, (WIDTH_PIXELS, height)).into_drawing_area())
        .map_err(|cause| Error::write(path, cause))?;
    outputs.write(path, |file| {
        let mut encoder = png::Encoder::new(file, WIDTH_PIXELS, height);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_chunk(png::chunk::ChunkType(own::PICTURE_STAMP), &[])?;
        writer.write_image_data(&pixels)?;
        Ok(writer.finish()?)
    })
}

/// An empty panel with labelled axes. Panels with the same `time` line up.
pub fn panel<'a, 'b>(area: &'a Area<'b>, time: Range<f64>, values: Range<f64>, label: &str) -> Drawn<Panel<'a, 'b>> {
    let mut panel = ChartBuilder::on(area)
        .margin(10)
        .margin_right(30)
        .x_label_area_size(45)
        .y_label_area_size(85)
        .build_cartesian_2d(time.start..time.end.max(time.start + LEAST_AXIS_SECONDS), values)?;
    // Adding 0 turns −0 into 0.
    let tick = |value: &f64| format!("{}", (value * 1e6).round() / 1e6 + 0.0);
    let mut mesh = panel.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(BLACK.mix(0.08)).label_style((FONT, FONT_PIXELS)).x_labels(16).y_labels(7);
    mesh.y_label_formatter(&tick).x_desc("Time (s)").y_desc(label).draw()?;
    Ok(panel)
}

/// A panel with a dot for each voiced frame, and with room for `also_hertz`.
pub fn pitch_panel<'a, 'b>(
    area: &'a Area<'b>,
    time: Range<f64>,
    pitch: &[PitchFrame],
    also_hertz: impl Iterator<Item = f32>,
) -> Drawn<Panel<'a, 'b>> {
    let hertz = pitch.iter().filter_map(|frame| frame.hertz).chain(also_hertz).map(|hertz| (hertz, hertz));
    let (low, high) =
        hertz.reduce(|one, other| (one.0.min(other.0), one.1.max(other.1))).unwrap_or(USUAL_PITCHES_HZ.into_inner());
    let mut panel =
        panel(area, time, f64::from(low) * PITCH_FLOOR_RATIO..f64::from(high) * PITCH_CEILING_RATIO, "Pitch (Hz)")?;
    let dot = |frame: &PitchFrame| Some(Circle::new((frame.seconds, frame.hertz?.into()), 2, INK.filled()));
    panel.draw_series(pitch.iter().filter_map(dot))?.label("recording").legend(|at| Circle::new(at, 3, INK.filled()));
    Ok(panel)
}

pub fn legend<'a, 'b: 'a>(panel: &mut Panel<'a, 'b>) -> Drawn {
    let mut labels = panel.configure_series_labels();
    labels.position(SeriesLabelPosition::UpperRight).background_style(WHITE.mix(0.8)).label_font((FONT, FONT_PIXELS));
    Ok(labels.draw()?)
}
