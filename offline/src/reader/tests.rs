use std::path::Path;

use crate::{AudioReader, Error, SampleFormat};

const SAMPLES: [f32; 4] = [0.0, 0.5, -0.25, 0.125];

/// The low `count` bytes of `value`.
fn bytes(value: i64, count: usize, big: bool) -> Vec<u8> {
    if big { value.to_be_bytes()[8 - count..].to_vec() } else { value.to_le_bytes()[..count].to_vec() }
}

fn pcm(samples: &[f32], bits: u32, width: usize, big: bool) -> Vec<u8> {
    samples
        .iter()
        .flat_map(|&sample| bytes((f64::from(sample) * 2_f64.powi(bits as i32 - 1)) as i64, width, big))
        .collect()
}

fn chunk(name: &[u8], body: &[u8], big: bool) -> Vec<u8> {
    [name, &bytes(body.len() as i64, 4, big), body, &[0][..body.len() % 2]].concat()
}

fn format(tag: i64, block_bytes: i64, bits: i64, extension: &[u8], big: bool) -> Vec<u8> {
    let fields = [(tag, 2), (1, 2), (8_000, 4), (8_000 * block_bytes, 4), (block_bytes, 2), (bits, 2)];
    chunk(b"fmt ", &[&fields.map(|(value, count)| bytes(value, count, big)).concat(), extension].concat(), big)
}

/// The outer length is always wrong.
fn read(magic: &[u8], chunks: &[&[u8]]) -> Result<(SampleFormat, Vec<f32>), Error> {
    let file = [magic, b"\0\0\0\0WAVE", &chunks.concat()].concat();
    let reader = AudioReader::from_stream(Path::new("test"), &file[..])?;
    Ok((reader.format().sample_format, reader.read_to_end()?))
}

#[test]
fn every_depth_reads_the_same_in_either_byte_order() {
    use SampleFormat::*;
    for (magic, big) in [(b"RIFF", false), (b"RIFX", true)] {
        for (bits, width, depth) in [(12, 2, Int16), (16, 2, Int16), (20, 3, Int24), (24, 3, Int24), (32, 4, Int32)] {
            let data = chunk(b"data", &pcm(&SAMPLES, 8 * width as u32, width, big), big);
            let found = read(magic, &[&format(1, width as i64, bits, &[], big), &data]).unwrap();
            assert_eq!(found, (depth, SAMPLES.to_vec()), "{bits} bits, big-endian: {big}");
        }
    }
    let alsa = read(b"RIFF", &[&format(1, 4, 24, &[], false), &chunk(b"data", &pcm(&SAMPLES, 24, 4, false), false)]);
    assert_eq!(alsa.unwrap(), (Int24, SAMPLES.to_vec()));
}

#[test]
fn odd_chunks_and_rf64_change_no_sample() {
    let (format, samples) = (format(1, 2, 16, &[], false), pcm(&SAMPLES, 16, 2, false));
    let (data, odd) = (chunk(b"data", &samples, false), chunk(b"note", b"odd", false));
    for chunks in
        [[&odd[..], &format, &data], [&format, &odd[..11], &data], [&data, &odd, &format], [&format, &data, &odd]]
    {
        assert_eq!(read(b"RIFF", &chunks).unwrap().1, SAMPLES);
    }
    let lengths = chunk(b"ds64", &[0, 8, 4].map(|length| bytes(length, 8, false)).concat(), false);
    assert_eq!(read(b"RF64", &[&lengths, &format, b"data\xff\xff\xff\xff", &samples, &odd]).unwrap().1, SAMPLES);
}

#[test]
fn a_wrong_length_loses_no_sample() {
    let sound = SAMPLES.repeat(700);
    for stated in [0, 100, 1_000_000, 0xffff_ffff] {
        let chunks = [&format(1, 2, 16, &[], false)[..], b"data", &bytes(stated, 4, false), &pcm(&sound, 16, 2, false)];
        assert!(read(b"RIFF", &chunks).unwrap().1 == sound, "stated length {stated}");
    }
}

#[test]
fn telephone_codes_and_adpcm_expand_to_their_values() {
    for (tag, code, value) in [(6, 0xaa, 32_256.0), (7, 0x80, 32_124.0)] {
        let found = read(b"RIFF", &[&format(tag, 1, 8, &[], false), &chunk(b"data", &[code], false)]).unwrap();
        assert_eq!(found, (SampleFormat::Int16, vec![value / 32_768.0]));
    }
    // One block of nine frames that hold their first value, and of which seven count.
    let (fact, data) = (chunk(b"fact", &[7, 0, 0, 0], false), chunk(b"data", &[0, 0x40, 0, 0, 0, 0, 0, 0], false));
    for extension in [&[2, 0, 9, 0][..], &[], &[2, 0, 9, 0, 0, 0, 0, 0, 0, 0]] {
        assert_eq!(read(b"RIFF", &[&format(0x11, 8, 4, extension, false), &fact, &data]).unwrap().1, [0.5; 7]);
    }
}

#[test]
fn a_header_that_cannot_be_used_is_named() {
    let data = chunk(b"data", &[0; 8], false);
    for (chunks, cause) in [
        ([&format(0x31, 65, 0, &[], false)[..], &data], "encoding 0x0031"),
        ([&format(0x11, 0, 4, &[], false), &data], "0 bytes are no ADPCM block"),
        ([&format(2, 6, 4, &[], false), &data], "6 bytes are no ADPCM block"),
        ([&format(1, 2, 16, &[], false), &[]], "no 'data' chunk"),
        ([&chunk(b"fmt ", &[1, 0], false), &data], "cut off"),
    ] {
        let Err(Error::Read { source, .. }) = read(b"RIFF", &chunks) else { panic!("{cause} was accepted") };
        assert!(source.to_string().contains(cause), "{source}");
    }
}
