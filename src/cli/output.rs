//! Where the facts go: a stream, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;
use fzn2lp::ERROR_LINE;
use same_file::Handle;
use tempfile::TempPath;

use super::system;

/// How long a write waits for room before it looks for a signal again.
const PATIENCE: Duration = Duration::from_millis(100);

pub struct Output {
    encoder: Encoder,
    /// The temporary file, which is removed when dropped, and the name that it is to get.
    replacement: Option<(TempPath, PathBuf)>,
    ends_line: bool,
}

enum Encoder {
    Plain(Destination),
    Gzip(Box<GzEncoder<Destination>>),
    Zstd(zstd::Encoder<'static, Destination>),
}

impl Output {
    pub fn stdout() -> io::Result<Self> {
        Self::new(system::stdout()?, None, None)
    }

    /// A device or FIFO at `path`, or `None` if a file is or would be there.
    pub fn stream(path: &Path) -> io::Result<Option<Self>> {
        match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() => {
                Self::new(File::options().write(true).open(path)?, Some(path), None).map(Some)
            }
            // As with `-o /dev/stdout >> log`, where the file must not be replaced.
            Ok(_)
                if path.starts_with("/dev")
                    && is_same_file(&File::open(path)?, &system::stdout()?) =>
            {
                Self::stdout().map(Some)
            }
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            _ => Ok(None),
        }
    }

    /// A temporary file that will replace the file at `path`, or at the end of its symlinks.
    pub fn replacing(path: &Path) -> io::Result<Self> {
        let mut target = path.to_owned();
        // A loop of links has failed in `stream` already.
        while let Ok(link) = fs::read_link(&target) {
            target = target.parent().unwrap_or(Path::new("")).join(link);
        }
        // Opening it for writing refuses a read-only file, as the shell's `>` would.
        let old = match File::options().write(true).open(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened?.metadata()?),
        };
        let mut builder = tempfile::Builder::new();
        if let Some(permissions) = system::new_file_permissions().filter(|_| old.is_none()) {
            builder.permissions(permissions);
        }
        let folder = target.parent().unwrap_or(Path::new(""));
        let (file, temporary) = builder.prefix(".fzn2lp-").tempfile_in(folder)?.into_parts();
        if let Some(old) = old {
            system::copy_owner(&old, &file);
            file.set_permissions(old.permissions())?;
        }
        Self::new(file, Some(path), Some((temporary, target)))
    }

    fn new(
        file: File,
        name: Option<&Path>,
        replacement: Option<(TempPath, PathBuf)>,
    ) -> io::Result<Self> {
        let is_stream = !file.metadata()?.is_file();
        if is_stream {
            system::enlarge_pipe(&file);
        }
        let destination = Destination { file, is_stream, is_closing: false };
        let encoder = match name.and_then(Path::extension).and_then(|extension| extension.to_str())
        {
            Some("gz") => Encoder::Gzip(Box::new(GzEncoder::new(destination, Compression::new(3)))),
            Some("zst") => {
                let mut encoder = zstd::Encoder::new(destination, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Encoder::Zstd(encoder)
            }
            _ => Encoder::Plain(destination),
        };
        Ok(Self { encoder, replacement, ends_line: true })
    }

    pub fn file(&mut self) -> &File {
        &self.encoder.destination().file
    }

    /// A second handle on the output, if a reader at its other end may leave.
    pub fn watcher(&mut self) -> Option<File> {
        let destination = self.encoder.destination();
        destination.is_stream.then(|| destination.file.try_clone().ok()).flatten()
    }

    /// Ends a successful conversion.
    pub fn commit(&mut self) -> io::Result<()> {
        self.encoder.finish()?;
        match self.replacement.take() {
            Some(_) if system::was_signalled() => Err(io::Error::other("interrupted")),
            Some((temporary, target)) => temporary.persist(target).map_err(|failure| failure.error),
            None => Ok(()),
        }
    }

    /// Ends a failed conversion: a file stays as it was, and a stream gets the error line.
    pub fn abandon(mut self) {
        if self.replacement.is_none() && !self.file().is_terminal() {
            self.encoder.destination().is_closing = true;
            let line = format!("{}{ERROR_LINE}\n", if self.ends_line { "" } else { "\n" });
            // The failure that led here is the one to report.
            let _ = self.write_all(line.as_bytes()).and_then(|()| self.encoder.finish());
        }
    }
}

/// Whether both are one regular file.
pub fn is_same_file(left: &File, right: &File) -> bool {
    let handle = |file: &File| {
        let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
        is_regular.then(|| file.try_clone().and_then(Handle::from_file).ok()).flatten()
    };
    handle(left).is_some_and(|left| Some(left) == handle(right))
}

impl Encoder {
    fn destination(&mut self) -> &mut Destination {
        match self {
            Self::Plain(destination) => destination,
            Self::Gzip(encoder) => encoder.get_mut(),
            Self::Zstd(encoder) => encoder.get_mut(),
        }
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(destination) => destination,
            Self::Gzip(encoder) => encoder,
            Self::Zstd(encoder) => encoder,
        }
    }

    fn finish(&mut self) -> io::Result<()> {
        match self {
            Self::Plain(_) => Ok(()),
            Self::Gzip(encoder) => encoder.try_finish(),
            Self::Zstd(encoder) => encoder.do_finish(),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.encoder.writer().write(bytes)?;
        self.ends_line = bytes[..count].last().map_or(self.ends_line, |&last| last == b'\n');
        Ok(count)
    }

    /// Nobody reads a temporary file, and flushing would only make it compress worse.
    fn flush(&mut self) -> io::Result<()> {
        if self.replacement.is_some() { Ok(()) } else { self.encoder.writer().flush() }
    }
}

/// A file whose writes fail after a signal, and so never keep the command from ending.
struct Destination {
    file: File,
    is_stream: bool,
    /// The error line is being written, which a signal allows as long as there is room.
    is_closing: bool,
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            let has_room = !self.is_stream || system::wait_for_room(&self.file, PATIENCE)?;
            if system::was_signalled() && !(self.is_closing && has_room) {
                return Err(io::Error::other("interrupted"));
            }
            match has_room.then(|| self.file.write(bytes)) {
                Some(Err(error)) if error.kind() == ErrorKind::WouldBlock => {}
                Some(result) => return result,
                None => {}
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
