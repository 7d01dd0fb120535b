//! Tags and pictures as an ID3 tag, which holds any name and any text.

use id3::frame::{Comment, ExtendedText, Lyrics, Picture, PictureType};
use id3::{Frame, Tag, TagLike, Version};

use super::store::Metadata;
use super::tags::id3_frame;

const UNKNOWN_LANGUAGE: &str = "XXX";
/// The most frames that are written. More are slow, as the library compares each with all before it.
const MOST_FRAMES: usize = 1_000;

impl Metadata {
    /// The bytes of an ID3v2.4 tag. What it cannot hold joins the [`losses`](Self::losses).
    pub(super) fn id3_tag(&mut self) -> Option<Vec<u8>> {
        let texts = self.joined_tags().map(|(name, text)| {
            let (lang, description) = (UNKNOWN_LANGUAGE.to_owned(), String::new());
            match id3_frame(name) {
                Some("COMM") => Comment { lang, description, text }.into(),
                Some("USLT") => Lyrics { lang, description, text }.into(),
                Some(id) => Frame::text(id, text),
                None => ExtendedText { description: name.to_owned(), value: text }.into(),
            }
        });
        let pictures = self.pictures.iter().map(|picture| {
            Frame::from(Picture {
                mime_type: picture.media_type.clone(),
                picture_type: if picture.is_front_cover { PictureType::CoverFront } else { PictureType::Other },
                description: String::new(),
                data: picture.data.clone(),
            })
        });
        let (mut tag, mut is_whole) = (Tag::new(), true);
        for (index, frame) in texts.chain(pictures).enumerate() {
            is_whole &= index < MOST_FRAMES && tag.add_frame(frame).is_none();
        }
        if !is_whole {
            self.lose("further pictures or tags");
        }
        let mut bytes = Vec::new();
        tag.write_to(&mut bytes, Version::Id3v24).map_err(|_| self.lose("tags")).ok()?;
        Some(bytes)
    }
}
