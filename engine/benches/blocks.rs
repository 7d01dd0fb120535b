//! The slowest blocks of 64 stereo samples at 48 kHz, as a share of their 1.33 ms; and the memory of one engine.
//!
//! The work is the same in every run, so each block's time is its best of five, seconds apart: that leaves out the
//! system's pauses.

mod common;

use std::alloc::System;
use std::f32::consts::TAU;
use std::sync::Arc;
use std::time::Instant;

use epiglot_engine::internal::{Match, Note, NoteEdit, Passage, Place, TakeMeter};
use epiglot_engine::{Curves, Engine, Latency, Parameter, Settings, Setup};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const RATE: usize = 48_000;
const BLOCK: usize = 64;
const RUNS: usize = 5;
const LATENCIES: [Latency; 3] = [Latency::Studio, Latency::Live, Latency::Instant];
/// Many features at once, on TIPW.
const COMBINATIONS: [(&str, &str); 3] = [
    (
        "choir",
        "follow=scale scale=major harmony-1=2 harmony-2=4 harmony-3=-7 harmony-1-tract=0.9 harmony-2-tract=0.95 \
     harmony-3-tract=1.1 harmony-1-pan=-50 harmony-2-pan=50 humanise=50 double=100",
    ),
    (
        "designed",
        "target=210 tract=0.85 formant-1=2 formant-2=-2 formant-3=2 effort=50 breathiness=40 roughness=40 creak=40",
    ),
    ("woman", "target=210 target-tract=14.5 target-tone=100"),
];

fn engine(latency: Latency) -> Engine {
    Engine::new(Setup::new(RATE as f64, 2, latency).unwrap())
}

/// Notes of 1047 Hz with vibrato, and a breath between them.
fn soprano() -> Vec<f32> {
    let sample = |time: f32| {
        let phase = TAU * 1047.0 * time + 6.0 * (TAU * 5.5 * time).sin();
        if time < 0.8 {
            (1..6_u8).map(f32::from).map(|number| 0.2 * (number * phase).sin() / number).sum()
        } else {
            0.0
        }
    };
    (0..8 * RATE).map(|index| sample((index % RATE) as f32 / RATE as f32)).collect()
}

/// Ten minutes of passages, each of which is `speech` with one long note that is moved.
fn edited_song(speech: &[f32]) -> Curves {
    let (mut meter, mut sounds) = (TakeMeter::new(Setup::new(RATE as f64, 1, Latency::Studio).unwrap()), Vec::new());
    meter.process(speech, |heard| sounds.push(heard.sound));
    let (mut curves, edit) =
        (Curves::default(), NoteEdit { is_by_hand: true, shift_semitones: 5.0, ..NoteEdit::default() });
    for first in (0..60_000).step_by(sounds.len()) {
        let passage = Passage::new(first, sounds.as_slice().into());
        let (slots, found) = (passage.slots(), Match { passage: passage.id(), shift_seconds: 0.0 });
        curves.note_edits.insert(Arc::new(passage.with_notes(vec![Note { slots: slots.clone(), edit }])));
        curves.note_edits.lay(Place { slots, found, is_seam: false });
    }
    curves
}

/// Lowers each of `loads` to its block's share of its time in this run, in percent.
fn run(input: &[f32], latency: Latency, (settings, curves): &(Settings, Curves), loads: &mut Vec<f64>) {
    loads.resize(input.len().div_ceil(BLOCK), f64::MAX);
    let (mut engine, mut left, mut right) = (engine(latency), input.to_vec(), input.to_vec());
    for ((left, right), load) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)).zip(loads) {
        let start = Instant::now();
        engine.process_with_curves(&mut [left, right], settings, curves);
        *load = load.min(100.0 * start.elapsed().as_secs_f64() * (RATE / BLOCK) as f64);
    }
}

fn summary(loads: &mut [f64]) -> String {
    loads.sort_by(f64::total_cmp);
    let [high, worst] = [0.999, 1.0].map(|share| loads[((loads.len() - 1) as f64 * share) as usize]);
    format!("{:>14}", format!("{high:.1} ({worst:.1})"))
}

fn main() {
    let region = Region::new(ALLOCATOR);
    let first = engine(Latency::Studio);
    let change = region.change();
    println!(
        "one engine, with the tables that all share: {:.1} MB",
        (change.bytes_allocated - change.bytes_deallocated) as f64 / 1e6
    );
    drop(first);

    let speech = common::speech(RATE as f64);
    let silence = [speech.clone(), vec![0.0; 60 * RATE]].concat();
    let cases = [
        ("speech +5", speech.repeat(2), 0, 5.0),
        ("speech -12", speech.repeat(2), 0, -12.0),
        ("soprano +24", soprano(), 0, 24.0),
        ("silence after", silence, speech.len(), 5.0),
    ];
    println!("{:24}{:>14}{:>14}{:>14}", "% of a block: 99.9 % (worst)", "Studio", "Live", "Instant");
    let mut rows = Vec::new();
    for name in ["tipw", "psola", "hybrid", "glottal", "resonant"] {
        for (case, input, skipped, pitch) in &cases {
            let (mut settings, parameter) = (Settings::default(), Parameter::find("engine").unwrap());
            settings.pitch = *pitch;
            settings.tract = 0.85;
            parameter.set(&mut settings, parameter.parse(name).unwrap());
            rows.push((
                format!("{name:10}{case:18}"),
                input,
                skipped / BLOCK,
                (settings, Curves::default()),
                LATENCIES.map(|_| Vec::new()),
            ));
        }
    }
    for (title, values) in COMBINATIONS {
        for (case, input, ..) in [&cases[0], &cases[2]] {
            let mut settings = Settings::default();
            for (id, text) in values.split_whitespace().filter_map(|pair| pair.split_once('=')) {
                let parameter = Parameter::find(id).unwrap();
                parameter.set(&mut settings, parameter.parse(text).unwrap());
            }
            let sound = case.split(' ').next().unwrap_or_default();
            rows.push((
                format!("{title:10}{sound:18}"),
                input,
                0,
                (settings, Curves::default()),
                LATENCIES.map(|_| Vec::new()),
            ));
        }
    }
    let (edited, other) = (edited_song(&speech), Vec::from_iter(speech.iter().rev().copied()));
    for (sound, input) in [("their own sound", &speech), ("other sound", &other)] {
        rows.push((
            format!("{:10}{sound:18}", "notes"),
            input,
            0,
            (Settings::default(), edited.clone()),
            LATENCIES.map(|_| Vec::new()),
        ));
    }
    for _ in 0..RUNS {
        for (_, input, _, settings, loads) in &mut rows {
            LATENCIES.into_iter().zip(loads).for_each(|(latency, loads)| run(input, latency, settings, loads));
        }
    }
    for (title, _, skipped, _, loads) in rows {
        println!("{title}{}", loads.map(|mut loads| summary(&mut loads[skipped..])).concat());
    }
}
