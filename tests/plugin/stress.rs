//! What hosts do to a plugin besides playing it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use epiglot_tests::{Config, Event, Host, Transport};
use fastrand::Rng;

use crate::{start, start_with};
use epiglot_tests::signals::{SECOND, key_cents, peak, shift_cents, vowel};

const CHANGED: [(&str, &str); 3] = [("Pitch", "5"), ("Tract", "0.85"), ("Duration", "1.3")];
const SLOW: [(&str, &str); 2] = [("Duration", "2"), ("Slack", "5")];

/// Syllables of 200 ms, with gaps too short to be pauses.
fn phrase(syllables: usize) -> Vec<f32> {
    [vowel(48_000.0, 0.2), vec![0.0; SECOND / 10]].concat().repeat(syllables)
}

fn count_syllables(sound: &[f32]) -> usize {
    let loud: Vec<_> = sound.chunks(SECOND / 50).map(|part| peak(part) > 0.1).collect();
    loud.array_windows().filter(|pair| **pair == [true, false]).count()
}

fn playing_from(position_seconds: f64) -> Option<Transport> {
    Some(Transport { playing: true, beats_per_minute: 120.0, position_seconds })
}

/// Automation and notes on frames that no block size shares.
fn performance(host: &mut Host) -> Vec<Event> {
    let changes =
        [(7001, "Pitch", "-4"), (15_013, "Engine", "Hybrid"), (21_011, "Follow", "MIDI"), (21_011, "Vibrato", "1")];
    let changes = changes.map(|(frame, name, text)| host.change(frame, name, text).unwrap());
    [&changes[..], &[Event::note_on(22_003, 57, 100), Event::note_off(33_331, 57)]].concat()
}

#[test]
fn blocks_of_0_1_7_and_the_most_frames_in_any_order_sound_like_even_ones() {
    let (config, voice) = (Config { channels: 2, block_frames: 2048, ..Config::default() }, [phrase(3), phrase(3)]);
    let play = |lengths: &[usize]| {
        let mut host = start_with(config, &CHANGED);
        host.transport = playing_from(3.0);
        let events = performance(&mut host);
        host.process_in_blocks(&voice, &events, lengths).unwrap()
    };
    let even = play(&[256]);
    assert!(peak(&even[1]) > 0.1);
    for seed in 0..4 {
        let mut random = Rng::with_seed(seed);
        let lengths: Vec<_> = (0..200).map(|_| [0, 1, 7, 2048][random.usize(..4)]).collect();
        assert!(play(&lengths) == even, "seed {seed}");
    }
}

#[test]
fn after_a_change_of_sample_rate_layout_or_latency_it_sounds_as_a_new_instance() {
    let mut host = start(&CHANGED);
    host.process(&[phrase(2)], &[]).unwrap();
    for (sample_rate, channels, latency, delay_samples) in [
        (96_000.0, 2, "Studio", 3840),
        (44_100.0, 1, "Live", 441),
        (44_100.0, 1, "Studio", 1764),
        (8000.0, 2, "Live", 80),
    ] {
        let config = Config { sample_rate, channels, ..Config::default() };
        host.set("Latency", latency).unwrap();
        host.reconfigure(config).unwrap();
        let mut new = start_with(config, &[&CHANGED[..], &[("Latency", latency)]].concat());
        let voice = vec![vowel(sample_rate, 0.3); channels];
        assert_eq!(host.latency_samples(), delay_samples);
        assert!(host.process(&voice, &[]).unwrap() == new.process(&voice, &[]).unwrap(), "{config:?}");
    }
}

#[test]
fn state_loaded_again_and_again_while_another_thread_plays_leaves_no_gap_and_takes_hold() {
    let states =
        [&[("Pitch", "-5"), ("Engine", "PSOLA")][..], &[("Pitch", "7")]].map(|set| start(set).save_state().unwrap());
    let (mut host, voice, loads) = (start(&[]), [vowel(48_000.0, 0.5)], AtomicUsize::new(0));
    host.process(&voice, &[]).unwrap();
    let mut audio = host.lend_audio().unwrap();
    thread::scope(|scope| {
        let player = scope.spawn(|| {
            while loads.load(Relaxed) < 100 {
                let sound = audio.process(&voice).unwrap().remove(0);
                assert!(sound.chunks(SECOND / 20).all(|part| (0.1..2.0).contains(&peak(part))));
            }
        });
        while !player.is_finished() {
            host.load_state(&states[loads.fetch_add(1, Relaxed) % 2]).unwrap();
            host.save_state().unwrap();
        }
    });
    host.return_audio(audio);
    host.load_state(&states[1]).unwrap();
    let sound = host.process(&voice, &[]).unwrap().remove(0);
    assert!((shift_cents(&sound[SECOND / 4..]) - 700.0).abs() < 5.0);
}

