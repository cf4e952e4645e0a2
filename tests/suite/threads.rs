//! The thread count changes no byte and no place, inside a giant array and in compressed output too.

use std::fs;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use fzn2lp::Format;

use crate::support::workload::Workload;
use crate::support::{Feed, convert, fzn2lp, options, workload};

#[test]
fn a_giant_array_is_shared_out_and_its_faults_keep_their_places() {
    let run = "12,-7,x,\n  300, y_1,".repeat(30_000);
    for format in [Format::Quoted, Format::Prefixed, Format::Potassco] {
        for (start, end) in
            [("array [1..300002] of var int: a = [", "];"), ("constraint c(1,[", "],2);")]
        {
            for middle in
                ["5", "true", "1.5", "/* , ] */ 5", "3000000000", "5 6", "?", "007", "a[1]"]
            {
                let model = format!("{start}{run}{middle},{run}0{end}\nsolve satisfy;");
                let chunks = Arc::default();
                let outcome = |threads| {
                    let (facts, result) = convert(
                        model.as_bytes(),
                        &options(|options| {
                            (options.format, options.threads) = (format, threads);
                            options.chunks_written = Some(Arc::clone(&chunks));
                        }),
                    );
                    (facts, format!("{result:?}"))
                };
                let (one, three) = (outcome(1), outcome(3));
                assert_eq!(one.1, three.1, "{start}{middle}");
                assert!(one.0 == three.0, "{start}{middle}");
                assert!(chunks.load(Relaxed) > 1, "{start}{middle}");
            }
        }
    }
}

#[test]
fn compressed_output_is_the_same_on_any_number_of_threads() {
    let (folder, model) = (tempfile::tempdir().unwrap(), workload(Workload::Mixed, 2.5));
    let facts = fzn2lp("").feed(&model).clean();
    for name in ["out.gz", "out.zst", "out.xz"] {
        let path = folder.path().join(name);
        let [one, three] = ["-j1 -o", "-j3 -o"].map(|flags| {
            fzn2lp(flags).arg(&path).feed(&model).clean();
            fs::read(&path).unwrap()
        });
        assert!(one == three, "{name}");
        let mut unpacked = Vec::new();
        let mut reader: Box<dyn std::io::Read> = match name {
            "out.gz" => Box::new(flate2::read::MultiGzDecoder::new(&one[..])),
            "out.zst" => Box::new(zstd::Decoder::new(&one[..]).unwrap()),
            _ => Box::new(liblzma::read::XzDecoder::new_multi_decoder(&one[..])),
        };
        reader.read_to_end(&mut unpacked).unwrap();
        assert!(facts.len() > 4 << 20, "{name}");
        assert!(unpacked == facts.as_bytes(), "{name}");
    }
}
