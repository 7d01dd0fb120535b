use std::error::Error as _;

use epiglot_offline::{TransplantOptions, TransplantReport, transplant};

use super::*;

const VOWELS: [[f64; 2]; 3] = [[750.0, 1200.0], [300.0, 2200.0], [450.0, 800.0]];

/// Three vowels, each of so many seconds and hertz.
fn phrase(vowels: [(f64, f64); 3]) -> Vec<f32> {
    vowels
        .iter()
        .zip(VOWELS)
        .flat_map(|(&(seconds, hertz), formants)| vowel(RATE, seconds, formants, [hertz; 2]))
        .collect()
}

fn voice() -> Vec<f32> {
    phrase([(0.3, 132.0), (0.3, 120.0), (0.3, 110.0)])
}

fn donor() -> Vec<f32> {
    phrase([(0.5, 200.0), (0.2, 183.3), (0.4, 220.0)])
}

fn run(folder: &TempDir, sounds: [&[f32]; 2], take: &TransplantOptions) -> Result<(PathBuf, TransplantReport), String> {
    let (input, donor) = (save(folder, "in.wav", RATE, sounds[0]), save(folder, "donor.wav", RATE, sounds[1]));
    let output = folder.path().join("out.wav");
    let outcome =
        transplant(&input, &donor, &output, take, |_| {}).map_err(|error| error.source().unwrap().to_string())?;
    Ok((output, outcome))
}

fn assert_melody(output: &Path, notes: &[(f64, f32)]) {
    for &(seconds, hertz) in notes {
        let cents = cents_from(hertz, output, seconds);
        assert!(cents < 25.0, "{cents} cents from {hertz} Hz at {seconds} s");
    }
}

fn labelled(folder: &TempDir, files: [&[u8]; 2]) -> TransplantOptions {
    let mut take = TransplantOptions::default();
    take.labels = Some([0, 1].map(|side| {
        let path = folder.path().join(format!("{side}.lab"));
        std::fs::write(&path, files[side]).unwrap();
        path
    }));
    take
}

#[test]
fn the_donors_melody_and_timing_come_in_the_inputs_range() {
    let folder = TempDir::new().unwrap();
    let (output, outcome) = run(&folder, [&voice(), &donor()], &TransplantOptions::default()).unwrap();
    assert_eq!(load(&output).len(), donor().len());
    assert_melody(&output, &[(0.4, 120.0), (0.6, 110.0), (0.9, 132.0)]);
    assert!(!outcome.different_words);
}

#[test]
fn melody_and_timing_are_taken_separately() {
    let (folder, mut take) = (TempDir::new().unwrap(), TransplantOptions::default());
    take.melody = false;
    let output = run(&folder, [&voice(), &donor()], &take).unwrap().0;
    assert_melody(&output, &[(0.4, 132.0), (0.6, 120.0), (0.9, 110.0)]);
    take.melody = true;
    take.timing = false;
    take.donor_range = true;
    let output = run(&folder, [&voice(), &donor()], &take).unwrap().0;
    assert_eq!(load(&output).len(), voice().len());
    assert_melody(&output, &[(0.15, 200.0), (0.45, 183.3), (0.75, 220.0)]);
}

#[test]
fn a_soft_syllable_of_the_donor_becomes_soft() {
    let (folder, mut take, mut soft) = (TempDir::new().unwrap(), TransplantOptions::default(), voice());
    soft[9_600..].iter_mut().for_each(|sample| *sample *= 0.4);
    take.loudness = true;
    let output = load(&run(&folder, [&voice(), &soft], &take).unwrap().0);
    let fall_db = |samples: &[f32]| level_db(samples, 0.1..0.2) - level_db(samples, 0.7..0.8);
    assert!((fall_db(&output) - fall_db(&soft)).abs() < 1.0);
}

