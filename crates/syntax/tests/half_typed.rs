//! Every way to cut a valid file short or to lose one of its tokens.

use whet_diagnostics::{Diagnostic, FileId};

const SAMPLES: [&str; 2] =
    [include_str!("../../../examples/variables.cs"), include_str!("../../../tests/dump/ambiguities.cs")];

fn parse(text: &str) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    whet_syntax::parse(FileId(0), text, &[], &mut found);
    found
}

#[test]
fn errors_stay_inside_a_truncated_or_gapped_file() {
    for sample in SAMPLES {
        let pieces: Vec<&str> = sample.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
        for at in 0..pieces.len() {
            let (before, after) = (pieces[..at].concat(), pieces[at + 1..].concat());
            for text in [before.clone(), before + &after] {
                let is_inside = |error: &Diagnostic| text.get(error.span.unwrap().range()).is_some();
                assert!(parse(&text).iter().all(is_inside), "{text}");
            }
        }
    }
}

#[test]
fn a_missing_closer_gives_one_error_near_the_place() {
    const TEXT: &str = "\
using System;
class Shop
{
    int Stock { get; set; }
    void Open() { Wait(1); }
    void Wait(int hours)
    {
        for (int hour = 0; hour < hours; hour++)
        {
            if (IsLate(hour)) { return; }
            Console.WriteLine(Math.Max(hour, 1));
        }
    }
    public bool IsLate(int hour) => hour > 9;
}
";
    let line = |offset: usize| TEXT[..offset].matches('\n').count();
    let opener_of = |closer: usize| {
        let mut depth = 0;
        TEXT.as_bytes()[..=closer].iter().rposition(|&byte| {
            depth += i32::from(byte == b'}') - i32::from(byte == b'{');
            depth == 0
        })
    };
    for (at, closer) in TEXT.match_indices([';', ')', '}']) {
        let text = format!("{} {}", &TEXT[..at], &TEXT[at + 1..]);
        let [error] = &parse(&text)[..] else { panic!("not one error: {text}") };
        // A `}` is often missed only at the end of the file, and then a label points back.
        let is_opener_shown = error.labels.iter().any(|label| Some(label.span.start as usize) == opener_of(at));
        let is_near = line(error.span.unwrap().start as usize).abs_diff(line(at)) <= 1;
        assert!(is_near || (closer == "}" && is_opener_shown), "{text}{error:?}");
    }
}
