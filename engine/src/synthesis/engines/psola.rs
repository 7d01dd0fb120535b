//! Classic time-domain PSOLA: the nearest source pulse under a Hann window of two source periods, at the right level.

use crate::Settings;
use crate::synthesis::pulse::engine::Voicer;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::request::Job;
use crate::synthesis::pulse::requirements::Needs;
use crate::synthesis::pulse::shaper::Workbench;

/// +12 dB. Going up, a voice with a dominant fundamental has little left at the new harmonics. Where more gain would be
/// needed, the window is shortened, which widens that fundamental until it reaches them.
const PLAIN_GAIN: f32 = 4.0;
/// +24 dB.
const MOST_GAIN: f32 = 16.0;

pub struct Psola;

impl Voicer for Psola {
    fn needs(&self, _settings: &Settings) -> Needs {
        Needs { wide_windows: true, ..Needs::default() }
    }

    fn render(&mut self, job: &Job, bench: &mut Workbench, overlap: &mut Overlap) {
        let window = job.pulse.window;
        bench.begin(job, window.half);
        bench.load_blend(&[job.nearest()], window);
        let mut gain = bench.gain_to_source(job, MOST_GAIN);
        if gain > PLAIN_GAIN {
            let shortest = job.pulse.period.min(window.half);
            let half = shortest + (window.half - shortest) * f64::from(PLAIN_GAIN / gain).powi(2);
            bench.load_blend(&[job.nearest()], window.with_half(half));
            gain = bench.gain_to_source(job, MOST_GAIN);
        }
        bench.finish(job.pulse, gain, overlap, |_, _| {});
    }
}
