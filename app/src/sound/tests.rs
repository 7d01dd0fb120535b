use std::f32::consts::TAU;
use std::sync::Arc;

use epiglot_editing::lock;
use epiglot_engine::{Curves, Latency, Settings};
use epiglot_offline::Preset;
use nice_assert_no_alloc::{AllocDisabler, assert_no_alloc};

use super::bridge::{Follower, LEAST_MARGIN_SECONDS, bridge};
use super::{ChainOptions, Controls, DENOISER_SECONDS, Inlet, Outlet, Remote};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

/// Two devices at this nominal rate, with blocks of about 5 ms that come up to a millisecond late.
const CLOCK_RATE: f64 = 8000.0;

struct Run {
    dropouts: u64,
    /// For each second: the true delay in milliseconds, and the one that is reported.
    delays: Vec<[f64; 2]>,
    /// The largest jump in the tone, over what it should be.
    roughness: f32,
}

/// The left channel is a tone, and the right one a ramp that tells the time.
fn run_clocks(seconds: f64, ppm: f64, blocks: [usize; 2], stall: std::ops::Range<f64>) -> Run {
    let (mut sender, mut receiver) = bridge(CLOCK_RATE, 1.0, LEAST_MARGIN_SECONDS);
    let (mut follower, mut random) = (Follower::new(CLOCK_RATE, CLOCK_RATE).unwrap(), fastrand::Rng::with_seed(1));
    let (input_rate, mut sent, mut taken) = (CLOCK_RATE * (1.0 + ppm * 1e-6), 0, 0);
    let (mut run, mut before, mut sent_at) = (Run { dropouts: 0, delays: Vec::new(), roughness: 0.0 }, 0.0, 0.0);
    let held = |time: f64| if stall.contains(&time) { stall.end } else { time };
    while (taken as f64) < seconds * CLOCK_RATE {
        let due = taken as f64 / CLOCK_RATE;
        taken += blocks[1];
        if held(due) != due {
            continue;
        }
        let now = due + 0.001 * random.f64();
        while sent_at <= now {
            let frame = |index: usize| {
                [(TAU * (index % 80) as f32 / 80.0).sin(), ((index as f64 / input_rate + 0.5) % 1.0) as f32]
            };
            sender.send((sent..sent + blocks[0]).map(frame));
            sender.end_block(sent_at);
            sent += blocks[0];
            sent_at = held((sent + blocks[0]) as f64 / input_rate + 0.001 * random.f64());
        }
        let mut told = 0.0;
        follower.take(&mut receiver, blocks[1], now, |[tone, time]| {
            run.roughness = run.roughness.max(f32::from(due > 1.0) * (tone - before).abs() * 80.0 / TAU);
            (before, told) = (tone, f64::from(time));
        });
        if due >= run.delays.len() as f64 + 1.0 {
            run.delays.push([(due + 0.5) % 1.0 - told, follower.delay_seconds].map(|seconds| 1000.0 * seconds));
        }
    }
    Run { dropouts: follower.dropouts, ..run }
}

fn spread(delays: &[[f64; 2]]) -> (f64, f64) {
    delays.iter().fold((f64::MAX, 0.0), |(low, high), [delay, _]| (delay.min(low), delay.max(high)))
}

#[test]
fn clocks_200_ppm_apart_run_an_hour_with_no_dropout_and_no_creep() {
    for (ppm, blocks) in [(200.0, [40, 40]), (-200.0, [43, 80])] {
        let run = run_clocks(3600.0, ppm, blocks, 0.0..0.0);
        let (low, high) = spread(&run.delays[20..]);
        assert!(run.dropouts == 0 && run.roughness < 1.02, "{ppm} ppm: {} dropouts, {}", run.dropouts, run.roughness);
        assert!(high - low < 1.5 && high < 20.0, "{ppm} ppm: from {low} to {high} ms");
        assert!(
            run.delays[20..].iter().all(|[delay, reported]| (delay - reported).abs() < 1.5),
            "{:?}",
            run.delays[20]
        );
    }
}

#[test]
fn after_a_stall_the_delay_is_back_within_a_second() {
    for end in [10.57, 10.8] {
        let run = run_clocks(20.0, 200.0, [40, 40], 10.5..end);
        let (before, after) = (spread(&run.delays[5..9]), spread(&run.delays[10..]));
        assert!(after.1 < before.1 + 4.0 && after.0 > 0.0, "{before:?} and then {after:?}");
    }
}

fn plain() -> Controls {
    Controls {
        settings: Settings::default(),
        curves: Curves::default(),
        latency: Latency::Live,
        has_virtual_microphone: true,
        is_muted: false,
        hears_self: false,
        gate_db: None,
        suppresses_noise: false,
        limits: false,
        rehearsal: None,
    }
}

