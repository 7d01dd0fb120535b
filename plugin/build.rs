//! Keeps the library loaded on Linux: the framework leaves a handler with the host's run loop when the window closes,
//! and a thread of the editor's may outlive the plugin.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
