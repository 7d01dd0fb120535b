//! The chunks of a Standard MIDI File: a header, the tracks, and others that are passed over.

use super::track::{self, Track};

/// What a tick is a part of.
#[derive(Clone, Copy)]
pub enum Division {
    TicksPerBeat(f64),
    TicksPerSecond(f64),
}

pub struct MidiFile {
    /// Format 2, whose tracks are independent patterns.
    pub is_sequential: bool,
    pub division: Division,
    pub tracks: Vec<Track>,
}

impl MidiFile {
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        // RMID and MacBinary put headers of their own first.
        let start = bytes.windows(4).position(|name| name == b"MThd").ok_or("it is not a MIDI file")?;
        let mut chunks = chunks(&bytes[start..]);
        let header = chunks.next().and_then(|(_, body)| body.as_chunks().0.first_chunk());
        let &[format, count, division] = header.ok_or("its MIDI header is cut off")?;
        let (format, count) = (u16::from_be_bytes(format), usize::from(u16::from_be_bytes(count)));
        if format > 2 {
            return Err(format!("it is a MIDI file of format {format}; formats 0, 1 and 2 are read"));
        }
        let division = Division::parse(division)?;
        let tracks = (chunks.filter(|(name, _)| *name == b"MTrk").zip(1..))
            .map(|((_, body), number)| track::parse(body).map_err(|problem| format!("track {number} {problem}")))
            .collect::<Result<Vec<_>, _>>()?;
        if tracks.len() < count {
            return Err(format!("it has {} of its {count} tracks; it may be cut off", tracks.len()));
        }
        Ok(Self { is_sequential: format == 2, division, tracks })
    }
}

impl Division {
    fn parse(bytes: [u8; 2]) -> Result<Self, String> {
        let ticks_per_frame = f64::from(bytes[1]);
        match (bytes[0].cast_signed(), bytes[1]) {
            (frames, 0) if frames <= 0 => Err("its header gives a tick no length".to_owned()),
            (0.., _) => Ok(Self::TicksPerBeat(u16::from_be_bytes(bytes).into())),
            // Drop-frame timecode.
            (-29, _) => Ok(Self::TicksPerSecond(30.0 / 1.001 * ticks_per_frame)),
            (frames @ (-24 | -25 | -30), _) => Ok(Self::TicksPerSecond(f64::from(-frames) * ticks_per_frame)),
            (frames, _) => Err(format!("{} frames a second is no SMPTE timecode", frames.unsigned_abs())),
        }
    }
}

/// Each chunk's name, and as much of its body as there is.
fn chunks(mut bytes: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
    std::iter::from_fn(move || {
        let (name, rest) = bytes.split_first_chunk()?;
        let (length, rest) = rest.split_first_chunk()?;
        let body;
        (body, bytes) = rest.split_at(rest.len().min(u32::from_be_bytes(*length) as usize));
        Some((name, body))
    })
}
