//! Finds a clingo, and words its command line.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::args::Args;

const VARIABLE: &str = "FZN2LP_CLINGO";

/// What did best on one thread in the race. See docs/race.md.
const ONE_THREAD: &str = "--configuration=tweety";

fn on_path(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(&file))
        .find(|path| path.is_file())
}

/// The words that run clingo, or advice on how to get one.
pub fn find() -> Result<Vec<OsString>, String> {
    if let Some(named) = env::var_os(VARIABLE).filter(|named| !named.is_empty()) {
        // A path may have spaces in it. Anything else is a command, such as `python3 -m clingo`.
        return Ok(
            match named
                .to_str()
                .filter(|text| !Path::new(text).is_file() && !text.trim().is_empty())
            {
                Some(command) => command.split_whitespace().map(OsString::from).collect(),
                None => vec![named],
            },
        );
    }
    if let Some(clingo) = on_path("clingo") {
        return Ok(vec![clingo.into()]);
    }
    let has_module = |python: &PathBuf| {
        let mut import = Command::new(python);
        import
            .args(["-c", "import clingo.__main__"])
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        import.status().is_ok_and(|status| status.success())
    };
    match ["python3", "python"].into_iter().filter_map(on_path).find(has_module) {
        Some(python) => Ok(vec![python.into(), "-m".into(), "clingo".into()]),
        None => Err(format!(
            "there is no clingo. Install one with `apt install gringo`, `brew install clingo` or \
             `pip install clingo`, or set {VARIABLE} to its path"
        )),
    }
}

pub fn command(args: &Args, is_optimizing: bool, follows_search: bool) -> Result<Command, String> {
    let mut own: Vec<String> = vec!["--outf=0".into(), "--verbose=1".into()];
    match args.parallel.map(usize::from) {
        Some(threads @ 2..) => own.push(format!("--parallel-mode={}", threads.min(64))),
        _ if args.encoding.is_none() => {
            own.push(ONE_THREAD.into());
            own.extend(follows_search.then(|| "--heuristic=Domain".into()));
        }
        _ => {}
    }
    if args.wants_several() && !is_optimizing {
        own.extend(["--models=0".into(), "--project".into()]);
    }
    if let Some(seed) = args.random_seed {
        // Nothing in clasp's search is random unless it is asked for.
        own.extend([format!("--seed={}", seed.rem_euclid(1 << 31)), "--rand-freq=0.002".into()]);
    }
    own.extend(args.statistics.then(|| "--stats".into()));
    // clingo refuses an option that is given twice, so the user's replaces ours.
    let given: Vec<_> =
        args.clingo_options.iter().flat_map(|options| options.split_whitespace()).collect();
    let name = |option: &str| option.split('=').next().unwrap_or_default().to_owned();
    let is_given = |own: &String| {
        given
            .iter()
            .map(|given| name(given))
            .any(|given| given.len() > 3 && name(own).starts_with(&given))
    };
    own.retain(|option| {
        ["--outf=0", "--verbose=1"].contains(&option.as_str()) || !is_given(option)
    });

    let words = find()?;
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).args(own).args(given);
    match &args.encoding {
        Some(encoding) => command.arg(Path::new(".").join(encoding)).arg("-"),
        None => command.arg("--mode=clasp"),
    };
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    Ok(command)
}
