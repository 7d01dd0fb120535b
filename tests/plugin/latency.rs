//! What the host is told about time is what it gets.

use epiglot_tests::{Config, Host};

use crate::{LATENCIES, entry, start, start_with};
use epiglot_tests::signals::{SECOND, peak, vowel};

pub fn measured_delay_samples(host: &mut Host) -> usize {
    let mut click = vec![0.0; SECOND / 4 + host.latency_samples()];
    click[100] = 0.5;
    let output = host.process(&[click], &[]).unwrap();
    output[0].iter().position(|sample| sample.abs() > 0.25).unwrap() - 100
}

#[test]
fn the_reported_latency_is_the_measured_delay_at_every_sample_rate() {
    for (latency, limit_ms) in LATENCIES {
        for sample_rate in [8_000.0, 22_050.0, 44_100.0, 96_000.0, 192_000.0] {
            let mut host = start_with(Config { sample_rate, ..Config::default() }, &[latency]);
            assert_eq!(measured_delay_samples(&mut host), host.latency_samples(), "{latency:?} at {sample_rate} Hz");
            assert!(
                1000.0 * host.latency_samples() as f64 / sample_rate <= limit_ms,
                "{latency:?} at {sample_rate} Hz"
            );
        }
    }
}

#[test]
fn a_latency_change_asks_for_one_restart_and_waits_for_it() {
    let mut host = start(&[]);
    for (name, text, before, after) in [
        ("Latency", "Live", 1920, 480),
        ("Instant", "On", 480, 144),
        ("Instant", "Off", 144, 480),
        ("Latency", "Studio", 480, 1920),
    ] {
        host.set(name, text).unwrap();
        assert_eq!((measured_delay_samples(&mut host), host.latency_samples()), (before, before));
        assert_eq!(host.restart_requests(), 1);
        host.restart().unwrap();
        assert_eq!((measured_delay_samples(&mut host), host.latency_samples()), (after, after));
        assert_eq!(host.restart_requests(), 0);
    }
}

#[test]
fn instant_overrides_latency() {
    let mut host = start(&[("Instant", "On")]);
    host.set("Latency", "Live").unwrap();
    assert_eq!((measured_delay_samples(&mut host), host.restart_requests()), (144, 0));
}

#[test]
fn the_tail_covers_all_that_sounds_after_the_input_ends() {
    for (duration, slack) in [("1", "2"), ("2", "0.5"), ("2", "2"), ("0.5", "2")] {
        let mut host = start(&[("Pitch", "3"), ("Duration", duration), ("Slack", slack)]);
        host.process(&[vowel(48_000.0, 1.5)], &[]).unwrap();
        let tail = host.tail_samples().unwrap();
        let rest = host.process(&[vec![0.0; tail + SECOND]], &[]).unwrap().remove(0);
        assert!(peak(&rest[..tail]) > 0.05, "nothing sounds in the tail at duration {duration}");
        assert!(peak(&rest[tail..]) < 1e-4, "sound outlasts the tail at duration {duration}, slack {slack}");
    }
}

#[test]
fn a_reset_drops_the_sound_that_was_held_back() {
    let mut host = start(&[("Duration", "2")]);
    host.process(&[vowel(48_000.0, 1.0)], &[]).unwrap();
    host.reset().unwrap();
    assert!(peak(&host.process(&[vec![0.0; SECOND]], &[]).unwrap()[0]) < 1e-6);
}

#[test]
fn a_sample_rate_that_the_engine_cannot_run_is_refused() {
    let error = Host::new(&entry(), Config { sample_rate: 10.0, ..Config::default() }).err().unwrap();
    assert_eq!(error.to_string(), "the plugin does not run at 10 Hz");
}
