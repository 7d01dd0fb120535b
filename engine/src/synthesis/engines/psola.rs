//! Classic time-domain PSOLA: the nearest source pulse under a Hann window of two source periods, at the right level.

use super::{Job, Needs, Overlap, Settings, Setup, Voicer, Workbench};

/// +12 dB. Going up, a voice with a dominant fundamental has little left at the new harmonics.
const MOST_GAIN: f32 = 4.0;

pub struct Psola;

impl Psola {
    pub fn new(_setup: &Setup) -> Self {
        Self
    }
}

impl Voicer for Psola {
    fn needs(&self, _settings: &Settings) -> Needs {
        Needs { wide_windows: true, ..Needs::default() }
    }

    fn render(&mut self, job: &Job, bench: &mut Workbench, overlap: &mut Overlap) {
        bench.begin(job, job.pulse.half);
        bench.load_blend(&[job.nearest()], job.pulse.half);
        let gain = bench.gain_to_source(job, MOST_GAIN);
        bench.finish(job.pulse, gain, overlap, |_, _| {});
    }
}
