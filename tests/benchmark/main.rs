//! The benchmark. `cargo bench --bench benchmark -- --help` lists its options, and
//! docs/performance.md explains the method.

mod chart;
mod measure;
#[path = "../suite/support/workload.rs"]
mod workload;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, mem};

use clap::{Parser, ValueEnum};

use chart::Bar;
use measure::{Job, Results, race};
use workload::Workload;

const FZN2LP: &str = env!("CARGO_BIN_EXE_fzn2lp");
const FORMATS: [&str; 2] = ["quoted", "potassco"];
const PEER: &str = "peer";
const READER: &str = "reader peer";

#[derive(Parser)]
struct Args {
    /// A converter to compare with, run as `PATH FILE`: potassco/fzn2lp 0.1.6
    #[arg(long, value_name = "PATH")]
    peer: Option<PathBuf>,
    /// A program that only parses, run as `PATH FILE`
    #[arg(long, value_name = "PATH")]
    reader_peer: Option<PathBuf>,
    /// A folder of real models, of which the ten largest are timed
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// The size of each workload
    #[arg(long, default_value_t = 200.0)]
    megabytes: f64,
    /// How often each command runs. The slow ones run every fourth time
    #[arg(long, default_value_t = 9)]
    rounds: usize,
    /// Write a bar chart to this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Only write this workload to standard output
    #[arg(long, value_name = "WORKLOAD")]
    write: Option<Workload>,
    /// With --write: how the workload is spelled
    #[arg(long, default_value = "plain")]
    spelling: Spelling,
    /// Only collect this file into a `Model`
    #[arg(long, hide = true)]
    collect: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> io::Result<()> {
    let args = Args::parse();
    if let Some(workload) = args.write {
        return args.spelling.write(workload, args.megabytes, &mut io::stdout().lock());
    }
    if let Some(file) = args.collect {
        // The reader peer does not free its model either.
        mem::forget(fzn2lp::model::Model::read(File::open(file)?).map_err(io::Error::other)?);
        return Ok(());
    }
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let mut benchmark =
        Benchmark { args, folder: folder.path(), ratios: Vec::new(), bars: Vec::new() };
    benchmark.workload(Workload::Mixed, "mixed")?;
    benchmark.workload(Workload::Tables, "tables")?;
    benchmark.workload(Workload::OneItem, "one-item")?;
    benchmark.scaling()?;
    benchmark.corpus()?;
    benchmark.small_model()?;
    println!(
        "\n| Ratio | Measured | Target | |\n|---|--:|--:|---|\n{}",
        benchmark.ratios.join("\n")
    );
    benchmark.args.chart.map_or(Ok(()), |path| fs::write(path, chart::svg(&benchmark.bars)))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Spelling {
    Plain,
    /// A space after each comma
    Spaced,
    Crlf,
    Indented,
    Json,
}

impl Spelling {
    fn write(self, workload: Workload, megabytes: f64, out: &mut dyn Write) -> io::Result<()> {
        if self == Self::Plain {
            return workload.write(megabytes, out);
        }
        let mut text = Vec::new();
        workload.write(megabytes, &mut text)?;
        let text = String::from_utf8(text).map_err(io::Error::other)?;
        match self {
            Self::Spaced => out.write_all(text.replace(',', ", ").as_bytes()),
            Self::Crlf => out.write_all(text.replace('\n', "\r\n").as_bytes()),
            Self::Indented => out.write_all(text.replace('\n', "\n    ").as_bytes()),
            _ => workload::write_as_json(&text, out),
        }
    }
}

enum Target {
    AtLeast(f64),
    AtMost(f64),
}

struct Benchmark<'a> {
    args: Args,
    folder: &'a Path,
    ratios: Vec<String>,
    bars: Vec<Bar>,
}

impl Benchmark<'_> {
    fn generate(&self, workload: Workload, megabytes: f64, name: &str) -> io::Result<PathBuf> {
        // In a process of its own: on Linux, a child's peak memory starts from its parent's.
        let (path, kind) =
            (self.folder.join(name), workload.to_possible_value().expect("none is hidden"));
        let file = File::create(&path)?;
        let mut command = Command::new(env::current_exe()?);
        command
            .args(["--write", kind.get_name(), "--megabytes", &megabytes.to_string()])
            .stdout(file.try_clone()?);
        assert!(command.status()?.success(), "cannot write {name}");
        file.sync_all()?;
        Ok(path)
    }

