//! The whole engine at +5 semitones and tract 0.85. An item is a second of audio, so items a second is times real time.

mod common;

use divan::Bencher;
use divan::counter::ItemsCount;
use epiglot_engine::{Engine, Latency, Parameter, Settings, Setup};

const SECONDS: usize = 4;

fn main() {
    divan::main();
}

fn play(bencher: Bencher, name: &str, rate: usize, channels: usize, block: usize) {
    let mut settings = Settings::default();
    settings.pitch = 5.0;
    settings.tract = 0.85;
    let parameter = Parameter::find("engine").unwrap();
    parameter.set(&mut settings, parameter.parse(name).unwrap());
    let voice: Vec<f32> = common::speech(rate as f64).into_iter().cycle().take(SECONDS * rate).collect();
    let mut engine = Engine::new(Setup::new(rate as f64, channels, Latency::Studio).unwrap());
    bencher.counter(ItemsCount::new(SECONDS)).with_inputs(|| [voice.clone(), voice.clone()]).bench_local_refs(
        |[left, right]| {
            for (left, right) in left.chunks_mut(block).zip(right.chunks_mut(block)) {
                engine.process(&mut [left, right][..channels], &settings);
            }
        },
    );
}

#[divan::bench(args = ["tipw", "psola", "hybrid", "glottal", "resonant"], sample_count = 12)]
fn engine(bencher: Bencher, name: &str) {
    play(bencher, name, 48_000, 1, 512);
}

#[divan::bench(args = [48_000, 96_000, 192_000], consts = [1, 2], sample_count = 12)]
fn channels_and_rate<const CHANNELS: usize>(bencher: Bencher, rate: usize) {
    play(bencher, "tipw", rate, CHANNELS, 512);
}

#[divan::bench(args = [32, 64, 256, 1024], sample_count = 12)]
fn block(bencher: Bencher, block: usize) {
    play(bencher, "tipw", 48_000, 1, block);
}
