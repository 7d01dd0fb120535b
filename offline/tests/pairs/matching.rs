use epiglot_editing::jobs::matching::{Excerpt, match_voice};
use epiglot_engine::Settings;
use epiglot_offline::AudioReader;

/// The demo voice, and its sample rate.
fn voice() -> (Vec<f32>, u32) {
    let mut reader = AudioReader::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav").as_ref()).unwrap();
    let mut samples = Vec::new();
    while let Some(block) = reader.next_block().unwrap() {
        samples.extend_from_slice(block);
    }
    (samples, reader.format().sample_rate)
}

fn matched(own: &[f32], other: &[f32], rate: u32) -> (Settings, String) {
    let [own, other] = [own, other].map(|sound| Excerpt::of_channel(sound.to_vec(), rate, &mut |_| Ok(())).unwrap());
    let found = match_voice(&own, &other, &mut |_| Ok(())).unwrap();
    (found.settings, found.description)
}

/// The sound through a high-pass at about 300 Hz, and a steep low-pass at 3400 Hz.
fn over_a_telephone(sound: &[f32], rate: u32) -> Vec<f32> {
    let (pace, mut lows) = (1.0 - (-700.0 / rate as f32).exp(), [0.0; 6]);
    let thin = Vec::from_iter(sound.iter().map(|sample| {
        lows.iter_mut().fold(*sample, |sample, low| {
            *low += pace * (sample - *low);
            sample - *low
        })
    }));
    let tap = |at: f32| (21_400.0 / rate as f32 * at).sin() / at * (at / 41.0).cos().powi(2) / 3.0;
    let kernel = Vec::from_iter((-64..64_i8).map(|at| tap(f32::from(at) + 0.5)));
    thin.windows(kernel.len()).map(|part| part.iter().zip(&kernel).map(|(one, other)| one * other).sum()).collect()
}

#[test]
fn a_voice_matched_to_itself_over_a_poor_line_keeps_its_tract_and_quality_and_is_told_why() {
    let (clean, rate) = voice();
    let size = (clean.iter().map(|sample| sample * sample).sum::<f32>() / clean.len() as f32).sqrt();
    let mut random = fastrand::Rng::with_seed(1);
    let noisy = Vec::from_iter(clean.iter().map(|sample| sample + 0.62 * size * (random.f32() - 0.5)));
    let (same, words) = matched(&clean, &clean, rate);
    assert!(words.contains("Quality   the same"), "{words}");
    for (poor, cause) in [(over_a_telephone(&clean, rate), "telephone"), (noisy, "noisy")] {
        for (settings, words) in [matched(&clean, &poor, rate), matched(&poor, &clean, rate)] {
            assert!((settings.target_tract / same.target_tract - 1.0).abs() < 0.04, "{cause}: {settings:?}");
            assert!((settings.target / same.target - 1.0).abs() < 0.02, "{cause}: {settings:?}");
            assert!(settings.effort == 0.0 && settings.breathiness == 0.0 && words.contains(cause), "{words}");
        }
    }
}
