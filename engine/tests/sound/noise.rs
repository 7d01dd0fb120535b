use crate::measure::*;
use crate::voice::*;
use crate::*;

#[test]
fn stretched_hiss_keeps_its_level_and_does_not_buzz() {
    let input = noise(0.05, 0.5);
    for duration in [0.5, 1.5, 3.0] {
        let output = render(&input, &format!("duration={duration}"));
        let repeat = (48..960).map(|lag| likeness(&output, lag).abs()).fold(0.0, f64::max);
        assert!(repeat < 0.12 && db(rms(&output) / 0.05).abs() < 0.7, "{duration}: {repeat}, {}", rms(&output));
    }
}

#[test]
fn breath_in_a_vowel_takes_no_pitch() {
    let input = added(&vowel(120.0, 1.0), &hiss(9000.0, 3000.0, 0.02, 1.0));
    for semitones in [12.0, -12.0] {
        let mut breath = between(&render(&input, &format!("pitch={semitones}")), 0.2, 0.9).to_vec();
        for _ in 0..4 {
            breath = breath.array_windows().map(|[one, next]| next - one).collect();
        }
        let period = (RATE / shifted(120.0, semitones)).round() as usize;
        let repeat = (period - 3..period + 4).map(|lag| likeness(&breath, lag)).fold(0.0, f64::max);
        assert!(repeat < 0.35, "{semitones} st: {repeat}");

        let mut by_phase = [0.0; 8];
        breath.iter().enumerate().for_each(|(at, sample)| by_phase[at % period * 8 / period] += sample * sample);
        let gap = db((by_phase.into_iter().fold(f32::MAX, f32::min) / peak(&by_phase)).sqrt());
        assert!(gap > -9.0, "{semitones} st: gaps of {gap} dB");
    }
}

#[test]
fn a_burst_is_heard_once_and_whole() {
    let burst: Vec<f32> = noise(0.2, 0.02).iter().zip(0..).map(|(sample, at)| sample * 0.994_f32.powi(at)).collect();
    for (delay, duration) in [(0.3, 0.6), (0.3013, 1.5), (0.3027, 2.0), (0.3041, 0.75)] {
        let input = added(&[silence(delay), burst.clone(), silence(0.3)].concat(), &noise(1e-4, 1.0));
        let output = render(&input, &format!("duration={duration}"));
        let energy = db(rms(&output) / rms(&input) * (duration as f32).sqrt());
        assert!(energy.abs() < 1.0, "at {duration}: {energy} dB");
    }
}

#[test]
fn a_consonant_grows_by_half_at_most_and_the_vowel_makes_up() {
    let input = [
        noise(1e-4, 0.1),
        syllable(&vowel(140.0, 0.2)),
        hiss(7000.0, 2000.0, 0.08, 0.12),
        syllable(&vowel(140.0, 0.4)),
    ]
    .concat();
    let output = render(&input, "duration=2.5");
    let hissing = output.chunks(240).filter(|part| likeness(part, 2) < 0.5 && rms(part) > 0.03).count();
    assert!((0.15..0.21).contains(&(hissing as f64 * 0.005)), "{hissing} × 5 ms");
    assert!((stretches(&output).last().unwrap().1 - 2.5 * 0.815).abs() < 0.03);
}
