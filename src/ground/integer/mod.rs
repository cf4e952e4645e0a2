//! Integer variables as literals, and the comparisons of their sums, which all encodings build on.

mod equation;
mod function;
mod inequality;
mod sum;
mod variables;

pub(crate) use function::Supports;
pub(crate) use sum::Sum;
pub(crate) use variables::Integers;
