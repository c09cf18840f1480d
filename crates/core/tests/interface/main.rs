//! The public interface, as another crate sees it.

mod adapters;
mod api;
mod shapes;
