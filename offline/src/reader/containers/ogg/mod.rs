//! Vorbis, Opus and FLAC in Ogg. Each page states the time at its end, so the page after a gap finds its own place.

mod pages;

use std::collections::VecDeque;
use std::ops::Range;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_OPUS, CODEC_ID_VORBIS};

use super::library;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, MAX_PIECE_BYTES, field_be, field_le};
use crate::reader::codecs::decoder::UNSUPPORTED;
use crate::reader::codecs::{flac, opus};
use crate::reader::stream::{Batch, Edit, End, Next, Packets, Stream, Time};
use pages::Page;

// How the first packet of each codec starts.
const VORBIS: &[u8] = b"\x01vorbis";
const FLAC: &[u8] = b"\x7fFLAC";
const SPEEX: &[u8] = b"Speex";
const VORBIS_RATE_FIELD: Range<usize> = 12..16;
/// Where the first packet of FLAC has the stream's own header.
const FLAC_STREAMINFO_START: usize = 17;
/// The bytes of FLAC's first packet whose upper 20 bits are the sample rate.
const FLAC_RATE_FIELD: Range<usize> = 27..30;
const DAMAGED: &str = "its Ogg headers are damaged or cut off";

pub(super) fn open(mut bytes: Bytes, mut position: u64) -> Result<Stream, Cause> {
    let (start, mut first_page, mut count, mut has_speex) = (position, None, 0, false);
    while let Some(page) = Page::at(&mut bytes, position).filter(Page::is_first) {
        position = page.end;
        has_speex |= page.body.starts_with(SPEEX);
        if [VORBIS, FLAC, opus::MAGIC].iter().any(|magic| page.body.starts_with(magic)) {
            first_page.get_or_insert(page);
            count += 1;
        }
    }
    if first_page.is_none() && has_speex {
        return Err(library::unsupported(SPEEX).into());
    }
    let Page { serial, sequence, body: head, .. } =
        first_page.ok_or(if position > start { UNSUPPORTED } else { DAMAGED })?;
    let mut pages =
        Pages { bytes, position, serial, sequence, partial: None, waiting: VecDeque::new(), time: Time::Next };
    let (mut metadata, mut codec, mut pre_skip) = (Metadata::default(), AudioCodecParameters::new(), 0);
    if head.starts_with(VORBIS) {
        let sample_rate = field_le(&head, VORBIS_RATE_FIELD).ok_or(DAMAGED)? as u32;
        metadata.add_comments(pages.header()?.get(VORBIS.len()..).unwrap_or_default(), sample_rate);
        codec.for_codec(CODEC_ID_VORBIS).with_extra_data([head, pages.header()?].concat().into());
    } else if head.starts_with(FLAC) {
        codec = flac::codec(head.get(FLAC_STREAMINFO_START..).ok_or(DAMAGED)?);
        pages.read_flac_blocks((field_be(&head, FLAC_RATE_FIELD).ok_or(DAMAGED)? >> 4) as u32, &mut metadata)?;
    } else {
        pre_skip = opus::Header::parse(&head)?.pre_skip;
        metadata.add_comments(pages.header()?.get(opus::MAGIC.len()..).unwrap_or_default(), opus::SAMPLE_RATE);
        codec.for_codec(CODEC_ID_OPUS).with_extra_data(head.into());
    }
    let mut stream = Stream { edits: vec![Edit::of(pre_skip..u64::MAX)], ..Stream::new(codec, pages, metadata) };
    stream.remark_on_track(0, count, false);
    Ok(stream)
}

/// The pages of one track, as packets.
struct Pages {
    bytes: Bytes,
    position: u64,
    /// The number by which the track's pages are told from those of other tracks.
    serial: u64,
    /// The number of the page that was read last.
    sequence: u64,
    /// The start of a packet that goes on in the next page. `None` if that start is lost.
    partial: Option<Vec<u8>>,
    /// The packets of the page that was read last that have not been given.
    waiting: VecDeque<Vec<u8>>,
    /// The time at the end of the page that was read last.
    time: Time,
}

impl Pages {
    /// Reads the track's next page, and tells whether any is lost before it. `None` at the end.
    fn next_page(&mut self) -> Result<Option<bool>, Cause> {
        if self.has_ended() {
            // Other tracks may go on.
            while let Some(page) = Page::at(&mut self.bytes, self.position).filter(|page| !page.is_first()) {
                // Some encoders mark more than one page as the last.
                if page.serial == self.serial {
                    return self.load(&page).map(Some);
                }
                self.position = page.end;
            }
            return Ok(None);
        }
        while let Some(page) = Page::after(&mut self.bytes, self.position) {
            if page.serial == self.serial {
                return self.load(&page).map(Some);
            }
            self.position = page.end;
        }
        Ok(None)
    }

    /// Makes `page` the current one, and tells whether any page is lost before it.
    fn load(&mut self, page: &Page) -> Result<bool, Cause> {
        let is_after_loss = page.sequence != self.sequence + 1;
        if is_after_loss {
            self.partial = None;
        }
        self.position = page.end;
        self.sequence = page.sequence;
        self.waiting = page.packets(&mut self.partial)?.into();
        self.time = if page.is_last() { Time::LastEnd(page.granule) } else { Time::End(page.granule) };
        Ok(is_after_loss)
    }

    fn has_ended(&self) -> bool {
        matches!(self.time, Time::LastEnd(_))
    }

    /// The next of the packets that come before the sound.
    fn header(&mut self) -> Result<Vec<u8>, Cause> {
        loop {
            if let Some(packet) = self.waiting.pop_front() {
                return Ok(packet);
            }
            if self.next_page()? != Some(false) {
                return Err(DAMAGED.into());
            }
        }
    }

    fn read_flac_blocks(&mut self, sample_rate: u32, metadata: &mut Metadata) -> Result<(), Cause> {
        let start = self.position;
        while self.position - start <= MAX_PIECE_BYTES {
            let block = self.header()?;
            let Some((&[kind, ..], body)) = block.split_first_chunk::<4>() else { break };
            if kind == flac::SYNC {
                self.waiting.push_front(block);
                return Ok(());
            }
            flac::read_block(kind, body, sample_rate, metadata);
            if kind & flac::IS_LAST_BLOCK != 0 {
                return Ok(());
            }
        }
        Err(DAMAGED.into())
    }
}

impl Packets for Pages {
    fn next(&mut self) -> Result<Next, Cause> {
        while self.waiting.is_empty() {
            match self.next_page()? {
                Some(true) => return Ok(Next::Damage),
                Some(false) => {}
                None => return Ok(Next::End(End { byte: self.position, is_cut_off: !self.has_ended() })),
            }
        }
        Ok(Next::Batch(Batch { packets: self.waiting.drain(..).collect(), time: self.time, padding: 0 }))
    }
}
