//! The headline: real models at full size, on every path that users take.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::FZN2LP;
use super::chart::{self, Bar};
use super::convert::print_table;
use super::measure::{Job, Ratios, Results, Target, compete};
use super::spelling::{Spelling, generate, written};
use super::workload::Workload;

const PEER: &str = "0.1.6";
const ZSTD_PIPE: &str = "| zstd -3 -T2";
const COPY: &str = "cat of the facts into a file, and sync";
const OTHER: &str = "other ";
const MODES: [&str; 7] = [
    "-j1",
    "-j2",
    "-j1 --domains-as-constraints",
    "-j1 --format potassco",
    "-j1 --annotations",
    "-j1 --aspif",
    "-j2 --aspif",
];
const READ: &str = "cat of the model";

#[derive(clap::Args)]
pub struct Args {
    /// The corpus folder
    corpus: PathBuf,
    /// A release build of potassco/fzn2lp 0.1.6
    #[arg(long, value_name = "PATH")]
    peer: Option<PathBuf>,
    /// Another build of fzn2lp, to compare each mode with
    #[arg(long, value_name = "PATH")]
    other: Option<PathBuf>,
    /// The size of `real`. The generated workloads have a third of it
    #[arg(long, default_value_t = 350.0)]
    megabytes: f64,
    /// How often each command runs. The slow ones run every fourth time
    #[arg(long, default_value_t = 8)]
    rounds: usize,
    /// Write a bar chart to this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

/// The compiled benchmark models of the corpus that 0.1.6 reads.
pub fn real_models(corpus: &Path) -> io::Result<Vec<PathBuf>> {
    let manifest = fs::read_to_string(corpus.join("MANIFEST.tsv"))?;
    let is_chosen = |row: &&str| {
        (row.starts_with("choco/") || row.starts_with("minizinc-benchmarks/"))
            && !row.ends_with("\t-")
    };
    let rows = manifest.lines().filter(is_chosen).filter_map(|row| row.split_once('\t'));
    Ok(rows.map(|(file, _)| corpus.join(file)).collect())
}

/// Writes those models end to end, without their solve items, as often as comes closest to `megabytes`.
pub fn write(corpus: &Path, megabytes: f64, out: &mut dyn Write) -> io::Result<()> {
    let models = real_models(corpus)?;
    let mut round = || {
        let mut written = 0;
        for model in &models {
            let text = fs::read(model)?;
            let end = text
                .windows(6)
                .rposition(|window| window == b"\nsolve")
                .expect("it has a solve item");
            out.write_all(&text[..=end])?;
            written += end + 1;
        }
        io::Result::Ok(written as f64)
    };
    let rounds = (megabytes * 1e6 / round()?).round() as usize;
    (1..rounds).try_for_each(|_| round().map(drop))?;
    out.write_all(b"solve satisfy;\n")
}

fn real(args: &Args, megabytes: f64, path: PathBuf) -> io::Result<PathBuf> {
    let mut writer = Command::new(std::env::current_exe()?);
    written(writer.arg("write-real").arg(&args.corpus).arg(megabytes.to_string()), path)
}

fn timed(title: &str, model: &Path, jobs: Vec<Job>, rounds: usize) -> io::Result<Results> {
    let results = compete(jobs, rounds);
    print_table(title, &results, fs::metadata(model)?.len() as f64, None);
    Ok(results)
}

fn own(flags: &str, model: &Path) -> Job {
    Job::new(flags, FZN2LP, flags, &[model])
}

pub fn run(args: &Args, folder: &Path) -> io::Result<()> {
    use Target::{AtLeast, AtMost};
    // The commands write their files in the folder, so these paths must be absolute.
    let corpus = args.corpus.canonicalize()?;
    let absolute = |path: &Option<PathBuf>| path.as_deref().map(Path::canonicalize).transpose();
    let (peer, other) = (absolute(&args.peer)?, absolute(&args.other)?);
    let chart = args.chart.as_ref().map(std::path::absolute).transpose()?;
    let args = &Args { corpus, peer, other, chart, ..*args };
    std::env::set_current_dir(folder)?;

    let model = &real(args, args.megabytes, "real.fzn".into())?;
    let facts = &written(Command::new(FZN2LP).arg(model), "real.lp".into())?;
    let shell = |label, script: &str| Job::new(label, "sh", "-c", &[Path::new(script)]);
    let with_other = |flags: &str, label: &str, model: &Path| {
        let theirs = args
            .other
            .iter()
            .map(|other| Job::new(&format!("{OTHER}{label}"), other, flags, &[model]));
        Vec::from_iter([Job::new(label, FZN2LP, flags, &[model])].into_iter().chain(theirs))
    };
    let mut jobs = Vec::from_iter(MODES.iter().flat_map(|flags| with_other(flags, flags, model)));
    jobs.extend([
        Job::new(READ, "cat", "", &[model]),
        Job::new("cat of the facts into a pipe", "cat", "", &[facts]).piped(),
    ]);
    jobs.push(Job::new("-j2 into a pipe", FZN2LP, "-j2", &[model]).piped());
    let zipped = &written(Command::new("gzip").arg("-c").arg(model), "real.fzn.gz".into())?;
    jobs.push(Job::new("-j2 from gzip", FZN2LP, "-j2", &[zipped]));
    jobs.extend(args.peer.iter().map(|peer| Job::new(PEER, peer, "", &[model]).slow()));
    let large = timed("real", model, jobs, args.rounds)?;

    let outputs = [
        "-j1 -o out.lp.zst",
        "-j2 -o out.lp.zst",
        "-j1 -o out.lp.gz",
        "-j2 -o out.lp.gz",
        "-j2 -o out.lp",
    ];
    let mut jobs = Vec::from(outputs.map(|flags| {
        if flags.ends_with(".zst") { own(flags, model) } else { own(flags, model).slow() }
    }));
    jobs.push(shell(ZSTD_PIPE, &format!("'{FZN2LP}' real.fzn {ZSTD_PIPE} >piped.zst")).slow());
    jobs.push(shell(COPY, "cat real.lp >copy.lp && sync copy.lp").slow());
    let files = timed("real, into files", model, jobs, args.rounds)?;

    let threads = |title, model: &Path| {
        timed(title, model, vec![own("-j1", model), own("-j2", model)], 2 * args.rounds)
    };
    let generated = |workload, spelling, name: &str| {
        generate(workload, spelling, args.megabytes / 3.0, name.into())
    };
    let one_item =
        threads("one-item", &generated(Workload::OneItem, Spelling::Plain, "one-item.fzn")?)?;
    let (text, json) = (
        &generated(Workload::Mixed, Spelling::Plain, "mixed.fzn")?,
        &generated(Workload::Mixed, Spelling::Json, "mixed.json")?,
    );
    let modes = [
        ("-j1", "-j1", text),
        ("--check", "--check", text),
        ("-j1", "as JSON", json),
        ("-j2", "as JSON -j2", json),
    ];
    let mut jobs = Vec::from_iter(
        modes.iter().flat_map(|(flags, label, file)| with_other(flags, label, file)),
    );
    for reader in ["resolve", "collect"] {
        jobs.push(Job::new(reader, std::env::current_exe()?, reader, &[text]).slow());
    }
    let mixed = timed("mixed", text, jobs, args.rounds)?;

    let mut ratios = Ratios::default();
    for (what, results, numerator, denominator, target) in [
        ("One thread, times as fast as 0.1.6", &large, PEER, "-j1", AtLeast(110.0)),
        ("Two threads, times as fast as 0.1.6", &large, PEER, "-j2", AtLeast(190.0)),
        ("Two threads over one, on one-item", &one_item, "-j1", "-j2", AtLeast(1.7)),
        ("Two threads over one, into zstd", &files, outputs[0], outputs[1], AtLeast(1.6)),
        ("--aspif, time over plain", &large, "-j1 --aspif", "-j1", AtMost(1.3)),
        ("--check on mixed, time over plain", &mixed, "--check", "-j1", AtMost(3.0)),
        ("JSON on mixed, speed over text", &mixed, "-j1", "as JSON", AtLeast(0.6)),
    ] {
        ratios.judge(what, results.ratio(numerator, denominator), target);
    }
    for (name, results) in [("real", &large), ("mixed", &mixed)] {
        for (label, _) in &results.0 {
            let ratio = results.ratio(&format!("{OTHER}{label}"), label);
            ratios.judge(
                format!("{name}, {label}: times as fast as the other build"),
                ratio,
                AtLeast(1.0),
            );
        }
    }
    ratios.print();
    let megabytes = fs::metadata(model)?.len() as f64 / 1e6;
    let bars = Bar::of("real models", &large, [PEER, "-j1", "-j2"], megabytes);
    args.chart.as_ref().map_or(Ok(()), |path| fs::write(path, chart::svg(&bars)))
}
