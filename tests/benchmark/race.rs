//! Races MiniZinc solvers, checks every answer with Gecode, and scores as the MiniZinc Challenge does.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::thread;
use std::time::Instant;

use super::chart::{self, Curve};
use super::instances::{Instance, Status, instances};
use super::measure::wait_at_most;

#[derive(clap::Args)]
pub struct Args {
    /// A checkout of MiniZinc/minizinc-benchmarks
    models: PathBuf,
    /// What `minizinc --solver` takes. The first is held against each of the others
    #[arg(required = true)]
    solvers: Vec<String>,
    /// The wall time of each run, flattening included
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    /// Only the instances with this in their name
    #[arg(long, default_value = "")]
    only: String,
    /// How many instances run at a time. Each needs a core to itself
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// Write a cactus plot to this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

#[derive(Clone, Copy)]
struct Outcome {
    status: Status,
    objective: Option<i64>,
    seconds: f64,
}

/// Standard output and wall time of one run.
fn minizinc(solver: &str, arguments: &[&OsStr], seconds: f64) -> io::Result<(String, f64)> {
    let (mut output, started) = (tempfile::tempfile()?, Instant::now());
    let mut command = Command::new("minizinc");
    command.args([
        "--solver",
        solver,
        "--output-mode",
        "dzn",
        "--output-objective",
        "--time-limit",
    ]);
    command
        .arg(format!("{:.0}", seconds * 1000.0))
        .args(arguments)
        .stdout(output.try_clone()?)
        .stderr(Stdio::null());
    wait_at_most(&mut command, seconds + 2.0)?;
    let (elapsed, mut text) = (started.elapsed().as_secs_f64(), Vec::new());
    output.rewind().and_then(|()| output.read_to_end(&mut text))?;
    Ok((String::from_utf8_lossy(&text).into_owned(), elapsed))
}

fn objective(output: &str) -> Option<i64> {
    output
        .lines()
        .rev()
        .find_map(|line| line.strip_prefix("_objective = ")?.trim_end_matches(';').parse().ok())
}

fn is_refuted(instance: &Instance, solution: &str) -> io::Result<bool> {
    let data = tempfile::Builder::new().suffix(".dzn").tempfile()?;
    let assignments: Vec<_> =
        solution.lines().filter(|line| !line.starts_with("_objective = ")).collect();
    fs::write(&data, assignments.join("\n"))?;
    let flags = ["-G", "std", "--allow-multiple-assignments"].map(OsStr::new);
    let files =
        instance.files.iter().map(PathBuf::as_path).chain([data.path()]).map(Path::as_os_str);
    let (verdict, _) =
        minizinc("gecode", &flags.into_iter().chain(files).collect::<Vec<_>>(), 20.0)?;
    let is_overstated = objective(solution)
        .zip(objective(&verdict))
        .is_some_and(|(claimed, best)| instance.sign * (claimed - best) < 0);
    Ok(verdict.contains("=====UNSATISFIABLE=====")
        || (verdict.contains("==========") && is_overstated))
}

fn attempt(solver: &str, instance: &Instance, seconds: f64) -> io::Result<Outcome> {
    let improving = (instance.sign != 0).then_some(OsStr::new("-a"));
    let arguments: Vec<_> =
        improving.into_iter().chain(instance.files.iter().map(|file| file.as_os_str())).collect();
    let (output, seconds) = minizinc(solver, &arguments, seconds)?;
    let last = output.rsplit("----------\n").nth(1);
    let status = match last {
        None if output.contains("=====UNSATISFIABLE=====") => Status::Unsatisfiable,
        None => Status::None,
        Some(solution) if is_refuted(instance, solution)? => Status::Wrong,
        Some(_) if instance.sign == 0 || output.contains("==========") => Status::Finished,
        Some(_) => Status::Solution,
    };
    Ok(Outcome { status, objective: last.and_then(objective), seconds })
}

impl Outcome {
    fn is_done(self) -> bool {
        matches!(self.status, Status::Finished | Status::Unsatisfiable)
    }

    fn is_answered(self) -> bool {
        !matches!(self.status, Status::None | Status::Wrong)
    }

