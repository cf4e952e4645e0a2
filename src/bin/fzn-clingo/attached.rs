//! What the Python package needs of the solver beyond `--json`.

use std::error;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fzn2lp::serve::{Code, follow_parent};
use fzn2lp::solve::Error;

pub fn end_with_parent(interrupt: &Arc<AtomicBool>) {
    let interrupt = Arc::clone(interrupt);
    follow_parent(move || interrupt.store(true, Ordering::Relaxed));
}

pub fn print_code(cause: &(dyn error::Error + 'static)) {
    let code = match cause.downcast_ref() {
        Some(Error::Model(_, cause)) => Code::of_flatzinc(cause),
        Some(Error::MiniZincModel(message)) => Code::of_diagnostic(message.diagnostic.kind),
        Some(Error::MiniZinc(cause)) => Code::of_minizinc(cause),
        Some(Error::Rules(_)) => Code::Rules,
        Some(Error::NoClingo(_)) => Code::NoClingo,
        Some(Error::Start(..) | Error::Write(_)) => Code::System,
        _ => Code::Solver,
    };
    // The parent may be gone.
    let _ = writeln!(io::stdout(), "{}", code.last_line());
}
