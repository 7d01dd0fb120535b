//! When the sound wakes a window.

use epiglot_editing::monitor::{Monitor, MonitoredEngine};
use epiglot_engine::{Curves, Engine, Latency, Settings, Setup};

const RATE: usize = 48_000;
const BLOCK: usize = RATE / 10;

#[test]
fn hiss_of_any_colour_lets_a_window_rest_and_a_voice_in_it_wakes_it() {
    for (memory, gain) in [(0.0, 0.004), (0.95, 0.005), (0.995, 0.003)] {
        let (monitor, mut seed, mut noise) = (Monitor::default(), 1_u32, 0.0_f32);
        let engine = Engine::new(Setup::new(RATE as f64, 1, Latency::Live).unwrap());
        let mut engine = MonitoredEngine::new(engine, monitor.tap(RATE as f64));
        let mut wakes = |voice: f32| {
            let mut block = Vec::from_iter((0..BLOCK).map(|index| {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                noise = memory * noise + gain * (seed as f32 / u32::MAX as f32 - 0.5);
                noise + voice * ((index % 240) as f32 / 240.0 - 0.5)
            }));
            monitor.rest();
            engine.process(&mut [&mut block], 0..BLOCK, &Settings::default(), &Curves::default(), |_| {});
            monitor.take_audible()
        };
        let woken = Vec::from_iter((0..300).filter(|block| wakes(0.0) && *block >= 20));
        assert!(woken.len() <= 1, "{memory}: {woken:?}");
        assert!((0..2).any(|_| wakes(0.1)), "{memory}");
    }
}
