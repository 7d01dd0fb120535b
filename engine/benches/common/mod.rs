//! The sound that the benchmarks play.

/// The demo voice at `rate`.
pub fn speech(rate: f64) -> Vec<f32> {
    let mut file = hound::WavReader::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav")).unwrap();
    let step = f64::from(file.spec().sample_rate) / rate;
    let voice: Vec<f32> = file.samples::<i16>().map(|sample| f32::from(sample.unwrap()) / 32_768.0).collect();
    let places = (0..).map(|index| f64::from(index) * step).take_while(|place| *place < (voice.len() - 1) as f64);
    places
        .map(|place| voice[place as usize] + (voice[place as usize + 1] - voice[place as usize]) * place.fract() as f32)
        .collect()
}
