use super::{Scene, device};
use crate::devices::backend::{Device, Devices};
use crate::devices::cable;

const VB: &str = "VB-Audio Virtual Cable";

fn driven(name: &str, driver: &str) -> Device {
    Device { driver: driver.to_owned(), ..device(name) }
}

/// As Windows lists them, with the cable as the default output.
fn windows() -> Devices {
    let cable = Device { is_default: true, ..driven("Speakers (VB-Audio Virtual Cable)", VB) };
    Devices {
        inputs: vec![driven("Renamed", VB), driven("Line 1", "Virtual Audio Cable"), driven("Headset", "USB Audio")],
        outputs: vec![
            driven("CABLE In 16ch", VB),
            cable,
            driven("Line 1", "Virtual Audio Cable"),
            driven("Headset", "USB Audio"),
        ],
    }
}

fn scene() -> Scene {
    let scene = Scene::new(Vec::new());
    scene.room.borrow_mut().devices = windows();
    scene
}

#[test]
fn a_cable_is_known_by_its_driver_whatever_its_name() {
    let (output, call_name) = cable::find(&windows()).unwrap();
    assert_eq!((output.name.as_str(), call_name.as_str()), ("Speakers (VB-Audio Virtual Cable)", "Renamed"));
    let mac = ["BlackHole 16ch", "BlackHole 2ch", "Speakers"].map(device).to_vec();
    assert_eq!(cable::find(&Devices { inputs: mac.clone(), outputs: mac }).unwrap().1, "BlackHole 2ch");
    assert!(cable::find(&Devices { inputs: Vec::new(), outputs: vec![device("Speakers")] }).is_none());
}

#[test]
fn hear_myself_never_plays_into_a_cable() {
    let mut scene = scene();
    scene.wanted.needs_output = true;
    assert_eq!(scene.after(1).ears.unwrap().0.name, "Headset");
    for cable in &windows().outputs[..3] {
        scene.wanted.output = Some(cable.name.clone());
        let status = scene.after(1);
        assert!(status.ears.is_none() && status.problems[0].contains("leads to a call"), "{}", cable.name);
    }
}

#[test]
fn any_output_can_be_the_cable_and_only_its_own_far_end_is_no_microphone() {
    for (cable, microphone) in [("Line 1", "Headset"), ("Headset", "Line 1")] {
        let mut scene = scene();
        (scene.wanted.virtual_microphone, scene.wanted.cable) = (true, Some(cable.to_owned()));
        assert_eq!(scene.after(1).call.unwrap().0.name, cable);
        assert_eq!(scene.microphone().unwrap(), microphone);
        assert!(!scene.room.borrow().has_virtual_microphone);
        scene.wanted.microphone = Some("Headset".to_owned());
        assert!(scene.microphone().is_ok());
        scene.room.borrow_mut().devices.outputs.clear();
        assert_eq!(scene.after(12).problems, [format!("The cable {cable} is not there")]);
    }
}

#[test]
fn a_cable_that_the_output_flag_names_gets_what_a_call_gets() {
    let mut scene = scene();
    (scene.wanted.needs_output, scene.wanted.output_may_be_cable) = (true, true);
    scene.wanted.output = Some("CABLE In 16ch".to_owned());
    let status = scene.after(1);
    assert!(status.ears.is_none() && status.problems.is_empty());
    assert_eq!(status.call.unwrap().0.name, "CABLE In 16ch");
}
