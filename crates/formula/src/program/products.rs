//! Sums of products, read off a program's structure.

use super::{Block, Builder, Id, Node, Program, bit};
use crate::ast::Var;
use crate::function::{Binary, Function};

/// The most terms that multiplying out may give, and the most in a sum.
const MOST_MULTIPLIED: usize = 24;
const MOST_TERMS: usize = 200;

/// The largest exponent that may be split off a sum, far from overflow.
const LARGEST_EXPONENT: f64 = 100.0;

/// How much larger than their sum the terms may be before rounding matters.
const MOST_CANCELLATION: f64 = 1e3;

/// A program written as Σ left · right + rest.
#[derive(Clone, Debug)]
pub struct Products {
    /// The left and right factors.
    pub terms: Vec<(Program, Program)>,
    /// The part that has no such form.
    pub rest: Option<Program>,
}

/// The same, within a builder.
#[derive(Clone, Default)]
struct Expansion {
    terms: Vec<(Id, Id)>,
    rest: Option<Id>,
}

impl Expansion {
    fn of(terms: Vec<(Id, Id)>) -> Self {
        Expansion { terms, rest: None }
    }

    fn complete(&self) -> Option<&[(Id, Id)]> {
        self.rest.is_none().then_some(&self.terms)
    }

    fn single(&self) -> Option<(Id, Id)> {
        match self.complete()? {
            [only] => Some(*only),
            _ => None,
        }
    }
}

impl Program {
    /// Splits the program, on `block`, into products whose left factors are free of `right` and
    /// whose right factors are free of `left`. A coordinate in neither may appear in both.
    pub fn products(&self, left: &[Var], right: Var, block: &Block) -> Products {
        let mut builder = Builder::from(self);
        let mut splitter = Splitter {
            one: builder.number(1.0),
            zero: builder.number(0.0),
            builder,
            left: left.iter().fold(0, |set, &var| set | bit(var)),
            right: bit(right),
            block,
        };
        let mut parts: Vec<Expansion> = Vec::with_capacity(self.size());
        for id in 0..self.size() {
            let affordable = splitter.builder.nodes.len() < 3 * self.size() + 4000;
            let expansion = splitter.expand(id, &parts, affordable);
            let terms = Vec::new();
            parts.push(expansion.unwrap_or(Expansion {
                terms,
                rest: Some(id),
            }));
        }
        let whole = &parts[self.root()];
        let extract = |id| splitter.builder.extract(id);
        let terms = whole.terms.iter().filter(|term| term.0 != splitter.zero);
        let products = Products {
            terms: terms.map(|&(a, b)| (extract(a), extract(b))).collect(),
            rest: whole.rest.map(extract),
        };
        if products.terms.len() > 1 && self.cancels_in(&products, block) {
            let (terms, rest) = (Vec::new(), Some(self.clone()));
            return Products { terms, rest };
        }
        products
    }

    /// Whether the terms are so much larger than the program that their sum loses its digits.
    fn cancels_in(&self, products: &Products, block: &Block) -> bool {
        let (mut whole, mut parts) = (0.0_f64, 0.0_f64);
        for index in 1..=6 {
            let point = std::array::from_fn(|axis| {
                let share = (f64::from(index) * [0.819_173, 0.671_044, 0.549_700][axis]).fract();
                block[axis][0] + share * (block[axis][1] - block[axis][0])
            });
            whole = whole.max(self.eval(&point).abs());
            for (left, right) in &products.terms {
                parts = parts.max((left.eval(&point) * right.eval(&point)).abs());
            }
        }
        parts > MOST_CANCELLATION * whole
    }
}

struct Splitter<'a> {
    builder: Builder,
    one: Id,
    zero: Id,
    left: u8,
    right: u8,
    block: &'a Block,
}

