//! The editor through CLAP.

use std::cell::RefCell;
use std::ptr::null_mut;

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, Window};
use epiglot_tests::{Config, Host, PluginEntry};
use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, SetLastError};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{SetFocus, VK_SPACE};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use crate::frame::{FIRST_SIZE, Frame, WOMAN, pixels, point_at, pump};

thread_local! {
    /// The host and the frame in which [`grant`] resizes the editor.
    static GRANTING: RefCell<Option<(Host, Frame)>> = const { RefCell::new(None) };
}

fn open() -> (Host, Frame) {
    // SAFETY: the library is the project's own, and the frame outlives the editor.
    unsafe {
        let entry = PluginEntry::load(std::env::var_os("EPIGLOT_CLAP").unwrap()).unwrap();
        let mut host = Host::new(&entry, Config::default()).unwrap();
        let (gui, plugin) = host.gui().unwrap();
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::WIN32, is_floating: false }).unwrap();
        let size = gui.get_size(&plugin).unwrap();
        let frame = Frame::open([size.width as i32, size.height as i32]);
        gui.set_parent(&plugin, Window::from_win32_hwnd(frame.0)).unwrap();
        gui.show(&plugin).unwrap();
        (host, frame)
    }
}

fn close((mut host, frame): (Host, Frame)) {
    let (gui, plugin) = host.gui().unwrap();
    gui.destroy(&plugin);
    frame.close();
}

fn grant(size: GuiSize) -> bool {
    let frame = GRANTING.with_borrow_mut(|granting| {
        let (host, frame) = granting.as_mut().unwrap();
        let (gui, plugin) = host.gui().unwrap();
        gui.set_size(&plugin, size).unwrap();
        *frame
    });
    frame.resize([size.width as i32, size.height as i32]);
    frame.refresh();
    true
}

#[test]
fn the_editor_rests_in_silence_takes_a_click_without_focus_and_hands_on_the_space_bar() {
    let (mut host, frame) = open();
    pump(3.0);
    let (editor, woman) = (frame.editor(), point_at(WOMAN));
    // SAFETY: the windows are this thread's, and the messages hold no pointer.
    unsafe {
        SendMessageW(editor, WM_MOUSEMOVE, 0, woman);
        SetFocus(null_mut());
        SetLastError(ERROR_ACCESS_DENIED);
        SendMessageW(editor, WM_LBUTTONDOWN, 1, woman);
        SendMessageW(editor, WM_LBUTTONUP, 0, woman);
        pump(3.0);
        host.process(&[vec![0.0; 64]], &[]).unwrap();
        assert_eq!(host.text("Target").unwrap(), "210.0 Hz");

        PostMessageW(editor, WM_KEYDOWN, VK_SPACE.into(), 0x39_0001);
    }
    assert!(pump(2.0).contains(&(frame.0, WM_KEYDOWN, VK_SPACE.into())));
    pump(2.0);
    let frames = pump(4.0).iter().filter(|(window, kind, _)| *window == editor && *kind == WM_PAINT).count();
    println!("{frames} frames in four seconds of silence");
    assert!((8..=48).contains(&frames));

    // The script takes its picture now.
    pump(3.0);
    close((host, frame));
}

#[test]
fn the_corner_resizes_the_frame() {
    let (host, frame) = open();
    host.answer_resizes(grant);
    GRANTING.set(Some((host, frame)));
    frame.settle();
    frame.drag_corner([-100.0, -40.0]);
    assert_eq!(frame.sizes(), [pixels([940.0, 640.0]); 2]);
    close(GRANTING.take().unwrap());
}

#[test]
fn the_editor_still_fits_a_frame_that_refuses_to_grow() {
    let (host, frame) = open();
    frame.settle();
    frame.drag_corner([100.0, 40.0]);
    assert_eq!(frame.sizes(), [pixels(FIRST_SIZE); 2]);
    close((host, frame));
}
