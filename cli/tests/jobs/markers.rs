use crate::{Folder, RATE, tone};

/// Adds a cue point for each of `frames` to a WAV file.
fn mark(folder: &Folder, name: &str, frames: &[u32]) {
    let mut body = (frames.len() as u32).to_le_bytes().to_vec();
    for (&frame, id) in frames.iter().zip(1..) {
        body.extend([id, frame, u32::from_le_bytes(*b"data"), 0, 0, frame].map(u32::to_le_bytes).as_flattened());
    }
    let mut file = [&folder.bytes(name)[..], b"cue ", &(body.len() as u32).to_le_bytes(), &body].concat();
    let length = file.len() as u32 - 8;
    file[4..8].copy_from_slice(&length.to_le_bytes());
    folder.write(name, file);
}

fn marker_seconds(folder: &Folder, name: &str) -> Vec<f64> {
    let file = folder.bytes(name);
    let chunk = &file[file.windows(4).rposition(|name| name == b"cue ").expect("there are no markers")..];
    let word = |index: usize| u32::from_le_bytes(chunk.as_chunks().0[index]);
    (0..word(2) as usize).map(|point| f64::from(word(8 + 6 * point)) / RATE as f64).collect()
}

#[test]
fn markers_move_with_the_timing() {
    let folder = Folder::new();
    folder.record("long.wav", &[tone(140.0, 1.0)]);
    folder.record("two.wav", &[tone(140.0, 0.5), tone(200.0, 0.5)]);
    ["in.wav", "two.wav"].iter().for_each(|name| mark(&folder, name, &[800, 3_200]));
    folder.write("tier.csv", "start,end,ratio\n0.2,0.3,3\n");
    folder.write("in.txt", "0\t0.2\ta\n0.2\t0.5\tb\n");
    folder.write("long.txt", "0\t0.7\ta\n0.7\t1\tb\n");
    for (arguments, wanted) in [
        ("render in.wav out.wav --duration 2", [0.2, 0.8]),
        ("render in.wav out.wav --duration-tier tier.csv", [0.1, 0.6]),
        ("render two.wav out.wav --length 1.5 --split-channels", [0.3, 1.2]),
        ("transplant in.wav long.wav out.wav --labels in.txt long.txt", [0.35, 0.9]),
        ("transplant in.wav long.wav out.wav --take melody", [0.1, 0.4]),
        ("join out.wav in.wav long.wav", [0.1, 0.4]),
    ] {
        folder.run(arguments);
        let found = marker_seconds(&folder, "out.wav");
        let near = found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 0.015);
        assert!(found.len() == 2 && near, "{arguments}: {found:?}");
    }
    assert!(folder.run("join both.wav long.wav in.wav").contains("the markers of in.wav"));
}
