//! A diagnostic with its source lines, labels and advice.

use anstyle::{AnsiColor, Style};
use ariadne::{Color, Config, Label, Report, ReportKind};

use super::excerpt::Excerpt;
use super::printable;
use crate::diagnostic::{Diagnostic, Severity, Source};

/// More lines would only tangle.
const MAX_RELATED: usize = 12;

/// Always in colour: an `anstream` stream drops that where it is not wanted.
pub fn rich(source: &Source, diagnostic: &Diagnostic) -> String {
    let (heading, underline) = match diagnostic.severity {
        Severity::Error => (AnsiColor::Red, Color::Red),
        Severity::Warning => (AnsiColor::Yellow, Color::Yellow),
    };
    let (heading, bold) = (heading.on_default().bold(), Style::new().bold());
    let mut text = format!(
        "{heading}{}[{}]{heading:#}{bold}: {}{bold:#}\n{}",
        diagnostic.severity,
        diagnostic.code,
        printable(&diagnostic.message),
        snippet(source, diagnostic, underline),
    );
    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    for (kind, advice) in notes.chain(diagnostic.help.iter().map(|help| ("help", help))) {
        let style = AnsiColor::Cyan.on_default().bold();
        let lines: Vec<_> = advice.lines().map(printable).collect();
        text += &format!("  {style}{kind}{style:#}: {}\n", lines.join("\n        "));
    }
    let faint = Style::new().dimmed();
    text + &format!(
        "  {faint}more: iospec explain {}{faint:#}\n",
        diagnostic.code
    )
}

fn snippet(source: &Source, diagnostic: &Diagnostic, underline: Color) -> String {
    let mut labels = vec![(&diagnostic.primary, underline)];
    let related = diagnostic.related.iter().take(MAX_RELATED);
    labels.extend(related.map(|label| (label, Color::Blue)));
    // In any other order, ariadne starts a new frame at each step backwards.
    labels.sort_by_key(|(label, _)| label.span.start);
    let spans: Vec<_> = labels
        .iter()
        .map(|(label, _)| source.clamp(label.span))
        .collect();
    let excerpt = Excerpt::new(source, &spans);

    let name = printable(source.name());
    let place = |span| (name.as_str(), excerpt.range(source.clamp(span)));
    let mut report = Report::build(ReportKind::Error, place(diagnostic.span()))
        .with_config(Config::default().with_tab_width(4));
    for (label, colour) in labels {
        // Without a message there would be no underline.
        let message = match label.message.as_str() {
            "" => "here".to_string(),
            message => printable(message),
        };
        let label = Label::new(place(label.span)).with_message(message);
        report.add_label(label.with_color(colour));
    }
    let lines = ariadne::Source::from(&excerpt.text);
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    let _ = report.finish().write((name.as_str(), lines), &mut drawn);

    // ariadne's own heading gives way to ours, and its column is that of the excerpt.
    let drawn = String::from_utf8_lossy(&drawn);
    let position = source.position(diagnostic.span().start);
    let line = format!("{name}:{}:", position.line);
    let frame = drawn.split_once('\n').map_or("", |(_, frame)| frame);
    match frame.split_once(&line) {
        Some((before, after)) => {
            let after = after.trim_start_matches(|digit: char| digit.is_ascii_digit());
            format!("{before}{line}{}{after}", position.column)
        }
        None => frame.to_string(),
    }
}
