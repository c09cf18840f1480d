//! Interval arithmetic: what a program can do anywhere in a box.

use super::{Block, Id, Node, Program, bit, ranges};
use crate::ast::Var;
use crate::function::Binary;

/// The worst that may happen to a function within a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Smoothness {
    /// No branch of the formula changes.
    Smooth,
    /// The function is continuous, but its slope may jump.
    Kink,
    /// The function may jump.
    Jump,
}

/// Bounds on a function over a box, exact but for rounding and for overestimation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Enclosure {
    /// No value is lower.
    pub low: f64,
    /// No value is higher.
    pub high: f64,
    /// The height of the features that a dozen samples across the box could miss, jumps and kinks
    /// apart. It is zero if no function's argument moves by much more than that function's scale.
    pub hidden: f64,
    /// Whether there may be jumps or kinks.
    pub smoothness: Smoothness,
    /// Whether an argument may leave its function's domain. The bounds cover the other points.
    pub undefined: bool,
}

/// A product in which zero wins over infinity.
pub(super) fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl Enclosure {
    /// A smooth function between two values, given in either order.
    pub(super) fn between(a: f64, b: f64) -> Self {
        let undefined = a.is_nan() || b.is_nan();
        let (low, high) = match undefined {
            true => (f64::NEG_INFINITY, f64::INFINITY),
            false if a < b => (a, b),
            false => (b, a),
        };
        Enclosure {
            low,
            high,
            hidden: 0.0,
            smoothness: Smoothness::Smooth,
            undefined,
        }
    }

    /// A smooth function whose extremes are among four values.
    pub(super) fn among([a, b, c, d]: [f64; 4]) -> Self {
        Self::between(a, b).hull(Self::between(c, d))
    }

    /// The length of the range.
    pub fn width(&self) -> f64 {
        if self.low == self.high {
            return 0.0;
        }
        self.high - self.low
    }

    /// The largest absolute value.
    pub fn largest(&self) -> f64 {
        (-self.low).max(self.high)
    }

    /// The smallest absolute value.
    pub(super) fn smallest(&self) -> f64 {
        self.low.max(-self.high).max(0.0)
    }

    /// An enclosure of both functions.
    pub fn hull(self, other: Self) -> Self {
        Enclosure {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            hidden: self.hidden.max(other.hidden),
            smoothness: self.smoothness.max(other.smoothness),
            undefined: self.undefined || other.undefined,
        }
    }

    pub(super) fn with(mut self, smoothness: Smoothness) -> Self {
        self.smoothness = self.smoothness.max(smoothness);
        self
    }

    /// Marks the whole range as able to hide between samples, if `wide`.
    pub(super) fn hiding(mut self, wide: bool) -> Self {
        if wide {
            self.hidden = self.width();
        }
        self
    }

    /// Takes on the flaws of an argument, given how much of its hidden height comes through.
    fn inherit(mut self, argument: Self, gain: f64) -> Self {
        self.undefined |= argument.undefined;
        if self.width() > 0.0 {
            self.hidden = (self.hidden + times(gain, argument.hidden)).min(self.width());
            self.smoothness = self.smoothness.max(argument.smoothness);
        }
        self
    }

    /// Like `inherit`, for a function whose slope is a modest multiple of its mean slope.
    pub(super) fn of(self, argument: Self) -> Self {
        let gain = 16.0 * self.width() / argument.width();
        self.inherit(argument, if gain > 0.0 { gain } else { 1.0 })
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let sum = Self::between(self.low + other.low, self.high + other.high);
        sum.inherit(self, 1.0).inherit(other, 1.0)
    }

    pub(super) fn times(self, other: Self) -> Self {
        let product = Self::among([
            times(self.low, other.low),
            times(self.low, other.high),
            times(self.high, other.low),
            times(self.high, other.high),
        ]);
        product
            .inherit(self, other.largest())
            .inherit(other, self.largest())
    }

    pub(super) fn over(self, other: Self) -> Self {
        self.times(ranges::power(other, -1.0).of(other))
    }
}

/// That the first node is below the second.
type Assumption = (Id, Id);

/// How many comparisons [`Program::range`] splits into cases.
const MOST_CASES: usize = 4;

