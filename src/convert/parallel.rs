//! The driver: one parser in input order, which lends stretches of its input to other threads.
//!
//! A chunk's output is written only if the chunk converted cleanly and every guess about it was
//! right. Otherwise its input goes back to the sequential parser, which alone reports errors and
//! waits for input. That is why threads cannot change a byte of the output or of a message.

use std::collections::VecDeque;
use std::io::Read;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, TryRecvError};

use super::Options;
use super::chunk::{Chunk, Guess, OUTPUT_LIMIT, last_item_end};
use crate::facts::{Converter, Production};
use crate::fault::Step;
use crate::input::{BLOCK, CONTEXT, Source};
use crate::parse::AnyFrontEnd;
use crate::rules::NAMED_BYTES;
use crate::{Counts, Rules};

/// Less input than this starts no thread, however many are asked for.
const SEQUENTIAL_START: u64 = 1 << 20;
const CHUNK_LIMIT: usize = 256 << 10;
/// What a chunk's output should come to, to stay in a core's own cache.
const OUTPUT_TARGET: u64 = 512 << 10;
/// The longest pause that a run of failed attempts leads to, in chunks.
const BACKOFF_LIMIT: u64 = 256;
/// More threads than this only cost memory.
const THREAD_LIMIT: usize = 256;

pub(super) fn convert_all(
    front_end: &mut AnyFrontEnd<'_>,
    converter: &mut dyn Converter<'_>,
    options: &Options,
) -> Step {
    let start = if options.threads > 1 {
        options.chunk_bytes.map_or(SEQUENTIAL_START, |_| 1)
    } else {
        u64::MAX
    };
    // The guard must see every item for as long as it keeps names.
    let start =
        if options.rules == Some(Rules::Clingo) { start.max(NAMED_BYTES + 1) } else { start };
    if !convert_until(front_end, converter, start)? {
        return Ok(());
    }
    let is_converting = AtomicBool::new(false);
    thread::scope(|scope| {
        let mut pool = Pool::start(scope, options, &is_converting);
        loop {
            front_end.lend();
            let pause = pool.convert_chunks(&mut front_end.source, converter.production())?;
            let resume_at = front_end.source.offset() + pause;
            if !convert_until(front_end, converter, resume_at)? {
                return Ok(());
            }
        }
    })
}