#[test]
fn every_kind_of_label_file_sets_the_same_timing() {
    let htk = b"0 3000000 x^x-a+i=u\r\n3000000 6000000 a-i+u[2]\r\n6000000 9000000 u\r\n";
    let grid = "\u{feff}\"ooTextFile\"\n\"TextGrid\"\n0 1.1 <exists> 1 \"IntervalTier\" \"é\" 0 1.1 3\n\
        0 0.2 \"a\"\n0.2 0.9 \"i\"\n0.9 1.1 \"u\"\n";
    let utf16: Vec<u8> = grid.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let folder = TempDir::new().unwrap();
    let chronological = b"\"Praat chronological TextGrid text file\"\n0 1.1 ! Time domain.\n2 ! Number of tiers.\n\
        \"TextTier\" \"notes\" 0 1.1\n\"IntervalTier\" \"phones\" 0 1.1\n\
        2 0 0.2 \"a\"\n1 0.1 \"say \"\"a\"\" ! 1\n2\"\n2 0.9 1.1 \"u\"\n2 0.2 0.9 \"i\"\n! The end";
    let festival = b"separator ;\n#\n0.2 26 a\n0.9 26 i\n1.1 26 u\n";
    let audacity = b"0\t0,2\ta\n\\\t80,0\t900,0\n0,2\t0,9\ti\n0,9\t1,1\tu";
    for file in [&utf16[..], chronological, festival, audacity] {
        let mut take = labelled(&folder, [htk, file]);
        take.melody = false;
        let (output, outcome) = run(&folder, [&voice(), &donor()], &take).unwrap();
        assert_melody(&output, &[(0.1, 132.0), (0.28, 120.0), (0.82, 120.0), (1.0, 110.0)]);
        assert!(!outcome.different_words);
    }
}

#[test]
fn progress_rises_to_the_end() {
    let (folder, mut shares) = (TempDir::new().unwrap(), Vec::new());
    let (input, output) = (save(&folder, "in.wav", RATE, &voice().repeat(3)), folder.path().join("out.wav"));
    transplant(&input, &input, &output, &TransplantOptions::default(), |share| shares.push(share)).unwrap();
    assert!(shares.is_sorted() && shares[0] < 0.1 && shares.last() == Some(&1.0), "{shares:?}");
}

#[test]
fn different_words_get_a_warning() {
    let folder = TempDir::new().unwrap();
    let backward: Vec<f32> = donor().into_iter().rev().collect();
    assert!(run(&folder, [&voice(), &backward], &TransplantOptions::default()).unwrap().1.different_words);
    let take = labelled(&folder, [b"0 0.9 yes", b"0 1.1 no"]);
    assert!(run(&folder, [&voice(), &donor()], &take).unwrap().1.different_words);
}

#[test]
fn faulty_labels_are_refused_with_their_line() {
    let folder = TempDir::new().unwrap();
    for faulty in [
        "0 0.2 a\nb",
        "0 0.2 a\n#\n0.2 0.4 b",
        "0 0.2 a\n0.5 0.3 b",
        "0.4 0.5 a\n0 0.2 b",
        "0 0.2 a\n0.2 7 b",
        "0 4800 a\n4800 14400 b",
        "\"Praat chronological TextGrid text file\" 0 1 1 \"TextTier\" \"tones\" 0 1\n2 0.5 \"H\"",
    ] {
        let take = labelled(&folder, [faulty.as_bytes(), b"0 1 a"]);
        assert!(run(&folder, [&voice(), &donor()], &take).unwrap_err().starts_with("line 2:"), "{faulty}");
        assert!(!folder.path().join("out.wav").exists());
    }
}

#[test]
fn tiny_files_work_and_lengths_beyond_the_limits_are_refused() {
    let (folder, take, voice) = (TempDir::new().unwrap(), TransplantOptions::default(), voice());
    for frames in [0, 80] {
        let (output, outcome) = run(&folder, [&voice[..frames]; 2], &take).unwrap();
        assert_eq!((load(&output).len(), outcome.no_melody), (frames, true));
        assert!(run(&folder, [&voice[..frames], &voice], &take).unwrap_err().contains("0.2 to 5 times"));
    }
    let long = save(&folder, "long.wav", 1_000, &vec![0.0; 601_000]);
    let error = transplant(&long, &long, &folder.path().join("out.wav"), &take, |_| {}).unwrap_err();
    assert!(error.source().unwrap().to_string().contains("10 minutes"));
}

#[test]
fn tightness_goes_its_share_of_the_way_and_at_0_changes_nothing() {
    let (folder, mut take) = (TempDir::new().unwrap(), TransplantOptions::default());
    (take.tightness_percent, take.donor_range) = (50.0, true);
    let (output, _) = run(&folder, [&voice(), &donor()], &take).unwrap();
    assert_eq!(load(&output).len(), RATE as usize);
    assert_melody(&output, &[(0.2, (132.0_f32 * 200.0).sqrt()), (0.85, (110.0_f32 * 220.0).sqrt())]);
    take.tightness_percent = 0.0;
    assert_eq!(load(&run(&folder, [&voice(), &donor()], &take).unwrap().0), voice());
}
