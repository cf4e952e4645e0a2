//! The bar chart of the README.

use std::fmt::Write;

pub struct Bar {
    pub workload: &'static str,
    pub label: &'static str,
    pub colour: &'static str,
    pub megabytes_per_second: f64,
}

pub fn svg(bars: &[Bar]) -> String {
    const LEFT: f64 = 260.0;
    const WIDEST: f64 = 390.0;
    let fastest = bars.iter().map(|bar| bar.megabytes_per_second).fold(1.0, f64::max);
    let (mut body, mut y) = (String::new(), 30);
    for group in bars.chunk_by(|left, right| left.workload == right.workload) {
        y += 14;
        writeln!(
            body,
            r#"<text x="12" y="{}" font-weight="bold">{}</text>"#,
            y + 14,
            group[0].workload
        )
        .unwrap();
        for Bar { label, colour, megabytes_per_second: rate, .. } in group {
            let (width, baseline) = (rate / fastest * WIDEST, y + 14);
            writeln!(
                body,
                r#"<text x="{}" y="{baseline}" text-anchor="end">{label}</text>"#,
                LEFT - 8.0
            )
            .unwrap();
            writeln!(
                body,
                r#"<rect x="{LEFT}" y="{y}" width="{width:.1}" height="18" fill="{colour}"/>"#
            )
            .unwrap();
            writeln!(
                body,
                r#"<text x="{:.1}" y="{baseline}">{rate:.0}</text>"#,
                LEFT + width + 6.0
            )
            .unwrap();
            y += 22;
        }
    }
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="700" height="{}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="24" font-size="15" font-weight="bold">FlatZinc converted, in MB/s (longer is faster)</text>
{body}</svg>
"##,
        y + 10
    )
}
