//! The problems that came before, and those that were undone.

use pgd_core::engine::problem::Document;

/// The most changes that can be undone.
const DEPTH: usize = 100;

/// Changes to one field count as one gesture while they follow within this many milliseconds.
const GESTURE_GAP: f64 = 1000.0;

#[derive(Default)]
pub(super) struct Undo {
    past: Vec<Document>,
    future: Vec<Document>,
    /// The field that was changed last, and when.
    gesture: Option<(String, f64)>,
    /// Whether a pointer is down on a control.
    held: bool,
}

impl Undo {
    /// Notes that `before` is being changed. Says whether that begins a new step.
    pub fn record(&mut self, before: Document, field: Option<&str>, now: f64) -> bool {
        let continues = (self.gesture.take()).is_some_and(|(last, time)| {
            Some(&*last) == field && (self.held || now - time < GESTURE_GAP)
        });
        self.gesture = field.map(|field| (field.to_owned(), now));
        self.future.clear();
        if !continues {
            if self.past.len() == DEPTH {
                self.past.remove(0);
            }
            self.past.push(before);
        }
        !continues
    }

    /// Begins or ends a drag, which is a step of its own however long it pauses.
    pub fn hold(&mut self, held: bool) {
        if std::mem::replace(&mut self.held, held) || held {
            self.gesture = None;
        }
    }

    /// Swaps `file` for the one before it, or the one after.
    pub fn travel(&mut self, file: &mut Document, backward: bool) {
        let (from, to) = match backward {
            true => (&mut self.past, &mut self.future),
            false => (&mut self.future, &mut self.past),
        };
        if let Some(other) = from.pop() {
            to.push(std::mem::replace(file, other));
        }
        self.gesture = None;
    }

    pub fn available(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn titled(title: &str) -> Document {
        let mut file = Document::default();
        file.set("title", title).unwrap();
        file
    }

    #[test]
    fn a_drag_is_one_step_and_a_new_change_ends_redo() {
        let mut undo = Undo::default();
        assert!(undo.record(titled("a"), Some("Pe"), 0.0));
        assert!(!undo.record(titled("b"), Some("Pe"), 900.0));
        assert!(!undo.record(titled("c"), Some("Pe"), 1800.0));
        assert!(undo.record(titled("d"), Some("mesh.x"), 1810.0));
        let mut file = titled("e");
        for (backward, title) in [(true, "d"), (true, "a"), (true, "a"), (false, "d")] {
            undo.travel(&mut file, backward);
            assert_eq!(file.title(), title);
        }
        assert!(undo.record(file, Some("mesh.x"), 1820.0));
        assert_eq!(undo.available(), [true, false]);
    }
}
