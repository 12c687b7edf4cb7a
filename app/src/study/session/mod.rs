//! One participant's progress through a plan.
//!
//! The seed and the answers so far determine the next trial, so a session is resumed by replaying its saved answers.

mod blocks;
pub mod staircase;

use std::collections::VecDeque;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::plan::Plan;
use super::trial::{Answer, Answered, Trial};
use blocks::Block;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    Running,
    Complete,
    /// Stopped for failing too many validation trials.
    Excluded,
}

pub struct Session {
    pub plan: Plan,
    pub seed: u64,
    random: Rng,
    blocks: VecDeque<Block>,
    blocks_begun: u32,
    queue: VecDeque<Trial>,
    answers: Vec<Answered>,
    failures: usize,
}

impl Session {
    /// `turn` is the number of earlier sessions of this protocol, and selects the Latin square's row.
    pub fn new(plan: Plan, seed: u64, turn: usize) -> Self {
        let mut session = Self {
            blocks: blocks::schedule(&plan, turn),
            random: Rng::with_seed(seed),
            blocks_begun: 0,
            queue: VecDeque::new(),
            answers: Vec::new(),
            failures: 0,
            plan,
            seed,
        };
        session.refill();
        session
    }

    /// `None` once the session is over.
    pub fn trial(&self) -> Option<Trial> {
        self.queue.front().copied()
    }

    pub fn answers(&self) -> &[Answered] {
        &self.answers
    }

    pub fn state(&self) -> State {
        match self.trial() {
            Some(_) => State::Running,
            None if self.failures >= self.plan.most_failures => State::Excluded,
            None => State::Complete,
        }
    }

    pub fn answer(&mut self, answer: Answer) -> Option<Answered> {
        let answered = Answered { trial: self.queue.pop_front()?, answer };
        self.answers.push(answered);
        self.failures += usize::from(answered.is_failed_validation());
        if self.failures >= self.plan.most_failures {
            self.queue.clear();
        } else {
            self.refill();
        }
        Some(answered)
    }

    fn refill(&mut self) {
        while self.queue.is_empty()
            && let Some(block) = self.blocks.pop_front()
        {
            self.queue = self.open(block).into();
        }
    }
}
