//! Compresses the output in frames of a fixed size. Threads can then share the work, and the bytes do
//! not depend on their number.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::{mem, thread};

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use super::compress::{Compression, Compressor};

/// Facts mostly repeat nearby text, so longer frames would compress little better.
const FRAME: usize = 1 << 20;
/// More threads than this would only cost memory.
const THREAD_LIMIT: usize = 32;

/// A frame, and the buffer that its text was in.
type Packed = (io::Result<Vec<u8>>, Vec<u8>);
type Job = (Vec<u8>, Sender<Packed>);

pub struct Frames {
    compression: Compression,
    threads: usize,
    text: Vec<u8>,
    /// The calling thread's compressor, for the last frame, or for all frames if there is one thread.
    own: Compressor,
    /// The workers start with the first full frame, and end when this is dropped.
    jobs: Option<Sender<Job>>,
    under_way: VecDeque<Receiver<Packed>>,
    is_empty: bool,
}

impl Frames {
    pub fn new(compression: Compression, threads: usize) -> io::Result<Self> {
        Ok(Self {
            compression,
            threads: threads.min(THREAD_LIMIT),
            text: Vec::new(),
            own: Compressor::new(compression)?,
            jobs: None,
            under_way: VecDeque::new(),
            is_empty: true,
        })
    }

    /// Takes as much of `bytes` as the open frame has room for.
    pub fn write(&mut self, bytes: &[u8], out: &mut impl Write) -> io::Result<usize> {
        if self.text.len() == FRAME {
            if self.threads > 1 { self.hand_over(out)? } else { self.flush(out)? }
        }
        let len = bytes.len().min(FRAME - self.text.len());
        self.text.extend_from_slice(&bytes[..len]);
        Ok(len)
    }

    fn hand_over(&mut self, out: &mut impl Write) -> io::Result<()> {
        let spare = if self.under_way.len() > self.threads {
            self.write_oldest(out)?
        } else {
            Vec::with_capacity(FRAME)
        };
        let jobs =
            self.jobs.take().map_or_else(|| start_workers(self.compression, self.threads), Ok)?;
        let (sender, packed) = bounded(1);
        // If the workers are gone, waiting for the frame says so.
        let _ = self.jobs.insert(jobs).send((mem::replace(&mut self.text, spare), sender));
        self.under_way.push_back(packed);
        Ok(())
    }

    /// Returns the frame's buffer, emptied.
    fn write_oldest(&mut self, out: &mut impl Write) -> io::Result<Vec<u8>> {
        let packed = self.under_way.pop_front().and_then(|packed| packed.recv().ok());
        let (frame, mut text) =
            packed.ok_or_else(|| io::Error::other("a compressing thread has ended"))?;
        out.write_all(&frame?)?;
        text.clear();
        Ok(text)
    }

    /// Ends the open frame and writes all frames. Empty output still gets one frame.
    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        let is_due = mem::replace(&mut self.is_empty, false) || !self.text.is_empty();
        let last = if is_due { self.own.compress(&self.text)? } else { Vec::new() };
        self.text.clear();
        while !self.under_way.is_empty() {
            self.write_oldest(out)?;
        }
        out.write_all(&last)
    }
}

fn start_workers(compression: Compression, threads: usize) -> io::Result<Sender<Job>> {
    let (sender, jobs) = unbounded::<Job>();
    for _ in 0..threads {
        let (mut compressor, jobs) = (Compressor::new(compression)?, jobs.clone());
        thread::Builder::new().spawn(move || {
            for (text, packed) in jobs {
                let _ = packed.send((compressor.compress(&text), text));
            }
        })?;
    }
    Ok(sender)
}
