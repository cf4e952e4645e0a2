//! The compression that an output file's name asks for.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use liblzma::write::XzEncoder;

use super::destination::Destination;

#[derive(Clone, Copy)]
pub enum Packing {
    Plain,
    Gzip,
    Zstd,
    Xz,
}

impl Packing {
    /// A name that promises any other packing is refused, since plain text under it would mislead.
    pub fn named_by(path: &Path) -> io::Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "gz" | "gzip" => Ok(Self::Gzip),
            "zst" | "zstd" => Ok(Self::Zstd),
            "xz" => Ok(Self::Xz),
            "7z" | "br" | "bz" | "bz2" | "bzip2" | "lz" | "lz4" | "lzma" | "lzo" | "rar"
            | "tar" | "tbz2" | "tgz" | "txz" | "z" | "zip" => Err(io::Error::new(
                ErrorKind::Unsupported,
                format!("fzn2lp writes no .{extension} files; use .gz, .zst or .xz, or a pipe"),
            )),
            _ => Ok(Self::Plain),
        }
    }
}

pub enum Encoder {
    Plain(Destination),
    Gzip(Box<GzEncoder<Destination>>),
    Zstd(zstd::Encoder<'static, Destination>),
    Xz(XzEncoder<Destination>),
}

impl Encoder {
    /// The levels are low ones, whose speed and memory suit a filter.
    pub fn new(packing: Packing, destination: Destination) -> io::Result<Self> {
        Ok(match packing {
            Packing::Plain => Self::Plain(destination),
            Packing::Gzip => Self::Gzip(Box::new(GzEncoder::new(destination, Compression::new(3)))),
            Packing::Zstd => {
                let mut encoder = zstd::Encoder::new(destination, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Self::Zstd(encoder)
            }
            Packing::Xz => Self::Xz(XzEncoder::new(destination, 0)),
        })
    }

    pub fn destination(&self) -> &Destination {
        match self {
            Self::Plain(destination) => destination,
            Self::Gzip(encoder) => encoder.get_ref(),
            Self::Zstd(encoder) => encoder.get_ref(),
            Self::Xz(encoder) => encoder.get_ref(),
        }
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(destination) => destination,
            Self::Gzip(encoder) => encoder,
            Self::Zstd(encoder) => encoder,
            Self::Xz(encoder) => encoder,
        }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        match self {
            Self::Plain(_) => Ok(()),
            Self::Gzip(encoder) => encoder.try_finish(),
            Self::Zstd(encoder) => encoder.do_finish(),
            Self::Xz(encoder) => encoder.try_finish(),
        }
    }
}
