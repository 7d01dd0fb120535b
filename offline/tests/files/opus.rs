//! Opus as calls leave it: with frames that are empty, and packets that never came.

use std::f32::consts::TAU;
use std::path::Path;

use epiglot_offline::AudioReader;
use ruopus::{EncodeError, OpusDecoder, OpusEncoder};
use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

/// 20 ms.
const PACKET_FRAMES: usize = 960;
const PACKETS: usize = 12;
/// This packet and the next are lost.
const FIRST_LOST: usize = 5;

/// Packets, each after the number of 20 ms at which it starts.
type Packets = Vec<(usize, Vec<u8>)>;
type Encode = fn(&mut OpusEncoder, &[f32], usize) -> Result<Vec<u8>, EncodeError>;

/// A vowel in each of the modes: SILK, hybrid and CELT.
fn calls() -> [Packets; 3] {
    let harmonic = |frame: usize, number: f32| 0.15 * (TAU * 150.0 * number * frame as f32 / 48e3).sin() / number;
    let sample = |frame| (1..=8_u8).map(|number| harmonic(frame, number.into())).sum();
    let vowel: Vec<f32> = (0..PACKETS * PACKET_FRAMES).map(sample).collect();
    [OpusEncoder::encode_silk as Encode, OpusEncoder::encode_hybrid, OpusEncoder::encode].map(|encode| {
        let mut encoder = OpusEncoder::new(1);
        encoder.set_bitrate(Some(48_000));
        vowel.chunks(PACKET_FRAMES).map(|sound| encode(&mut encoder, sound, 250).unwrap()).enumerate().collect()
    })
}

/// What the codec makes of a call, when it is told which packets are lost.
fn concealed(call: &Packets) -> Vec<f32> {
    let mut decoder = OpusDecoder::new(1);
    let sound = call.iter().flat_map(|(place, packet)| match place.checked_sub(FIRST_LOST) {
        Some(0 | 1) => decoder.decode_lost(PACKET_FRAMES),
        _ => decoder.decode_packet(packet).unwrap(),
    });
    sound.collect()
}

/// The call with `stand_ins` in the place of its two lost packets.
fn with_loss(call: &Packets, stand_ins: &[Vec<u8>]) -> Packets {
    let stand_ins: Packets = (FIRST_LOST..).zip(stand_ins.to_vec()).collect();
    [&call[..FIRST_LOST], &stand_ins, &call[FIRST_LOST + 2..]].concat()
}

/// With no pre-skip, and one channel in each stream.
fn header(streams: u8) -> Vec<u8> {
    let mapping = if streams == 1 { vec![0] } else { [255, streams, 0].into_iter().chain(0..streams).collect() };
    [b"OpusHead\x01".as_slice(), &[streams], b"\0\0\x80\xbb\0\0\0\0", &mapping].concat()
}

/// A page for each packet, which has one frame or two.
fn ogg(header: Vec<u8>, packets: &Packets) -> Vec<u8> {
    let has_two_frames = |packet: &[u8]| matches!(packet, [toc, rest @ ..] if toc & 3 != 0 && rest.first() != Some(&1));
    let sound = packets.iter().map(|(place, packet)| (place + 1 + usize::from(has_two_frames(packet)), packet.clone()));
    let pages = [(0, header), (0, b"OpusTags\0\0\0\0\0\0\0\0".to_vec())].into_iter().chain(sound);
    let pages = (0_u32..).zip(pages).map(|(number, (end, packet))| {
        let flags = 2 * u8::from(number == 0) + 4 * u8::from(end == PACKETS);
        let (granule, number) = (((end * PACKET_FRAMES) as u64).to_le_bytes(), number.to_le_bytes());
        let full_segments = packet.len() / 255;
        let length =
            [vec![full_segments as u8 + 1], vec![255; full_segments], vec![(packet.len() % 255) as u8]].concat();
        let mut page = [b"OggS\0".as_slice(), &[flags], &granule, b"call", &number, &[0; 4], &length, &packet].concat();
        let mut checksum = Crc32::new(0);
        checksum.process_buf_bytes(&page);
        page[22..26].copy_from_slice(&checksum.crc().to_le_bytes());
        page
    });
    pages.flatten().collect()
}

/// `late_ms` moves each packet's time.
fn webm(packets: &Packets, late_ms: fn(usize) -> usize) -> Vec<u8> {
    let element = |id: &[u8], body: &[u8]| [id, &(0x4000 | body.len() as u16).to_be_bytes(), body].concat();
    let codec = [element(b"\x86", b"A_OPUS"), element(b"\x63\xa2", &header(1))].concat();
    let track = [b"\xd7\x81\x01\x73\xc5\x81\x01\x83\x81\x02\xe1\x86\xb5\x84\x47\x3b\x80\0", &codec[..]].concat();
    let blocks = packets.iter().flat_map(|&(place, ref packet)| {
        let time = ((20 * place + late_ms(place)) as u16).to_be_bytes();
        element(b"\xa3", &[&[0x81], &time[..], &[0x80], packet].concat())
    });
    let sections = [
        element(b"\x15\x49\xa9\x66", b"\x4d\x80\x81a\x57\x41\x81a"),
        element(b"\x16\x54\xae\x6b", &element(b"\xae", &track)),
        element(b"\x1f\x43\xb6\x75", &[0xe7, 0x81, 0].into_iter().chain(blocks).collect::<Vec<_>>()),
    ];
    [element(b"\x1a\x45\xdf\xa3", b"\x42\x82\x84webm"), element(b"\x18\x53\x80\x67", &sections.concat())].concat()
}

fn read(file: &[u8]) -> Vec<f32> {
    AudioReader::from_stream(Path::new("call"), file).unwrap().read_to_end().unwrap()
}

#[test]
fn a_lost_packet_is_concealed_in_its_time_however_it_is_written() {
    for call in calls() {
        // The low bits of a packet's first byte give one frame, two of one size, two of any size, or a count.
        let toc = call[0].1[0];
        let single = [vec![], vec![toc], vec![toc, 0x4d], vec![toc | 3, 1]].map(|packet| vec![packet; 2]);
        let double = [vec![toc | 1], vec![toc | 2, 0], vec![toc | 3, 2], vec![toc | 3, 0x42, 2, 0, 0]];
        let expected = concealed(&call);
        for stand_ins in single.into_iter().chain(double.map(|packet| vec![packet])).chain([vec![]]) {
            let packets = with_loss(&call, &stand_ins);
            assert!(read(&ogg(header(1), &packets)) == expected, "Ogg with {stand_ins:?} of {toc}");
            assert!(read(&webm(&packets, |_| 0)) == expected, "WebM with {stand_ins:?} of {toc}");
        }
    }
}

#[test]
fn each_stream_of_a_packet_is_concealed_by_itself() {
    let [silk, _, celt] = calls();
    let first = with_loss(&silk, &vec![vec![silk[0].1[0]]; 2]);
    let both = first
        .iter()
        .zip(&celt)
        .map(|((place, first), (_, last))| (*place, [&[first[0], first.len() as u8 - 1], &first[1..], last].concat()));
    let samples = read(&ogg(header(2), &both.collect()));
    assert!(samples.iter().step_by(2).eq(&concealed(&silk)));
    assert!(samples[1..].iter().step_by(2).eq(&read(&ogg(header(1), &celt))));
}

#[test]
fn the_jitter_of_a_wall_clock_is_no_loss() {
    let [call, ..] = calls();
    let late_ms = |place| [0, 7, 0, 0, 20, 3][place % 6];
    assert!(read(&webm(&call, late_ms)) == read(&webm(&call, |_| 0)));
}