    fn judge(&mut self, what: String, ratio: Option<f64>, target: Target) {
        let Some(ratio) = ratio else { return };
        let (is_met, target) = match target {
            Target::AtLeast(least) => (ratio >= least, format!("≥ {least}")),
            Target::AtMost(most) => (ratio <= most, format!("≤ {most}")),
        };
        self.ratios.push(format!(
            "| {what} | {ratio:.2} | {target} | {} |",
            if is_met { "met" } else { "MISSED" }
        ));
    }

    fn peer(&self, files: &[&Path]) -> Option<Job> {
        self.args.peer.as_ref().map(|peer| Job::new(PEER, peer, "", files))
    }

    fn workload(&mut self, workload: Workload, name: &'static str) -> io::Result<()> {
        let model = self.generate(workload, self.args.megabytes, "model.fzn")?;
        let mut jobs = Vec::from_iter(self.peer(&[&model]).map(Job::slow));
        let mut counts = None;
        for format in FORMATS {
            let facts = self.folder.join(format);
            let file = File::create(&facts)?;
            let run = Command::new(FZN2LP)
                .args(["--stats", "--format", format])
                .arg(&model)
                .stdout(file.try_clone()?)
                .output()?;
            file.sync_all()?;
            counts.get_or_insert(String::from_utf8_lossy(&run.stderr).into_owned());
            let convert = |label: &str, flags: &str| {
                Job::new(
                    &format!("{format}{label}"),
                    FZN2LP,
                    &format!("--format {format} {flags}"),
                    &[&model],
                )
            };
            jobs.extend([
                convert(" -j1", "-j1"),
                convert(" -j2", "-j2"),
                convert(" into a pipe", "").piped(),
            ]);
            jobs.push(
                Job::new(&format!("cat of {format} into a pipe"), "cat", "", &[&facts]).piped(),
            );
        }
        if workload == Workload::Mixed {
            jobs.push(Job::new("--check", FZN2LP, "--check", &[&model]).slow());
            jobs.push(Job::new("Model::read", env::current_exe()?, "--collect", &[&model]).slow());
            jobs.extend(
                self.args
                    .reader_peer
                    .as_ref()
                    .map(|reader| Job::new(READER, reader, "", &[&model]).slow()),
            );
        }
        let results = race(jobs, self.args.rounds);
        let count = |label: &str| -> f64 {
            let row = counts
                .iter()
                .flat_map(|table| table.lines())
                .find_map(|line| line.strip_prefix(label));
            row.and_then(|count| count.trim().parse().ok()).expect("--stats has this row")
        };
        print_table(name, &results, count("bytes in"), Some(count("facts")));
        self.judge_workload(workload, name, &results);
        if let (Some(check), Some(plain)) = (results.get("--check"), results.get("quoted -j1")) {
            // The names of `mixed` have 19 to 21 bytes at 200 MB.
            let per_name =
                check.peak_bytes.saturating_sub(plain.peak_bytes) as f64 / count("variables");
            self.judge(
                "--check: bytes a name, the name included".to_owned(),
                Some(per_name),
                Target::AtMost(119.0),
            );
        }
        let bars = [
            (PEER, "potassco/fzn2lp 0.1.6", "#999"),
            ("quoted -j1", "fzn2lp, one thread", "#6baed6"),
            ("quoted -j2", "fzn2lp, two threads", "#2171b5"),
        ];
        for (job, label, colour) in bars {
            let rate = results.get(job).map(|best| count("bytes in") / 1e6 / best.seconds);
            self.bars.extend(rate.map(|megabytes_per_second| Bar {
                workload: name,
                label,
                colour,
                megabytes_per_second,
            }));
        }
        FORMATS.iter().try_for_each(|format| fs::remove_file(self.folder.join(format)))
    }

    fn judge_workload(&mut self, workload: Workload, name: &str, results: &Results) {
        use Target::{AtLeast, AtMost};
        let mut judge = |what: String, slower: &str, faster: &str, target| {
            self.judge(format!("{name}, {what}"), results.ratio(slower, faster), target);
        };
        for format in FORMATS {
            let [one, two, piped] =
                [" -j1", " -j2", " into a pipe"].map(|label| format!("{format}{label}"));
            judge(format!("{one}: speed against the peer"), PEER, &one, AtLeast(30.0));
            if workload != Workload::OneItem {
                judge(format!("{two}: speed against the peer"), PEER, &two, AtLeast(50.0));
                judge(format!("{two}: speed against -j1"), &one, &two, AtLeast(1.6));
            }
            judge(
                format!("{piped}: time against cat"),
                &piped,
                &format!("cat of {piped}"),
                AtMost(1.5),
            );
            judge(format!("{one}: speed against the reader peer"), READER, &one, AtLeast(15.0));
        }
        judge("--check: speed against the peer".to_owned(), PEER, "--check", AtLeast(5.0));
        judge(
            "Model::read: speed against the reader peer".to_owned(),
            READER,
            "Model::read",
            AtLeast(2.0),
        );
    }

