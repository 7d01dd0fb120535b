//! The editor of the built plugin, in a window of Windows. It needs OpenGL, so only `tests/windows/run` asks for it.
#![cfg(windows)]

use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};

use clack_extensions::gui::{GuiApiType, GuiConfiguration, Window};
use epiglot_tests::{Config, Host, PluginEntry};
use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, HWND, SetLastError};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{SetFocus, VK_SPACE};
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

/// Where the first page has the voice Woman.
const WOMAN: isize = 340 << 16 | 567;

/// Runs the message loop, as a host would. Gives each message's window, kind and first word.
fn pump(seconds: f32) -> Vec<(HWND, u32, usize)> {
    let (end, mut seen, mut message) = (Instant::now() + Duration::from_secs_f32(seconds), Vec::new(), MSG::default());
    while Instant::now() < end {
        // SAFETY: the message is a local.
        unsafe {
            if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) == 0 {
                std::thread::sleep(Duration::from_millis(1));
            } else {
                seen.push((message.hwnd, message.message, message.wParam));
                DispatchMessageW(&message);
            }
        }
    }
    seen
}

#[test]
#[ignore = "needs a display, and the bundle in EPIGLOT_CLAP"]
fn the_editor_rests_in_silence_takes_a_click_without_focus_and_hands_on_the_space_bar() {
    // SAFETY: the library is the project's own, and the windows are this thread's and outlive their use.
    unsafe {
        let entry = PluginEntry::load(std::env::var_os("EPIGLOT_CLAP").unwrap()).unwrap();
        let mut host = Host::new(&entry, Config::default()).unwrap();
        let (gui, plugin) = host.gui().unwrap();
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::WIN32, is_floating: false }).unwrap();
        let size = gui.get_size(&plugin).unwrap();
        let (style, [width, height]) = (WS_POPUP | WS_VISIBLE, [size.width, size.height].map(|side| side as i32));
        let frame = CreateWindowExW(
            0,
            w!("STATIC"),
            w!("Host"),
            style,
            0,
            0,
            width,
            height,
            null_mut(),
            null_mut(),
            null_mut(),
            null(),
        );
        gui.set_parent(&plugin, Window::from_win32_hwnd(frame)).unwrap();
        gui.show(&plugin).unwrap();
        pump(3.0);
        let editor = GetWindow(frame, GW_CHILD);

        SendMessageW(editor, WM_MOUSEMOVE, 0, WOMAN);
        SetFocus(null_mut());
        SetLastError(ERROR_ACCESS_DENIED);
        SendMessageW(editor, WM_LBUTTONDOWN, 1, WOMAN);
        SendMessageW(editor, WM_LBUTTONUP, 0, WOMAN);
        pump(3.0);
        host.process(&[vec![0.0; 64]], &[]).unwrap();
        assert_eq!(host.text("Target").unwrap(), "210.0 Hz");

        PostMessageW(editor, WM_KEYDOWN, VK_SPACE.into(), 0x39_0001);
        assert!(pump(2.0).contains(&(frame, WM_KEYDOWN, VK_SPACE.into())));
        pump(2.0);
        let frames = pump(4.0).iter().filter(|(window, kind, _)| *window == editor && *kind == WM_PAINT).count();
        println!("{frames} frames in four seconds of silence");
        assert!((8..=48).contains(&frames));

        // The script takes its picture now.
        pump(3.0);
        let (gui, plugin) = host.gui().unwrap();
        gui.destroy(&plugin);
    }
}
