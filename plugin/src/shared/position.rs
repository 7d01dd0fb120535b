//! Which sample a host means by the song position that comes with a block.
//!
//! Neither format says. Most hosts give the position of the block's input. Ardour, and the programs that are built on
//! it, give that of the block's output, which lies earlier by the plugin's latency. The engine wants the input's.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Words in the names of the hosts that give the output's position, in lower case.
const OUTPUT_HOSTS: [&str; 4] = ["ardour", "mixbus", "livetrax", "tracks live"];

/// What the host's song position means. It is the input's until a host's name says otherwise.
#[derive(Default)]
pub struct HostPosition(AtomicBool);

impl HostPosition {
    pub fn learn_from(&self, host_name: &str) {
        let name = host_name.to_lowercase();
        self.0.store(OUTPUT_HOSTS.iter().any(|word| name.contains(word)), Relaxed);
    }

    pub fn is_of_output(&self) -> bool {
        self.0.load(Relaxed)
    }
}