    /// Whether a solution that another has found shows this one's claim to be false.
    fn is_contradicted_by(self, (status, objective): (Status, Option<i64>), sign: i64) -> bool {
        let is_bettered =
            self.objective.zip(objective).is_some_and(|(own, other)| sign * (own - other) > 0);
        matches!(status, Status::Finished | Status::Solution)
            && (self.status == Status::Unsatisfiable
                || (self.status == Status::Finished && is_bettered))
    }

    /// The better result takes a point. Two finished runs split it by time, and two equal solutions in half.
    fn points_against(self, other: Self, sign: i64) -> f64 {
        let rank = |outcome: Self| match outcome.status {
            Status::Solution => (1, -sign * outcome.objective.unwrap_or(0)),
            _ => (2 * u8::from(outcome.is_done()), 0),
        };
        match rank(self) {
            own if own != rank(other) => f64::from(u8::from(own > rank(other))),
            (0, _) => 0.0,
            (1, _) => 0.5,
            _ => other.seconds / (self.seconds + other.seconds),
        }
    }
}

fn run_instance(args: &Args, instance: &Instance) -> io::Result<Vec<Outcome>> {
    let mut outcomes: Vec<_> = args
        .solvers
        .iter()
        .map(|solver| attempt(solver, instance, args.seconds))
        .collect::<Result<_, _>>()?;
    let witnesses: Vec<_> = outcomes
        .iter()
        .map(|outcome| (outcome.status, outcome.objective))
        .chain([instance.known])
        .collect();
    for outcome in &mut outcomes {
        if witnesses.iter().any(|&witness| outcome.is_contradicted_by(witness, instance.sign)) {
            outcome.status = Status::Wrong;
        }
    }
    let cell = |outcome: &Outcome| {
        let objective = outcome.objective.map(|value| value.to_string()).unwrap_or_default();
        format!("{:13} {objective:>10} {:6.2}", format!("{:?}", outcome.status), outcome.seconds)
    };
    println!("{:24} {}", instance.name, outcomes.iter().map(cell).collect::<Vec<_>>().join(" | "));
    Ok(outcomes)
}

pub fn run(args: &Args) -> io::Result<()> {
    let instances = instances(&args.models, &args.only);
    let to_do = Mutex::new(instances.iter());
    let next = || to_do.lock().unwrap().next();
    let work = || {
        std::iter::from_fn(next)
            .map(|instance| Ok((instance.sign, run_instance(args, instance)?)))
            .collect::<io::Result<Vec<_>>>()
    };
    let rows = thread::scope(|scope| {
        let workers: Vec<_> = (0..args.jobs).map(|_| scope.spawn(work)).collect();
        workers.into_iter().map(|worker| worker.join().unwrap()).collect::<io::Result<Vec<_>>>()
    })?
    .concat();

    println!(
        "\n| Solver | Finished | Answered | Wrong | The first one's share of the points against it |\n|---|--:|--:|--:|--:|"
    );
    let mut curves = Vec::new();
    for (index, solver) in args.solvers.iter().enumerate() {
        let label =
            Path::new(solver).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let own = || rows.iter().map(|(_, outcomes)| outcomes[index]);
        let points = |one: usize, other: usize| -> f64 {
            rows.iter()
                .map(|(sign, outcomes)| outcomes[one].points_against(outcomes[other], *sign))
                .sum()
        };
        let share = (index > 0).then(|| {
            format!("{:.0}%", 100.0 * points(0, index) / (points(0, index) + points(index, 0)))
        });
        let seconds: Vec<_> =
            own().filter(|outcome| outcome.is_done()).map(|outcome| outcome.seconds).collect();
        let (answered, wrong) = (
            own().filter(|outcome| outcome.is_answered()).count(),
            own().filter(|outcome| outcome.status == Status::Wrong).count(),
        );
        println!(
            "| {label} | {} | {answered} | {wrong} | {} |",
            seconds.len(),
            share.unwrap_or_default()
        );
        curves.push(Curve { label, seconds });
    }
    args.chart
        .as_ref()
        .map_or(Ok(()), |path| fs::write(path, chart::cactus(&mut curves, args.seconds)))?;
    if rows.is_empty() || rows.iter().any(|(_, outcomes)| outcomes[0].status == Status::Wrong) {
        return Err(io::Error::other(
            "nothing has run, or the first solver has given a wrong answer",
        ));
    }
    Ok(())
}
