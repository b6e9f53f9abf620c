//! The chart in `docs/performance.md`.

pub struct Curve {
    pub name: &'static str,
    /// Eb/N0 in dB, and the share of the calls that were decoded.
    pub points: Vec<(f64, f64)>,
}

impl Curve {
    /// Where it passes 90 % for the last time.
    pub fn threshold(&self) -> Option<f64> {
        let below = self.points.iter().rposition(|&(_, share)| share < 0.9)?;
        let (&(low, under), &(high, over)) = (self.points.get(below)?, self.points.get(below + 1)?);
        Some(low + (high - low) * (0.9 - under) / (over - under))
    }
}

const STYLES: [(&str, &str); 5] = [
    ("#0072b2", "none"),
    ("#d55e00", "none"),
    ("#0072b2", "6 4"),
    ("#d55e00", "6 4"),
    ("#0072b2", "2 3"),
];

pub fn svg(curves: &[Curve]) -> String {
    let (x, y) = (|db: f64| 56.0 + db * 29.0, |share: f64| 256.0 - share * 240.0);
    let line = |x1: f64, y1: f64, x2: f64, y2: f64, style: &str| format!(r#"<path d="M{x1} {y1}L{x2} {y2}" {style}/>"#);
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>"#)
    };
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 300" font-family="sans-serif" font-size="12">"#
            .to_owned(),
        r#"<rect width="720" height="300" fill="white"/>"#.to_owned(),
        text(x(8.0), 292.0, "middle", "Eb/N0, dB"),
    ];
    for db in (0..=16).step_by(2).map(f64::from) {
        parts.push(line(x(db), y(0.0), x(db), y(1.0), r##"stroke="#ddd""##));
        parts.push(text(x(db), 272.0, "middle", &db.to_string()));
    }
    for percent in [0.0, 25.0, 50.0, 75.0, 90.0, 100.0] {
        let y = y(percent / 100.0);
        parts.push(line(x(0.0), y, x(16.0), y, r##"stroke="#ddd""##));
        parts.push(text(50.0, y + 4.0, "end", &format!("{percent} %")));
    }
    for ((curve, (colour, dashes)), row) in curves.iter().zip(STYLES).zip(0..) {
        let style = format!(r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#);
        let points: Vec<_> = curve
            .points
            .iter()
            .map(|&(db, share)| format!("{:.0},{:.0}", x(db), y(share)))
            .collect();
        let y = 24.0 + 22.0 * f64::from(row);
        parts.push(format!(r#"<polyline points="{}" {style}/>"#, points.join(" ")));
        parts.extend([
            line(534.0, y, 562.0, y, &style),
            text(568.0, y + 4.0, "start", curve.name),
        ]);
    }
    parts.join("\n") + "\n</svg>\n"
}
