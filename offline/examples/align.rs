//! Aligns a recording to a guide with the editor's own functions, for `tests/judge/transplants.py`.
//!
//!     align recording|song IN GUIDE OUT
//!
//! It takes the timing and the melody at full Tightness. `recording` is the app's way. `song` is the plugin's: IN is a
//! clip with silence about it, the guide is moved to its first syllable, and OUT is what lies beside the guide.

use std::error::Error;
use std::path::Path;

use epiglot_editing::Recording;
use epiglot_editing::edit::{Action, Choice, Draft, GuideParts, Scene};
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::Take;
use epiglot_engine::internal::MOST_DELAY_SECONDS;
use epiglot_engine::{Curves, Settings};
use epiglot_offline::internal::read_guide;
use epiglot_offline::{AudioReader, AudioWriter};

/// The silence on each side of a song's clip.
const SILENCE_SECONDS: usize = 3;
const PARTS: GuideParts = GuideParts { timing: true, melody: true, tightness: 1.0 };

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [way, input, guide, output] = &arguments[..] else {
        return Err("usage: align recording|song IN GUIDE OUT".into());
    };
    let (reader, is_song) = (AudioReader::open(Path::new(input))?, way == "song");
    let format = reader.format();
    let silence = vec![0.0; usize::from(is_song) * SILENCE_SECONDS * format.sample_rate as usize * format.channels];
    let samples = [&silence[..], &reader.read_to_end()?, &silence].concat();
    let recording = Recording::new(format.sample_rate, format.channels, samples)?;

    let (take, settings) = (Take::of(&recording, &mut |_| Ok(()))?, Settings::default());
    let (mut guide, _) = read_guide(Path::new(guide), (!is_song).then_some(&recording), &mut |_| Ok(()))?;
    let (sheet, mut draft) = (Sheet::of(&take, &Curves::default(), &settings), Draft::new(Curves::default()));
    let scene = Scene::new(&take, &sheet, &settings);
    if let Some(pairing) = &guide.pairing {
        draft.follow_pairing(pairing, PARTS, None, &scene)?;
    } else {
        let first = sheet.blocks().iter().find(|block| block.sung_note.is_some()).ok_or("IN has no voice")?;
        guide.start_voice_at(first.span[0]);
        let choice = Choice::new(&Vec::from_iter(0..sheet.blocks().len()), Action::Reset, &draft, &scene);
        draft
            .follow_guide(&guide, PARTS, &choice, MOST_DELAY_SECONDS, &scene)
            .unwrap_or_else(|remark| eprintln!("{remark}"));
    }

    let result = recording.render(&settings, draft.curves, &mut |_| Ok(()))?;
    let guide_seconds = guide.take.heard_seconds().last().map_or(0.0, |[_, end]| *end);
    let mut writer = AudioWriter::create(Path::new(output), format)?;
    writer.write(result.span(result.frames_in(guide.start_seconds), result.frames_in(guide_seconds)))?;
    Ok(writer.finish().map(drop)?)
}
