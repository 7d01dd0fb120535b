//! Tags, pictures and chapters as Symphonia parses them.

use std::io::Cursor;

use symphonia::core::io::{BufReader, MediaSourceStream};
use symphonia::core::meta::{
    ChapterGroup, ChapterGroupItem, MetadataBuilder, MetadataContainer, MetadataReader, MetadataSideData, RawValue,
    StandardTag, StandardVisualKey, Tag, Visual,
};
use symphonia_metadata::embedded::{flac, riff, vorbis};
use symphonia_metadata::id3v1::Id3v1Reader;

use super::store::{Metadata, Picture};
use super::tags::{is_stale, name_of};

impl Metadata {
    /// Adds a whole ID3 tag of either version.
    pub(crate) fn add_id3(&mut self, tag: &[u8], sample_rate: u32) {
        let mut side_data = Vec::new();
        let revision = if tag.starts_with(b"TAG") {
            let stream = MediaSourceStream::new(Box::new(Cursor::new(tag)), Default::default());
            Id3v1Reader::try_new(stream, Default::default()).and_then(|mut tag| Ok(tag.read_all()?.revision))
        } else {
            riff::read_riff_id3_chunk(&mut BufReader::new(tag), &mut side_data)
        };
        match revision {
            Ok(revision) => self.add_container(&revision.media),
            Err(_) => self.lose("damaged ID3 tag"),
        }
        self.add_side_data(side_data, sample_rate);
        self.has_id3 = true;
    }

    /// Adds a list of Vorbis comments, as FLAC, Vorbis and Opus have it.
    pub(crate) fn add_comments(&mut self, list: &[u8], sample_rate: u32) {
        let (mut builder, mut side_data) = (MetadataBuilder::new(vorbis::VORBIS_COMMENT_METADATA_INFO), Vec::new());
        if vorbis::read_vorbis_comment(&mut BufReader::new(list), &mut builder, &mut side_data).is_err() {
            self.lose("damaged tags");
        }
        self.add_container(&builder.build().media);
        self.add_side_data(side_data, sample_rate);
    }

    pub(crate) fn add_flac_picture(&mut self, block: &[u8]) {
        match flac::read_flac_picture_block(&mut BufReader::new(block)) {
            Ok(visual) => self.add_picture(&visual),
            Err(_) => self.lose("damaged picture"),
        }
    }

    /// Adds the tags and pictures that Symphonia has gathered.
    pub(crate) fn add_container(&mut self, container: &MetadataContainer) {
        let mut tags = Vec::new();
        for tag in &container.tags {
            let name = name_of(key(tag));
            match value(tag) {
                Some(value) => tags.push((name, value)),
                None if is_stale(&name) => {}
                None => self.lose(format!("{name} tag")),
            }
        }
        // One tag such as "3/12" is given twice, as a number and as a total.
        tags.dedup();
        self.add_tags(tags);
        container.visuals.iter().for_each(|visual| self.add_picture(visual));
    }

    pub(crate) fn add_chapters(&mut self, group: &ChapterGroup, sample_rate: u32) {
        let frame = |seconds: f64| (seconds * f64::from(sample_rate)).round() as u64;
        for item in &group.items {
            match item {
                ChapterGroupItem::Group(inner) => self.add_chapters(inner, sample_rate),
                ChapterGroupItem::Chapter(chapter) => {
                    let is_title =
                        |tag: &&Tag| matches!(tag.std, Some(StandardTag::ChapterTitle(_) | StandardTag::TrackTitle(_)));
                    let title = chapter.tags.iter().find(is_title).and_then(value).unwrap_or_default();
                    let start = frame(chapter.start_time.as_secs_f64());
                    self.add_marker(start..start, title.as_bytes());
                }
            }
        }
    }

    /// Adds the chapters that came with a tag, unless there are markers already.
    fn add_side_data(&mut self, side_data: Vec<MetadataSideData>, sample_rate: u32) {
        // A WAV file that has both cue points and chapters lists the same places in each.
        if self.markers.is_empty() {
            for data in side_data {
                if let MetadataSideData::Chapters(chapters) = data {
                    self.add_chapters(&chapters, sample_rate);
                }
            }
        }
    }

    fn add_picture(&mut self, visual: &Visual) {
        self.pictures.push(Picture {
            media_type: visual.media_type.clone().unwrap_or_default(),
            is_front_cover: visual.usage.is_none_or(|usage| usage == StandardVisualKey::FrontCover),
            data: visual.data.to_vec(),
        });
    }
}

/// A tag's key, without a Matroska target or an MP4 name space. An ID3 frame of the user's own goes by its description.
fn key(tag: &Tag) -> &str {
    let key = tag.raw.key.as_str();
    let description = tag.raw.sub_fields.iter().flatten().find_map(|field| match &field.value {
        RawValue::String(text) if field.field.ends_with("DESCRIPTION") && !text.is_empty() => Some(text.as_str()),
        _ => None,
    });
    match (key, description, &tag.std) {
        ("TXXX" | "WXXX" | "COMM", Some(description), _) => description,
        ("trkn", _, Some(StandardTag::TrackTotal(_))) => "TRACKTOTAL",
        ("disk", _, Some(StandardTag::DiscTotal(_))) => "DISCTOTAL",
        _ => key.rsplit(['@', ':']).next().unwrap_or(key),
    }
}

/// A tag's value as text. `None` for binary data.
fn value(tag: &Tag) -> Option<String> {
    match (&tag.raw.value, &tag.std) {
        // Some formats give a genre's number.
        (_, Some(StandardTag::Genre(genre))) => Some(genre.to_string()),
        (RawValue::Binary(_), _) => None,
        (RawValue::Flag, _) => Some("1".to_owned()),
        (RawValue::StringList(values), _) => Some(values.join("; ")),
        (value, _) => Some(value.to_string()),
    }
}
