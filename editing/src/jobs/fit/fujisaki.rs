//! Fujisaki's model: log pitch is a base, plus one filter's response to phrase impulses and another's to accent steps.
//!
//! The filters' rates are fixed and no amplitude may be negative, which keeps the commands meaningful. The recording
//! is fitted a few seconds at a time, cut at its longest pauses, so that time grows only with its length.

use epiglot_engine::{Curve, Point, Shape, Timebase};

use super::commands::{Accent, Command, Filters, Phrase};
use super::contour::{Contour, PITCH_RANGE_HZ, Sample};
use super::pursuit::{self, STEP_SECONDS};
use crate::progress::{Cancelled, Progress};

/// The limit on commands, counted from the start of the recording.
const MOST_COMMANDS_A_SECOND: f64 = 4.0;
/// Octave jumps briefer than this are ignored, as the filters are too slow to follow them.
const GLITCH_SECONDS: f64 = 0.06;
/// The shortest stretch that is fitted at once. The cut falls in the longest pause between this and the longest.
const SHORTEST_STRETCH_SECONDS: f64 = 2.0;
/// The longest stretch that is fitted at once. The search's cost grows with the cube of its length.
const LONGEST_STRETCH_SECONDS: f64 = 5.0;
/// How long before the voice a command may come: a phrase's response peaks a third of a second after it.
const LEAD_SECONDS: f64 = 0.6;
/// The list of bases that are tried, as quantiles of the pitch.
const BASE_QUANTILES: [f64; 4] = [0.002, 0.02, 0.06, 0.15];
/// The bases compete on this many stretches, spread over the recording.
const TRIAL_STRETCHES: usize = 8;
/// The time between the points of the model's curve.
const CURVE_STEP_SECONDS: f64 = 0.01;
/// The responses' lengths, added up, bound the time to draw a contour. Five hours of fitted commands stay below it.
const MOST_RESPONSE_HOURS: f64 = 100.0;

/// A melody as Fujisaki's model describes it.
pub struct Fujisaki {
    /// The pitch where no command is in effect.
    pub base_hz: f64,
    /// The filters that turn the commands into pitch.
    pub filters: Filters,
    /// The phrase commands. A fit gives them in order of time.
    pub phrases: Vec<Phrase>,
    /// The accent commands. A fit gives them in order of time.
    pub accents: Vec<Accent>,
}

impl Fujisaki {
    /// Fits the model to pairs of seconds and hertz. Gives `None` if nothing is voiced.
    pub fn fit(
        pitch: impl IntoIterator<Item = (f64, Option<f32>)>,
        progress: Progress,
    ) -> Result<Option<Self>, Cancelled> {
        let contour = Contour::new(pitch, STEP_SECONDS, GLITCH_SECONDS);
        let stretches = stretches(&contour.samples);
        let Some(base) = best_base(&contour.samples, &stretches, &mut |_| progress(0.0))? else { return Ok(None) };

        let mut model = Self { base_hz: base.exp(), filters: Filters::USUAL, phrases: Vec::new(), accents: Vec::new() };
        let mut rest = contour.samples.clone();
        rest.iter_mut().for_each(|sample| sample.log_hertz -= base);
        let (mut rest, mut done_seconds) = (&mut rest[..], f64::NEG_INFINITY);
        for (stretch, done) in stretches.iter().zip(1_u32..) {
            let (now, later) = rest.split_at_mut(stretch.len());
            let until = later.first().map_or(contour.end_seconds, |sample| sample.seconds);
            let allowed = (((until - contour.start_seconds) * MOST_COMMANDS_A_SECOND) as usize)
                .saturating_sub(model.phrases.len() + model.accents.len());
            for command in pursuit::explain(now, done_seconds.max(now[0].seconds - LEAD_SECONDS), allowed).0 {
                let (_, settled) = command.span(&model.filters);
                for sample in later.iter_mut().take_while(|sample| sample.seconds < settled) {
                    sample.log_hertz -= command.response(&model.filters, sample.seconds);
                }
                match command {
                    Command::Phrase(phrase) => model.phrases.push(phrase),
                    Command::Accent(accent) => model.accents.push(accent),
                }
            }
            done_seconds = now[now.len() - 1].seconds;
            rest = later;
            progress(f64::from(done) / stretches.len() as f64)?;
        }
        model.phrases.sort_by(|one, other| one.time_s.total_cmp(&other.time_s));
        model.accents.sort_by(|one, other| one.start_s.total_cmp(&other.start_s));
        Ok(Some(model))
    }

