//! A small CLAP host without a window or a sound card. It serves the plugin's tests, the demo and the soak.
//!
//! Load a [`PluginEntry`], make a [`Host`], set parameters by name with typed text, and process whole signals.

mod audio;
mod callbacks;
mod config;
mod events;
mod host;
mod parameters;
pub mod signals;
mod transport;

pub use audio::Audio;
pub use clack_extensions::params::ParamInfoFlags;
pub use clack_host::entry::PluginEntry;
pub use config::Config;
pub use events::Event;
pub use host::Host;
pub use parameters::ParameterInfo;
pub use transport::Transport;
