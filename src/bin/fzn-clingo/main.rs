//! `fzn-clingo`: a FlatZinc solver for MiniZinc, which runs the encoder into a real clingo.
//! It uses the library's public API only.

#[path = "../shared/address_space.rs"]
mod address_space;
mod args;
mod clingo;
mod clock;
mod complaints;
mod feed;
mod install;
mod launcher;
mod lifetime;
mod lns;
mod locate;
mod objective;
mod outcome;
mod own_rules;
mod report;
mod run;
mod search;
mod session;
mod solution;
mod string;
mod transcript;
mod user_options;
mod whole;

use std::process::ExitCode;

use clap::Parser;

use args::Args;

fn main() -> ExitCode {
    address_space::share_one_arena();
    let args = Args::parse();
    let outcome = match &args.file {
        _ if args.watchdog => {
            lifetime::watch();
            Ok(())
        }
        _ if args.install => install::install(),
        _ if args.uninstall => install::uninstall(),
        Some(file) => {
            if let Some(library) = install::outdated_library() {
                eprintln!(
                    "warning: another version of fzn-clingo has installed {}, and MiniZinc may compile wrongly with it\nhelp: run `fzn-clingo --install` again",
                    library.display()
                );
            }
            return session::solve(&args, file);
        }
        None => unreachable!("clap asks for one of these"),
    };
    outcome.map_or_else(
        |cause| {
            eprintln!("fzn-clingo: {cause}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
