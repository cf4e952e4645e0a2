//! One run of clingo. Threads write its input and read its output, so that whoever follows it is
//! always free to stop.

use std::io::Write;
use std::process::{ChildStdin, Command};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Select, bounded};

use super::clock::{Clock, TICK};
use super::complaints;
use super::feed::{WriteFailure, Written};
use super::lifetime::{Guarded, Request};
use super::outcome::Stop;
use super::transcript::{self, Finding, Summary};

/// How many answers may wait for their reader.
const BACKLOG: usize = 32;
/// How long clingo may take to print its statistics, once it is asked to end.
const GRACE: Duration = Duration::from_millis(300);
/// How often a clingo that has printed its last line is asked for its exit status.
const EXIT_POLL: Duration = Duration::from_micros(200);
/// clingo's exit statuses from here on are failures.
const LEAST_FAILURE: i32 = 33;

enum Message {
    /// After a refusal, the pipe stays open, or clingo would complain of its input before it is killed.
    Written(Result<Written, WriteFailure>, Option<ChildStdin>),
    Answer(String),
    Ended(Summary),
}

pub enum Progress {
    /// clingo has its whole program.
    Written(Written),
    /// The atoms of an answer set.
    Answer(String),
    Ended(Finding),
}

pub struct Run {
    clingo: Guarded,
    messages: Receiver<Message>,
    /// It tells whether clingo has reported an error.
    complaints: Option<JoinHandle<bool>>,
    is_writing: bool,
    summary: Option<Summary>,
}

/// What is left of a run that is over.
pub struct Remains {
    pub unread_answers: Vec<String>,
    pub statistics: Vec<(&'static str, u64)>,
}

impl Run {
    pub fn start(
        mut command: Command,
        is_verbose: bool,
        write: impl FnOnce(&mut dyn Write) -> Result<Written, WriteFailure> + Send + 'static,
    ) -> Result<Self, String> {
        if is_verbose {
            eprintln!("% running {command:?}");
        }
        let mut clingo = Guarded::spawn(&mut command)
            .map_err(|cause| format!("cannot run {:?}: {cause}", command.get_program()))?;
        let child = &mut clingo.child;
        let (Some(mut input), Some(output), Some(errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            unreachable!("the command has three pipes")
        };
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&input, 1 << 20);
        let (writer, messages) = bounded(BACKLOG);
        let reader = writer.clone();
        thread::spawn(move || {
            let written = write(&mut input);
            let is_refused = matches!(written, Err(WriteFailure::Refused(_)));
            let _ = writer.send(Message::Written(written, is_refused.then_some(input)));
        });
        thread::spawn(move || {
            let summary = transcript::read(output, is_verbose, |atoms| {
                reader.send(Message::Answer(atoms)).is_ok()
            });
            reader.send(Message::Ended(summary)).ok()
        });
        let complaints =
            Some(thread::spawn(move || complaints::pass_on(errors, &mut std::io::stderr())));
        Ok(Self { clingo, messages, complaints, is_writing: true, summary: None })
    }

    pub fn ask(&mut self, request: Request) {
        self.clingo.ask(request);
    }

    /// Whether only its exit is still to come.
    fn is_ending(&self) -> bool {
        !self.is_writing && self.summary.is_some()
    }

    /// What has happened next, if anything has. It does not wait.
    pub fn poll(&mut self, clock: &Clock) -> Result<Option<Progress>, Stop> {
        clock.check()?;
        if self.is_ending() {
            return self.ending();
        }
        let message = match self.messages.try_recv() {
            Err(cause) if cause.is_disconnected() => {
                return Err(Stop::Failed("a thread has ended too soon".into()));
            }
            message => message.ok(),
        };
        match message {
            None => {}
            Some(Message::Answer(atoms)) => return Ok(Some(Progress::Answer(atoms))),
            Some(Message::Ended(summary)) => self.summary = Some(summary),
            Some(Message::Written(Err(WriteFailure::Refused(reason)), _open_pipe)) => {
                self.clingo.ask(Request::Die);
                return Err(reason.into());
            }
            Some(Message::Written(written, _)) => {
                self.is_writing = false;
                return Ok(written.ok().map(Progress::Written));
            }
        }
        Ok(None)
    }

    /// Only a clingo that has ended in good order is believed.
    fn ending(&mut self) -> Result<Option<Progress>, Stop> {
        let Some(status) = self.clingo.status().map_err(|cause| cause.to_string())? else {
            return Ok(None);
        };
        let has_complained =
            self.complaints.take().is_none_or(|reader| reader.join().unwrap_or(true));
        let is_sound = status.code().is_some_and(|code| code < LEAST_FAILURE) && !has_complained;
        match self.summary {
            Some(Summary { finding: Some(finding), was_interrupted: false, .. }) if is_sound => {
                Ok(Some(Progress::Ended(finding)))
            }
            _ => Err(format!("clingo has ended without a verdict ({status})").into()),
        }
    }

    /// Ends clingo, if it has not ended.
    pub fn finish(mut self, wants_statistics: bool) -> Remains {
        let (mut unread_answers, is_searching) = (Vec::new(), !self.is_writing);
        self.clingo.ask(if wants_statistics && is_searching {
            Request::Finish
        } else {
            Request::Die
        });
        self.clingo.ask(Request::Resume);
        let deadline = Instant::now() + GRACE;
        while self.summary.is_none()
            && let Ok(message) = self.messages.recv_deadline(deadline)
        {
            match message {
                Message::Answer(atoms) => unread_answers.push(atoms),
                Message::Ended(summary) => self.summary = Some(summary),
                Message::Written(..) => {}
            }
        }
        Remains { unread_answers, statistics: self.summary.unwrap_or_default().statistics }
    }
}

/// Waits until one of them has something to tell, or for a moment.
pub fn wait_for_any<'r>(runs: impl IntoIterator<Item = &'r Run>) {
    let (mut select, mut longest) = (Select::new(), TICK);
    for run in runs {
        if run.is_ending() {
            longest = EXIT_POLL;
        } else {
            select.recv(&run.messages);
        }
    }
    let _ = select.ready_timeout(longest);
}
