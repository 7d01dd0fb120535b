//! What a file says beside its sound, in a form that belongs to no format.

/// All that an output inherits from its input, apart from the sound and its [`AudioFormat`](crate::AudioFormat).
#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata {
    markers: Vec<u64>,
}

impl Metadata {
    /// Every frame at which a marker stands, or a region or loop starts or ends: ascending, and each once.
    pub(crate) fn marker_frames(&self) -> Vec<u64> {
        self.markers.clone()
    }

    /// Moves each of the [`marker_frames`](Self::marker_frames) to its frame of the output.
    pub(crate) fn move_markers(&mut self, to: impl Fn(u64) -> u64) {
        self.markers.iter_mut().for_each(|frame| *frame = to(*frame));
    }
}
