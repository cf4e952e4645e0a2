//! Finds a clingo.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const VARIABLE: &str = "FZN2LP_CLINGO";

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
