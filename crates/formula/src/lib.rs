//! Text → syntax tree → values. This crate knows nothing of differential equations.
