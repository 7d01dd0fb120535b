//! An engine for each Latency, both made in advance, so that the audio thread can change over without allocating.

use epiglot_engine::{Engine, Latency, Settings, Setup, SetupError};

pub struct Processor {
    latency: Latency,
    engine: Engine,
    /// The engine for the other latency.
    standby: Engine,
}

impl Processor {
    pub fn new(sample_rate: f64, channels: usize, latency: Latency) -> Result<Self, SetupError> {
        let other = if latency == Latency::Live { Latency::Studio } else { Latency::Live };
        let engine = |latency| Setup::new(sample_rate, channels, latency).map(Engine::new);
        Ok(Self { latency, engine: engine(latency)?, standby: engine(other)? })
    }

    pub fn reset(&mut self) {
        self.engine.reset();
    }

    pub fn process(&mut self, audio: &mut [&mut [f32]], settings: &Settings) {
        self.engine.process(audio, settings);
    }

    pub fn latency(&self) -> Latency {
        self.latency
    }

    /// Starts afresh at this latency, unless it is the present one.
    pub fn switch_to(&mut self, latency: Latency) {
        if latency != self.latency {
            self.latency = latency;
            std::mem::swap(&mut self.engine, &mut self.standby);
            self.reset();
        }
    }

    pub fn latency_samples(&self) -> u32 {
        self.engine.latency_samples() as u32
    }

    pub fn tail_samples(&self, settings: &Settings) -> u32 {
        self.engine.tail_samples(settings) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_switch_changes_the_delay_and_replays_no_old_sound() {
        let mut processor = Processor::new(48_000.0, 1, Latency::Studio).unwrap();
        for (latency, delay_samples) in [(Latency::Live, 480), (Latency::Studio, 1920), (Latency::Live, 480)] {
            processor.switch_to(latency);
            let mut audio = [0.5; 4800];
            processor.process(&mut [&mut audio], &Settings::default());
            assert_eq!(audio.iter().position(|sample| sample.abs() > 0.25), Some(delay_samples));
            assert_eq!(processor.latency_samples() as usize, delay_samples);
        }
    }
}
