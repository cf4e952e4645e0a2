//! One run of the solver. Threads read the model, feed clingo and read its output, so that this
//! one is always free to stop at a time limit or a signal.

use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};
use fzn2lp::DiagnosticKind;
use fzn2lp::resolved::{Goal, Model};

use super::args::Args;
use super::clingo;
use super::feed::{Failure, Fed, Feed, describe};
use super::lifetime::{self, Guarded};
use super::solution::Layout;
use super::transcript::{self, Ending, Verdict};

/// How soon a signal is noticed.
const TICK: Duration = Duration::from_millis(5);
/// How many answers may wait. With as many, the reader of the solutions is the slower one.
const BACKLOG: usize = 32;

enum Event {
    Fed(Result<Fed, Failure>),
    Answer(String),
    Ended(Ending),
}

/// Why a run has no verdict of clingo's.
enum Stop {
    /// A time limit, a signal, or as many solutions as were asked for.
    Enough,
    Failed(String),
    Unwritable(io::Error),
}

struct Session<'a> {
    args: &'a Args,
    file: &'a Path,
    started: Instant,
    is_interrupted: Arc<AtomicBool>,
    is_optimizing: bool,
    solutions: u64,
    /// Answer sets may differ in what is not shown.
    printed: HashSet<String>,
    /// The atoms of the best answer set, until they are printed.
    best: Option<String>,
    layout: Option<Layout>,
    fed: Option<(Fed, Instant)>,
    ending: Option<Ending>,
}

pub fn solve(args: &Args, file: &Path) -> ExitCode {
    let (started, is_interrupted) = (Instant::now(), lifetime::interruption());
    let (printed, best, layout, fed, ending) = Default::default();
    let mut session = Session {
        args,
        file,
        started,
        is_interrupted,
        is_optimizing: false,
        solutions: 0,
        printed,
        best,
        layout,
        fed,
        ending,
    };
    let outcome = session.run();
    match session.conclude(outcome) {
        Ok(()) | Err(Stop::Enough) => return ExitCode::SUCCESS,
        Err(Stop::Unwritable(cause)) if cause.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Stop::Unwritable(cause)) => {
            eprintln!("fzn-clingo: cannot write the solutions: {cause}")
        }
        Err(Stop::Failed(reason)) => eprintln!("fzn-clingo: {reason}"),
    }
    ExitCode::FAILURE
}

fn print(text: &str) -> Result<(), Stop> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(Stop::Unwritable)
}

