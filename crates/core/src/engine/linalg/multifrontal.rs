//! Multifrontal LDU factorisation without pivoting, in the order of a nested dissection.
//!
//! A front is the dense matrix of one block of pivots and of the later unknowns that they touch,
//! its border. Eliminating the pivots leaves an update on the border, which a later front adds.

use std::ops::Range;
use std::sync::Arc;

use super::Sparse;
use super::dissection::{Graph, places};
use super::scalar::{Entry, Scalar};

/// How many pivots update the rest of a front together, by one matrix product.
const PANEL: usize = 32;

struct Front {
    pivots: Range<usize>,
    border: Vec<usize>,
    /// For each update that this front adds, latest first, where its rows are in the front.
    children: Vec<Vec<usize>>,
    /// Where the matrix's entries go: their index among those stored, and their place in the front.
    entries: Vec<(u32, u32)>,
}

impl Front {
    fn size(&self) -> usize {
        self.pivots.len() + self.border.len()
    }

    fn row_of(&self, unknown: usize) -> usize {
        match self.pivots.contains(&unknown) {
            true => unknown - self.pivots.start,
            false => self.pivots.len() + self.border.partition_point(|other| *other < unknown),
        }
    }

    fn gather<T: Copy>(&self, x: &[T], local: &mut Vec<T>) {
        local.clear();
        local.extend_from_slice(&x[self.pivots.clone()]);
        local.extend(self.border.iter().map(|unknown| x[*unknown]));
    }
}

/// The fronts of one pattern, in the order of their elimination.
pub(super) struct Fronts {
    order: Vec<usize>,
    fronts: Vec<Front>,
}

impl Fronts {
    pub(super) fn new(pattern: &Sparse, graph: &mut Graph) -> Self {
        let blocks = graph.dissect();
        let order = blocks.concat();
        let places = places(&order);
        let mut fronts: Vec<Front> = Vec::with_capacity(blocks.len());
        let mut front_of = Vec::with_capacity(order.len());
        // The fronts whose updates are yet to be added.
        let mut waiting: Vec<usize> = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            let pivots = front_of.len()..front_of.len() + block.len();
            front_of.resize(pivots.end, index);
            let neighbours = block.iter().flat_map(|node| &graph.neighbours[*node]);
            let mut border: Vec<usize> = neighbours.map(|node| places[*node]).collect();
            let mut children = Vec::new();
            while let Some(child) = waiting.pop_if(|child| fronts[*child].border[0] < pivots.end) {
                border.extend(&fronts[child].border);
                children.push(child);
            }
            border.retain(|unknown| *unknown >= pivots.end);
            border.sort_unstable();
            border.dedup();
            if !border.is_empty() {
                waiting.push(index);
            }
            let mut front = Front {
                pivots,
                border,
                children: Vec::new(),
                entries: Vec::new(),
            };
            for child in children {
                let rows = fronts[child]
                    .border
                    .iter()
                    .map(|i| front.row_of(*i))
                    .collect();
                front.children.push(rows);
            }
            fronts.push(front);
        }
        let mut index = 0;
        pattern.for_each_entry(|row, column, value| {
            if value != 0.0 {
                let front = &mut fronts[front_of[places[row].min(places[column])]];
                let place = front.row_of(places[row]) + front.row_of(places[column]) * front.size();
                front.entries.push((index, place as u32));
            }
            index += 1;
        });
        Self { order, fronts }
    }

    /// For each pivot, the number of entries of L below it.
    pub(super) fn heights(&self) -> impl Iterator<Item = usize> {
        (self.fronts.iter()).flat_map(|front| front.border.len()..front.size())
    }
}

/// The factors L, D and U, where L and U have ones on the diagonal.
pub(super) struct FrontalLu<T> {
    plan: Arc<Fronts>,
    /// The columns of L within their fronts, one after another.
    lower: Vec<T>,
    inverse_pivots: Vec<T>,
    /// The rows of U, likewise, unless the matrix is symmetric and they are the same.
    upper: Option<Vec<T>>,
}

