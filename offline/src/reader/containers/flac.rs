//! The frames of a FLAC file. Each has a checksum and a number, so damage is found, and measured to the sample.
//!
//! A frame does not state its length. It ends at the next frame header before which its checksum comes out right.

use flac_codec::metadata::{Streaminfo, read_info};
use flac_codec::stream::{Frame, FrameHeader};

use super::signature;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, MAX_PIECE_BYTES};
use crate::reader::codecs::flac::{IS_LAST_BLOCK, SYNC, checksum, codec, read_block};
use crate::reader::stream::{End, Next, Packets, Stream, Time};

const MAX_HEADER_BYTES: usize = 16;
/// The most that a frame spends on a sample.
const MAX_SAMPLE_BYTES: usize = 5;
/// The most that a frame spends beside its samples.
const MAX_OVERHEAD_BYTES: usize = 1024;
/// How many chance look-alikes of a header are passed over within one frame, before the frame is parsed instead.
const MOST_FALSE_HEADERS: usize = 4;
/// The first block's body follows `fLaC` and the block's header.
const STREAMINFO_START: usize = 8;
const STREAMINFO_BYTES: usize = 34;

pub(super) fn open(mut bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    let head = bytes.at(start, STREAMINFO_START + STREAMINFO_BYTES);
    let info = read_info(head).map_err(|cause| format!("its FLAC header is damaged or cut off ({cause})"))?;
    let codec = codec(&head[STREAMINFO_START..]);
    // The metadata blocks follow `fLaC`. Each starts with a byte for its kind and three for its length.
    let (mut metadata, mut position) = (Metadata::default(), start + 4);
    loop {
        let [kind, length @ ..] = bytes.array::<4>(position).ok_or("it is cut off within its FLAC header")?;
        let body = position + 4..position + 4 + u64::from(u32::from_be_bytes([0, length[0], length[1], length[2]]));
        if body.end - start <= MAX_PIECE_BYTES {
            read_block(kind, bytes.within(&body), info.sample_rate, &mut metadata);
        } else {
            metadata.lose("tags or pictures beyond 32 MiB");
        }
        position = body.end;
        if kind & IS_LAST_BLOCK != 0 {
            break;
        }
    }
    Ok(Stream::new(codec, Frames { bytes, info, position, samples: 0 }, metadata))
}

struct Frames {
    bytes: Bytes,
    info: Streaminfo,
    position: u64,
    /// The number of the sample at which the last frame ended, as the frames' headers count.
    samples: u64,
}

impl Packets for Frames {
    fn next(&mut self) -> Result<Next, Cause> {
        if let Some((header, length)) = frame(&mut self.bytes, self.position, &self.info) {
            let unit = if header.blocking_strategy { 1 } else { self.info.maximum_block_size.into() };
            let start = header.frame_number.0 * unit;
            // Early encoders counted samples without saying so.
            let is_ambiguous = unit > 1 && self.info.minimum_block_size != self.info.maximum_block_size;
            let start = if is_ambiguous && header.frame_number.0 == self.samples { self.samples } else { start };
            self.samples = start + u64::from(u16::from(header.block_size));
            let packet = self.bytes.at(self.position, length).to_vec();
            self.position += length as u64;
            return Ok(Next::packet(packet, Time::Start(start as i64)));
        }
        let is_frame = |bytes: &mut Bytes, position| frame(bytes, position, &self.info);
        if let Some((position, _)) = signature::resume(&mut self.bytes, self.position, SYNC, is_frame) {
            self.position = position;
            return Ok(Next::Damage);
        }
        let is_cut_off = match self.info.total_samples {
            Some(total) => self.samples < total.get(),
            None => self.bytes.has(self.position, &[SYNC]),
        };
        Ok(Next::End(End { byte: self.position, is_cut_off }))
    }
}

/// The header and the length of an intact frame.
fn frame(bytes: &mut Bytes, position: u64, info: &Streaminfo) -> Option<(FrameHeader, usize)> {
    let first = header(bytes.at(position, MAX_HEADER_BYTES), info)?;
    let samples = usize::from(u16::from(first.block_size)) * usize::from(info.channels.get());
    let window = bytes.at(position, samples * MAX_SAMPLE_BYTES + MAX_OVERHEAD_BYTES);
    let headers = (1..window.len()).filter(|&start| window[start] == SYNC && header(&window[start..], info).is_some());
    let (mut state, mut checked) = (0, 0);
    for end in headers.take(MOST_FALSE_HEADERS + 1) {
        state = checksum(state, &window[checked..end]);
        checked = end;
        if state == 0 {
            // Zeros leave the checksum as it is, so they may be damage that follows the frame.
            if window[..end].ends_with(&[0; 4]) {
                break;
            }
            return Some((first, end));
        }
    }
    // No header follows this frame, so only parsing the whole frame finds its end.
    let mut rest = window;
    Frame::read(&mut rest, info).ok()?;
    Some((first, window.len() - rest.len()))
}

/// The frame header that `bytes` start with, if they start with its sync code.
fn header(mut bytes: &[u8], info: &Streaminfo) -> Option<FrameHeader> {
    matches!(bytes, [SYNC, 0xf8 | 0xf9, ..]).then(|| FrameHeader::read(&mut bytes, info).ok())?
}
