//! The sink that checks names, types and signatures.

mod checker;
mod declaration;
mod findings;
mod report;
mod scope;
mod search;
mod signature;

pub(crate) use checker::Checker;
pub use report::Report;
pub(crate) use scope::Entry as NameEntry;
