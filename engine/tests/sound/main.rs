//! Facts about the engine's sound, measured on synthetic voices.

mod correction;
mod design;
mod details;
mod edges;
mod engines;
mod events;
mod follow;
mod harmony;
mod high_notes;
mod joints;
mod measure;
mod noise;
mod notes;
mod pitch;
mod prosody;
mod rate;
mod robustness;
mod rooms;
mod speaker;
mod streaming;
mod tracking;
mod tract;
mod tuner;
mod voice;

use epiglot_engine::{Analyzer, Engine, Findings, Latency, Parameter, Renderer, Settings, Setup};

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

const RATE: f64 = 48_000.0;
const LATENCIES: [Latency; 4] = [Latency::Offline, Latency::Studio, Latency::Live, Latency::Instant];
const STUDIO_AND_LIVE: [Latency; 2] = [Latency::Studio, Latency::Live];
const METHODS: [&str; 5] = ["tipw", "psola", "hybrid", "resonant", "glottal"];

/// Settings from text such as `pitch=7 tract=0.85`.
fn settings(text: &str) -> Settings {
    let mut settings = Settings::default();
    apply(&mut settings, text);
    settings
}

fn apply(settings: &mut Settings, text: &str) {
    for (id, value) in text.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        match Parameter::find(id) {
            Some(parameter) => parameter.set(settings, parameter.parse(value).unwrap()),
            None if id == "notes" => settings.set_notes(value).unwrap(),
            None => panic!("no parameter is {id}"),
        }
    }
}

fn samples(seconds: f64) -> usize {
    (seconds * RATE).round() as usize
}

fn between(sound: &[f32], from_seconds: f64, to_seconds: f64) -> &[f32] {
    &sound[samples(from_seconds)..samples(to_seconds)]
}

fn engine(latency: Latency) -> Engine {
    Engine::new(Setup::new(RATE, 1, latency).unwrap())
}

/// Plays `input` in blocks under the allocation guard, with settings for each block, and removes the latency.
fn play(engine: &mut Engine, input: &[f32], block: usize, settings_at: impl Fn(f64) -> Settings) -> Vec<f32> {
    let mut audio = [input, &vec![0.0; engine.latency_samples()]].concat();
    for (index, part) in audio.chunks_mut(block).enumerate() {
        let settings = settings_at((index * block) as f64 / RATE);
        assert_no_alloc::assert_no_alloc(|| engine.process(&mut [part], &settings));
    }
    audio.split_off(engine.latency_samples())
}

fn live(input: &[f32], text: &str) -> Vec<f32> {
    let settings = settings(text);
    play(&mut engine(Latency::Studio), input, 256, |_| settings)
}

fn render_with(mut renderer: Renderer, input: &[f32]) -> Vec<f32> {
    let mut output = Vec::new();
    input.chunks(1001).for_each(|part| renderer.process(part, &mut output));
    renderer.finish(&mut output);
    output
}

fn render_at(rate: f64, latency: Latency, input: &[f32], text: &str) -> Vec<f32> {
    render_with(Renderer::new(Setup::new(rate, 1, latency).unwrap(), &settings(text)), input)
}

fn render(input: &[f32], text: &str) -> Vec<f32> {
    render_at(RATE, Latency::Studio, input, text)
}

fn analyze(input: &[f32], latency: Latency) -> Findings {
    let (mut analyzer, mut findings) = (Analyzer::new(Setup::new(RATE, 1, latency).unwrap()), Findings::default());
    analyzer.process(input, &mut findings);
    analyzer.finish(&mut findings);
    findings
}

fn renderer(channels: usize, text: &str) -> Renderer {
    Renderer::new(Setup::new(RATE, channels, Latency::Studio).unwrap(), &settings(text))
}

/// Asserts that `sound` is within 10 cents of `hertz_at` every 20 ms.
#[track_caller]
fn assert_melody(sound: &[f32], seconds: std::ops::Range<f64>, hertz_at: impl Fn(f64) -> f64) {
    for time in (0..).map(|step| seconds.start + 0.02 * f64::from(step)).take_while(|time| seconds.contains(time)) {
        let error = measure::cents(measure::pitch_at(sound, time, hertz_at(time)), hertz_at(time));
        assert!(error.abs() < 10.0, "{error} cents at {time} s");
    }
}

/// Plays `input` on both channels as [`play`] does on one.
fn play_stereo(latency: Latency, input: &[f32], block: usize, settings_at: impl Fn(f64) -> Settings) -> [Vec<f32>; 2] {
    let mut engine = Engine::new(Setup::new(RATE, 2, latency).unwrap());
    let [mut left, mut right] = [(); 2].map(|()| [input, &vec![0.0; engine.latency_samples()]].concat());
    for (index, (left, right)) in left.chunks_mut(block).zip(right.chunks_mut(block)).enumerate() {
        let settings = settings_at((index * block) as f64 / RATE);
        assert_no_alloc::assert_no_alloc(|| engine.process(&mut [left, right], &settings));
    }
    [left, right].map(|mut channel| channel.split_off(engine.latency_samples()))
}

/// Asserts that a steady stretch is within 4 cents of `hertz`.
#[track_caller]
fn assert_in_tune(sound: &[f32], hertz: f64, case: &str) {
    let error = measure::cents(measure::pitch_at_rate(RATE, sound, hertz), hertz);
    assert!(error.abs() < 4.0, "{case}: {error} cents from {hertz} Hz");
}

/// Asserts that going from each of `steps` to the next, on top of `base`, makes no click in either channel.
#[track_caller]
fn assert_no_click(base: &str, steps: &[&str]) {
    let steps: Vec<Settings> = steps.iter().map(|step| settings(&format!("{base} {step}"))).collect();
    let (seconds, at) = (0.15 * (steps.len() + 2) as f64, |time: f64| steps[(time / 0.15) as usize % steps.len()]);
    for latency in STUDIO_AND_LIVE {
        for channel in play_stereo(latency, &voice::vowel(190.0, seconds), 64, at) {
            for (step, start) in (1..=steps.len()).map(|step| (step, 0.15 * step as f64)) {
                let click = measure::click_db(between(&channel, start - 0.06, start + 0.1));
                assert!(click < -60.0, "{base} at {latency:?}: {click} dB at step {step}");
            }
        }
    }
}
