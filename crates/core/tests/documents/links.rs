use pgd_core::link::{Error, Link};
use pgd_core::presets;

use crate::{assert_says, edited, random};

const PAGE: &str = "https://example.org/pgd/";

fn example() -> Link {
    let mut link = Link::new(edited(
        "rotating",
        &[("Pe", "100"), ("equation.source", "x*y")],
    ));
    link.view.insert("view".into(), "studies".into());
    link.view.insert("probe".into(), "0.5,0.25".into());
    link
}

fn percent_encoded(text: &str) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    text.bytes().map(encode).collect()
}

fn wrapped(text: &str, width: usize, line_break: &str) -> String {
    let lines: Vec<&str> = text
        .as_bytes()
        .chunks(width)
        .map(|line| str::from_utf8(line).unwrap())
        .collect();
    lines.join(line_break)
}

/// What sentences, Markdown, HTML and link scanners do to a link without breaking it.
fn handled(fragment: &str) -> Vec<String> {
    let url = format!("{PAGE}{fragment}");
    let mut forms = vec![
        fragment.to_owned(),
        fragment[1..].to_owned(),
        format!(" <{url}>\n"),
        format!("(see {url})."),
        format!("[the run]({url})"),
        format!("[{url}]({url})"),
        format!("**{url}**"),
        format!("“{url}”"),
        url.replace('&', "&amp;"),
        url.replace('&', "&#38;"),
        format!("#{}", percent_encoded(&fragment[1..])),
        format!(
            "https://scanner.example/?url={}&data=1",
            percent_encoded(&url)
        ),
    ];
    forms.extend(
        [".", ",", "!", "?", ";", ":", "'", "\"", "]", "_", "&"].map(|mark| url.clone() + mark),
    );
    forms
}

#[test]
fn random_links_are_read_back_as_written() {
    let mut source = fastrand::Rng::with_seed(5);
    for _ in 0..1000 {
        let link = Link {
            problem: random::problem(&mut source),
            view: random::view(&mut source),
        };
        let fragment = link.fragment();
        assert_eq!(Link::read(&fragment).as_ref(), Ok(&link), "{fragment}");
        // Nothing that Markdown or an auto-linker acts on.
        assert!(
            fragment[1..]
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-.%&=".contains(c)),
            "{fragment}"
        );
        assert!(!fragment.ends_with(['.', '-']), "{fragment}");
    }
}

#[test]
fn the_link_of_a_preset_fits_a_qr_code_that_a_room_can_scan() {
    for preset in presets::all() {
        let length = Link::new(preset.file()).fragment().len();
        assert!(length <= 600, "{}: {length}", preset.name);
    }
}

#[test]
fn a_generated_link_survives_mail_and_chat() {
    for link in [example(), Link::new(example().problem)] {
        let fragment = link.fragment();
        let mut forms = handled(&fragment);
        forms.push(fragment.to_lowercase());
        for line_break in ["\n", "\r\n", "\r\n> ", "\n  "] {
            forms.extend(
                [40, 72, 76].map(|width| wrapped(&format!("{PAGE}{fragment}"), width, line_break)),
            );
        }
        forms.extend(
            ["%20", "%0D%0A", "=\r\n", "-\n", "\u{200b}"]
                .map(|gap| format!("{}{gap}{}", &fragment[..50], &fragment[50..])),
        );
        for form in forms {
            assert_eq!(Link::read(&form).as_ref(), Ok(&link), "{form}");
        }
    }
}

#[test]
fn no_damage_turns_a_generated_link_into_another_problem() {
    let (link, other) = (example(), presets::find("heat").unwrap());
    let fragment = link.fragment();
    let payload_end = fragment.find('&').unwrap();
    for at in 2..fragment.len() {
        let (before, after) = fragment.split_at(at);
        if at < payload_end {
            assert!(
                matches!(Link::read_or(before, &other), Err(Error::Damaged(_))),
                "{before}"
            );
        }
        let mut forms = vec![
            before.to_owned(),
            format!("{before}{}", &after[1..]),
            format!("{before}\n{after}"),
        ];
        forms.extend(
            ["A", "7", "&", "=", "#", "%", "…"]
                .map(|other| format!("{before}{other}{}", &after[1..])),
        );
        for form in forms {
            if let Ok(read) = Link::read_or(&form, &other) {
                assert_eq!(read.problem, link.problem, "{form}");
            }
        }
    }
}

#[test]
fn a_typed_link_takes_the_keys_of_set() {
    let fragment =
        "#preset=rotating&solver.strategy=subspace&embed&equation.source=1+sin(x)&Pe=100";
    let mut link = Link::new(edited(
        "rotating",
        &[
            ("Pe", "100"),
            ("solver.strategy", "subspace"),
            ("equation.source", "1+sin(x)"),
        ],
    ));
    link.view.insert("embed".into(), "1".into());
    let reordered =
        "#Pe=100&embed=1&preset=rotating&solver.strategy=subspace&equation.source=1+sin(x)";
    for form in [fragment, reordered].into_iter().flat_map(handled) {
        assert_eq!(Link::read(&form).as_ref(), Ok(&link), "{form}");
    }
    let changed =
        Link::read(&(example().fragment() + "&Pe=5&equation.source=x%20%3C%20%CF%80")).unwrap();
    assert_eq!(
        changed.problem,
        edited("rotating", &[("Pe", "5"), ("equation.source", "x < π")])
    );
}

#[test]
fn a_link_that_cannot_be_trusted_says_why() {
    let table = [
        ("#v2-ABCDEFGH", "version 2"),
        ("#preset=rotatin", "the nearest is rotating"),
        ("#preset=rotating&Pee=3", "the nearest known key is Pe"),
        ("#preset=rotating&Pe=1&Pe=2", "Pe is given twice"),
        ("#preset=rotating&Pe=", "a number is needed"),
        ("#preset=rotating&solver.stra", "damaged"),
        ("#preset=rotating&Pe=10\n0", "broken across lines"),
        (
            "#preset=rotating&equation.source=x\n> 1",
            "broken across lines",
        ),
        ("#preset=rotating&equation.source=x%2", "cut short"),
        ("#preset=rotating&equation.source=x%255E2", "escaped twice"),
        ("#Pe=100", "names no problem"),
        (
            &(example().fragment() + "&preset=heat"),
            "both a problem and a preset",
        ),
    ];
    for (text, words) in table {
        assert_says(&Link::read_or(text, &example().problem).unwrap_err(), words);
    }
}

#[test]
fn only_a_link_without_a_problem_opens_the_default() {
    let default = presets::find("heat").unwrap();
    for text in ["", "#", PAGE, "#view=lessons&lesson=2"] {
        assert_eq!(Link::read_or(text, &default).unwrap().problem, default);
        assert_eq!(Link::read(text), Err(Error::NoProblem));
    }
}
