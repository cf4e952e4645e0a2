//! Chains the sinks that the options ask for.

use super::converter::{Converter, Coverage};
use super::domains::DomainsAsConstraints;
use super::guard::ClingoGuard;
use super::options::{Format, Options};
use crate::Rules;
use crate::facts::{FactOutput, Facts, Potassco, Prefixed, Quoted};

pub(crate) fn converter<'w>(
    options: &Options,
    mut fact_output: FactOutput<'w>,
    coverage: Coverage,
) -> Box<dyn Converter<'w> + 'w> {
    fact_output.takes_wide_integers = options.takes_wide_integers();
    let wants = options.wants();
    let mut converter: Box<dyn Converter<'w>> = match options.format {
        Format::Quoted => Box::new(Facts::<Quoted>::new(fact_output, wants)),
        Format::Prefixed => Box::new(Facts::<Prefixed>::new(fact_output, wants)),
        Format::Potassco => Box::new(Facts::<Potassco>::new(fact_output, wants)),
    };
    if options.domains_as_constraints {
        converter = Box::new(DomainsAsConstraints::new(converter));
    }
    if options.rules == Some(Rules::Clingo) {
        converter = Box::new(ClingoGuard::new(converter, coverage));
    }
    converter
}
