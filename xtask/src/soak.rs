//! Plays the built plugin for many simulated hours without a reset, and checks each hour that nothing has drifted.
//!
//! At 96 kHz a day is 8.3 billion frames, so any position in an `f32`, an `i32` or a `u32` gives way.

use anyhow::{Context, Result, ensure};
use epiglot_offline::AudioReader;
use epiglot_tests::signals::{error_db, shift_cents, vowel};
use epiglot_tests::{Config, Host, Transport};

use crate::demo::Knobs;
use crate::project::Project;

/// The frames in a second: the sample rate.
const SECOND_FRAMES: usize = 96_000;
/// How far a shifted pitch may be off.
const MOST_CENTS: f64 = 1.0;
/// How much neutral settings may change the sound.
const MOST_NEUTRAL_DB: f64 = -120.0;
/// How much memory may grow after the first hour: the allocator's own give and take.
const MOST_GROWTH_MB: f64 = 1.0;

/// The scenes of each hour: for how many minutes each plays, and its settings.
const SCENES: [(usize, Knobs); 8] = [
    (20, &[("Pitch", "5"), ("Tract", "0.85")]),
    (10, &[("Duration", "1.4"), ("Intonation", "160"), ("Phrase", "2")]),
    (10, &[("Duration", "0.7"), ("Vibrato", "0.5"), ("Irregularity", "40"), ("Leveling", "60")]),
    (10, &[("Engine", "PSOLA"), ("Follow", "Scale"), ("Mix", "70")]),
    (6, &[]),
    (2, &[("Engine", "Hybrid"), ("Pitch", "-7")]),
    (1, &[("Engine", "Glottal"), ("Pitch", "3")]),
    (1, &[("Engine", "Resonant"), ("Tract", "1.2")]),
];

#[derive(Debug)]
struct Health {
    /// How far a shift of a fifth up is off.
    pitch_error_cents: f64,
    delay_samples: usize,
    neutral_error_db: f64,
    memory_mb: f64,
}

pub fn run(hours: usize) -> Result<()> {
    let project = Project::find()?;
    let speech = [minute_of_speech(&project)?];
    let config = Config { sample_rate: SECOND_FRAMES as f64, channels: 1, block_frames: 1000 };
    let mut host = Host::new(&project.load_plugin()?, config)?;
    host.transport = Some(Transport { playing: true, beats_per_minute: 120.0, position_seconds: 0.0 });

    println!("hour  pitch error, cents  delay, samples  neutral error, dB  memory, MB");
    let first = examine(&mut host, 0)?;
    // The first hour touches every buffer.
    let mut settled_mb = None;
    for hour in 1..=hours {
        for (minutes, knobs) in SCENES {
            with_knobs(&mut host, knobs, |host| {
                (0..minutes).try_for_each(|_| {
                    let level: f32 = host.process(&speech, &[])?[0].iter().step_by(97).map(|sample| sample.abs()).sum();
                    ensure!(level.is_finite() && level > 1.0, "the sound failed in hour {hour}, with {knobs:?}");
                    Ok(())
                })
            })?;
        }
        let now = examine(&mut host, hour)?;
        ensure!(now.pitch_error_cents.abs() <= MOST_CENTS, "the pitch has drifted: {first:?} became {now:?}");
        ensure!(
            [first.delay_samples, host.latency_samples()] == [now.delay_samples; 2],
            "the delay has changed: {now:?}"
        );
        ensure!(now.neutral_error_db <= MOST_NEUTRAL_DB, "neutral settings change the sound: {now:?}");
        ensure!(
            now.memory_mb <= *settled_mb.get_or_insert(now.memory_mb) + MOST_GROWTH_MB,
            "memory has grown: {now:?}"
        );
    }
    println!("Nothing drifted in {hours} hours.");
    Ok(())
}

/// The demo voice over and over, by linear interpolation.
fn minute_of_speech(project: &Project) -> Result<Vec<f32>> {
    let reader = AudioReader::open(&project.root.join("assets/voice.wav"))?;
    let step = f64::from(reader.format().sample_rate) / SECOND_FRAMES as f64;
    let voice = reader.read_to_end()?;
    let at = |index: usize| voice[index % voice.len()];
    let sample = |place: f64| at(place as usize) + (at(place as usize + 1) - at(place as usize)) * place.fract() as f32;
    Ok((0..60 * SECOND_FRAMES).map(|frame| sample(frame as f64 * step)).collect())
}

/// Sets `knobs`, plays, and sets them back.
fn with_knobs<T>(host: &mut Host, knobs: Knobs, play: impl FnOnce(&mut Host) -> Result<T>) -> Result<T> {
    let before: Vec<_> = knobs.iter().map(|(name, _)| Ok((name, host.text(name)?))).collect::<Result<_>>()?;
    knobs.iter().try_for_each(|(name, text)| host.set(name, text))?;
    let result = play(host)?;
    before.iter().try_for_each(|(name, text)| host.set(name, text))?;
    Ok(result)
}

/// Measures the plugin, and prints the hour's row of the table.
fn examine(host: &mut Host, hour: usize) -> Result<Health> {
    // A pause, in which any lag drains.
    let (pause, voice) = ([vec![0.0; 4 * SECOND_FRAMES]], [vowel(SECOND_FRAMES as f64, 1.0)]);
    host.process(&pause, &[])?;
    let shifted = with_knobs(host, &[("Pitch", "7")], |host| host.render(&voice, &[]))?.remove(0);
    // Every second sample, since `shift_cents` takes 48 kHz.
    let pitch_error_cents =
        shift_cents(&shifted[SECOND_FRAMES / 2..].iter().step_by(2).copied().collect::<Vec<_>>()) - 700.0;

    host.process(&pause, &[])?;
    let neutral_error_db = error_db(&host.render(&voice, &[])?[0], &voice[0]);
    let click = host.process(&[[&[1.0], &pause[0][..SECOND_FRAMES]].concat()], &[])?.remove(0);
    let delay_samples = click.iter().position(|sample| *sample > 0.9).context("a click did not come through")?;

    let memory_mb =
        memory_stats::memory_stats().context("the system does not tell its memory")?.physical_mem as f64 / 1e6;
    println!("{hour:4}  {pitch_error_cents:18.3}  {delay_samples:14}  {neutral_error_db:17.0}  {memory_mb:10.1}");
    Ok(Health { pitch_error_cents, delay_samples, neutral_error_db, memory_mb })
}
