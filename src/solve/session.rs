//! Solves one model, and judges what the runs of clingo have proved about it.

use std::sync::Arc;

use super::clingo::{Clingo, Optimization, Projection, Settings, UserOptions};
use super::clock::Clock;
use super::error::{Error, Halt};
use super::explain::explain;
use super::explanation::Explanation;
use super::input::Input;
use super::lns::{self, Decisions, Lns};
use super::options::Options;
use super::outcome::Outcome;
use super::own_rules::{OwnRules, UserFiles};
use super::report::{Event, Listener, Report};
use super::search::{
    Collector, Launcher, Proof, search_once, search_with_encoding, search_with_portfolio,
};
use super::solution::SolutionReader;
use super::source::{self, ModelInput};
use crate::answers::checker::AnswerChecker;
use crate::answers::judge::Caller;
use crate::answers::objective::Objective;
use crate::answers::run::{Finding, Run};
use crate::answers::verdict::Verdict;
use crate::ground::request::PrivateAtoms;
use crate::ground::{self, goal_hierarchy_warning};
use crate::minizinc::{Learn, Loaded, Names, Source};
use crate::process::{Log, Watchdog};
use crate::resolved::{Model, Value};

/// A variable with more values is shown as addends, which need no extra literals.
const MOST_LISTED_VALUES: u64 = 64;

/// With `wants_values`, the solutions have typed values beside their text.
pub fn run(
    input: ModelInput,
    options: &Options,
    wants_values: bool,
    log: &Log,
    listener: Listener<'_>,
) -> (Outcome, Result<(), Error>) {
    let clock = &Clock::start(options);
    let (setup, mut explanation) = (Setup::new(&input, options, wants_values, log, clock), None);
    let mut report = Report::new(options, &mut *listener);
    let (result, setup) = match setup {
        Ok(setup) => {
            (prepare_and_search(&setup, input, clock, &mut report, &mut explanation), Some(setup))
        }
        Err(halt) => (Err(halt), None),
    };
    let (outcome, result) = report.conclude(result, clock.started);
    let result = match (result, setup) {
        (Ok(()) | Err(Halt::Enough), _) => Ok(()),
        (Err(Halt::Failed(error)), Some(setup)) => Err(source::locate(error, &setup.source, clock)),
        (Err(Halt::Failed(error)), None) => Err(error),
    };
    (Outcome { explanation, ..outcome }, result)
}

/// All that is known before the model is read.
struct Setup<'a> {
    options: &'a Options,
    log: &'a Log,
    user: UserFiles,
    may_take_turns: bool,
    clingo: Clingo<'a>,
    source: Source,
    wants_values: bool,
    watchdog: Watchdog,
}

impl<'a> Setup<'a> {
    fn new(
        input: &ModelInput,
        options: &'a Options,
        wants_values: bool,
        log: &'a Log,
        clock: &Clock,
    ) -> Result<Self, Halt> {
        let (has_rules, has_encoding) = (!options.rules.is_empty(), options.encoding.is_some());
        if has_rules && has_encoding {
            return Err(Error::Options(
                "--rules and --encoding cannot be combined: rules extend the ground program, and an encoding replaces it".into(),
            )
            .into());
        }
        if options.explain && has_encoding {
            return Err(Error::Options(
                "--explain needs the built-in encoder, so it cannot be combined with --encoding"
                    .into(),
            )
            .into());
        }
        let given = UserOptions::new(&options.clingo_options)?;
        let words = options.watchdog.as_deref().unwrap_or_default();
        let watchdog =
            Watchdog::start(words, None).map_err(|cause| Error::Start(words[0].clone(), cause))?;
        let (user, copies) = UserFiles::read(options, given.constants().collect(), &watchdog)?;
        let may_take_turns = !has_encoding && !given.need_a_single_run();
        let clingo = Clingo::find(options, given, &user.rules, copies)?;
        let source = source::open(input, (options, wants_values), &user, (log, &watchdog, clock))?;
        Ok(Self { options, log, user, may_take_turns, clingo, source, wants_values, watchdog })
    }
}