    /// The contour in hertz, from time 0 until every response has settled, held within what a curve can take.
    ///
    /// The caller has checked the commands' times, which set its length.
    pub fn curve(&self) -> Result<Curve, String> {
        let phrases = self.phrases.iter().copied().map(Command::Phrase);
        let commands = phrases.chain(self.accents.iter().copied().map(Command::Accent));
        let step_at = |seconds: f64| (seconds / CURVE_STEP_SECONDS).ceil() as usize;
        let spans = commands.clone().map(|command| command.span(&self.filters));
        let last = spans.clone().map(|(_, settled)| step_at(settled)).max().unwrap_or(0);
        let response_seconds: f64 = spans.map(|(start, settled)| settled - start).sum();
        if response_seconds > MOST_RESPONSE_HOURS * 3600.0 {
            return Err(format!("the commands' responses last more than {MOST_RESPONSE_HOURS} hours in all"));
        }
        let mut levels = vec![self.base_hz.ln(); last + 1];
        for command in commands {
            let (start, settled) = command.span(&self.filters);
            for (step, level) in levels[..step_at(settled)].iter_mut().enumerate().skip(step_at(start)) {
                *level += command.response(&self.filters, step as f64 * CURVE_STEP_SECONDS);
            }
        }
        let points = levels.iter().enumerate().map(|(step, level)| Point {
            time: step as f64 * CURVE_STEP_SECONDS,
            value: level.exp().clamp(*PITCH_RANGE_HZ.start(), *PITCH_RANGE_HZ.end()) as f32,
            shape: Shape::Straight,
        });
        Curve::new(points.collect(), Timebase::Timeline).map_err(|cause| cause.to_string())
    }
}

/// The base, in log pitch, on which a few of the `stretches` are fitted at least cost: the squared error, plus a price
/// for each command. `None` without samples.
fn best_base(samples: &[Sample], stretches: &[&[Sample]], progress: Progress) -> Result<Option<f64>, Cancelled> {
    let mut levels: Vec<f64> = samples.iter().map(|sample| sample.log_hertz).collect();
    levels.sort_by(f64::total_cmp);
    let Some(last) = levels.len().checked_sub(1) else { return Ok(None) };
    let cost = |stretch: &[Sample], base: f64| {
        let (from, to) = (stretch[0].seconds - LEAD_SECONDS, stretch[stretch.len() - 1].seconds);
        let allowed = ((to - from) * MOST_COMMANDS_A_SECOND) as usize;
        let lowered = |sample: &Sample| Sample { log_hertz: sample.log_hertz - base, ..*sample };
        pursuit::explain(&stretch.iter().map(lowered).collect::<Vec<_>>(), from, allowed).1
    };
    let mut trials: Vec<(f64, f64)> = Vec::new();
    for quantile in BASE_QUANTILES {
        let base = levels[(quantile * last as f64) as usize];
        let chosen = stretches.iter().step_by(stretches.len().div_ceil(TRIAL_STRETCHES));
        trials.push((base, chosen.map(|stretch| cost(stretch, base)).sum()));
        progress(trials.len() as f64 / BASE_QUANTILES.len() as f64)?;
    }
    Ok(trials.into_iter().min_by(|one, other| one.1.total_cmp(&other.1)).map(|(base, _)| base))
}

/// Cuts the samples, at their longest pauses, into the stretches that are fitted at once.
fn stretches(mut samples: &[Sample]) -> Vec<&[Sample]> {
    let mut stretches = Vec::new();
    while let Some(first) = samples.first() {
        let [least, most] = [SHORTEST_STRETCH_SECONDS, LONGEST_STRETCH_SECONDS]
            .map(|span| samples.partition_point(|sample| sample.seconds <= first.seconds + span));
        let pause =
            |cut: &usize| samples.get(*cut).map_or(f64::INFINITY, |next| next.seconds - samples[cut - 1].seconds);
        let cut = (least..=most).max_by(|one, other| pause(one).total_cmp(&pause(other))).unwrap_or(most);
        let stretch;
        (stretch, samples) = samples.split_at(cut);
        stretches.push(stretch);
    }
    stretches
}
