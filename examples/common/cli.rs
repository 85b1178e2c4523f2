//! What every example does around its model: arguments, output and exit codes.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use pico_args::Arguments;

/// `SUCCESS` for a solution and `FAILURE` for none. An error exits with 2.
pub type Outcome = Result<ExitCode, Box<dyn Error>>;

/// Reads the command line with `parse`, and hands the result to `body` along with standard output.
pub fn run<T>(
    usage: &str,
    parse: impl FnOnce(&mut Arguments) -> Result<T, pico_args::Error>,
    body: impl FnOnce(T, &mut dyn Write) -> Outcome,
) -> ExitCode {
    let (mut arguments, mut out) = (Arguments::from_env(), io::stdout().lock());
    let outcome = if arguments.contains(["-h", "--help"]) {
        writeln!(out, "{usage}").map(|()| ExitCode::SUCCESS).map_err(Into::into)
    } else {
        match (parse(&mut arguments), arguments.finish().first()) {
            (Ok(options), None) => body(options, &mut out),
            (Ok(_), Some(extra)) => Err(format!("unexpected argument '{}'\n\n{usage}", extra.display()).into()),
            (Err(error), _) => Err(format!("{error}\n\n{usage}").into()),
        }
    };
    outcome.unwrap_or_else(|error| {
        // A reader such as `head` has seen all that it wants.
        if error.downcast_ref().is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        _ = writeln!(io::stderr(), "error: {error}");
        ExitCode::from(2)
    })
}