impl<T: Scalar> FrontalLu<T> {
    /// Factorises `matrix` + `shift` · `mass`. `None` if a pivot vanishes.
    pub(super) fn new(
        plan: &Arc<Fronts>,
        matrix: &Sparse,
        shift: T,
        mass: &Sparse,
    ) -> Option<Self> {
        let mut values = Vec::new();
        matrix.for_each_entry(|_, _, value| values.push(T::from(value)));
        let mut index = 0;
        mass.for_each_entry(|_, _, value| {
            values[index] = values[index] + shift * T::from(value);
            index += 1;
        });
        let entries = plan.heights().sum();
        let mut lu = Self {
            plan: plan.clone(),
            lower: Vec::with_capacity(entries),
            inverse_pivots: Vec::with_capacity(plan.order.len()),
            upper: (!(matrix.is_symmetric() && mass.is_symmetric()))
                .then(|| Vec::with_capacity(entries)),
        };
        let mut dense = Vec::new();
        let mut updates: Vec<T> = Vec::new();
        for front in &plan.fronts {
            let size = front.size();
            dense.clear();
            dense.resize(size * size, T::from(0.0));
            for &(index, place) in &front.entries {
                dense[place as usize] = dense[place as usize] + values[index as usize];
            }
            for rows in &front.children {
                let start = updates.len() - rows.len().pow(2);
                for (update, column) in updates[start..].chunks_exact(rows.len()).zip(rows) {
                    let column = &mut dense[column * size..][..size];
                    for (value, row) in update.iter().zip(rows) {
                        column[*row] = column[*row] + *value;
                    }
                }
                updates.truncate(start);
            }
            let pivots = front.pivots.len();
            for first in (0..pivots).step_by(PANEL) {
                let corner = &mut dense[first * (size + 1)..];
                lu.eliminate(corner, size, size - first, PANEL.min(pivots - first))?;
            }
            for column in dense.chunks_exact(size).skip(pivots) {
                updates.extend_from_slice(&column[pivots..]);
            }
        }
        Some(lu)
    }

    /// Eliminates the first `count` unknowns of a `size` × `size` matrix with columns `across` apart.
    #[inline(never)]
    fn eliminate(
        &mut self,
        dense: &mut [T],
        across: usize,
        size: usize,
        count: usize,
    ) -> Option<()> {
        let rest = size - count;
        // What lies beyond the panel: of L by columns, and of DU by columns too.
        let mut left = Vec::with_capacity(rest * count);
        let mut right = vec![T::from(0.0); count * rest];
        // The panel's rows of DU.
        let mut rows = Vec::with_capacity(count * size);
        for k in 0..count {
            rows.extend((0..size).map(|j| dense[k + j * across]));
            let (rows_before, row) = rows.split_at_mut(k * size);
            let (columns_before, column) = dense.split_at_mut(k * across);
            let column = &mut column[k + 1..size];
            for (above, before) in rows_before
                .chunks_exact(size)
                .zip(columns_before.chunks_exact(across))
            {
                T::axpy(&mut row[k..], -before[k], &above[k..]);
                T::axpy(column, -above[k], &before[k + 1..size]);
            }
            let inverse = T::from(1.0) / Some(row[k]).filter(|pivot| pivot.is_usable())?;
            column
                .iter_mut()
                .for_each(|value| *value = *value * inverse);
            self.lower.extend_from_slice(column);
            self.inverse_pivots.push(inverse);
            if let Some(upper) = &mut self.upper {
                upper.extend(row[k + 1..].iter().map(|value| *value * inverse));
            }
            left.extend_from_slice(&column[count - k - 1..]);
            for (column, value) in right.chunks_exact_mut(count).zip(&row[count..]) {
                column[k] = *value;
            }
        }
        if rest > 0 {
            T::subtract_product(
                &mut dense[count * (across + 1)..],
                across,
                &left,
                &right,
                rest,
            );
        }
        Some(())
    }

    /// Overwrites x with the solution of the system, or of its transpose.
    #[inline(never)]
    pub(super) fn solve<E: Entry<T>>(&self, x: &mut [E], transposed: bool) {
        let mut columns = &self.lower[..];
        let mut rows = self.upper.as_deref().unwrap_or(columns);
        if transposed {
            std::mem::swap(&mut columns, &mut rows);
        }
        let Fronts { order, fronts } = &*self.plan;
        let mut y: Vec<E> = order.iter().map(|node| x[*node]).collect();
        let mut local = Vec::new();
        for front in fronts {
            front.gather(&y, &mut local);
            for (k, pivot) in front.pivots.clone().enumerate() {
                let value = local[k];
                let column;
                (column, columns) = columns.split_at(local.len() - k - 1);
                E::spread(&mut local[k + 1..], -value, column);
                y[pivot] = value * self.inverse_pivots[pivot];
            }
            for (unknown, value) in front.border.iter().zip(&local[front.pivots.len()..]) {
                y[*unknown] = *value;
            }
        }
        for front in fronts.iter().rev() {
            front.gather(&y, &mut local);
            for (k, pivot) in front.pivots.clone().enumerate().rev() {
                let row;
                (rows, row) = rows.split_at(rows.len() - (local.len() - k - 1));
                local[k] = local[k] + -E::collect(row, &local[k + 1..]);
                y[pivot] = local[k];
                x[order[pivot]] = local[k];
            }
        }
    }
}
