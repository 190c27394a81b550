//! `integrand explain`: the rules' pages, which the binary carries.

use integrand_check::Rule;

use super::{Outcome, Status, output};
use crate::config::suggestion;

pub fn run(name: Option<&str>) -> Outcome {
    let text = match name {
        None => Rule::all().map(listed).collect(),
        Some(name) => page(Rule::named(name).ok_or_else(|| unknown(name))?).to_owned(),
    };
    output::print(|out| out.write_all(text.as_bytes()))?;
    Ok(Status::Clean)
}

fn unknown(name: &str) -> String {
    let names: Vec<_> = Rule::all().map(Rule::name).collect();
    format!("unknown rule `{name}`; {}", suggestion(name, &names))
}

fn listed(rule: Rule) -> String {
    format!("{:<24}{:<9}{}\n", rule.name(), rule.default_severity().name(), summary(rule))
}

/// The first line under the page's title.
pub fn summary(rule: Rule) -> &'static str {
    page(rule).lines().skip(1).find(|line| !line.is_empty()).unwrap_or_default()
}

fn page(rule: Rule) -> &'static str {
    macro_rules! page {
        ($name:literal) => {
            include_str!(concat!("../../../docs/rules/", $name, ".md"))
        };
    }
    match rule {
        Rule::WrongAntiderivative => page!("wrong-antiderivative"),
        Rule::WrongDefinite => page!("wrong-definite"),
        Rule::WrongDerivative => page!("wrong-derivative"),
        Rule::WrongDecomposition => page!("wrong-decomposition"),
        Rule::WrongAlgebra => page!("wrong-algebra"),
        Rule::WrongCoefficient => page!("wrong-coefficient"),
        Rule::DeficientAnsatz => page!("deficient-ansatz"),
        Rule::DivergentIntegral => page!("divergent-integral"),
        Rule::MissingAbsoluteValue => page!("missing-absolute-value"),
        Rule::MissingConstant => page!("missing-constant"),
        Rule::UnknownDirective => page!("unknown-directive"),
    }
}
