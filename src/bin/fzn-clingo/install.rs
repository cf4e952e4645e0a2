//! Writes the solver configuration and its MiniZinc library where MiniZinc looks for a user's own.

use std::fmt::Write;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use fzn2lp::minizinc::solver_library;

/// Files that earlier versions installed. These constraints now use MiniZinc's decomposition.
const RETIRED: [&str; 1] = ["fzn_inverse.mzn"];

struct Places {
    /// MiniZinc's folder for this user.
    root: PathBuf,
    configuration: PathBuf,
    library: PathBuf,
}

impl Places {
    fn find() -> io::Result<Self> {
        let (variable, folder) =
            if cfg!(windows) { ("APPDATA", "MiniZinc") } else { ("HOME", ".minizinc") };
        let home = env::var_os(variable).filter(|home| !home.is_empty());
        let root =
            Path::new(&home.ok_or_else(|| io::Error::other(format!("{variable} is not set")))?)
                .join(folder);
        Ok(Self {
            configuration: root.join("solvers").join("fzn2lp.msc"),
            library: root.join("share").join("fzn2lp"),
            root,
        })
    }
}

fn json_string(path: &Path) -> io::Result<String> {
    let text = path.to_str().ok_or_else(|| {
        io::Error::other(format!("{} is not UTF-8, as MiniZinc needs", path.display()))
    })?;
    let mut quoted = String::from('"');
    for character in text.chars() {
        // Writing to a `String` cannot fail.
        let _ = match character {
            '"' | '\\' => write!(quoted, "\\{character}"),
            ..' ' => write!(quoted, "\\u{:04x}", u32::from(character)),
            _ => write!(quoted, "{character}"),
        };
    }
    Ok(quoted + "\"")
}

fn configuration(executable: &Path) -> io::Result<String> {
    Ok(format!(
        r#"{{
  "id": "fzn2lp",
  "name": "fzn2lp",
  "description": "Answer set programming with clingo",
  "version": "{}",
  "executable": {},
  "mznlib": "../share/fzn2lp",
  "tags": ["asp", "int", "set"],
  "stdFlags": ["-a", "-n", "-i", "-f", "-s", "-v", "-p", "-r", "-t"],
  "extraFlags": [
    ["--clingo-options", "Options for clingo, between spaces", "string", ""],
    ["--encoding", "Solve with this encoding over the quoted facts", "string", ""],
    ["--rules", "Leave the constraints that this ASP file defines to it", "string", ""],
    ["--no-lns", "Search only the whole model, with no large neighbourhood search or local search", "bool", "false"],
    ["--max-size", "Refuse a ground program of more literals", "int", "50000000"]
  ],
  "supportsMzn": false,
  "supportsFzn": true,
  "needsSolns2Out": true
}}
"#,
        env!("CARGO_PKG_VERSION"),
        json_string(executable)?
    ))
}

fn at(path: &Path, result: io::Result<()>) -> io::Result<()> {
    result.map_err(|cause| io::Error::new(cause.kind(), format!("{}: {cause}", path.display())))
}

fn write(path: &Path, text: &[u8]) -> io::Result<()> {
    at(path, path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text)))
}

/// Returns whether the file existed.
fn remove(path: &Path) -> io::Result<bool> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(false),
        result => at(path, result).map(|()| true),
    }
}

/// The path of the installed library, if another version wrote it. MiniZinc has then compiled the model
/// with it.
pub fn outdated_library() -> Option<PathBuf> {
    let Places { configuration, library, .. } = Places::find().ok()?;
    let is_current = |(name, text): &(String, String)| {
        fs::read(library.join(name)).is_ok_and(|installed| installed == text.as_bytes())
    };
    (configuration.exists() && !solver_library().iter().all(is_current)).then_some(library)
}

pub fn install() -> io::Result<()> {
    let places = Places::find()?;
    let configuration = configuration(&env::current_exe()?)?;
    for (name, text) in solver_library() {
        write(&places.library.join(name), text.as_bytes())?;
    }
    for name in RETIRED {
        remove(&places.library.join(name))?;
    }
    // The configuration is written last, so that MiniZinc never finds a solver without its library.
    write(&places.configuration, configuration.as_bytes())?;
    println!(
        "Wrote {}\nand its library, {}",
        places.configuration.display(),
        places.library.display()
    );
    println!("Solve a model with: minizinc --solver fzn2lp model.mzn");
    if let Err(advice) = fzn2lp::solve::check_clingo() {
        eprintln!("warning: {advice}");
    }
    Ok(())
}

pub fn uninstall() -> io::Result<()> {
    let places = Places::find()?;
    let mut has_removed = remove(&places.configuration)?;
    for name in solver_library().iter().map(|file| &file.0[..]).chain(RETIRED) {
        has_removed |= remove(&places.library.join(name))?;
    }
    if !has_removed {
        println!("Nothing is installed in {}", places.root.display());
        return Ok(());
    }
    // A folder that contains other files is kept.
    let folders =
        places.library.ancestors().take(2).chain(places.configuration.ancestors().skip(1).take(2));
    folders.for_each(|folder| drop(fs::remove_dir(folder)));
    println!(
        "Removed {}\nand its library, {}",
        places.configuration.display(),
        places.library.display()
    );
    Ok(())
}