    /// Ten runs on the small model take as long as one on the large, so both meet as much noise.
    fn scaling(&mut self) -> io::Result<()> {
        let small = self.generate(Workload::Mixed, self.args.megabytes, "model.fzn")?;
        let large = self.generate(Workload::Mixed, 10.0 * self.args.megabytes, "large.fzn")?;
        let jobs = vec![
            Job::new("ten small", FZN2LP, "", &[small.as_path(); 10]),
            Job::new("one large", FZN2LP, "", &[&large]),
        ];
        let results = race(jobs, self.args.rounds);
        print_table(
            "mixed, at ten times the size",
            &results,
            fs::metadata(&large)?.len() as f64,
            None,
        );
        let time = results.ratio("one large", "ten small").map(|ratio| 10.0 * ratio);
        let peaks = results.get("one large").zip(results.get("ten small"));
        let memory = peaks.map(|(large, small)| large.peak_bytes as f64 / small.peak_bytes as f64);
        self.judge("ten times the input: time".to_owned(), time, Target::AtMost(11.0));
        self.judge("ten times the input: memory".to_owned(), memory, Target::AtMost(1.1));
        fs::remove_file(large)
    }

    fn corpus(&mut self) -> io::Result<()> {
        let Some(corpus) = &self.args.corpus else { return Ok(()) };
        let mut files = Vec::new();
        find_models(corpus, &mut files)?;
        files.sort_unstable();
        let is_read = |(_, file): &&(u64, PathBuf)| {
            self.peer(&[file]).is_none_or(|mut peer| peer.run().is_some())
        };
        let (sizes, files): (Vec<u64>, Vec<_>) = files
            .iter()
            .rev()
            .take(10)
            .filter(is_read)
            .map(|(size, file)| (*size, file.as_path()))
            .unzip();
        let jobs =
            self.peer(&files).into_iter().chain([Job::new("fzn2lp", FZN2LP, "", &files)]).collect();
        let results = race(jobs, self.args.rounds);
        print_table(
            &format!("{} of the ten largest real models", files.len()),
            &results,
            sizes.iter().sum::<u64>() as f64,
            None,
        );
        self.judge(
            "real models: speed against the peer".to_owned(),
            results.ratio(PEER, "fzn2lp"),
            Target::AtLeast(25.0),
        );
        Ok(())
    }

    fn small_model(&mut self) -> io::Result<()> {
        let path = self.folder.join("small.fzn");
        let mut model = BufWriter::new(File::create(&path)?);
        (0..15).try_for_each(|index| writeln!(model, "var 1..15: queen_{index}:: output_var;"))?;
        (1..15)
            .try_for_each(|index| writeln!(model, "constraint int_ne(queen_0,queen_{index});"))?;
        writeln!(model, "solve satisfy;")?;
        model.flush()?;
        let files = [path.as_path(); 100];
        let results = race(
            self.peer(&files).into_iter().chain([Job::new("fzn2lp", FZN2LP, "", &files)]).collect(),
            self.args.rounds,
        );
        print_table(
            "a 1 KB model, 100 times",
            &results,
            100.0 * fs::metadata(&path)?.len() as f64,
            None,
        );
        self.judge(
            "1 KB model: time against the peer".to_owned(),
            results.ratio("fzn2lp", PEER),
            Target::AtMost(1.0),
        );
        Ok(())
    }
}

fn find_models(folder: &Path, found: &mut Vec<(u64, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            find_models(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "fzn") {
            found.push((fs::metadata(&path)?.len(), path));
        }
    }
    Ok(())
}

/// Rates count the model's bytes and facts, also for the commands that read or write neither.
fn print_table(title: &str, results: &Results, bytes: f64, facts: Option<f64>) {
    println!(
        "\n{title} ({:.1} MB)\n\n| Command | Seconds | MB/s | Million facts/s | Peak MiB |\n|---|--:|--:|--:|--:|",
        bytes / 1e6
    );
    for (label, best) in &results.0 {
        let facts =
            facts.map_or_else(String::new, |facts| format!("{:.1}", facts / 1e6 / best.seconds));
        let (rate, peak) =
            (bytes / 1e6 / best.seconds, best.peak_bytes as f64 / f64::from(1 << 20));
        println!("| {label} | {:.3} | {rate:.0} | {facts} | {peak:.1} |", best.seconds);
    }
}
