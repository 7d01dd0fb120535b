//! The ways to make a pulse from the source's periods. All work on the same analysis and the same plan.

mod glottal;
mod hybrid;
mod psola;
mod resonant;
mod tipw;

use super::pulse::engine::PulseEngine;
use crate::{Method, Setup};

/// One engine of each kind, in the order of [`Method`].
pub fn all(setup: &Setup) -> Vec<Box<dyn PulseEngine>> {
    let engine = |method: &Method| -> Box<dyn PulseEngine> {
        match method {
            Method::Tipw => Box::new(tipw::Tipw),
            Method::Psola => Box::new(psola::Psola),
            Method::Hybrid => Box::new(hybrid::Hybrid::new(setup)),
            Method::Glottal => Box::new(glottal::Glottal::new(setup)),
            Method::Resonant => Box::new(resonant::Resonant::new(setup)),
        }
    };
    Method::ALL.iter().map(engine).collect()
}
