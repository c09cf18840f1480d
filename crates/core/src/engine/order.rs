//! Sorting by a number.

/// Sorts `items` by `key`, and keeps equal ones in their order. Every type goes through one sort
/// of pairs, since each copy of the library's adds 3 KB to the page, gzipped.
pub(crate) fn sort_by_number<T>(items: &mut Vec<T>, key: impl Fn(&T) -> f64) {
    let order = order(items.iter().map(key).zip(0..).collect());
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(
        order
            .iter()
            .filter_map(|(_, index)| unsorted[*index].take()),
    );
}

#[inline(never)]
fn order(mut keys: Vec<(f64, usize)>) -> Vec<(f64, usize)> {
    keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keys
}

#[test]
fn equal_keys_keep_their_order() {
    let mut items = vec![(2.0, 'a'), (-1.0, 'b'), (2.0, 'c'), (0.5, 'd')];
    sort_by_number(&mut items, |item| item.0);
    assert_eq!(String::from_iter(items.iter().map(|item| item.1)), "bdac");
}
