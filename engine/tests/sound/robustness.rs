//! Seeded property tests: any settings, changing at any moment, on any input. `EPIGLOT_CASES` runs more cases.

use std::f64::consts::TAU;

use assert_no_alloc::assert_no_alloc;
use epiglot_engine::{
    Curve, Curves, Engine, Latency, PARAMETERS, ParameterKind, Playhead, Point, Settings, Setup, Shape, Timebase,
};
use fastrand::Rng;

use crate::measure::*;
use crate::voice::*;
use crate::*;

pub const ENGINES: [&str; 5] = ["tipw", "psola", "hybrid", "glottal", "resonant"];
const ADDING_LEVEL: [&str; 3] = ["gain", "breath", "leveling"];

fn cases() -> u64 {
    std::env::var("EPIGLOT_CASES").map_or(60, |count| count.parse().unwrap())
}

/// One time in four, at +40 dBFS.
fn hostile(random: &mut Rng, rate: f64, seconds: f64) -> Vec<f32> {
    scaled(&any_signal(random, rate, seconds), if random.usize(..4) == 0 { 100.0 } else { 1.0 })
}

fn any_signal(random: &mut Rng, rate: f64, seconds: f64) -> Vec<f32> {
    let (kind, hertz) = (random.usize(..12), 30.0 * (7.0 * random.f64()).exp2());
    if kind >= 9 {
        let glide = 3.0 * random.f64() - 1.5;
        let voice =
            vowel_with_closures(rate, seconds, |time| hertz.min(0.1 * rate).min(1400.0) * (glide * time).exp2()).0;
        return scaled(&voice, [1.0, 2.5, 1e-6][kind - 9]);
    }
    let sample = |index: usize| {
        let turns = index as f64 * hertz / rate;
        match kind {
            0 => 0.0,
            1 => 1.0,
            2 => (turns.fract() - 0.5).signum() as f32,
            3 => f32::from(turns.fract() < hertz / rate),
            4 => 2.0 * random.f32() - 1.0,
            5 => 1e-40 * (TAU * turns).sin() as f32,
            6 => [f32::NAN, f32::INFINITY, 0.5, -0.5][random.usize(..4)],
            7 => (TAU * turns).sin() as f32,
            _ => [1.0, 1.26, 1.5].iter().map(|ratio| (turns * ratio).fract() as f32 - 0.5).sum(),
        }
    };
    (0..(seconds * rate) as usize).map(sample).collect()
}

/// Moves one control: to an end of its range as often as anywhere else.
fn turn_a_control(random: &mut Rng, settings: &mut Settings) {
    let last = if random.bool() { 3 } else { PARAMETERS.len() };
    let parameter = &PARAMETERS[random.usize(..last)];
    let (low, high) = match &parameter.kind {
        ParameterKind::Number(quantity) => quantity.range.clone().into_inner(),
        ParameterKind::Choice(names) => (-0.49, names.len() as f32 - 0.51),
        _ => (0.0, 0.7),
    };
    let high = if ADDING_LEVEL.contains(&parameter.id) { 0.0 } else { high };
    let anywhere = low + (high - low) * random.f32();
    parameter.set(settings, [low, high, parameter.default_value(), anywhere, anywhere][random.usize(..5)]);
}

