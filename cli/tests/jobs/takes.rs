//! The notes of a recording, and a preset that has edited ones.

use epiglot_editing::Recording;
use epiglot_editing::edit::{Action, Choice, Draft, Scene};
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::Take;
use epiglot_offline::{Preset, read_midi};

use crate::{Folder, RATE, tone};

/// A folder whose `song.wav` has A3 from 0.3 s, and C4 20 cents flat from 1 s.
fn song() -> Folder {
    let (folder, rest) = (Folder::new(), vec![0.0; 3 * RATE / 10]);
    folder.record("song.wav", &[[rest.clone(), tone(220.0, 0.4), rest.clone(), tone(258.62, 0.5), rest].concat()]);
    folder
}

#[test]
fn the_notes_are_written_as_a_table_or_as_midi_and_replace_only_their_own_kind() {
    let folder = song();
    for _ in 0..2 {
        assert_eq!(
            folder.run("analyze song.wav --notes notes.csv") + &folder.run("analyze song.wav --notes notes.mid"),
            ""
        );
    }
    let table = String::from_utf8(folder.bytes("notes.csv")).unwrap();
    let rows = Vec::from_iter(table.lines().map(|row| Vec::from_iter(row.split(','))));
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row[2..5].join(" "))),
        ["midi_note name cents", "57 A3 0", "60 C4 -20"]
    );
    let messages = read_midi(&folder.path("notes.mid")).unwrap();
    assert_eq!(Vec::from_iter(messages.iter().map(|(_, message)| message[1])), [57, 57, 60, 60]);
    for ((seconds, _), (wanted, cell)) in
        messages.iter().zip([0.3, 0.7, 1.0, 1.5].into_iter().zip(rows[1..].iter().flat_map(|row| &row[..2])))
    {
        assert!((seconds - wanted).abs() < 0.04 && (seconds - cell.parse::<f64>().unwrap()).abs() < 0.001, "{seconds}");
    }
    folder.write("mine.mid", "MThd\0\0\0\x06 and a tune of my own");
    assert!(folder.ends(4, "analyze song.wav --notes mine.mid").contains("choose another name"));
    assert!(folder.ends(4, "analyze song.wav --notes notes.png").contains(".mid or .csv"));
}

#[test]
fn edited_notes_that_a_recording_lacks_are_told_of_and_change_nothing() {
    let (folder, mut preset, mut draft) = (song(), Preset::default(), Draft::new(Default::default()));
    let take = Take::of(&Recording::new(RATE as u32, 1, folder.samples("song.wav")).unwrap(), &mut |_| Ok(())).unwrap();
    let sheet = Sheet::of(&take, &draft.curves, &preset.settings);
    let scene = Scene::new(&take, &sheet, &preset.settings);
    draft.perform(Action::Snap(2.0), &Choice::new(&[1], Action::Snap(2.0), &draft, &scene), &scene).unwrap();
    preset.curves = draft.curves;
    preset.save(&folder.path("edits.toml")).unwrap();

    assert_eq!(folder.run("render song.wav out.wav --preset edits.toml"), "");
    folder.run("analyze out.wav --notes notes.csv");
    assert!(String::from_utf8(folder.bytes("notes.csv")).unwrap().contains(",62,D4,0,"));
    folder.record("other.wav", &[tone(180.0, 1.8)]);
    assert!(
        folder.run("render other.wav same.wav --preset edits.toml").contains("1 of the 1 edited notes were not heard")
    );
    assert!(folder.samples("same.wav") == folder.samples("other.wav"));
}
