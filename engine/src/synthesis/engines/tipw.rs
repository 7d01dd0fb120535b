//! Time-proportioned interpolation of pitch waveforms: a pulse is the source periods about its place, weighted by their
//! nearness, under two half-Hann windows no longer than the source's period or the output's.

use crate::synthesis::pulse::engine::Voicer;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::request::Job;
use crate::synthesis::pulse::shaper::Workbench;

pub struct Tipw;

impl Voicer for Tipw {
    fn render(&mut self, job: &Job, bench: &mut Workbench, overlap: &mut Overlap) {
        bench.begin(job, job.pulse.window.half);
        bench.load_blend(job.shares, job.pulse.window);
        bench.design_correction(job);
        bench.apply_correction();
        bench.scatter(job.mean(|share| share.period.noise_frequency), job.noise_spread());
        bench.finish(job.pulse, 1.0, overlap, |_, _| {});
    }
}
