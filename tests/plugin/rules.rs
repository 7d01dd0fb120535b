//! What CLAP asks a plugin to tell its host.

use clack_extensions::gui::{GuiApiType, GuiConfiguration};
use epiglot_tests::{Config, Host};

use crate::{entry, start};

#[test]
fn the_tail_covers_slowed_speech_before_the_first_block_and_each_change_is_announced() {
    let mut host = start(&[]);
    assert!(host.tail_samples().unwrap() > 10 * 48_000);
    host.process(&[vec![0.0; 4800]], &[]).unwrap();
    assert_eq!((host.tail_samples().unwrap(), host.tail_changes()), (11_520, 1));
    host.set("Duration", "1.5").unwrap();
    host.process(&[vec![0.0; 4800]], &[]).unwrap();
    assert_eq!((host.tail_samples().unwrap(), host.tail_changes()), (11_520 + 96_000, 2));
}

#[test]
fn state_with_another_latency_asks_for_a_restart_before_any_block() {
    let mut host = start(&[]);
    host.load_state(&start(&[("Pitch", "3")]).save_state().unwrap()).unwrap();
    assert_eq!(host.restart_requests(), 0);
    host.load_state(&start(&[("Latency", "Live")]).save_state().unwrap()).unwrap();
    assert_eq!(host.restart_requests(), 1);
    host.restart().unwrap();
    assert_eq!(host.latency_samples(), 480);
}

#[test]
fn every_parameter_is_in_a_named_group() {
    let parameters = start(&[]).parameters().unwrap();
    assert!(parameters.iter().all(|info| !info.group.is_empty()) && parameters[0].group == "Voice");
}

/// Such a host is Qtractor's scanner, whose list decides whether Qtractor offers the window.
#[test]
fn a_host_without_windows_is_told_of_the_editor_and_cannot_make_it() {
    let mut host = Host::without_windows(&entry(), Config::default()).unwrap();
    let (gui, plugin) = host.gui().unwrap();
    let embedded =
        GuiConfiguration { api_type: GuiApiType::default_for_current_platform().unwrap(), is_floating: false };
    assert!(gui.is_api_supported(&plugin, embedded));
    assert!(gui.create(&plugin, embedded).is_err());
    gui.destroy(&plugin);
    host.process(&[vec![0.0; 64]], &[]).unwrap();
}