/// Plays hostile sound under moving controls and random notes. Gives the peaks of the input and the output.
fn abuse(random: &mut Rng, engine: &mut Engine, rate: f64, channels: usize, name: &str, fixed: &str) -> (f32, f32) {
    let (mut settings, mut peaks) = (settings(&format!("engine={name}")), (0.0_f32, 0.0_f32));
    (0..8).for_each(|_| turn_a_control(random, &mut settings));
    for _ in 0..4 {
        let mut audio: Vec<Vec<f32>> = (0..channels).map(|_| hostile(random, rate, 0.25)).collect();
        let length = audio.iter().map(Vec::len).min().unwrap();
        peaks.0 = audio
            .iter()
            .flatten()
            .filter(|sample| sample.is_finite())
            .fold(peaks.0, |most, sample| most.max(sample.abs()));
        let mut done = 0;
        while done < length {
            let count = [0, 1, 7, 64, (0.04 * rate) as usize][random.usize(..5)].min(length - done);
            turn_a_control(random, &mut settings);
            apply(&mut settings, fixed);
            let note = [[0x90, 0x80, 0xe0, 0xb0][random.usize(..4)], random.u8(..), random.u8(..)];
            let mut block: Vec<&mut [f32]> = audio.iter_mut().map(|channel| &mut channel[done..done + count]).collect();
            assert_no_alloc(|| {
                engine.send_midi(note);
                engine.process(&mut block, &settings);
            });
            assert!(block.iter().all(|channel| channel.iter().all(|sample| sample.is_finite())));
            peaks.1 = block.iter().fold(peaks.1, |most, channel| most.max(peak(channel)));
            done += count;
        }
    }
    peaks
}

#[test]
fn any_input_under_any_settings_gives_finite_sound_within_12_db_of_its_peak() {
    for seed in 0..cases() {
        eprintln!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let rate = [1000.0, 8000.0, 22_050.0, 44_100.0, 48_000.0, 48_000.0, 192_000.0][random.usize(..7)];
        let (channels, latency) = (random.usize(1..=2), [Latency::Studio, Latency::Live][random.usize(..2)]);
        let mut engine = Engine::new(Setup::new(rate, channels, latency).unwrap());
        // Loud harmonies add level, as Gain does.
        let quiet = "harmony-1-level=-17 harmony-2-level=-17 harmony-3-level=-17";
        let (input, output) = abuse(&mut random, &mut engine, rate, channels, ENGINES[seed as usize % 5], quiet);
        assert!(output <= 3.99 * input + 1e-9, "seed {seed}: {} dB", db(output / input));
    }
}

#[test]
fn a_clean_voice_is_right_again_within_200_ms() {
    for seed in 0..cases() {
        eprintln!("seed {seed}");
        let (mut random, name) = (Rng::with_seed(seed), ENGINES[seed as usize % 5]);
        let mut engine = engine([Latency::Studio, Latency::Live][random.usize(..2)]);
        // A lag, a swell or a slow glide would rightly outlast the old sound.
        abuse(&mut random, &mut engine, RATE, 1, name, "duration=1 phrase=0 accent=0 glide=0");
        let (hertz, clean) = (90.0 * (2.0 * random.f64()).exp2(), settings(&format!("engine={name} pitch=4")));
        let input = vowel(hertz, 0.35);
        let output = play(&mut engine, &input, 256, |_| clean);
        let (held, wanted) = (between(&output, 0.2, 0.3), shifted(hertz, 4.0));
        let (error, level) =
            (cents(pitch_at_rate(RATE, held, wanted), wanted), db(rms(held) / rms(between(&input, 0.2, 0.3))));
        assert!(error.abs() < 20.0 && level.abs() < 1.0, "seed {seed}: {error} cents, {level} dB");
    }
}

#[test]
fn a_file_of_any_sound_renders_to_its_length_at_any_duration() {
    for seed in 0..cases() / 2 {
        eprintln!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let rate = [1000.0, 8000.0, 11_025.0, 44_100.0, 96_000.0][random.usize(..5)];
        let input: Vec<f32> = (0..4).flat_map(|_| hostile(&mut random, rate, 0.15)).collect();
        let mut settings = Settings::default();
        (0..30).for_each(|_| turn_a_control(&mut random, &mut settings));
        settings.duration = [0.2, 0.5, 1.0, 5.0][random.usize(..4)];
        let setup = Setup::new(rate, 1, LATENCIES[random.usize(..3)]).unwrap();
        let output = render_with(Renderer::new(setup, &settings), &input);
        assert!(output.len().abs_diff((input.len() as f32 * settings.duration) as usize) <= 1);
        assert!(output.iter().all(|sample| sample.is_finite()));
    }
}

