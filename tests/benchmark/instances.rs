//! The instances of the MiniZinc benchmarks that `models.tsv` lists.

use std::path::{Path, PathBuf};

/// A solver's result, from worst to best.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Status {
    Wrong,
    None,
    /// A solution that is not proved optimal.
    Solution,
    Unsatisfiable,
    Finished,
}

pub struct Instance {
    pub name: &'static str,
    /// What the objective is multiplied by to be minimised: 1, -1, or 0 for none.
    pub sign: i64,
    /// Whether large neighbourhood search was tuned on it, as on every second one.
    pub is_for_tuning: bool,
    pub files: Vec<PathBuf>,
    /// The best result known, and its objective.
    pub known: (Status, Option<i64>),
}

/// Those that `only` names, between commas, in full or else by a part.
/// `checkout` is one of MiniZinc/minizinc-benchmarks.
pub fn instances(checkout: &Path, only: &str) -> Vec<Instance> {
    let instance = |(row, line): (usize, &'static str)| {
        let [name, goal, files, status, objective] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("a row has five fields: {line}")
        };
        let status = match status {
            "finished" => Status::Finished,
            "unsatisfiable" => Status::Unsatisfiable,
            "solution" => Status::Solution,
            _ => Status::None,
        };
        let files: Vec<_> = files.split(' ').map(|file| checkout.join(file)).collect();
        assert!(files.iter().all(|file| file.is_file()), "the checkout lacks one of {files:?}");
        let sign = i64::from(goal == "minimize") - i64::from(goal == "maximize");
        Instance {
            name,
            sign,
            is_for_tuning: row % 2 == 1,
            files,
            known: (status, objective.parse().ok()),
        }
    };
    let all: Vec<_> =
        include_str!("models.tsv").lines().skip(1).enumerate().map(instance).collect();
    let (whole, parts): (Vec<_>, Vec<_>) =
        only.split(',').partition(|&word| all.iter().any(|instance| instance.name == word));
    let is_chosen = |instance: &Instance| {
        whole.contains(&instance.name) || parts.iter().any(|part| instance.name.contains(part))
    };
    all.into_iter().filter(is_chosen).collect()
}
