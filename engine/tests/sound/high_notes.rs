//! Sopranos and belters, in a room.

use std::f64::consts::TAU;

use crate::measure::*;
use crate::voice::*;
use crate::*;

/// Six harmonics of the melody `hertz_at`, each at the size that `size_at` gives for its number and the time.
fn sung(seconds: f64, hertz_at: impl Fn(f64) -> f64, size_at: impl Fn(f64, f64) -> f64) -> Vec<f32> {
    let mut phase = 0.0;
    let sample = |index: usize| {
        let time = index as f64 / RATE;
        phase += TAU * hertz_at(time) / RATE;
        let harmonic = |number: f64| size_at(number, time) * (number * (phase + number)).sin() / number;
        0.03 * (1..=6).map(f64::from).map(harmonic).sum::<f64>() as f32
    };
    syllable(&(0..samples(seconds)).map(sample).collect::<Vec<_>>())
}

#[test]
fn a_note_keeps_its_octave_when_a_formant_meets_one_of_its_harmonics() {
    for (hertz, ringing, boost_db) in [(750.0, 2.0, 24.0), (560.0, 2.0, 22.0), (880.0, 2.0, 22.0), (400.0, 3.0, 25.0)] {
        let melody = |time: f64| shifted(hertz, 0.5 * (TAU * 5.4 * time).sin());
        let swell = |time: f64| 10_f64.powf(boost_db * ((time - 0.5) / 0.3).clamp(0.0, 1.0) / 20.0);
        let voice = sung(2.0, melody, |number, time| if number == ringing { swell(time) } else { 1.0 });
        let input = added(&in_a_room(&voice, 0.8, 14.0), &noise(3e-4, 2.0));
        for latency in LATENCIES {
            let frames =
                analyze(&input, latency).pitch.into_iter().filter(|frame| (0.1..1.95).contains(&frame.seconds));
            let off = frames.filter(|frame| frame.hertz.is_none_or(|found| cents(found.into(), hertz).abs() > 150.0));
            assert_eq!(off.count(), 0, "{latency:?}, {hertz} Hz");
        }
    }
}

#[test]
fn a_steady_high_note_in_a_room_does_not_click() {
    for (hertz, semitones) in [(790.0, -5.0), (820.0, -2.0), (1040.0, -5.0)] {
        let voice = sung(3.0, |time| shifted(hertz, 0.15 * (TAU * 5.2 * time).sin()), |_, _| 1.0);
        let (input, wanted) = (added(&in_a_room(&voice, 0.8, 10.0), &noise(3e-5, 3.0)), shifted(hertz, semitones));
        for latency in LATENCIES {
            let output = render_at(RATE, latency, &input, &format!("pitch={semitones}"));
            // A click fills the gaps between the harmonics. At Instant, predicted periods leave an even hiss there.
            let floor_db = if latency == Latency::Instant { -45.0 } else { -55.0 };
            let is_click = |part: &[f32]| {
                let spectrum = Spectrum::of(part);
                let gap_db = |number: f64| spectrum.band_db((number - 0.06) * wanted, (number + 0.06) * wanted);
                gap_db(0.5).max(gap_db(1.5)) > spectrum.band_db(0.0, 6000.0) + floor_db
            };
            let parts = between(&output, 0.6, 2.9).windows(samples(12.0 / wanted)).step_by(samples(3.0 / wanted));
            let flags: Vec<bool> = parts.map(is_click).collect();
            let clicks = flags.chunk_by(|one, next| one == next).filter(|stretch| stretch[0]).count();
            assert_eq!(clicks, 0, "{latency:?}, {hertz} Hz");
        }
    }
}

#[test]
fn a_soft_high_voice_over_chords_in_its_own_key_keeps_its_octave() {
    let voice = sung(2.0, |time| shifted(440.0, 0.1 * (TAU * 5.0 * time).sin()), |number, _| number.powi(-3));
    let chords = tones(&[110.0, 220.0, 261.6, 329.6], 6, 0.18 * rms(&voice), 2.0);
    for latency in LATENCIES {
        let output = render_at(RATE, latency, &added(&in_a_room(&voice, 0.8, 9.0), &chords), "pitch=-7");
        // The two start together, and take a moment to be told apart.
        for part in between(&output, 0.2, 1.88).chunks(samples(0.06)) {
            let (spectrum, wanted) = (Spectrum::of(part), shifted(440.0, -7.0));
            let lead_db = spectrum.band_db(wanted - 30.0, wanted + 30.0) - spectrum.band_db(410.0, 470.0);
            assert!(lead_db > 10.0, "{latency:?}: {lead_db} dB");
        }
    }
}

#[test]
fn a_clean_high_note_is_not_taken_for_a_ringing_one_an_octave_lower() {
    let bright = [(400.0, 70.0), (2200.0, 120.0), (2900.0, 150.0)];
    for formants in [&FORMANTS[..], &bright] {
        for hertz in (0..12).map(|step| 510.0 * 1.07_f64.powi(step)) {
            let input = [silence(0.1), syllable(&vowel_of(formants, hertz, 0.4))].concat();
            let frames =
                analyze(&input, Latency::Live).pitch.into_iter().filter(|frame| (0.16..0.47).contains(&frame.seconds));
            let off = frames.filter(|frame| frame.hertz.is_none_or(|found| cents(found.into(), hertz).abs() > 50.0));
            assert_eq!(off.count(), 0, "{hertz} Hz");
        }
    }
}
