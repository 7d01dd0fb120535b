//! What a render is asked for.

use epiglot_engine::{Curves, Latency, Settings};

/// What [`render`](crate::render) does to a recording. The default changes nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The parameters.
    pub settings: Settings,
    /// The curves, whose timeline is the input's.
    pub curves: Curves,
    /// Messages for [`Follow::Midi`](epiglot_engine::Follow::Midi), each after its time in seconds of the output.
    pub midi: Vec<(f64, [u8; 3])>,
    /// How far to look ahead. The default is [`Latency::Offline`].
    pub latency: Latency,
    /// The output's length, to the nearest frame, in place of Duration. A duration curve keeps its shape.
    pub length_seconds: Option<f64>,
    /// Whether each channel is a voice of its own. [`Follow::Right`](epiglot_engine::Follow::Right) overrides it.
    pub split_channels: bool,
    /// Whether a mono recording comes out in stereo, so that harmonies and doubles have their places.
    pub stereo: bool,
    /// For an output whose name nobody chose, as in a folder: a file that is already there is
    /// [kept](crate::RenderReport::kept) under another name, unless a render with this option wrote it.
    pub spare_original: bool,
}

impl RenderOptions {
    /// How long a recording of these `seconds` becomes, unless a curve decides that. It is no part of the API.
    #[doc(hidden)]
    pub fn result_seconds(&self, seconds: f64) -> Option<f64> {
        self.length_seconds.or(self.curves.duration.is_empty().then_some(f64::from(self.settings.duration) * seconds))
    }
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            curves: Curves::default(),
            midi: Vec::new(),
            latency: Latency::Offline,
            length_seconds: None,
            split_channels: false,
            stereo: false,
            spare_original: false,
        }
    }
}
