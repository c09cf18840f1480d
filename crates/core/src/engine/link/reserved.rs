//! The keys that version 1 of the link format reserves for the page's view.
//!
//! What they mean is the page's business. The format needs only to tell them from the problem's
//! keys and parameters. So the list never changes: a further name would take over a parameter of
//! that name in existing links. A new key of the view is written after [`PREFIX`].

/// Each may be followed by a dot and more, as in `study.parameter`.
const RESERVED: [&str; 13] = [
    "view", "lesson", "study", "embed", "present", "theme", "rank", "time", "probe", "show",
    "pace", "panel", "arrows",
];

/// Stands before any other key of the view, so that a mistyped parameter is not taken for one.
const PREFIX: &str = "page.";

fn is_reserved(key: &str) -> bool {
    (key.split('.').next()).is_some_and(|head| RESERVED.contains(&head))
}

/// The view's key that a link's `key` stands for, unless it is one of the problem's.
pub(super) fn view_key(key: &str) -> Option<&str> {
    key.strip_prefix(PREFIX).or(is_reserved(key).then_some(key))
}

/// What a link writes before this key of the view.
pub(super) fn prefix(key: &str) -> &'static str {
    if is_reserved(key) { "" } else { PREFIX }
}
