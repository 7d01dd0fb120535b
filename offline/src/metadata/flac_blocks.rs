//! Metadata as the blocks of a FLAC file, where all but pictures is a Vorbis comment.

use flac_codec::metadata::{Block, Picture, PictureType, VorbisComment};

use super::store::{self, Metadata};
use super::tags::SPEAKERS;
use crate::AudioFormat;

/// The most that a block can hold. Its length has 24 bits, and counts a few fields too.
const MAX_BLOCK_BYTES: usize = (1 << 24) - 1024;
/// The most chapters that can be written, as a chapter's number has three digits.
const MOST_CHAPTERS: usize = 999;
/// What a FLAC file of 1 to 8 channels is played on, unless it says otherwise.
const USUAL_SPEAKERS: [u32; 8] = [0x4, 0x3, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f];

impl Metadata {
    /// The speakers of a FLAC stream that names none.
    pub(crate) fn flac_speakers(channels: usize) -> Option<u32> {
        USUAL_SPEAKERS.get(channels.checked_sub(1)?).copied()
    }

    /// The blocks of comments and pictures. What they cannot hold joins the [`losses`](Self::losses).
    pub(crate) fn flac_blocks(&mut self, format: AudioFormat) -> Vec<Block> {
        let mut fields: Vec<_> = self.tags.iter().map(|(name, value)| format!("{name}={value}")).collect();
        fields.extend(self.broadcast.iter().flat_map(|each| each.tags()).map(|(name, text)| format!("{name}={text}")));
        let speakers = self.speakers.filter(|&speakers| Some(speakers) != Self::flac_speakers(format.channels));
        fields.extend(speakers.map(|speakers| format!("{SPEAKERS}={speakers:#06x}")));
        fields.extend(self.chapters(format.sample_rate));

        let is_long = fields.iter().map(|field| size_of::<u32>() + field.len()).sum::<usize>() > MAX_BLOCK_BYTES;
        let picture_count = self.pictures.len();
        self.pictures.retain(|picture| picture.data.len() + picture.media_type.len() <= MAX_BLOCK_BYTES);
        let losses = [
            (self.ixml.is_some(), "iXML"),
            (self.sampler.is_some(), "loops and sampler settings"),
            (self.markers.iter().any(|marker| !marker.span.is_empty()), "region lengths"),
            (self.markers.iter().any(|marker| !marker.note.is_empty()), "marker notes"),
            (self.markers.len() > MOST_CHAPTERS, "markers after the 999th"),
            (self.pictures.len() < picture_count, "picture of over 16 MiB"),
            (is_long, "tags of over 16 MiB"),
        ];
        losses.into_iter().filter(|(is_lost, _)| *is_lost).for_each(|(_, what)| self.lose(what));

        let comments = (!fields.is_empty() && !is_long).then(|| VorbisComment { fields, ..Default::default() });
        comments.map(Block::VorbisComment).into_iter().chain(self.pictures.iter().map(picture)).collect()
    }

    /// The markers as comments such as `CHAPTER001=00:01:02.500`.
    fn chapters(&self, sample_rate: u32) -> Vec<String> {
        let mut markers: Vec<_> = self.markers.iter().collect();
        markers.sort_by_key(|marker| marker.span.start);
        let mut fields = Vec::new();
        for (number, marker) in (1..=MOST_CHAPTERS).zip(markers) {
            let milliseconds = (marker.span.start as f64 * 1e3 / f64::from(sample_rate)).round() as u64;
            let (minutes, seconds) = (milliseconds / 60_000, (milliseconds % 60_000) as f64 / 1e3);
            fields.push(format!("CHAPTER{number:03}={:02}:{:02}:{seconds:06.3}", minutes / 60, minutes % 60));
            if !marker.label.is_empty() {
                fields.push(format!("CHAPTER{number:03}NAME={}", marker.label));
            }
        }
        fields
    }
}

fn picture(picture: &store::Picture) -> Block {
    let picture_type = if picture.is_front_cover { PictureType::FrontCover } else { PictureType::Other };
    // Zeros stand for a size that is not known.
    Block::Picture(Picture::new(picture_type, "", picture.data.clone()).unwrap_or_else(|_| Picture {
        picture_type,
        media_type: picture.media_type.clone(),
        description: String::new(),
        width: 0,
        height: 0,
        color_depth: 0,
        colors_used: None,
        data: picture.data.clone(),
    }))
}