impl Splitter<'_> {
    /// The expansion of node `id`, given those of all earlier nodes.
    fn expand(&mut self, id: Id, parts: &[Expansion], affordable: bool) -> Option<Expansion> {
        if self.builder.vars[id] & self.right == 0 {
            return Some(Expansion::of(vec![(id, self.one)]));
        }
        if self.builder.vars[id] & self.left == 0 {
            return Some(Expansion::of(vec![(self.one, id)]));
        }
        let terms = match self.builder.nodes[id] {
            _ if !affordable => return None,
            Node::Add(a, b) => {
                let terms = self.merge([&parts[a].terms[..], &parts[b].terms].concat());
                let rests = parts[a].rest.into_iter().chain(parts[b].rest);
                let rest = rests.reduce(|a, b| self.builder.add(a, b));
                return (terms.len() <= MOST_TERMS).then_some(Expansion { terms, rest });
            }
            Node::Multiply(a, b) => {
                let (a, b) = if parts[b].rest.is_some() {
                    (b, a)
                } else {
                    (a, b)
                };
                let terms = self.multiply(&parts[a].terms, parts[b].complete()?)?;
                let rest = parts[a].rest.map(|rest| self.builder.multiply(rest, b));
                return Some(Expansion { terms, rest });
            }
            Node::Divide(a, b) => {
                let (left, right) = parts[b].single()?;
                let builder = &mut self.builder;
                let rest = parts[a].rest.map(|rest| builder.divide(rest, b));
                let divide = |&(l, r)| (builder.divide(l, left), builder.divide(r, right));
                let terms = parts[a].terms.iter().map(divide).collect();
                return Some(Expansion { terms, rest });
            }
            Node::Binary(Binary::Power, a, b) => {
                self.power(&parts[a], self.builder.constant(b)?)?
            }
            Node::Call(function, a) => self.call(function, &parts[a])?,
            Node::If(condition, a, b) => self.choose(
                parts[condition].single()?,
                parts[a].complete()?,
                parts[b].complete()?,
            )?,
            _ => return None,
        };
        Some(Expansion::of(terms))
    }

    /// Gathers the terms that share a factor.
    fn merge(&mut self, terms: Vec<(Id, Id)>) -> Vec<(Id, Id)> {
        let mut merged: Vec<(Id, Id)> = Vec::new();
        for (left, right) in terms {
            if left == self.zero || right == self.zero {
                continue;
            }
            if let Some(term) = merged.iter_mut().find(|term| term.1 == right) {
                term.0 = self.builder.add(term.0, left);
            } else if let Some(term) = merged.iter_mut().find(|term| term.0 == left) {
                term.1 = self.builder.add(term.1, right);
            } else {
                merged.push((left, right));
            }
        }
        merged
    }

    fn multiply(&mut self, a: &[(Id, Id)], b: &[(Id, Id)]) -> Option<Vec<(Id, Id)>> {
        if a.len().min(b.len()) > 1 && a.len() * b.len() > MOST_MULTIPLIED {
            return None;
        }
        let mut terms = Vec::new();
        for a in a {
            for b in b {
                terms.push((
                    self.builder.multiply(a.0, b.0),
                    self.builder.multiply(a.1, b.1),
                ));
            }
        }
        Some(self.merge(terms))
    }

    fn bounds(&self, id: Id) -> super::Enclosure {
        self.builder.extract(id).enclose(self.block)
    }

    fn power(&mut self, base: &Expansion, exponent: f64) -> Option<Vec<(Id, Id)>> {
        let whole = exponent == exponent.floor();
        if let Some((left, right)) = base.single() {
            let valid = whole || self.bounds(left).low.min(self.bounds(right).low) >= 0.0;
            let mut raise = |id| self.builder.power(id, exponent);
            return valid.then(|| vec![(raise(left), raise(right))]);
        }
        if !whole || !(2.0..=4.0).contains(&exponent) {
            return None;
        }
        let base = base.complete()?;
        (1..exponent as usize).try_fold(base.to_vec(), |power, _| self.multiply(&power, base))
    }

    /// The argument as a function free of `right` plus a function free of `left`.
    fn summands(&mut self, argument: &Expansion) -> Option<(Id, Id)> {
        let (mut left_sum, mut right_sum) = (self.zero, self.zero);
        for &(left, right) in argument.complete()? {
            let sum = if self.builder.vars[right] & self.right == 0 {
                &mut left_sum
            } else if self.builder.vars[left] & self.left == 0 {
                &mut right_sum
            } else {
                return None;
            };
            let term = self.builder.multiply(left, right);
            *sum = self.builder.add(*sum, term);
        }
        Some((left_sum, right_sum))
    }

    fn call(&mut self, function: Function, argument: &Expansion) -> Option<Vec<(Id, Id)>> {
        use Function::{Abs, Cos, Exp, Sin, Sqrt};
        let (a, b) = match function {
            Sqrt => return self.power(argument, 0.5),
            Abs => argument.single()?,
            Exp | Sin | Cos => self.summands(argument)?,
            _ => return None,
        };
        if function == Exp && self.bounds(a).high.max(self.bounds(b).high) > LARGEST_EXPONENT {
            return None;
        }
        let builder = &mut self.builder;
        let mut pair = |left, right| (builder.call(left, a), builder.call(right, b));
        Some(match function {
            Sin => vec![pair(Sin, Cos), pair(Cos, Sin)],
            Cos => {
                let (cosines, sines) = (pair(Cos, Cos), pair(Sin, Sin));
                vec![cosines, (builder.scale(-1.0, sines.0), sines.1)]
            }
            _ => vec![pair(function, function)],
        })
    }

    /// A choice whose condition is one product. Each factor keeps its own `if`, so that it is
    /// still not evaluated where it is not wanted.
    fn choose(
        &mut self,
        condition: (Id, Id),
        chosen: &[(Id, Id)],
        otherwise: &[(Id, Id)],
    ) -> Option<Vec<(Id, Id)>> {
        let (builder, zero) = (&mut self.builder, self.zero);
        let mut gate = |condition, holds, id| match holds {
            true => builder.push(Node::If(condition, id, zero)),
            false => builder.push(Node::If(condition, zero, id)),
        };
        let mut terms = Vec::new();
        for &(left, right) in chosen {
            terms.push((
                gate(condition.0, true, left),
                gate(condition.1, true, right),
            ));
        }
        for &(left, right) in otherwise {
            terms.push((gate(condition.0, false, left), right));
            terms.push((
                gate(condition.0, true, left),
                gate(condition.1, false, right),
            ));
        }
        (terms.len() <= MOST_TERMS).then(|| self.merge(terms))
    }
}
