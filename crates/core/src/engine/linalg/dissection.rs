//! A fill-reducing order by nested dissection, with breadth-first levels as separators.

use super::Sparse;

/// The size of a part that is no longer cut, but eliminated as one dense block.
const LEAF: usize = 8;
/// The level of a node that the search under way may still visit.
const OPEN: usize = usize::MAX;

/// The graph of a matrix, as it is being cut.
pub(super) struct Graph {
    pub neighbours: Vec<Vec<usize>>,
    levels: Vec<usize>,
}

impl Graph {
    pub(super) fn new(pattern: &Sparse) -> Self {
        let mut neighbours = vec![Vec::new(); pattern.size()];
        pattern.for_each_entry(|row, column, value| {
            if value != 0.0 {
                neighbours[row].push(column);
            }
        });
        let levels = vec![0; pattern.size()];
        Self { neighbours, levels }
    }

    fn open(&mut self, nodes: &[usize]) {
        nodes.iter().for_each(|node| self.levels[*node] = OPEN);
    }

    /// The open nodes that `root` reaches, nearest first. Their levels become their distances.
    fn search(&mut self, root: usize) -> Vec<usize> {
        self.levels[root] = 0;
        let mut reached = vec![root];
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            for &neighbour in &self.neighbours[node] {
                if self.levels[neighbour] == OPEN {
                    self.levels[neighbour] = self.levels[node] + 1;
                    reached.push(neighbour);
                }
            }
            next += 1;
        }
        reached
    }

    /// The connected parts of `nodes`, each in breadth-first order from one of its ends.
    fn parts(&mut self, nodes: &[usize]) -> Vec<Vec<usize>> {
        self.open(nodes);
        let mut parts = Vec::new();
        for &node in nodes {
            if self.levels[node] == OPEN {
                let part = self.search(node);
                self.open(&part);
                parts.push(self.search(part[part.len() - 1]));
            }
        }
        parts
    }

    /// Cuthill and McKee's order, which gives a long, thin graph a narrow band.
    pub(super) fn band_order(&mut self) -> Vec<usize> {
        self.parts(&Vec::from_iter(0..self.levels.len())).concat()
    }

    /// Blocks of nodes to eliminate together. Each separator follows the parts that it separates.
    pub(super) fn dissect(&mut self) -> Vec<Vec<usize>> {
        let mut blocks = Vec::new();
        let mut parts = self.parts(&Vec::from_iter(0..self.levels.len()));
        while let Some(mut part) = parts.pop() {
            if part.len() <= LEAF {
                blocks.push(part);
            } else {
                let separator = self.separator(&part);
                blocks.push(part.drain(separator).collect());
                parts.extend(self.parts(&part));
            }
        }
        blocks.reverse();
        blocks
    }

    /// The level of a part that is smallest for the number of pairs of nodes that it separates.
    fn separator(&self, part: &[usize]) -> std::ops::Range<usize> {
        let mut best = (0.0, 0..part.len());
        let mut start = 0;
        for level in part.chunk_by(|a, b| self.levels[*a] == self.levels[*b]) {
            let end = start + level.len();
            let merit = start as f64 * (part.len() - end) as f64 / level.len() as f64;
            if merit > best.0 {
                best = (merit, start..end);
            }
            start = end;
        }
        best.1
    }
}

/// The place of each node in an order.
pub(super) fn places(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    for (place, node) in order.iter().enumerate() {
        places[*node] = place;
    }
    places
}
