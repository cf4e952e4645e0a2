//! Prints solutions, the verdict and statistics, as MiniZinc reads them.

use std::collections::HashSet;
use std::io::Write;
use std::time::Instant;

use super::error::{Error, Halt};
use super::options::Options;
use super::solution::Found;
use crate::answers::objective::Objective;
use crate::answers::verdict::{SOLUTION_END, Verdict, fingerprint};
use crate::minizinc::Renderer;

pub struct Report<'a> {
    options: &'a Options,
    output: &'a mut dyn Write,
    /// If the model is a MiniZinc model.
    pub renderer: Option<Renderer>,
    pub objective: Objective,
    /// Whether the rules break ties, so that a later solution of the same value is better. A solution is
    /// then printed only when the value improves or the search ends.
    pub breaks_ties: bool,
    count: u64,
    /// The fingerprints of the printed solutions, since answer sets may differ in what is not shown.
    printed: HashSet<[u64; 2]>,
    pub best: Option<Found>,
    is_best_printed: bool,
    /// When the first program was written.
    search_started: Option<Instant>,
    statistics: Vec<(&'static str, u64)>,
}

fn print(output: &mut dyn Write, text: &str) -> Result<(), Halt> {
    output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())
        .map_err(|cause| Error::Write(cause).into())
}

impl<'a> Report<'a> {
    pub fn new(options: &'a Options, output: &'a mut dyn Write) -> Self {
        Self {
            options,
            output,
            renderer: None,
            objective: Objective::None,
            breaks_ties: false,
            count: 0,
            printed: HashSet::new(),
            best: None,
            is_best_printed: true,
            search_started: None,
            statistics: Vec::new(),
        }
    }

    pub fn best_value(&self) -> Option<i128> {
        self.objective.value(&self.best.as_ref()?.values)
    }

    /// By how much `solution` is better than the best so far, if both have values.
    pub fn gain(&self, solution: &Found) -> Option<i128> {
        Some(self.objective.gain(self.best_value()?, self.objective.value(&solution.values)?))
    }

    fn has_printed_enough(&self) -> bool {
        self.options.most_solutions.is_some_and(|wanted| (1..=self.count).contains(&wanted))
    }

    /// Records a solution, and returns whether it is new or better.
    pub fn offer(&mut self, solution: Found) -> Result<bool, Halt> {
        let gain = self.gain(&solution);
        let is_news = match gain {
            _ if self.has_printed_enough() => return Err(Halt::Enough),
            _ if !self.objective.is_some() => self.printed.insert(fingerprint(&solution.text)),
            Some(gain) => gain > 0,
            // With an encoding of the user's own, only clingo may know the objective.
            None => true,
        };
        if self.breaks_ties && (is_news || gain == Some(0)) {
            if is_news {
                self.print_if_wanted()?;
            }
            if !self.has_printed_enough() {
                (self.best, self.is_best_printed) = (Some(solution), false);
            }
        } else if is_news {
            (self.best, self.is_best_printed) = (Some(solution), false);
            self.print_if_wanted()?;
        }
        if self.has_printed_enough() { Err(Halt::Enough) } else { Ok(is_news) }
    }

    fn print_if_wanted(&mut self) -> Result<(), Halt> {
        let wants_each = self.options.all_solutions
            || self.options.most_solutions.is_some()
            || !self.objective.is_some();
        if wants_each
            || (self.options.intermediate
                && !self.options.is_output_full.is_some_and(|is_full| is_full()))
        {
            self.print_best()
        } else {
            Ok(())
        }
    }

    fn print_best(&mut self) -> Result<(), Halt> {
        if let (Some(best), false) =
            (&self.best, std::mem::replace(&mut self.is_best_printed, true))
        {
            let rendered = self.renderer.as_mut().map(|own| own.render(&best.text)).transpose()?;
            print(self.output, &[rendered.as_ref().unwrap_or(&best.text), SOLUTION_END].concat())?;
            self.count += 1;
        }
        Ok(())
    }

    pub fn note_search_start(&mut self) {
        self.search_started.get_or_insert_with(Instant::now);
    }

    /// The counts of several runs add up. Of the sizes of their programs, the first stays.
    pub fn add_statistics(&mut self, counts: &[(&'static str, u64)]) {
        for &(name, count) in counts {
            match self.statistics.iter_mut().find(|(own, _)| *own == name) {
                Some(("nodes" | "failures" | "restarts" | "neighbourhoods" | "steps", total)) => {
                    *total += count
                }
                Some(_) => {}
                None => self.statistics.push((name, count)),
            }
        }
    }

    /// Prints all that is left. `outcome` has the verdict, if the search has proved one.
    pub fn conclude(
        mut self,
        outcome: Result<Option<Verdict>, Halt>,
        started: Instant,
    ) -> Result<(), Halt> {
        let outcome = self.print_best().and(outcome);
        let verdict = match (&outcome, self.count) {
            (Ok(Some(verdict)), _) => Some(*verdict),
            (Err(Halt::Failed(_)), 0) => Some(Verdict::Error),
            (_, 0) => Some(Verdict::Unknown),
            _ => None,
        };
        let verdict = verdict.map(|verdict| format!("{verdict}\n")).unwrap_or_default();
        let statistics =
            if self.options.statistics { self.statistics(started) } else { String::new() };
        let printed = print(self.output, &(verdict + &statistics));
        outcome.and(printed)
    }

    fn statistics(&self, started: Instant) -> String {
        let search_started = self.search_started.unwrap_or_else(Instant::now);
        let times =
            [("initTime", search_started - started), ("solveTime", search_started.elapsed())];
        let mut rows: Vec<_> =
            times.map(|(name, time)| (name, format!("{:.3}", time.as_secs_f64()))).into();
        rows.extend(self.statistics.iter().map(|&(name, count)| (name, count.to_string())));
        rows.push(("nSolutions", self.count.to_string()));
        rows.extend(self.best_value().map(|value| ("objective", value.to_string())));
        let lines = rows.iter().map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n"));
        lines.collect::<String>() + "%%%mzn-stat-end\n"
    }
}
