//! Each stage alone, and Table 1 of the TIPW paper, on the demo voice at +5 semitones and tract 0.85.
//!
//! The stages are private, so their source is compiled into this program. That also lets it undo the paper's two
//! savings without a switch in the engine.

#![allow(dead_code, unused_imports, clippy::wrong_self_convention)]

#[path = "../../src/analysis/mod.rs"]
mod analysis;
#[path = "../common/mod.rs"]
mod common;
#[path = "../../src/control/mod.rs"]
mod control;
mod dsp;
#[path = "../../src/prosody/mod.rs"]
mod prosody;
#[path = "../../src/synthesis/mod.rs"]
mod synthesis;
#[path = "../../src/take/mod.rs"]
mod take;

use std::sync::atomic::Ordering;

use divan::Bencher;

use self::analysis::front_end::FrontEnd;
use self::control::curve::{Curves, Timebase};
use self::control::scala::Scala;
use self::control::settings::{Excitation, Follow, Method, NotesFrom, Settings};
use self::control::setup::{Latency, Setup};
use self::prosody::Reading;
use self::prosody::{Backing, Plan, Playhead, Prosody, Timing};
use self::synthesis::{Source, Synthesis};

fn main() {
    divan::main();
}

fn setup() -> Setup {
    Setup::new(48_000.0, 1, Latency::Studio).unwrap()
}

fn settings() -> Settings {
    Settings { pitch: 5.0, tract: 0.85, ..Settings::default() }
}

fn analyse(mut front_end: FrontEnd, mut voice: &[f32]) -> FrontEnd {
    while front_end.take(&mut voice, false) {}
    front_end
}

fn analysed() -> FrontEnd {
    analyse(FrontEnd::new(&setup(), 20.0), &common::speech(48_000.0))
}

fn plans(front_end: &FrontEnd) -> Vec<Plan> {
    let (mut prosody, curves) = (Prosody::new(&setup()), Curves::default());
    let times = (0..front_end.history.end() - 4800).step_by(setup().tick_samples());
    let plan = |time: i64| {
        let drawn = prosody.draw(&curves, time as f64, time as f64);
        prosody.next(
            Timing { time, position: time as f64, speed: 1.0 },
            front_end,
            &settings(),
            &drawn,
            Default::default(),
        )
    };
    times.map(plan).collect()
}

fn synthesise(bencher: Bencher, table: bool, reuse: bool) {
    let front_end = analysed();
    let (mut plans, mut tick) = (plans(&front_end), setup().tick_buffers());
    if !reuse {
        // A period is kept only while the tract holds still.
        plans.iter_mut().zip((0..13).cycle()).for_each(|(plan, step)| plan.tract *= 1.004_f64.powi(step - 6));
    }
    dsp::cosine::COMPUTED.store(!table, Ordering::Relaxed);
    bencher.with_inputs(|| Synthesis::new(&setup(), false)).bench_local_refs(|synthesis| {
        let (settings, backing) = (settings(), Backing::default());
        let source = Source {
            voice: front_end.voice(false),
            analysis: &front_end.analysis,
            settings: &settings,
            original_pulse: None,
        };
        plans.iter().for_each(|plan| synthesis.process(source, plan, &backing, &mut tick));
    });
    dsp::cosine::COMPUTED.store(false, Ordering::Relaxed);
}

#[divan::bench(sample_count = 20)]
fn stage_1_history_and_analysis(bencher: Bencher) {
    let voice = common::speech(48_000.0);
    bencher.with_inputs(|| FrontEnd::new(&setup(), 0.0)).bench_local_values(|front_end| analyse(front_end, &voice));
}

#[divan::bench(sample_count = 20)]
fn stage_2_prosody(bencher: Bencher) {
    let front_end = analysed();
    bencher.bench_local(|| plans(&front_end));
}

#[divan::bench(sample_count = 20)]
fn stage_3_synthesis(bencher: Bencher) {
    synthesise(bencher, true, true);
}

#[divan::bench(sample_count = 20)]
fn synthesis_without_reuse(bencher: Bencher) {
    synthesise(bencher, true, false);
}

#[divan::bench(sample_count = 20)]
fn synthesis_without_reuse_or_table(bencher: Bencher) {
    synthesise(bencher, false, false);
}
