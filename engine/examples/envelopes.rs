//! Writes what the speaker's model is told of a recording, for `training/`.
//!
//! It takes a sample rate as its argument and mono `f32` samples on standard input. For each step of sure voice it
//! writes the time, the pitch, the envelope, and the envelope's detail and outline. The stages are private, so their
//! source is compiled in.

#![allow(dead_code, unused_imports)]

#[path = "../src/analysis/mod.rs"]
mod analysis;
#[path = "../src/dsp/mod.rs"]
mod dsp;
#[path = "../src/control/setup.rs"]
mod setup;

use std::error::Error;
use std::io::{self, Read, Write};

use self::analysis::envelope::{EnvelopeMeter, STEP_FRAMES};
use self::analysis::front_end::FrontEnd;
use self::analysis::tract::Shape;
use self::setup::{Latency, Setup};

fn main() -> Result<(), Box<dyn Error>> {
    let rate: f64 = std::env::args().nth(1).ok_or("give the sample rate")?.parse()?;
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let samples: Vec<f32> = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();

    let setup = Setup::new(rate, 1, Latency::Live)?;
    let (mut front_end, mut meter) = (FrontEnd::new(&setup, 0.0), EnvelopeMeter::new(&setup));
    let (mut input, mut number, mut values) = (&samples[..], 0, Vec::new());
    while front_end.take(&mut input, false) {
        let frames = &front_end.analysis.frames;
        if number >= frames.settled_end() {
            continue;
        }
        let (frame, position) = (frames.get(number), frames.position_of(number));
        number += STEP_FRAMES;
        if frame.is_surely_voiced() && !frame.faint {
            let pitch_hertz = rate as f32 / frame.period;
            let envelope = meter.measure(front_end.voice(false), position, pitch_hertz);
            let Shape { detail, outline } = Shape::of(&envelope);
            values.extend([(position / rate) as f32, pitch_hertz]);
            values.extend([envelope, detail, outline].as_flattened());
        }
    }
    Ok(io::stdout().write_all(&values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())?)
}
