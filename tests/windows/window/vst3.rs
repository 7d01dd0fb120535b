//! The editor through VST3. The script runs these at a screen's scale of 100 % and of 150 %.

use std::os::windows::ffi::OsStrExt;

use windows_sys::Win32::Foundation::RECT;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{SendMessageW, WM_DPICHANGED};

use crate::frame::{FIRST_SIZE, PLAIN_DPI, Points, WOMAN, pixels, screen_scale};
use crate::vst3_host::Host;

/// Where the top bar has the menu of zooms, and where that has 75 %.
const ZOOM_MENU: Points = [576.0, 20.0];
const LEAST_ZOOM: Points = [576.0, 52.0];

/// More room than any test asks for.
const AMPLE: Points = [4000.0, 4000.0];

fn open(saved_zoom: f32) -> Host {
    open_within(saved_zoom, AMPLE)
}

fn open_within(saved_zoom: f32, room: Points) -> Host {
    Host::open(&format!(r#"{{"version":"0.2.0","params":{{}},"fields":{{"zoom":"{saved_zoom}"}}}}"#), pixels(room))
}

fn assert_fits(host: &Host, zoom: f32) {
    assert_eq!(host.frame.sizes(), [pixels(FIRST_SIZE.map(|side| side * zoom)); 2]);
}

#[test]
fn the_editor_opens_at_the_screens_scale() {
    let intended = std::env::var("EPIGLOT_SCALE").map_or(1.0, |scale| scale.parse().unwrap());
    assert_eq!(screen_scale(), intended, "the screen has another scale than EPIGLOT_SCALE names");
    assert_fits(&open(1.0), 1.0);
}

#[test]
fn the_editor_opens_with_a_saved_zoom() {
    assert_fits(&open(1.25), 1.25);
}

#[test]
fn the_editor_takes_a_smaller_size_than_it_asked_for() {
    const ROOM: Points = [1100.0, 700.0];
    assert_eq!(open_within(1.25, ROOM).frame.sizes(), [pixels(ROOM); 2]);
    let host = open_within(1.0, ROOM);
    host.frame.drag_corner([100.0, 40.0]);
    assert_eq!(host.frame.sizes(), [pixels(ROOM); 2]);
}

#[test]
fn the_zoom_menu_resizes_the_frame() {
    let host = open(1.0);
    host.frame.click(ZOOM_MENU);
    host.frame.click(LEAST_ZOOM);
    assert_fits(&host, 0.75);
}

#[test]
fn the_corner_resizes_the_frame() {
    let host = open(1.0);
    host.frame.drag_corner([-100.0, -40.0]);
    assert_eq!(host.frame.sizes(), [pixels([940.0, 640.0]); 2]);
}

#[test]
fn the_frame_follows_a_change_of_scale() {
    const GROWTH: f32 = 1.25;
    let host = open(1.0);
    let dpi = (GROWTH * screen_scale() * PLAIN_DPI) as usize;
    let [right, bottom] = pixels(FIRST_SIZE.map(|side| side * GROWTH));
    let suggested = RECT { left: 0, top: 0, right, bottom };
    // SAFETY: the rectangle outlives the call.
    unsafe { SendMessageW(host.frame.editor(), WM_DPICHANGED, dpi << 16 | dpi, &raw const suggested as isize) };
    host.frame.settle();
    assert_fits(&host, GROWTH);
}

#[test]
fn a_click_reaches_the_host_as_whole_gestures() {
    let host = open(1.0);
    host.frame.click(WOMAN);
    let edits = host.edits();
    assert!(!edits.is_empty() && edits.replace("(=)", "").is_empty(), "{edits}");
}

/// A thread of the editor's may still be at work then.
#[test]
fn the_library_stays_loaded_after_the_host_lets_go_of_it() {
    drop(open(1.0));
    let path = Vec::from_iter(std::env::var_os("EPIGLOT_VST3").unwrap().encode_wide().chain([0]));
    // SAFETY: the path ends in a zero.
    assert!(!unsafe { GetModuleHandleW(path.as_ptr()) }.is_null());
}
