//! What the README and the docs can be held to with no other program.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Feed, fzn2lp, repository};

pub fn pages() -> Vec<PathBuf> {
    let files = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let is_page = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "md");
    files.filter(is_page).chain([repository("README.md")]).collect()
}

fn text(page: &Path) -> String {
    fs::read_to_string(page).unwrap_or_else(|cause| panic!("{page:?}: {cause}"))
}

/// As GitHub makes them from the headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "")
    };
    text(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_has_its_target() {
    let mut links = 0;
    for page in pages() {
        for rest in text(&page).split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{page:?}: {link}");
            assert!(
                anchor.is_empty() || anchors(&target).contains(&anchor.into()),
                "{page:?}: {link}"
            );
            links += 1;
        }
    }
    assert!(links > 50);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = text(&repository("README.md"));
    for page in pages().iter().filter(|page| !page.ends_with("README.md")) {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(readme.contains(&format!("](docs/{name})")), "{name}");
    }
}

/// From MiniZinc 2.9 on, `-c` needs a solver, and only `-G std` keeps its globals out.
#[test]
fn every_compile_command_names_a_solver_and_the_standard_library() {
    let mut texts: Vec<_> = pages().iter().map(|page| text(page)).collect();
    texts.extend([fzn2lp("--help").feed("").stdout, fzn2lp("").feed("enum E;").stderr]);
    let commands: Vec<_> =
        texts.iter().flat_map(|text| text.split("minizinc -c").skip(1)).collect();
    assert!(commands.len() >= 2);
    for command in commands {
        assert!(command.starts_with(" --solver gecode -G std"), "{command}");
    }
}