fn prepare_and_search(
    setup: &Setup<'_>,
    input: ModelInput,
    clock: &Clock,
    report: &mut Report<'_>,
    explanation: &mut Option<Explanation>,
) -> Result<Option<Verdict>, Halt> {
    let &Setup {
        options,
        log,
        ref user,
        may_take_turns,
        ref clingo,
        ref source,
        wants_values,
        ref watchdog,
    } = setup;
    let (rules, has_rules) = (&user.rules, !options.rules.is_empty());
    let learn = if user.read_names() { Learn::Everything } else { Learn::Variables };
    let keeps_text = user.encoding.is_some() || (options.explain && source.compiler().is_none());
    let reader = if let ModelInput::Reader(reader) = input { Some(reader) } else { None };
    let loaded = source.load(reader, (learn, keeps_text), &|| clock.check().is_err());
    let Loaded { model, text, names, renderer, .. } =
        loaded.map_err(|error| source::halt(error, source.file(), clock))?;
    if let Some(warning) = names.as_ref().filter(|_| wants_values).and_then(Names::missing_values) {
        log.line(format_args!("warning: {warning}"));
    }
    report.renderer = renderer;

    let objective = Objective::of(&model);
    (report.objective, report.breaks_ties) = (objective, rules.optimize && objective.is_some());
    if rules.optimize && !objective.is_some() {
        log.line("warning: the model has no objective, so what the rules minimise or maximise is ignored");
    }
    let mut settings = settings(&model, options, rules, objective);
    let has_portfolio = may_take_turns && !settings.lists_all && !matches!(objective, Objective::Constant(_))
        // Each run grounds the rules anew, which only neighbourhoods repay. Their own cost has no bound to pass on.
        && (!has_rules || (objective.is_some() && !rules.optimize && !options.no_lns));
    // Only wide domains make a compact program smaller.
    let is_wide = |(id, _)| {
        lns::bounds(&model, Value::Variable(id))
            .is_some_and(|(low, high)| high.abs_diff(low) > lns::WIDE_DECISION)
    };
    let has_opening =
        objective.is_some() || (settings.has_heuristics && model.domains().any(is_wide));
    let decisions = objective
        .variable()
        .filter(|_| has_portfolio && !options.no_lns)
        .and_then(|objective| Decisions::of(&model, Some(objective)));
    let (input, reader) = match text.clone().zip(user.encoding.as_ref()) {
        Some((text, encoding)) => {
            encoding.check_names(&model)?;
            settings.projection =
                if encoding.has_theory { Projection::None } else { Projection::Shown };
            goal_hierarchy_warning(&model).iter().for_each(|warning| source.warn(warning, log));
            let extras = || {
                names.as_ref().filter(|_| encoding.reads_names).map(|names| names.extras(&model))
            };
            let resolved = encoding.needs_resolved.then(|| Arc::new(extras().unwrap_or_default()));
            (
                Input::Facts { text, is_quoted: encoding.needs_quoted, resolved },
                SolutionReader::Encoding {
                    checker: Box::new(AnswerChecker::new(&model, Caller::Solver)),
                    run: Run::default(),
                    atoms: String::new(),
                },
            )
        }
        None => {
            let asked = objective
                .variable()
                .into_iter()
                .chain(decisions.iter().flat_map(Decisions::variables));
            let input = Input::Ground(Arc::clone(&model), ground_options(options, rules));
            (input, SolutionReader::for_ground(&model, asked.collect(), has_rules))
        }
    };
    let outputs_for_rules = has_rules.then(|| rules.read_outputs(&model)).transpose()?;
    let named = names.as_ref().map(|names| rules.read_names(names)).transpose()?;
    let named = Arc::new(named.unwrap_or_default());
    report.names = wants_values.then(|| names.unwrap_or_else(|| Names::of_outputs(&model)));
    let watched = reader.watched(report.names.as_ref());
    let private_atoms = PrivateAtoms { watched, outputs_for_rules, ..PrivateAtoms::default() };
    let model_bytes = model.counts().bytes_in;
    let launcher = &Launcher {
        source,
        named,
        options,
        log,
        clock,
        clingo,
        watchdog,
        input,
        private_atoms,
        settings,
        model_bytes,
        least_cost: objective.best_bound(&model).map(|best| objective.as_cost(best)),
        has_started: false.into(),
    };
    let lns = decisions.and_then(|decisions| {
        Lns::new(&model, objective, decisions, options.seed.unwrap_or_default(), options.tuning)
    });
    let mut collector = Collector::new(launcher, reader, report, lns);
    let verdict = match &user.encoding {
        Some(encoding) => search_with_encoding(&mut collector, &model, encoding),
        None => search(&mut collector, has_portfolio, has_opening),
    };
    collector.reader.warnings().iter().for_each(|warning| source.warn(warning, log));
    if let Ok(Some(Verdict::Unsatisfiable)) = verdict {
        (report.listener)(Event::Unsatisfiable)?;
        let text = text.as_deref().unwrap_or_default();
        *explanation =
            options.explain.then(|| explain(launcher, user, &model, text)).transpose()?;
    }
    verdict
}