#[test]
fn a_loop_with_a_lag_outstanding_loses_no_syllable_and_makes_no_seam() {
    let (mut looping, mut straight, mut sound) = (start(&SLOW), start(&SLOW), Vec::new());
    let silence = vec![0.0; 4 * SECOND];
    for part in [phrase(3), phrase(3), phrase(3), silence.clone()] {
        looping.transport = playing_from(8.0);
        sound.extend(looping.process(&[part], &[]).unwrap().remove(0));
    }
    assert!(peak(&sound[4 * SECOND..]) > 0.1, "the speech was not behind");
    assert_eq!(count_syllables(&sound), 9);
    assert!(sound == straight.process(&[[phrase(9), silence].concat()], &[]).unwrap()[0]);
}

#[test]
fn a_seek_with_a_lag_outstanding_starts_afresh() {
    let (mut host, mut new) = (start(&SLOW), start(&SLOW));
    host.transport = playing_from(0.0);
    host.process(&[phrase(8)], &[]).unwrap();
    host.reset().unwrap();
    host.transport = playing_from(60.0);
    new.transport = playing_from(60.0);
    let voice = [[phrase(2), vec![0.0; SECOND]].concat()];
    let sound = host.process(&voice, &[]).unwrap();
    assert_eq!(count_syllables(&sound[0]), 2);
    assert!(sound == new.process(&voice, &[]).unwrap());
}

#[test]
fn thirty_two_instances_on_four_threads_each_sound_as_they_do_alone() {
    let instance = |index: usize| {
        let engine = ["TIPW", "PSOLA", "Hybrid", "Glottal", "Resonant"][index % 5];
        start(&[("Pitch", &(index as i32 - 16).to_string()), ("Engine", engine)])
    };
    let voice = [phrase(1)];
    let mut hosts: Vec<_> = (0..32).map(instance).collect();
    let mut tracks: Vec<_> = hosts.iter_mut().map(|host| (host.lend_audio().unwrap(), Vec::new())).collect();
    // In each round a thread gets other instances, as in a host's pool.
    for part in voice[0].chunks(1024) {
        thread::scope(|scope| {
            for group in tracks.chunks_mut(8) {
                scope.spawn(move || {
                    for (audio, sound) in group {
                        sound.extend(audio.process(&[part.to_vec()]).unwrap().remove(0));
                    }
                });
            }
        });
    }
    for (index, (host, (audio, sound))) in hosts.iter_mut().zip(tracks).enumerate() {
        host.return_audio(audio);
        assert!(peak(&sound) > 0.1 && sound == instance(index).process(&voice, &[]).unwrap()[0], "instance {index}");
    }
}

#[test]
fn a_bounce_equals_playback() {
    let mut host = start(&CHANGED);
    let (state, events, voice) = (host.save_state().unwrap(), performance(&mut host), [phrase(3)]);
    host.transport = playing_from(3.0);
    let playback = host.render(&voice, &events).unwrap();

    host.load_state(&state).unwrap();
    host.reconfigure(Config { block_frames: 8192, ..Config::default() }).unwrap();
    host.start_bounce().unwrap();
    host.transport = playing_from(3.0);
    assert!(peak(&playback[0]) > 0.1 && host.render(&voice, &events).unwrap() == playback);
}

#[test]
fn playback_is_the_same_however_long_the_host_idled_and_keeps_the_held_note() {
    let play = |idle_frames: usize, earlier_take: bool| {
        let mut host = start(&[&CHANGED[..], &[("Follow", "MIDI")]].concat());
        host.transport = playing_from(9.0).map(|transport| Transport { playing: false, ..transport });
        let earlier = if earlier_take { [phrase(2), vec![0.0; SECOND]].concat() } else { Vec::new() };
        host.process(&[[earlier, vec![0.0; idle_frames]].concat()], &[Event::note_on(0, 57, 100)]).unwrap();
        host.transport = playing_from(3.0);
        host.render(&[phrase(2)], &[]).unwrap().remove(0)
    };
    let first = play(1, false);
    assert!((shift_cents(&first[SECOND / 10..]) - key_cents(57)).abs() < 5.0);
    assert!(play(1024, false) == first && play(30_011, true) == first);
}
