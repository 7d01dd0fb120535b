//! The channels of surround codecs, put in a WAV file's order.

/// For 3 to 8 channels of Vorbis or Opus: the codec's channel at each place, and the loudspeakers.
const XIPH: [(&[usize], u32); 6] = [
    (&[0, 2, 1], 0x7),
    (&[0, 1, 2, 3], 0x33),
    (&[0, 2, 1, 3, 4], 0x37),
    (&[0, 2, 1, 5, 3, 4], 0x3f),
    (&[0, 2, 1, 6, 5, 3, 4], 0x70f),
    (&[0, 2, 1, 7, 5, 6, 3, 4], 0x63f),
];
/// The layouts of ALAC in 6.1 and 7.1, where Symphonia puts the surround pair last. That pair is the back pair, as it
/// is with fewer channels.
const ALAC: [(&[usize], u32); 2] = [(&[0, 1, 2, 3, 5, 6, 4], 0x13f), (&[0, 1, 2, 3, 6, 7, 4, 5], 0xff)];

#[derive(Clone, Copy)]
pub struct Surround {
    /// The decoded channel at each place of the output.
    order: &'static [usize],
    /// One bit for each loudspeaker, as in an extensible WAV header.
    pub speakers: u32,
}

impl Surround {
    /// The layout of Vorbis and Opus. `None` for a number of channels that has no surround layout there.
    pub fn xiph(channels: usize) -> Option<Self> {
        Self::among(&XIPH, channels)
    }

    /// The layout of ALAC. `None` where Symphonia's order is right.
    pub fn alac(channels: usize) -> Option<Self> {
        Self::among(&ALAC, channels)
    }

    fn among(layouts: &[(&'static [usize], u32)], channels: usize) -> Option<Self> {
        let &(order, speakers) = layouts.iter().find(|(order, _)| order.len() == channels)?;
        Some(Self { order, speakers })
    }

    /// Puts each of the interleaved frames in order.
    pub fn arrange<T: Copy>(self, frames: &mut [T]) {
        let mut decoded = Vec::new();
        for frame in frames.chunks_exact_mut(self.order.len()) {
            frame.clone_into(&mut decoded);
            frame.iter_mut().zip(self.order).for_each(|(place, &channel)| *place = decoded[channel]);
        }
    }
}