fn pass(controls: Controls, rate: u32, channels: usize, input: &[f32]) -> [Vec<f32>; 2] {
    pass_changing(|_| controls.clone(), rate, channels, input)
}

/// What the call and the ears get, as stereo at 48 kHz, with the controls that `at` gives for each block of 10 ms.
/// After the first block, nothing may allocate.
fn pass_changing(at: impl Fn(usize) -> Controls, rate: u32, channels: usize, input: &[f32]) -> [Vec<f32>; 2] {
    let options = ChainOptions {
        is_mono: false,
        bars_per_second: 0.5,
        least_margin_seconds: None,
        capacity_seconds: 1.0,
        midi_capacity: 8,
    };
    let remote = Remote::new(&plain(), &options).unwrap();
    let mut inlet = Inlet::new(remote.chain.clone(), rate, channels, Arc::default()).unwrap();
    let mut outlets =
        [&remote.call, &remote.ears].map(|port| Outlet::new(port.clone(), 48_000, 2, Arc::default()).unwrap());
    inlet.take(&[]);
    remote.monitor.drain(|_| {});
    let blocks = input.chunks_exact(channels * rate as usize / 100);
    let mut outputs = [(); 2].map(|()| vec![0.0; 960 * blocks.len()]);
    for (count, block) in blocks.enumerate() {
        lock(&remote.controls).write(at(count));
        assert_no_alloc(|| {
            inlet.take(block);
            outlets
                .iter_mut()
                .zip(&mut outputs)
                .for_each(|(outlet, output)| outlet.fill(&mut output[960 * count..][..960]));
        });
    }
    outputs
}

fn tone(rate: u32, seconds: f32, peak: f32) -> Vec<f32> {
    (0..(rate as f32 * seconds) as u32)
        .map(|index| peak * (TAU * (200 * index % rate) as f32 / rate as f32).sin())
        .collect()
}

/// Of one side, over the last half second.
fn level_db(stereo: &[f32], side: usize) -> f32 {
    let samples = stereo[stereo.len() - 48_000..].iter().skip(side).step_by(2);
    10.0 * (samples.map(|sample| sample * sample).sum::<f32>() / 12_000.0 + 1e-20).log10()
}

fn hertz(stereo: &[f32]) -> usize {
    let left: Vec<f32> = stereo[stereo.len() - 96_000..].iter().copied().step_by(2).collect();
    left.array_windows().filter(|[one, next]| *one < 0.0 && *next >= 0.0).count()
}

#[test]
fn a_microphone_on_any_one_channel_at_any_rate_is_heard_on_both_sides_at_its_own_level_and_pitch() {
    for (rate, gains) in
        [(48_000, &[0.0, 1.0][..]), (44_100, &[1.0, -1.0]), (16_000, &[1.0]), (192_000, &[0.0, 0.01, 1.0, 0.0])]
    {
        let input = Vec::from_iter(
            tone(rate, 1.5, 0.1).into_iter().flat_map(|sample| gains.iter().map(move |gain| gain * sample)),
        );
        let [call, ears] = pass(plain(), rate, gains.len(), &input);
        assert!((0..2).all(|side| (level_db(&call, side) + 20.0).abs() < 0.3), "{rate} Hz: {} dB", level_db(&call, 0));
        assert!(hertz(&call).abs_diff(200) <= 1 && ears.iter().all(|sample| *sample == 0.0), "{rate} Hz");
    }
}

#[test]
fn mute_sends_silence_and_hear_myself_opens_the_ears() {
    let input = tone(48_000, 1.0, 0.1);
    let muted = pass(Controls { is_muted: true, hears_self: true, ..plain() }, 48_000, 1, &input);
    assert!(muted.iter().flatten().all(|sample| *sample == 0.0));
    assert!(level_db(&pass(Controls { hears_self: true, ..plain() }, 48_000, 1, &input)[1], 0) > -21.0);
}

#[test]
fn the_gate_passes_a_voice_and_shuts_on_what_is_softer() {
    let gated =
        |peak| level_db(&pass(Controls { gate_db: Some(-40.0), ..plain() }, 48_000, 1, &tone(48_000, 1.0, peak))[0], 0);
    assert!((gated(0.1) + 20.0).abs() < 0.3 && gated(0.005) < -120.0);
}

#[test]
fn the_limiter_keeps_a_shout_below_full_scale_and_wild_samples_pass_nowhere() {
    let mut input = tone(48_000, 1.0, 3.0);
    input[1000..1003].copy_from_slice(&[f32::NAN, f32::INFINITY, 1e30]);
    let [call, _] = pass(Controls { limits: true, ..plain() }, 48_000, 1, &input);
    assert!(call.iter().all(|sample| sample.abs() < 1.0) && (level_db(&call, 0) + 1.0).abs() < 0.3);
}

