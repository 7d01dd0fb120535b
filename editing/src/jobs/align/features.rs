//! What is being said, with little of who says it: mel cepstra, standardised over each recording, and voicing.

use std::f32::consts::PI;

use epiglot_engine::PitchFrame;
use realfft::RealFftPlanner;

use crate::recording::Recording;

/// The time from one frame to the next.
pub const HOP_SECONDS: f64 = 0.01;
const WINDOW_SECONDS: f64 = 0.025;
/// The number of mel bands, which lie between `LOWEST_HZ` and `HIGHEST_HZ`.
const BANDS: usize = 24;
const LOWEST_HZ: f32 = 100.0;
const HIGHEST_HZ: f32 = 7_000.0;
/// The number of cepstral coefficients. Higher ones tell more of the speaker than of the sound.
const COEFFICIENTS: usize = 10;
/// Bands this far below the loudest count as silent, so that the pauses of two rooms look alike.
const FLOOR_POWER_RATIO: f32 = 1e-6;
/// Level and voicing count for more than one coefficient: a melody can only be laid on voiced sound.
const LEVEL_WEIGHT: f32 = 2.0;
const VOICING_WEIGHT: f32 = 2.5;
/// The mel scale is linear below this frequency, and logarithmic above.
const MEL_BREAK_HZ: f32 = 700.0;
/// Added to each coefficient's variance, so that a steady sound's tiny changes are not scaled up.
const VARIANCE_FLOOR: f32 = 1.0;

/// One moment's features: the cepstral coefficients, of which the first is the level, and then voicing.
pub type Frame = [f32; COEFFICIENTS + 1];

/// The frames of two recordings, over the same bands whatever their sample rates.
pub fn of_pair(recordings: [&Recording; 2], pitches: &[Vec<PitchFrame>; 2]) -> [Vec<Frame>; 2] {
    let highest_hz = HIGHEST_HZ.min(0.5 * recordings[0].rate().min(recordings[1].rate()) as f32);
    [0, 1].map(|side| {
        let mut frames = cepstra(&mel_spectra(recordings[side], highest_hz));
        standardise(&mut frames);
        for (index, frame) in frames.iter_mut().enumerate() {
            let at = pitches[side].partition_point(|pitch| pitch.seconds < index as f64 * HOP_SECONDS);
            let is_voiced = pitches[side].get(at).is_some_and(|pitch| pitch.hertz.is_some());
            frame[0] *= LEVEL_WEIGHT;
            frame[COEFFICIENTS] = if is_voiced { VOICING_WEIGHT } else { 0.0 };
        }
        frames
    })
}

/// Whether the frame is voiced, or louder than the recording's mean.
pub fn is_speech(frame: &Frame) -> bool {
    frame[0] > 0.0 || frame[COEFFICIENTS] > 0.0
}

/// The power in each triangular mel band, for each hop of the recording.
fn mel_spectra(recording: &Recording, highest_hz: f32) -> Vec<[f32; BANDS]> {
    let (length, channels) = (recording.frames_in(WINDOW_SECONDS), recording.channels());
    let window: Vec<f32> = (0..length).map(|index| (PI * index as f32 / length as f32).sin().powi(2)).collect();
    let fft = RealFftPlanner::<f32>::new().plan_fft_forward(length.next_power_of_two());
    let (mut signal, mut spectrum) = (fft.make_input_vec(), fft.make_output_vec());
    let mel = |hertz: f32| (hertz / MEL_BREAK_HZ).ln_1p();
    let bin_hz = recording.rate() as f32 / fft.len() as f32;
    // Each bin's place among the bands, whose centres are at 1 to BANDS.
    let places: Vec<f32> = (0..=(highest_hz / bin_hz) as usize)
        .map(|bin| (mel(bin as f32 * bin_hz) - mel(LOWEST_HZ)) / (mel(highest_hz) - mel(LOWEST_HZ)))
        .map(|share| share.clamp(0.0, 1.0) * (BANDS + 1) as f32)
        .collect();
    let spectrum_at = |index: usize| {
        let start = recording.frames_in(index as f64 * HOP_SECONDS).saturating_sub(length / 2);
        let mut bands = [0.0; BANDS + 3];
        // Powers are added, so that channels in opposite phase do not cancel.
        for channel in 0..channels {
            signal.fill(0.0);
            let samples = recording.span(start, length).iter().skip(channel).step_by(channels);
            for ((slot, sample), weight) in signal.iter_mut().zip(samples).zip(&window) {
                *slot = sample * weight;
            }
            fft.process(&mut signal, &mut spectrum).expect("the plan made both buffers");
            for (bin, place) in spectrum.iter().zip(&places) {
                bands[*place as usize] += (1.0 - place.fract()) * bin.norm_sqr();
                bands[*place as usize + 1] += place.fract() * bin.norm_sqr();
            }
        }
        std::array::from_fn(|band| bands[band + 1])
    };
    (0..(recording.seconds() / HOP_SECONDS).ceil() as usize).map(spectrum_at).collect()
}

/// The cosine transform of each log spectrum. The frames' voicing is left at zero.
fn cepstra(spectra: &[[f32; BANDS]]) -> Vec<Frame> {
    let floor = FLOOR_POWER_RATIO * spectra.iter().flatten().copied().fold(1e-12, f32::max);
    let cosines: [[f32; BANDS]; COEFFICIENTS] = std::array::from_fn(|order| {
        std::array::from_fn(|band| (PI * order as f32 * (band as f32 + 0.5) / BANDS as f32).cos())
    });
    let cepstrum = |bands: &[f32; BANDS]| {
        let logs = bands.map(|power| (power + floor).ln());
        let project = |cosine: &[f32; BANDS]| cosine.iter().zip(&logs).map(|(cosine, log)| cosine * log).sum();
        std::array::from_fn(|order| cosines.get(order).map_or(0.0, project))
    };
    spectra.iter().map(cepstrum).collect()
}

/// Gives each coefficient a mean of 0 and a variance near 1, which takes out the microphone and much of the speaker.
fn standardise(frames: &mut [Frame]) {
    let count = frames.len() as f32;
    for order in 0..COEFFICIENTS {
        let mean = frames.iter().map(|frame| frame[order]).sum::<f32>() / count;
        let variance = frames.iter().map(|frame| (frame[order] - mean).powi(2)).sum::<f32>() / count;
        frames.iter_mut().for_each(|frame| frame[order] = (frame[order] - mean) / (variance + VARIANCE_FLOOR).sqrt());
    }
}
