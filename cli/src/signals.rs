//! Ctrl-C, a request to end and a closed terminal remove unfinished output. Under `nohup`, the last does nothing.

use crate::{exit, stderr};

pub fn tidy_up_on_interruption() {
    sparing_nohup(|| {
        if let Err(cause) = ctrlc::set_handler(|| epiglot_offline::discard_output_and_exit(exit::INTERRUPTED)) {
            stderr::warn(format!("Ctrl-C may leave a temporary file behind: {cause}"));
        }
    });
}

/// Calls `set_handlers`, and then ignores hang-ups again if they were being ignored.
#[cfg(unix)]
fn sparing_nohup(set_handlers: impl FnOnce()) {
    use nix::sys::signal::{SigHandler, SigSet, Signal, signal};

    // Neither the standard library nor a crate tells safely whether a signal is ignored.
    // SAFETY: ignoring runs no code on a signal, and the handler that is given back is only compared.
    let ignore = || unsafe { signal(Signal::SIGHUP, SigHandler::SigIgn) };
    // Hang-ups are blocked meanwhile, so that the handler never sees one that was to be ignored.
    let hang_up = SigSet::from(Signal::SIGHUP);
    hang_up.thread_block().ok();
    let was_ignored = matches!(ignore(), Ok(SigHandler::SigIgn));
    set_handlers();
    if was_ignored {
        ignore().ok();
    }
    hang_up.thread_unblock().ok();
}

#[cfg(not(unix))]
fn sparing_nohup(set_handlers: impl FnOnce()) {
    set_handlers();
}
