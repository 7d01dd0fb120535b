//! A pitch track as the fits want it: voiced frames only, evenly thinned, and without the tracker's glitches.

/// A frame this far in log pitch from most of its neighbours is a glitch. An octave is 0.69.
const GLITCH_LOG_RATIO: f64 = 0.45;
/// The pitches that an absolute pitch curve can hold.
pub const PITCH_RANGE_HZ: std::ops::RangeInclusive<f64> = 20.0..=5000.0;

/// The mean of the voiced frames in one step of time.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub seconds: f64,
    /// The natural log of the pitch.
    pub log_hertz: f64,
    /// The voiced seconds that the sample stands for.
    pub weight: f64,
}

/// The voiced parts of a pitch track, as at most one sample for each step of time.
pub struct Contour {
    pub samples: Vec<Sample>,
    /// The first frame's time, voiced or not.
    pub start_seconds: f64,
    /// The last frame's time, voiced or not.
    pub end_seconds: f64,
}

impl Contour {
    /// The contour of `pitch`, which is pairs of seconds and hertz. A jump that lasts longer than `glitch_seconds` is
    /// taken for the voice's own.
    pub fn new(pitch: impl IntoIterator<Item = (f64, Option<f32>)>, step_seconds: f64, glitch_seconds: f64) -> Self {
        let (mut start_seconds, mut end_seconds, mut count) = (f64::INFINITY, f64::NEG_INFINITY, 0.0_f64);
        let mut frames = Vec::new();
        for (seconds, hertz) in pitch.into_iter().filter(|(seconds, _)| seconds.is_finite()) {
            start_seconds = start_seconds.min(seconds);
            end_seconds = end_seconds.max(seconds);
            count += 1.0;
            frames.extend(
                hertz.map(f64::from).filter(|hertz| PITCH_RANGE_HZ.contains(hertz)).map(|hertz| (seconds, hertz.ln())),
            );
        }
        frames.sort_by(|one, other| one.0.total_cmp(&other.0));
        let frame_seconds = ((end_seconds - start_seconds) / (count - 1.0).max(1.0)).clamp(1e-6, step_seconds);

        let is_reliable = |&(seconds, log_hertz): &(f64, f64)| {
            let from = frames.partition_point(|frame| frame.0 < seconds - glitch_seconds);
            let to = frames.partition_point(|frame| frame.0 <= seconds + glitch_seconds);
            let far = frames[from..to].iter().filter(|frame| (frame.1 - log_hertz).abs() > GLITCH_LOG_RATIO).count();
            2 * far <= to - from
        };
        let reliable: Vec<_> = frames.iter().copied().filter(is_reliable).collect();
        let samples = reliable
            .chunk_by(|one, next| (one.0 / step_seconds).floor() == (next.0 / step_seconds).floor())
            .map(|step| {
                let count = step.len() as f64;
                Sample {
                    seconds: step.iter().map(|frame| frame.0).sum::<f64>() / count,
                    log_hertz: step.iter().map(|frame| frame.1).sum::<f64>() / count,
                    weight: count * frame_seconds,
                }
            })
            .collect();
        Self { samples, start_seconds, end_seconds }
    }
}