/// Converts items on this thread, until one ends past `offset` with enough buffered after it to
/// lend the rest. False means that the input has ended.
fn convert_until(
    front_end: &mut AnyFrontEnd<'_>,
    converter: &mut dyn Converter<'_>,
    mut offset: u64,
) -> Step<bool> {
    while converter.convert_items(front_end, offset)? {
        // Its items depend on a table of all names before them.
        if front_end.is_json() {
            offset = u64::MAX;
        }
        if front_end.source.offset() >= offset && front_end.source.rest().len() >= CONTEXT {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Waits for a message, awake at first: waking a thread costs as much as a small chunk, and two
/// threads that sleep in turn can be left on one core for good. It stays awake longer while
/// `is_imminent`, which is never while the input or the output holds things up.
fn receive<T>(channel: &Receiver<T>, is_imminent: impl Fn() -> bool) -> Option<T> {
    const BRIEFLY: Duration = Duration::from_micros(200);
    const AT_MOST: Duration = Duration::from_millis(20);
    let started = Instant::now();
    let mut until = BRIEFLY;
    while started.elapsed() < until {
        match channel.try_recv() {
            Err(TryRecvError::Empty) => thread::yield_now(),
            result => return result.ok(),
        }
        if is_imminent() {
            until = AT_MOST.min(started.elapsed() + BRIEFLY);
        }
    }
    channel.recv().ok()
}

/// A chunk and its number in input order.
type Job = (u64, Chunk);

struct Pool<'a> {
    options: &'a Options,
    /// Whether this thread is busy with chunks rather than with I/O, so that more will soon come.
    is_converting: &'a AtomicBool,
    to_do: (Sender<Job>, Receiver<Job>),
    done: Receiver<thread::Result<Job>>,
    /// The chunks under way, in input order. Each is `None` until it is back.
    under_way: VecDeque<Option<Chunk>>,
    /// The number of the first of them.
    first: u64,
    capacity: usize,
    spare: Vec<Chunk>,
    guess: Guess,
    /// Bytes out for each byte in, rounded up, in the latest chunk.
    expansion: u64,
    backoff: u64,
}

impl<'a> Pool<'a> {
    /// The workers end when the pool is dropped. They never wait for anything but a job.
    fn start<'scope>(
        scope: &'scope Scope<'scope, 'a>,
        options: &'a Options,
        is_converting: &'a AtomicBool,
    ) -> Self {
        let threads = options.threads.min(THREAD_LIMIT);
        let to_do = crossbeam_channel::unbounded::<Job>();
        let (finished, done) = crossbeam_channel::unbounded();
        for _ in 1..threads {
            let (jobs, finished) = (to_do.1.clone(), finished.clone());
            let work = move || {
                while let Some((number, mut chunk)) = receive(&jobs, || is_converting.load(Relaxed))
                {
                    let outcome = panic::catch_unwind(AssertUnwindSafe(|| chunk.convert(options)));
                    if finished.send(outcome.map(|()| (number, chunk))).is_err() {
                        break;
                    }
                }
            };
            // This thread takes jobs too, so it can do without a worker that fails to start.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        let (under_way, spare) = (VecDeque::new(), Vec::new());
        // A full chunk takes 2.25 MiB, so this is the most that keeps a thread under 8 MiB.
        let capacity = 3 * threads + 2;
        Self {
            options,
            is_converting,
            to_do,
            done,
            under_way,
            first: 0,
            capacity,
            spare,
            guess: Guess::LineStarts,
            expansion: 0,
            backoff: 0,
        }
    }

    /// Converts chunks for as long as that works, and gives the unconverted input back. The
    /// result is how many bytes the sequential parser should take before the next attempt.
    fn convert_chunks(
        &mut self,
        source: &mut Source<dyn Read + '_>,
        production: &mut Production<'_>,
    ) -> Step<u64> {
        production.out.flush()?;
        let (start, before) = (source.offset(), production.counts());
        self.expansion = self.expansion.max(before.bytes_out.div_ceil(start));
        let (mut constraints, mut can_read) = (before.constraints, true);
        let refused = loop {
            while can_read && self.under_way.len() < self.capacity {
                can_read = self.hand_out(source, &mut constraints);
            }
            let Some(chunk) = self.next_in_order() else { break None };
            if !self.commit(&chunk, source, production) {
                break Some(chunk);
            }
            self.spare.push(chunk);
            production.out.flush()?;
        };
        let refused_len = refused.as_ref().map_or(0, |chunk| chunk.len as u64);
        self.give_back(refused, source);
        let chunk_len = self.chunk_len() as u64;
        let paid_off = source.offset() - start >= chunk_len * self.capacity as u64;
        self.backoff = if paid_off || refused_len == 0 {
            0
        } else {
            (2 * self.backoff + 1).min(BACKOFF_LIMIT)
        };
        Ok(refused_len + self.backoff * chunk_len)
    }

    fn chunk_len(&self) -> usize {
        let fitting = (OUTPUT_TARGET / self.expansion.max(1)) as usize;
        self.options.chunk_bytes.unwrap_or(fitting.clamp(BLOCK / 32, CHUNK_LIMIT)).max(1)
    }

    /// Reads a chunk and queues it. False means that the sequential parser must read on: the
    /// input has stalled, failed or ended, or an item is too long for a chunk.
    fn hand_out(&mut self, source: &mut Source<dyn Read + '_>, constraints: &mut u64) -> bool {
        let mut chunk = self.spare.pop().unwrap_or_default();
        let (step, most) =
            (self.chunk_len(), (OUTPUT_LIMIT / self.expansion.max(1) as usize).min(CHUNK_LIMIT));
        let (mut filled, mut can_read, mut end) = (0, true, None);
        while can_read && end.is_none() && filled < most {
            let (searched, wanted) = (filled, (filled + step).min(CHUNK_LIMIT));
            if chunk.input.len() < wanted {
                chunk.input.resize(wanted, 0);
            }
            while can_read && filled < wanted {
                let count = source.read_past(&mut chunk.input[filled..wanted]);
                (filled, can_read) = (filled + count, count > 0);
            }
            end = last_item_end(&chunk.input[searched..filled]).map(|end| searched + end);
        }
        source.take_back(&chunk.input[end.unwrap_or(0)..filled]);
        let Some(end) = end else {
            self.spare.push(chunk);
            return false;
        };
        (chunk.len, chunk.constraints_before) = (end, *constraints);
        *constraints += self.guess.constraints(chunk.text());
        // The pool holds a receiver itself, so sending cannot fail.
        let _ = self.to_do.0.send((self.first + self.under_way.len() as u64, chunk));
        self.under_way.push_back(None);
        can_read
    }

    /// The first chunk under way. While it is not back, this thread converts later ones.
    fn next_in_order(&mut self) -> Option<Chunk> {
        while self.under_way.front()?.is_none() {
            self.is_converting.store(true, Relaxed);
            let own_work = |(number, mut chunk): Job| {
                chunk.convert(self.options);
                Ok((number, chunk))
            };
            let outcome = (self.done.try_recv().ok())
                .or_else(|| self.to_do.1.try_recv().map(own_work).ok())
                .or_else(|| receive(&self.done, || true))
                .expect("a worker answers every job that it takes");
            let (number, chunk) = outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
            self.under_way[(number - self.first) as usize] = Some(chunk);
        }
        self.is_converting.store(false, Relaxed);
        self.first += 1;
        self.under_way.pop_front().flatten()
    }

    /// Writes a chunk's output, if it is what the sequential parser would have written.
    fn commit(
        &mut self,
        chunk: &Chunk,
        source: &mut Source<dyn Read + '_>,
        production: &mut Production<'_>,
    ) -> bool {
        let Some(converted) = &chunk.converted else { return false };
        if chunk.constraints_before != production.counts().constraints {
            self.guess = self.guess.other();
            return false;
        }
        if !production.warnings.try_add(&converted.warnings) {
            return false;
        }
        production.out.write_through(&chunk.output[..converted.output_len]);
        production.add(Counts {
            constraints: converted.counts.constraints - chunk.constraints_before,
            ..converted.counts
        });
        source.skip(chunk.text(), converted.stretch);
        self.options.chunks_written.iter().for_each(|count| _ = count.fetch_add(1, Relaxed));
        self.expansion = converted.output_len.div_ceil(chunk.len) as u64;
        true
    }

    /// Returns the input of a refused chunk, and of all after it.
    fn give_back(&mut self, refused: Option<Chunk>, source: &mut Source<dyn Read + '_>) {
        for (number, chunk) in self.to_do.1.try_iter() {
            self.under_way[(number - self.first) as usize] = Some(chunk);
        }
        let chunks: Vec<_> =
            refused.into_iter().chain(std::iter::from_fn(|| self.next_in_order())).collect();
        for chunk in chunks.into_iter().rev() {
            source.take_back(chunk.text());
            self.spare.push(chunk);
        }
    }
}
