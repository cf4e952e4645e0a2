//! Times commands against each other.

use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// One or more commands, whose times add up.
pub struct Job {
    pub label: String,
    commands: Vec<Command>,
    into_pipe: bool,
    /// Whether it takes so long that fewer rounds must do.
    is_slow: bool,
}

/// The best of a job's rounds. On a shared machine, noise only ever adds time.
#[derive(Clone, Copy)]
pub struct Best {
    pub seconds: f64,
    pub peak_bytes: u64,
}

impl Job {
    /// Runs `program` with `flags` on each of `files`, writing to the null device.
    pub fn new(label: &str, program: impl AsRef<OsStr>, flags: &str, files: &[&Path]) -> Self {
        let command = |file: &&Path| {
            let mut command = Command::new(&program);
            command
                .args(flags.split_whitespace())
                .arg(file)
                .env_remove("FZN2LP_FORMAT")
                .stderr(Stdio::null());
            command
        };
        Self {
            label: label.to_owned(),
            commands: files.iter().map(command).collect(),
            into_pipe: false,
            is_slow: false,
        }
    }

    pub fn piped(self) -> Self {
        Self { into_pipe: true, ..self }
    }

    pub fn slow(self) -> Self {
        Self { is_slow: true, ..self }
    }

    /// `None` if a command fails.
    pub fn run(&mut self) -> Option<Best> {
        let (started, mut peak_bytes) = (Instant::now(), 0);
        for command in &mut self.commands {
            let mut child = command
                .stdout(if self.into_pipe { Stdio::piped() } else { Stdio::null() })
                .spawn()
                .ok()?;
            if let Some(mut pipe) = child.stdout.take() {
                // fzn2lp enlarges its pipe, so `cat` gets the same.
                #[cfg(target_os = "linux")]
                let _ = rustix::pipe::fcntl_setpipe_size(&pipe, 1 << 20);
                let mut block = vec![0; 128 << 10];
                while pipe.read(&mut block).ok()? > 0 {}
            }
            let usage = child.wait4().ok().filter(|usage| usage.status.success())?;
            peak_bytes = peak_bytes.max(usage.rusage.maxrss);
        }
        Some(Best { seconds: started.elapsed().as_secs_f64(), peak_bytes })
    }
}

/// Runs the jobs in turn, `rounds` times over, so that all meet the same drift of the machine.
pub fn race(mut jobs: Vec<Job>, rounds: usize) -> Results {
    const SLOW_EVERY: usize = 4;
    let mut results: Vec<_> = jobs
        .iter()
        .map(|job| (job.label.clone(), Best { seconds: f64::INFINITY, peak_bytes: 0 }))
        .collect();
    for round in 0..rounds {
        for (job, (_, best)) in jobs
            .iter_mut()
            .zip(&mut results)
            .filter(|(job, _)| !job.is_slow || round % SLOW_EVERY == 0)
        {
            let run = job
                .run()
                .unwrap_or_else(|| panic!("`{}` has failed: {:?}", job.label, job.commands));
            *best = Best {
                seconds: best.seconds.min(run.seconds),
                peak_bytes: best.peak_bytes.max(run.peak_bytes),
            };
        }
    }
    Results(results)
}

pub struct Results(pub Vec<(String, Best)>);

impl Results {
    pub fn get(&self, label: &str) -> Option<Best> {
        self.0.iter().find(|(own, _)| own == label).map(|(_, best)| *best)
    }

    /// The time of `numerator` over that of `denominator`, if both have run.
    pub fn ratio(&self, numerator: &str, denominator: &str) -> Option<f64> {
        Some(self.get(numerator)?.seconds / self.get(denominator)?.seconds)
    }
}
