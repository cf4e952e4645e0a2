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
const READ: &str = "cat of the model";

#[derive(clap::Args)]
pub struct Args {
    /// The corpus folder
    corpus: PathBuf,
    /// A release build of potassco/fzn2lp 0.1.6
    #[arg(long, value_name = "PATH")]
    peer: Option<PathBuf>,
    /// The command of an earlier release
    #[arg(long, value_name = "PATH")]
    released: Option<PathBuf>,
    /// The benchmark program of that release, to compare the library's readers
    #[arg(long, value_name = "PATH")]
    released_benchmark: Option<PathBuf>,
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
    let (peer, released) = (absolute(&args.peer)?, absolute(&args.released)?);
    let released_benchmark = absolute(&args.released_benchmark)?;
    let chart = args.chart.as_ref().map(std::path::absolute).transpose()?;
    let args = &Args { corpus, peer, released, released_benchmark, chart, ..*args };
    std::env::set_current_dir(folder)?;

    let model = &real(args, args.megabytes, "real.fzn".into())?;
    let facts = &written(Command::new(FZN2LP).arg(model), "real.lp".into())?;
    let shell = |label, script: &str| Job::new(label, "sh", "-c", &[Path::new(script)]);
    let mut jobs = Vec::from(
        [
            "-j1",
            "-j2",
            "-j1 --domains-as-constraints",
            "-j1 --format potassco",
            "-j1 --annotations",
            "-j1 --aspif",
        ]
        .map(|flags| own(flags, model)),
    );
    jobs.extend([
        Job::new(READ, "cat", "", &[model]),
        Job::new("cat of the facts into a pipe", "cat", "", &[facts]).piped(),
    ]);
    jobs.push(Job::new("-j2 into a pipe", FZN2LP, "-j2", &[model]).piped());
    let zipped = &written(Command::new("gzip").arg("-c").arg(model), "real.fzn.gz".into())?;
    jobs.push(Job::new("-j2 from gzip", FZN2LP, "-j2", &[zipped]));
    for (flags, released) in ["-j1", "-j2"].into_iter().zip(args.released.iter().cycle()) {
        jobs.push(Job::new(&format!("released {flags}"), released, flags, &[model]));
    }
    jobs.extend(args.peer.iter().map(|peer| Job::new(PEER, peer, "", &[model]).slow()));
    let large = timed("real", model, jobs, args.rounds)?;

    let outputs = [
        "-j1 -o out.lp.zst",
        "-j2 -o out.lp.zst",
        "-j1 -o out.lp.gz",
        "-j2 -o out.lp.gz",
        "-j2 -o out.lp",
    ];
    let mut jobs = Vec::from(outputs.map(|flags| own(flags, model)));
    jobs.push(shell(ZSTD_PIPE, &format!("'{FZN2LP}' real.fzn {ZSTD_PIPE} >piped.zst")));
    jobs.push(shell(COPY, "cat real.lp >copy.lp && sync copy.lp"));
    let files = timed("real, into files", model, jobs, args.rounds.div_ceil(3))?;

    let threads = |title, model: &Path| {
        timed(title, model, vec![own("-j1", model), own("-j2", model)], 2 * args.rounds)
    };
    let small = threads("real, once", &real(args, 1.0, "once.fzn".into())?)?;
    let generated = |workload, spelling, name: &str| {
        generate(workload, spelling, args.megabytes / 3.0, name.into())
    };
    let one_item =
        threads("one-item", &generated(Workload::OneItem, Spelling::Plain, "one-item.fzn")?)?;
    let (text, json) = (
        &generated(Workload::Mixed, Spelling::Plain, "mixed.fzn")?,
        &generated(Workload::Mixed, Spelling::Json, "mixed.json")?,
    );
    let mut jobs =
        vec![own("-j1", text), own("--check", text), Job::new("as JSON", FZN2LP, "-j1", &[json])];
    if let Some(released) = &args.released {
        jobs.push(Job::new("released -j1", released, "-j1", &[text]));
        jobs.push(Job::new("released --check", released, "--check", &[text]));
        jobs.push(Job::new("released as JSON", released, "-j1", &[json]));
    }
    for reader in ["resolve", "collect"] {
        jobs.push(Job::new(reader, std::env::current_exe()?, reader, &[text]).slow());
        let label = format!("released {reader}");
        let released = args.released_benchmark.iter();
        jobs.extend(released.map(|program| Job::new(&label, program, reader, &[text]).slow()));
    }
    let mixed = timed("mixed", text, jobs, args.rounds)?;

    let mut ratios = Ratios::default();
    for (what, results, numerator, denominator, target) in [
        ("One thread, times as fast as 0.1.6", &large, PEER, "-j1", AtLeast(100.0)),
        ("Two threads, times as fast as 0.1.6", &large, PEER, "-j2", AtLeast(170.0)),
        ("Two threads over one, on the corpus once", &small, "-j1", "-j2", AtLeast(1.6)),
        ("Two threads over one, on one-item", &one_item, "-j1", "-j2", AtLeast(1.6)),
        (
            "--domains-as-constraints, time over plain",
            &large,
            "-j1 --domains-as-constraints",
            "-j1",
            AtMost(1.5),
        ),
        ("--check on mixed, time over plain", &mixed, "--check", "-j1", AtMost(3.0)),
        ("JSON mixed, facts a second over those from text", &mixed, "-j1", "as JSON", AtLeast(0.6)),
        ("One thread, times as fast as the release", &large, "released -j1", "-j1", AtLeast(1.0)),
        ("Two threads, times as fast as the release", &large, "released -j2", "-j2", AtLeast(1.15)),
        ("--annotations, time over plain", &large, "-j1 --annotations", "-j1", AtMost(1.7)),
        ("--aspif, time over plain", &large, "-j1 --aspif", "-j1", AtMost(2.0)),
        (
            "gzip on two threads, time over plain on one",
            &large,
            "-j2 from gzip",
            "-j1",
            AtMost(1.1),
        ),
        (
            "resolved::Model::read, over the release",
            &mixed,
            "released resolve",
            "resolve",
            AtLeast(1.5),
        ),
        (
            "model::Model::read, over the release",
            &mixed,
            "released collect",
            "collect",
            AtLeast(1.5),
        ),
        ("-o out.lp.zst, two threads over one", &files, outputs[0], outputs[1], AtLeast(1.6)),
        ("-o out.lp.gz, two threads over one", &files, outputs[2], outputs[3], AtLeast(1.6)),
        ("-o out.lp.zst, time over a pipe into zstd", &files, outputs[1], ZSTD_PIPE, AtMost(0.9)),
        ("-o out.lp, time over cat and sync", &files, outputs[4], COPY, AtMost(1.0)),
    ] {
        ratios.judge(what, results.ratio(numerator, denominator), target);
    }
    ratios.print();
    let megabytes = fs::metadata(model)?.len() as f64 / 1e6;
    let bars = Bar::of("real models", &large, [PEER, "-j1", "-j2"], megabytes);
    args.chart.as_ref().map_or(Ok(()), |path| fs::write(path, chart::svg(&bars)))
}
