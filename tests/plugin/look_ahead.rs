//! Look Ahead trades latency for speech that can run ahead of the input.

use crate::latency::measured_delay_samples;
use crate::start;
use epiglot_tests::signals::{SECOND, peak, vowel};

#[test]
fn look_ahead_adds_slack_to_the_reported_and_the_measured_delay() {
    for (latency, slack, samples) in [("Studio", "0.5", 25_920), ("Live", "0.1", 5_280), ("Studio", "10", 481_920)] {
        let mut host = start(&[("Latency", latency), ("Slack", slack), ("Look Ahead", "On")]);
        assert_eq!((measured_delay_samples(&mut host), host.latency_samples()), (samples, samples));
        assert_eq!(host.restart_requests(), 0);
    }
}

#[test]
fn the_switch_asks_for_a_restart_at_once_and_slack_alone_never_does() {
    let mut host = start(&[]);
    host.set("Slack", "0.5").unwrap();
    host.process(&[vec![0.0; SECOND]], &[]).unwrap();
    assert_eq!(host.restart_requests(), 0);
    host.set("Look Ahead", "On").unwrap();
    host.process(&[vec![0.0; 1]], &[]).unwrap();
    assert_eq!(host.restart_requests(), 1);
    assert_eq!(measured_delay_samples(&mut host), 1920);
}

#[test]
fn a_drag_on_slack_asks_for_one_restart_when_it_has_come_to_rest() {
    let mut host = start(&[("Slack", "0.2"), ("Look Ahead", "On")]);
    host.process(&[vec![0.0; 64]], &[]).unwrap();
    for slack in ["0.3", "0.4", "0.6", "0.5"] {
        host.set("Slack", slack).unwrap();
        host.process(&[vec![0.0; SECOND / 5]], &[]).unwrap();
        assert_eq!(host.restart_requests(), 0);
    }
    assert_eq!((measured_delay_samples(&mut host), host.restart_requests()), (11_520, 1));
    host.restart().unwrap();
    assert_eq!((measured_delay_samples(&mut host), host.latency_samples()), (25_920, 25_920));
}

#[test]
fn slack_that_changed_while_nothing_played_asks_in_the_first_block() {
    let mut host = start(&[("Slack", "0.2"), ("Look Ahead", "On")]);
    host.set("Slack", "0.5").unwrap();
    host.process(&[vec![0.0; 64]], &[]).unwrap();
    assert_eq!(host.restart_requests(), 1);
}

#[test]
fn a_faster_phrase_starts_on_time_and_ends_early() {
    let phrase = [vec![0.0; SECOND], vowel(48_000.0, 1.0), vec![0.0; 2 * SECOND]].concat();
    let mut host = start(&[("Duration", "0.7"), ("Slack", "1"), ("Look Ahead", "On")]);
    let output = host.render(&[phrase.repeat(2)], &[]).unwrap().remove(0);
    for output in output.chunks(phrase.len()) {
        let sounding: Vec<_> = output.chunks(SECOND / 1000).map(|millisecond| peak(millisecond) > 0.05).collect();
        let start_ms = sounding.iter().position(|sounds| *sounds).unwrap();
        let end_ms = sounding.iter().rposition(|sounds| *sounds).unwrap();
        assert!(start_ms.abs_diff(1000) <= 15, "it starts at {start_ms} ms");
        assert!(end_ms.abs_diff(1700) <= 40, "it ends at {end_ms} ms");
    }
}