#[test]
fn a_reset_leaves_no_trace_of_any_past() {
    let input = [vowel(130.0, 0.15), noise(0.05, 0.05), vowel(210.0, 0.1)].concat();
    for seed in 0..cases() / 2 {
        let (mut random, mut used) = (Rng::with_seed(seed), engine(Latency::Studio));
        abuse(&mut random, &mut used, RATE, 1, ENGINES[seed as usize % 5], "");
        used.reset();
        let mut later = [settings("pitch=5"); 2];
        for settings in &mut later {
            (0..6).for_each(|_| turn_a_control(&mut random, settings));
            apply(settings, &format!("engine={}", ENGINES[random.usize(..5)]));
        }
        let sound = |engine: &mut Engine| play(engine, &input, 256, |seconds| later[usize::from(seconds > 0.12)]);
        assert!(sound(&mut used) == sound(&mut engine(Latency::Studio)), "seed {seed}");
    }
}

fn wild_number(random: &mut Rng) -> f64 {
    let sizes = [0.0, 1e-300, 0.01, 0.5, 3.0, 200.0, 9e8, 1e38, f64::MAX];
    sizes[random.usize(..sizes.len())] * (2.0 * random.f64() - 1.0)
}

fn wild_curve(random: &mut Rng) -> Curve {
    let mut point = |_| Point {
        time: wild_number(random),
        value: wild_number(random).clamp(-3e38, 3e38) as f32,
        shape: [Shape::Straight, Shape::Eased][random.usize(..2)],
    };
    let mut points: Vec<Point> = (0..5).map(&mut point).collect();
    points.sort_by(|one, other| one.time.total_cmp(&other.time));
    points.truncate(random.usize(..=5));
    Curve::new(points, [Timebase::Timeline, Timebase::Bars(1), Timebase::Phrase][random.usize(..3)]).unwrap()
}

#[test]
fn any_curves_song_position_and_change_of_latency_give_finite_sound() {
    for seed in 0..cases() {
        eprintln!("seed {seed}");
        let (mut random, mut engine) = (Rng::with_seed(seed), engine(Latency::Studio));
        let (mut settings, mut curves) =
            (settings(&format!("engine={}", ENGINES[seed as usize % 5])), Curves::default());
        let mut audio = vowel(60.0 + 400.0 * random.f64(), 0.8);
        for block in audio.chunks_mut(1200) {
            turn_a_control(&mut random, &mut settings);
            let Curves { pitch, duration, tract, power, .. } = &mut curves;
            *[pitch, duration, tract, power][random.usize(..4)] = wild_curve(&mut random);
            curves.absolute_pitch = random.bool();
            let [seconds, bars, bars_per_second] =
                [(); 3].map(|()| if random.usize(..9) == 0 { f64::NAN } else { wild_number(&mut random) });
            assert_no_alloc(|| {
                if random.usize(..24) == 0 {
                    engine.set_latency(LATENCIES[random.usize(..3)], [0.0, 0.1, -1.0, f32::NAN][random.usize(..4)]);
                }
                engine.set_playhead(Playhead { seconds, bars, bars_per_second, playing: random.bool() });
                engine.process_with_curves(&mut [block], &settings, &curves);
            });
        }
        assert!(audio.iter().all(|sample| sample.is_finite()));
    }
}

#[test]
fn the_longest_pulses_at_the_highest_sample_rate_keep_their_level() {
    let input = vowel_with_closures(768_000.0, 1.0, |time| 62.0 + 4.0 * time).0;
    for name in ENGINES {
        let output = render_at(768_000.0, Latency::Studio, &input, &format!("engine={name} tract=2 pitch=-19"));
        assert!(db(rms(&output) / rms(&input)).abs() < 9.0, "{name}: {} dB", db(rms(&output) / rms(&input)));
    }
}
