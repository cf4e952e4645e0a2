//! Shares the work among the strategies of a lane, by weighted fair queueing.
//!
//! Each strategy has a virtual time, which advances by its work over its weight. The one that is furthest
//! behind goes next. One rule gives every weight: it is high after a gain, and falls with the square of the
//! work that the strategy has done since.

use super::pace::Pace;
use super::strategy::{Terms, TurnEnd};

/// A strategy's bid for the next turn.
pub struct Offer {
    pub work: f64,
    pub terms: Terms,
}

#[derive(Clone, Copy, Default)]
struct Account {
    /// `None` until it could first have run.
    time: Option<f64>,
    turns: u32,
    fruitless_work: f64,
    has_gained: bool,
}

impl Account {
    fn weight(&self, terms: Terms, pace: &Pace<'_>) -> f64 {
        // One that has never gained counts as a turn behind one that just has.
        let idle_turns = self.fruitless_work / pace.turn + f64::from(!self.has_gained);
        (pace.tuning.gaining_weight / (1.0 + idle_turns).powi(2)).max(terms.least_weight)
    }
}

pub struct Shares(Vec<Account>);

impl Shares {
    pub fn new(strategies: usize) -> Self {
        Self(vec![Account::default(); strategies])
    }

    /// `offers` has a place for each strategy.
    pub fn choose(&mut self, offers: &[Option<Offer>], pace: &Pace<'_>) -> Option<usize> {
        let times =
            offers.iter().zip(&self.0).filter_map(|(offer, own)| offer.as_ref().and(own.time));
        let now = times.min_by(f64::total_cmp).unwrap_or_default();
        let mut rank = |index: usize, offer: &Offer| {
            let account = &mut self.0[index];
            let start = now + if index == 0 { 0.0 } else { pace.head_start };
            let middle = *account.time.get_or_insert(start)
                + offer.work / 2.0 / account.weight(offer.terms, pace);
            if f64::from(account.turns) < offer.terms.first_turns { f64::MIN } else { middle }
        };
        let ranks = offers
            .iter()
            .enumerate()
            .filter_map(|(index, offer)| Some((rank(index, offer.as_ref()?), index)));
        ranks.min_by(|left, right| left.0.total_cmp(&right.0)).map(|(_, index)| index)
    }

    pub fn charge(&mut self, index: usize, end: &TurnEnd, terms: Terms, pace: &Pace<'_>) {
        let account = &mut self.0[index];
        account.turns = account.turns.saturating_add(1);
        account.fruitless_work =
            if end.has_gained { 0.0 } else { account.fruitless_work + end.work };
        account.has_gained |= end.has_gained;
        let weight = account.weight(terms, pace);
        *account.time.get_or_insert_default() += end.work / weight;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tuning::Tuning;

    /// How many of a thousand equal turns the second of two strategies gets.
    fn turns_of_second(gains: bool) -> usize {
        let pace = &Pace { tuning: &Tuning::default(), turn: 10.0, head_start: 0.0 };
        let terms = [1.0, 0.1].map(|least_weight| Terms { least_weight, first_turns: 0.0 });
        let mut shares = Shares::new(2);
        let is_second = |_: &u32| {
            let index =
                shares.choose(&terms.map(|terms| Some(Offer { work: 1.0, terms })), pace).unwrap();
            let end = TurnEnd { work: 1.0, has_gained: gains && index == 1, proof: None };
            shares.charge(index, &end, terms[index], pace);
            index == 1
        };
        (0..1000).filter(is_second).count()
    }

    #[test]
    fn a_strategy_earns_its_share_by_its_gains() {
        assert!((850..900).contains(&turns_of_second(true)));
        assert!((80..130).contains(&turns_of_second(false)));
    }
}
