//! A model's contour over the pitch that it was fitted to.

use std::ops::Range;
use std::path::Path;

use epiglot_engine::{Curve, PitchFrame};
use plotters::prelude::*;

use super::canvas::{Area, Drawn, INK, MARK, WIDTH_PIXELS, legend, panel, picture, pitch_panel};
use crate::Error;
use crate::writer::Outputs;

const CONTOUR_HEIGHT_PIXELS: u32 = 520;
const COMMANDS_HEIGHT_PIXELS: u32 = 260;
/// The time axis starts at least this long before the first command, which may come before the recording.
const LEAD_SECONDS: f64 = 0.05;
/// The commands' axis has room for at least this amplitude.
const LEAST_AMPLITUDE: f64 = 0.1;
/// The top of the commands' axis, against the highest amplitude. It leaves room for the legend.
const HEADROOM_RATIO: f64 = 1.4;

/// Each Fujisaki command's span in seconds, and its amplitude. A phrase command has no length.
type Commands = Vec<(Range<f64>, f64)>;

/// Writes the picture of a model: `curve` over `pitch`, with the `commands` below or else the curve's corners.
pub fn model(
    outputs: &mut Outputs,
    path: &Path,
    pitch: &[PitchFrame],
    seconds: f64,
    curve: &Curve,
    commands: Option<Commands>,
) -> Result<(), Error> {
    let start = commands.iter().flatten().map(|(span, _)| span.start - LEAD_SECONDS).fold(0.0, f64::min);
    let times = (0..=2 * WIDTH_PIXELS).map(|step| seconds * f64::from(step) / f64::from(2 * WIDTH_PIXELS));
    let contour: Vec<_> = times.filter_map(|time| Some((time, curve.value_at(time)?))).collect();
    picture(outputs, path, CONTOUR_HEIGHT_PIXELS + commands.as_ref().map_or(0, |_| COMMANDS_HEIGHT_PIXELS), |area| {
        let (upper, lower) = area.split_vertically(CONTOUR_HEIGHT_PIXELS);
        let mut panel = pitch_panel(&upper, start..seconds, pitch, contour.iter().map(|point| point.1))?;
        let line: Vec<_> = contour.iter().map(|&(time, hertz)| (time, f64::from(hertz))).collect();
        panel
            .draw_series([PathElement::new(line, MARK.stroke_width(2))])?
            .label("model")
            .legend(|(x, y)| PathElement::new([(x - 6, y), (x + 12, y)], MARK.stroke_width(2)));
        if let Some(commands) = &commands {
            draw_commands(&lower, start..seconds, commands)?;
        } else {
            let corners = curve.points().iter().map(|point| (point.time, f64::from(point.value)));
            panel.draw_series(corners.map(|corner| Circle::new(corner, 4, MARK.filled())))?;
        }
        legend(&mut panel)
    })
}

fn draw_commands(area: &Area, time: Range<f64>, commands: &Commands) -> Drawn {
    let highest = commands.iter().map(|command| command.1).fold(LEAST_AMPLITUDE, f64::max);
    let mut panel = panel(area, time, 0.0..HEADROOM_RATIO * highest, "Command amplitude")?;
    for (label, style, is_phrase) in [("accent", MARK.mix(0.5).filled(), false), ("phrase", INK.stroke_width(3), true)]
    {
        let chosen = commands.iter().filter(|(span, _)| span.is_empty() == is_phrase);
        panel
            .draw_series(chosen.map(|(span, height)| Rectangle::new([(span.start, 0.0), (span.end, *height)], style)))?
            .label(label)
            .legend(move |(x, y)| Rectangle::new([(x, y - 5), (x + 10, y + 5)], style.filled()));
    }
    legend(&mut panel)
}