impl Session<'_> {
    fn wait<T>(&self, events: &Receiver<T>) -> Result<T, Stop> {
        let limit = self.args.time_limit.filter(|&limit| limit > 0).map(Duration::from_millis);
        while !self.is_interrupted.load(Ordering::Relaxed)
            && limit.is_none_or(|limit| self.started.elapsed() < limit)
        {
            match events.recv_timeout(TICK) {
                Ok(event) => return Ok(event),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Stop::Failed("a thread has ended too soon".into()));
                }
            }
        }
        Err(Stop::Enough)
    }

    /// Gives the line that states clingo's verdict, if that is one to state.
    fn run(&mut self) -> Result<Option<&'static str>, Stop> {
        let (feed, (sender, read)) = (Feed::new(self.args, self.file), bounded(1));
        thread::spawn(move || sender.send(feed.read().map(|model| (feed, model))).ok());
        let (feed, model) = self.wait(&read)?.map_err(Stop::Failed)?;
        self.is_optimizing = !matches!(model.goal(), Goal::Satisfy);
        self.layout = Some(Layout::new(&model));

        let follows_search = !self.args.free_search && !model.search().is_empty();
        let mut command =
            clingo::command(self.args, self.is_optimizing, follows_search).map_err(Stop::Failed)?;
        if self.args.verbose {
            eprintln!("% running {command:?}");
        }
        let cannot_run = |cause| {
            Stop::Failed(format!(
                "cannot run {:?}: {cause}",
                clingo::find().unwrap_or_default().join(" ".as_ref())
            ))
        };
        let mut clingo = Guarded::spawn(&mut command).map_err(cannot_run)?;
        let (sender, events) = bounded(BACKLOG);
        let complaints = self.connect(&mut clingo, feed, model, sender);
        let followed = self.follow(&events);
        if let (Err(Stop::Enough), true) =
            (&followed, self.is_optimizing && !self.has_printed_enough())
        {
            // The best solution so far may still be on its way.
            clingo.kill();
            let answers = events.iter().take_while(|event| !matches!(event, Event::Ended(_)));
            let last = answers
                .filter_map(
                    |event| if let Event::Answer(atoms) = event { Some(atoms) } else { None },
                )
                .last();
            self.best = last.or(self.best.take());
        }
        followed?;
        let status = clingo.child.wait().map_err(|cause| Stop::Failed(cause.to_string()))?;
        clingo.kill();
        let has_complained = complaints.join().unwrap_or(true);
        let is_alive = status.code().is_some_and(|code| code < 33) && !has_complained;
        match &self.ending {
            Some(ending @ Ending { verdict: Some(verdict), was_interrupted: false, .. })
                if is_alive =>
            {
                Ok(self.claim(*verdict, ending))
            }
            _ => Err(Stop::Failed(format!("clingo has ended without a verdict ({status})"))),
        }
    }

    /// Starts the threads around clingo. The one that comes back tells whether it reported an error.
    fn connect(
        &self,
        clingo: &mut Guarded,
        feed: Feed,
        model: Model,
        events: Sender<Event>,
    ) -> JoinHandle<bool> {
        let child = &mut clingo.child;
        let (Some(mut input), Some(output), Some(errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            unreachable!("the command has three pipes")
        };
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&input, 1 << 20);
        let (answers, is_verbose) = (events.clone(), self.args.verbose);
        thread::spawn(move || {
            let fed = feed.write(&model, &mut input);
            let is_refused = matches!(fed, Err(Failure::Refused(_)));
            let _ = events.send(Event::Fed(fed));
            if is_refused {
                // The pipe stays open, or clingo would complain of its input before it is killed.
                std::mem::forget(input);
            }
        });
        thread::spawn(move || {
            let ending = transcript::read(output, is_verbose, |atoms| {
                answers.send(Event::Answer(atoms)).is_ok()
            });
            answers.send(Event::Ended(ending)).ok()
        });
        thread::spawn(move || {
            let lines = BufReader::new(errors).split(b'\n').map_while(Result::ok);
            let lines = lines.inspect(|line| eprintln!("{}", String::from_utf8_lossy(line)));
            lines.filter(|line| line.starts_with(b"*** ERROR")).count() > 0
        })
    }

    fn follow(&mut self, events: &Receiver<Event>) -> Result<(), Stop> {
        while self.ending.is_none() || self.fed.is_none() {
            match self.wait(events)? {
                Event::Fed(Err(Failure::Refused(reason))) => return Err(Stop::Failed(reason)),
                Event::Fed(fed) => {
                    let fed = fed.unwrap_or_default();
                    fed.warnings
                        .iter()
                        .for_each(|warning| eprintln!("warning: {}", describe(warning, self.file)));
                    self.fed = Some((fed, Instant::now()));
                }
                Event::Answer(atoms) => {
                    self.best = Some(atoms);
                    let is_wanted = self.args.all_solutions
                        || self.args.intermediate
                        || self.args.num_solutions.is_some();
                    if !self.is_optimizing || (is_wanted && events.len() < BACKLOG / 2) {
                        self.print_best()?;
                    }
                    if self.has_printed_enough() {
                        return Err(Stop::Enough);
                    }
                }
                Event::Ended(ending) => self.ending = Some(ending),
            }
        }
        Ok(())
    }

    fn has_printed_enough(&self) -> bool {
        self.args.num_solutions.is_some_and(|count| (1..=self.solutions).contains(&count))
    }

    fn print_best(&mut self) -> Result<(), Stop> {
        let (Some(atoms), Some(layout)) = (self.best.take(), &self.layout) else { return Ok(()) };
        let solution = layout.solution(&atoms).map_err(Stop::Failed)? + "----------\n";
        if !self.printed.contains(&solution) {
            print(&solution)?;
            self.solutions += 1;
            // The last solution printed must be the best, even if it looks like an earlier one.
            if self.is_optimizing {
                self.printed.clear();
            }
            self.printed.insert(solution);
        }
        Ok(())
    }

    fn claim(&self, verdict: Verdict, ending: &Ending) -> Option<&'static str> {
        // clingo wraps a wide integer in a fact, so its verdict is about another model then.
        let is_doubtful =
            |kind| matches!(kind, DiagnosticKind::Assumption | DiagnosticKind::WideInteger);
        let is_sure = self
            .fed
            .iter()
            .flat_map(|(fed, _)| &fed.warnings)
            .all(|warning| !is_doubtful(warning.kind));
        match verdict {
            Verdict::Unsatisfiable if is_sure => Some("=====UNSATISFIABLE====="),
            Verdict::Optimal if is_sure => Some("=========="),
            Verdict::Satisfiable
                if is_sure
                    && ending.is_exhausted
                    && self.args.wants_several()
                    && !self.is_optimizing =>
            {
                Some("==========")
            }
            _ => None,
        }
    }

    fn conclude(&mut self, outcome: Result<Option<&'static str>, Stop>) -> Result<(), Stop> {
        let outcome = self.print_best().and(outcome);
        let verdict = match (&outcome, self.solutions) {
            (Ok(Some(verdict)), _) => Some(*verdict),
            (Err(Stop::Failed(_)), 0) => Some("=====ERROR====="),
            (_, 0) => Some("=====UNKNOWN====="),
            _ => None,
        };
        let verdict = verdict.map(|verdict| format!("{verdict}\n")).unwrap_or_default();
        let printed = print(&(verdict + &self.statistics()));
        outcome.and(printed)
    }

    fn statistics(&self) -> String {
        if !self.args.statistics {
            return String::new();
        }
        let fed_at = self.fed.as_ref().map_or_else(Instant::now, |&(_, at)| at);
        let times = [("initTime", fed_at - self.started), ("solveTime", fed_at.elapsed())];
        let counts = (self.fed.iter().flat_map(|(fed, _)| &fed.statistics))
            .chain(self.ending.iter().flat_map(|ending| &ending.statistics));
        let counts = counts
            .copied()
            .chain([("nSolutions", self.solutions)])
            .map(|(name, count)| (name, count.to_string()));
        let all = times
            .into_iter()
            .map(|(name, time)| (name, format!("{:.3}", time.as_secs_f64())))
            .chain(counts);
        all.map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n")).collect::<String>()
            + "%%%mzn-stat-end\n"
    }
}