#[test]
fn noise_suppression_takes_out_noise_and_delays_speech_by_what_it_says() {
    let (suppressing, mut random, mut rumble) =
        (Controls { suppresses_noise: true, ..plain() }, fastrand::Rng::with_seed(2), 0.0);
    let noise = Vec::from_iter((0..144_000).map(|_| {
        rumble = 0.97 * rumble + 0.01 * (random.f32() - 0.5);
        rumble
    }));
    let [before, after] =
        [plain(), suppressing.clone()].map(|controls| level_db(&pass(controls, 48_000, 1, &noise)[0], 0));
    assert!(after < before - 15.0, "from {before} to {after} dB");

    let reader =
        epiglot_offline::AudioReader::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav").as_ref())
            .unwrap();
    let (rate, speech) = (reader.format().sample_rate, reader.read_to_end().unwrap());
    let [early, late] = [plain(), suppressing].map(|controls| pass(controls, rate, 1, &speech)[0].clone());
    let likeness = |ms: &usize| early.iter().zip(&late[96 * ms..]).map(|(one, other)| one * other).sum::<f32>();
    let delay_ms = (0..40).max_by(|one, other| likeness(one).total_cmp(&likeness(other)));
    assert_eq!(delay_ms, Some((1000.0 * DENOISER_SECONDS).round() as usize));
}

#[test]
fn the_loop_plays_the_recording_to_the_ears_and_nothing_to_the_call() {
    let input = [tone(48_000, 4.0, 0.1), vec![0.0; 48_000 * 6]].concat();
    let [call, ears] = pass(Controls { rehearsal: Some(1), ..plain() }, 48_000, 1, &input);
    assert!(call.iter().chain(&ears[..370_000]).all(|sample| *sample == 0.0));
    assert!((level_db(&ears, 0) + 20.0).abs() < 0.3);
}

fn speech(seconds: usize) -> Vec<f32> {
    let buzz = |index: usize| 0.3 * ((index % 400) as f32 / 400.0 - 0.5);
    (0..48_000 * seconds).map(buzz).collect()
}

fn slow() -> Controls {
    Controls { settings: Preset::find("slow and clear").unwrap().settings, ..plain() }
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[test]
fn what_was_said_in_private_never_reaches_the_call_and_what_follows_does() {
    // The speaker goes on into the block in which the switch is seen.
    let input = [speech(5), vec![0.0; 48_000 * 3], speech(1)].concat();
    for suppresses_noise in [false, true] {
        let open = Controls { suppresses_noise, ..slow() };
        for private in [
            Controls { is_muted: true, ..open.clone() },
            Controls { rehearsal: Some(1), ..open.clone() },
            Controls { has_virtual_microphone: false, ..open.clone() },
        ] {
            let at = |block| if block < 499 { private.clone() } else { open.clone() };
            let [call, _] = pass_changing(at, 48_000, 1, &input);
            // With the virtual microphone off the chain runs on, so the bridge has its last 30 ms.
            let first_block = if private.has_virtual_microphone { 5 } else { 502 };
            let leak = peak(&call[960 * first_block..960 * 800]);
            assert!(leak < 1e-4 && peak(&call[960 * 800..960 * 810]) > 0.01, "{leak}");
        }
    }
}

#[test]
fn noise_suppression_that_is_turned_on_again_has_nothing_old_to_play() {
    let input = [speech(1), vec![0.0; 48_000]].concat();
    let at = |block| Controls { suppresses_noise: !(90..150).contains(&block), is_muted: block < 120, ..plain() };
    assert!(peak(&pass_changing(at, 48_000, 1, &input)[0]) < 1e-4);
}

#[test]
fn after_a_mute_the_voice_is_back_within_50_ms_at_the_pitch_that_it_had() {
    let mut settings = Settings::default();
    settings.target = 240.0;
    // A fifth above the speaker's usual pitch, which a forgotten speaker would land on the target.
    let input = [tone(48_000, 8.0, 0.1), tone(32_000, 0.6, 0.1)].concat();
    let at = |block| Controls { settings, is_muted: (700..800).contains(&block), ..plain() };
    let [call, _] = pass_changing(at, 48_000, 1, &input);
    assert!(peak(&call[960 * 804..960 * 805]) > 0.01);
    let left = Vec::from_iter(call[960 * 810..960 * 830].iter().copied().step_by(2));
    let likeness = |lag: &usize| left.iter().zip(&left[*lag..]).map(|(one, other)| one * other).sum::<f32>();
    let period = (110..250).max_by(|one, other| likeness(one).total_cmp(&likeness(other))).unwrap();
    assert!((48_000 / period).abs_diff(360) < 15, "{} Hz", 48_000 / period);
}
