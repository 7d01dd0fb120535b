mod follower;

pub use self::follower::{Follower, LEAST_MARGIN_SECONDS, Receiver, Sender, bridge};