impl Program {
    /// Bounds over `block`.
    pub fn enclose(&self, block: &Block) -> Enclosure {
        self.enclose_parts(block)[self.root()]
    }

    /// Bounds over `block` for each subexpression, in a fixed order with the whole program last.
    pub fn enclose_parts(&self, block: &Block) -> Vec<Enclosure> {
        self.enclose_assuming(block, &[])
    }

    /// Whether the program may jump, within `block`, as `var` alone changes.
    pub fn may_jump_along(&self, var: Var, block: &Block) -> bool {
        let mut parts = self.enclose_parts(block);
        for id in 0..self.size() {
            // Seen alone, a node shows whether it makes a jump or only passes one on.
            parts[id].smoothness = Smoothness::Smooth;
            let switch = match self.nodes[id] {
                Node::If(condition, ..) => condition,
                _ => id,
            };
            let own = enclose_node(&self.nodes[id], &parts, block, &[]).smoothness;
            if own == Smoothness::Jump && self.vars[switch] & bit(var) != 0 {
                return true;
            }
        }
        false
    }

    /// Bounds that hold almost everywhere in `block`. They are tighter than those of
    /// [`Program::enclose`] where comparisons exclude each other, as in `(x<1) + 2(x>1)`.
    pub fn range(&self, block: &Block) -> Enclosure {
        self.range_assuming(block, &[])
    }

    fn range_assuming(&self, block: &Block, assumed: &[Assumption]) -> Enclosure {
        let parts = self.enclose_assuming(block, assumed);
        let whole = parts[self.root()];
        if whole.smoothness != Smoothness::Jump || assumed.len() == MOST_CASES {
            return whole;
        }
        let smooth = |id: Id| parts[id].smoothness == Smoothness::Smooth;
        for (node, part) in self.nodes.iter().zip(&parts) {
            if let Node::Binary(operator, a, b) = *node
                && operator.is_comparison()
                && part.width() > 0.0
                && smooth(a)
                && smooth(b)
                && a != b
            {
                let case = |order| self.range_assuming(block, &[assumed, &[order]].concat());
                return case((a, b)).hull(case((b, a))).with(Smoothness::Jump);
            }
        }
        whole
    }

    fn enclose_assuming(&self, block: &Block, assumed: &[Assumption]) -> Vec<Enclosure> {
        let mut parts: Vec<Enclosure> = Vec::with_capacity(self.size());
        for node in &self.nodes {
            parts.push(enclose_node(node, &parts, block, assumed));
        }
        parts
    }
}

fn enclose_node(
    node: &Node,
    parts: &[Enclosure],
    block: &Block,
    assumed: &[Assumption],
) -> Enclosure {
    let exactly = |value| Enclosure::between(value, value);
    let decided = |operator: Binary, a, b| exactly(operator.apply(a, b));
    match *node {
        Node::Number(value) => exactly(value),
        Node::Var(var) => Enclosure::between(block[var as usize][0], block[var as usize][1]),
        Node::Add(a, b) => parts[a].plus(parts[b]),
        Node::Multiply(a, b) if a == b => ranges::power(parts[a], 2.0).of(parts[a]),
        Node::Multiply(a, b) => parts[a].times(parts[b]),
        Node::Divide(a, b) => parts[a].over(parts[b]),
        Node::Call(function, a) => ranges::function(function, parts[a]).of(parts[a]),
        Node::Binary(operator, a, b) => match operator.is_comparison() {
            true if assumed.contains(&(a, b)) => decided(operator, 0.0, 1.0),
            true if assumed.contains(&(b, a)) => decided(operator, 1.0, 0.0),
            _ => ranges::binary(operator, parts[a], parts[b]),
        },
        Node::Table(ref table, a) => table.range(parts[a]).of(parts[a]),
        Node::If(condition, a, b) => choose(parts[condition], parts[a], parts[b]),
    }
}

fn choose(condition: Enclosure, a: Enclosure, b: Enclosure) -> Enclosure {
    let mut result = if condition.largest() == 0.0 {
        b
    } else if condition.smallest() > 0.0 {
        a
    } else {
        a.hull(b).with(Smoothness::Jump).of(condition)
    };
    result.undefined |= condition.undefined;
    result
}