fn ground_options(options: &Options, rules: &OwnRules) -> ground::Options {
    let default = ground::Options::default();
    ground::Options {
        most_listed_values: MOST_LISTED_VALUES,
        heuristics: !options.free_search,
        max_size: options.max_size.unwrap_or(default.max_size),
        own_rules: !options.rules.is_empty(),
        leave: rules.defined.iter().cloned().collect(),
        ..default
    }
}

fn settings(model: &Model, options: &Options, rules: &OwnRules, objective: Objective) -> Settings {
    let is_ground = options.encoding.is_none();
    // The cost is the model's objective alone, and not the user's.
    let variable = objective.variable().filter(|_| is_ground && !rules.optimize);
    let bounds = variable.and_then(|variable| lns::bounds(model, Value::Variable(variable)));
    Settings {
        threads: options.threads,
        has_heuristics: rules.has_heuristics
            || (is_ground && !options.free_search && !model.search().is_empty()),
        lists_all: options.wants_several() && !objective.is_some(),
        optimization: match bounds {
            _ if !objective.is_some() => Optimization::None,
            Some((low, high)) if high.abs_diff(low) as f64 >= options.tuning.wide_objective => {
                Optimization::LargeSteps
            }
            _ => Optimization::Linear,
        },
        prefers_good_side: bounds.is_some(),
        ..Settings::default()
    }
}

fn search(
    collector: &mut Collector<'_, '_>,
    has_portfolio: bool,
    has_opening: bool,
) -> Result<Option<Verdict>, Halt> {
    let proof = if has_portfolio {
        Some(search_with_portfolio(collector, has_opening)?)
    } else {
        search_once(collector, false)?
    };
    let (options, objective) = (collector.launcher.options, collector.report.objective);
    let has_solution = collector.report.best.is_some();
    let is_conditional = |proof: &Proof| !proof.is_faithful && proof.is_final();
    let proof = match proof {
        // Demanding a better solution may bound variables that the model alone does not.
        Some(proof) if is_conditional(&proof) && has_solution && objective.variable().is_some() => {
            search_once(collector, true)?
        }
        proof => proof,
    };
    let Some(Proof { finding, is_faithful: true }) = proof else { return Ok(None) };
    let verdict = match (finding, objective.is_some(), has_solution) {
        (Finding::Unsatisfiable, _, false) => Some(Verdict::Unsatisfiable),
        // With a solution in hand, only a better one was looked for.
        (Finding::Unsatisfiable | Finding::Optimal, true, true) => Some(Verdict::Complete),
        (Finding::Exhausted, false, true) if options.wants_several() => Some(Verdict::Complete),
        _ => None,
    };
    if collector.is_first_faithful == Some(false) && verdict == Some(Verdict::Complete) {
        collector.launcher.log.line("note: no better solution lies beyond the assumed bounds");
    }
    Ok(verdict)
}
