//! The known key that is nearest to an unknown one.

use pgd_formula::{excerpt, nearest};

use super::keys::names_in;
use super::{Document, Error};

impl Document {
    /// The error for a key that does not exist. The nearest key is one beside it, or one of much
    /// the same name in another section.
    pub(super) fn unknown(&self, path: &[&str]) -> Error {
        let exists = |depth: &usize| match &path[..*depth] {
            ["parameters"] => true,
            section => names_in(section).contains(&path[*depth]),
        };
        let depth = (0..path.len())
            .take_while(exists)
            .count()
            .min(path.len() - 1);
        let (section, word) = (&path[..depth], path[depth]);
        let mut candidates: Vec<(&str, String)> = Vec::new();
        if depth == 0 {
            let names = self.parameters.iter().map(|parameter| &parameter.name);
            candidates.extend(names.map(|name| (name.as_str(), name.clone())));
        }
        let within = |section: &[&str], key| (key, [section, &[key]].concat().join("."));
        candidates.extend(names_in(section).iter().map(|&key| within(section, key)));
        for other in names_in(&[]).into_iter().filter(|_| depth < 2) {
            let alike = names_in(&[other]).into_iter().filter(|key| {
                nearest(word, &[key]).is_some_and(|(_, edits)| edits <= key.len() / 4)
            });
            candidates.extend(alike.map(|key| within(&[other], key)));
        }
        let words: Vec<&str> = candidates.iter().map(|candidate| candidate.0).collect();
        // A key that holds the word, as `greedy_tolerance` holds `tol`, beats a shorter one.
        let holds = |key: &&str| {
            word.len() > 2 && key.len() > 2 && (key.contains(word) || word.contains(key))
        };
        let best = match nearest(word, &words) {
            Some((key, ..=1)) => Some(key),
            other => words
                .iter()
                .copied()
                .find(holds)
                .or(other.map(|found| found.0)),
        };
        let nearest = match candidates
            .iter()
            .find(|candidate| Some(candidate.0) == best)
        {
            Some((_, key)) => key.clone(),
            None => section.join("."),
        };
        Error::UnknownKey {
            key: excerpt(&path.join(".")),
            nearest: excerpt(&nearest),
        }
    }
}
