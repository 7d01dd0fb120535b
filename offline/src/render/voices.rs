//! A recording's channels through one renderer, or through one each, and back into frames.

use std::collections::VecDeque;

use epiglot_engine::Renderer;
use epiglot_engine::internal::finish_with_played_notes;

pub enum Voices {
    Shared(Box<Renderer>),
    /// A renderer and a queue for each channel. Renderers do not keep pace, so each one's samples wait for the slowest.
    Split(Vec<(Renderer, VecDeque<f32>)>),
}

impl Voices {
    /// Makes `count` renderers. If that is above 1, `renderer` must make mono ones.
    pub fn new(count: usize, renderer: impl Fn() -> Renderer) -> Self {
        match count {
            1 => Self::Shared(Box::new(renderer())),
            _ => Self::Split((0..count).map(|_| (renderer(), VecDeque::new())).collect()),
        }
    }

    /// Takes whole interleaved frames, and appends those that are ready.
    pub fn process(&mut self, input: &[f32], output: &mut Vec<f32>) {
        let voices = match self {
            Self::Shared(renderer) => return renderer.process(input, output),
            Self::Split(voices) => voices,
        };
        let (channels, mut rendered) = (voices.len(), Vec::new());
        for (channel, (renderer, waiting)) in voices.iter_mut().enumerate() {
            let samples: Vec<_> = input.iter().skip(channel).step_by(channels).copied().collect();
            renderer.process(&samples, &mut rendered);
            waiting.extend(rendered.drain(..));
        }
        for _ in 0..voices.iter().map(|(_, waiting)| waiting.len()).min().unwrap_or(0) {
            output.extend(voices.iter_mut().filter_map(|(_, waiting)| waiting.pop_front()));
        }
    }

    /// Appends the rest. Gives the markers' frames in the first channel, and the most edited notes heard in any one.
    pub fn finish(self, output: &mut Vec<f32>) -> (Vec<u64>, usize) {
        let voices = match self {
            Self::Shared(renderer) => return finish_with_played_notes(*renderer, output),
            Self::Split(voices) => voices,
        };
        let (mut channels, mut markers, mut most_notes) = (Vec::new(), None, 0);
        for (renderer, waiting) in voices {
            let mut samples = Vec::from(waiting);
            let (frames, notes) = finish_with_played_notes(renderer, &mut samples);
            markers.get_or_insert(frames);
            most_notes = most_notes.max(notes);
            channels.push(samples);
        }
        // A duration curve that restarts at each phrase gives each voice a length of its own.
        for frame in 0..channels.iter().map(Vec::len).max().unwrap_or(0) {
            output.extend(channels.iter().map(|samples| samples.get(frame).unwrap_or(&0.0)));
        }
        (markers.unwrap_or_default(), most_notes)
    }
}
