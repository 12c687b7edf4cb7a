//! Messages on standard error.

/// Like `eprintln!`, which panics if standard error is closed or full. A lost message must not end the run.
macro_rules! note {
    ($($text:tt)+) => {{
        use std::io::Write as _;
        _ = writeln!(std::io::stderr(), $($text)+);
    }};
}
pub(crate) use note;
