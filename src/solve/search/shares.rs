//! Shares the work among the strategies of a lane, by weighted fair queueing.
//!
//! Each strategy has a virtual time, which advances by its work over its weight. The one that is furthest
//! behind goes next. One rule gives every weight: it is high after a gain, and falls with the square of the
//! work that the strategy has done since. Of two that improve the solution, the slower has that much less, but
//! no less than if it had not gained at all.

use super::pace::Pace;
use super::strategy::{Terms, TurnEnd};

/// A strategy's bid for the next turn.
pub struct Offer {
    pub work: f64,
    pub terms: Terms,
}

#[derive(Clone, Copy, Default)]
struct Account {
    time: f64,
    turns: u32,
    fruitless_work: f64,
    has_gained: bool,
    /// The improvement and the work of its turns, with the latest counting most.
    improvement: f64,
    work: f64,
}

impl Account {
    fn rate(&self) -> f64 {
        self.improvement / self.work.max(1.0)
    }

    fn weight(&self, best_rate: f64, terms: Terms, pace: &Pace<'_>) -> f64 {
        // One that has never gained counts as a turn behind one that just has.
        let idle_turns = self.fruitless_work / pace.turn + f64::from(!self.has_gained);
        let left_after = |turns: f64| (1.0 + turns).powi(-2);
        let part = if self.improvement > 0.0 { self.rate() / best_rate } else { 1.0 };
        let earned = part.max(left_after(1.0)) * left_after(idle_turns);
        (pace.tuning.gaining_weight * earned).max(terms.least_weight)
    }
}

pub struct Shares {
    accounts: Vec<Account>,
    /// The least time among those that could have had the latest turn.
    now: f64,
}

impl Shares {
    pub fn new(strategies: usize) -> Self {
        Self { accounts: vec![Account::default(); strategies], now: 0.0 }
    }

    /// Among those that have gained within their last turn's worth of work.
    fn best_rate(&self, own: usize, pace: &Pace<'_>) -> f64 {
        let recent = self.accounts.iter().filter(|account| account.fruitless_work < pace.turn);
        recent.map(Account::rate).fold(self.accounts[own].rate(), f64::max)
    }

    /// `offers` has a place for each strategy.
    pub fn choose(&mut self, offers: &[Option<Offer>], pace: &Pace<'_>) -> Option<usize> {
        let is_competing =
            |&index: &usize| offers[index].is_some() && (index == 0 || !pace.is_early);
        let now = self.now;
        let times =
            (0..offers.len()).filter(is_competing).map(|index| self.accounts[index].time.max(now));
        self.now = times.min_by(f64::total_cmp).unwrap_or(now);
        let mut rank = |index: usize, offer: &Offer| {
            let (best_rate, account) = (self.best_rate(index, pace), &mut self.accounts[index]);
            if f64::from(account.turns) < offer.terms.first_turns {
                return f64::MIN;
            } else if pace.is_early && index > 0 {
                return f64::MAX;
            }
            // One that has waited gets no credit for that.
            account.time = account.time.max(now);
            account.time + offer.work / 2.0 / account.weight(best_rate, offer.terms, pace)
        };
        let ranks = offers
            .iter()
            .enumerate()
            .filter_map(|(index, offer)| Some((rank(index, offer.as_ref()?), index)));
        ranks.min_by(|left, right| left.0.total_cmp(&right.0)).map(|(_, index)| index)
    }

    pub fn charge(&mut self, index: usize, end: &TurnEnd, terms: Terms, pace: &Pace<'_>) {
        let account = &mut self.accounts[index];
        account.turns = account.turns.saturating_add(1);
        account.fruitless_work =
            if end.has_gained { 0.0 } else { account.fruitless_work + end.work };
        account.has_gained |= end.has_gained;
        let kept = (-end.work / pace.turn).exp();
        account.improvement = kept * account.improvement + end.improvement;
        account.work = kept * account.work + end.work;
        let weight = self.accounts[index].weight(self.best_rate(index, pace), terms, pace);
        self.accounts[index].time += end.work / weight;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tuning::Tuning;

    /// How many of a thousand equal turns the second of two strategies gets.
    fn turns_of_second(gains: [f64; 2]) -> usize {
        let pace = &Pace { tuning: &Tuning::default(), turn: 10.0, is_early: false };
        let terms = [1.0, 0.1].map(|least_weight| Terms { least_weight, first_turns: 0.0 });
        let mut shares = Shares::new(2);
        let is_second = |_: &u32| {
            let index =
                shares.choose(&terms.map(|terms| Some(Offer { work: 1.0, terms })), pace).unwrap();
            let end = TurnEnd {
                work: 1.0,
                has_gained: gains[index] > 0.0,
                improvement: gains[index],
                proof: None,
            };
            shares.charge(index, &end, terms[index], pace);
            index == 1
        };
        (0..1000).filter(is_second).count()
    }

    #[test]
    fn a_strategy_earns_its_share_by_its_gains() {
        assert!((780..820).contains(&turns_of_second([0.0, 1.0])));
        assert!((640..690).contains(&turns_of_second([1.0, 2.0])));
        assert!((780..820).contains(&turns_of_second([1.0, 5000.0])));
        assert!((80..130).contains(&turns_of_second([0.0; 2])));
    }
}
