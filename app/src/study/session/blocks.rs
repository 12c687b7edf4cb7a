//! Divides a session into blocks, and generates each block's trials.
//!
//! Practice precedes the tests. Test blocks are counterbalanced with a balanced Latin square (Williams 1949), whose row
//! is the number of earlier sessions of the protocol in the folder. The reference comes first in half of a block's
//! pairs, and validation (catch) trials are inserted at random. The seed fixes every random choice.
//!
//! With two steps, the session opens with the Miles test for the dominant eye. The second step begins with a check that
//! each eye, with the other closed, sees its own mark alone, and is skipped if that fails. It holds the dominant eye at
//! that scene's threshold, and its reference shows both eyes that threshold.

use std::collections::VecDeque;

use super::Session;
use super::staircase::Staircase;
use crate::study::level::{Level, Series};
use crate::study::plan::{Order, Plan, Protocol};
use crate::study::threshold;
use crate::study::trial::{self, Role, Step, Task, Trial};

/// A block's trials are made when it begins, since they may depend on earlier answers.
pub enum Block {
    Dominance,
    Practice,
    EyeCheck,
    Tests(Step, Vec<(usize, Series)>),
    /// The remaining trials of a staircase, which copy this one apart from its level and role.
    Stairs(Trial),
    StairsStart {
        scene: usize,
        series: Series,
        repeat: u32,
    },
}

pub fn schedule(plan: &Plan, turn: usize) -> VecDeque<Block> {
    let with_each_series = |scene| plan.series.iter().map(move |series| (scene, *series));
    let conditions: Vec<_> = (0..plan.scenes.len()).flat_map(with_each_series).collect();
    let per_block = match (plan.protocol, plan.order) {
        (Protocol::Rating, _) => conditions.len(),
        (Protocol::Pair | Protocol::Random, Order::Shuffled) => plan.series.len(),
        _ => 1,
    };
    let groups: Vec<_> = conditions.chunks(per_block).collect();
    let in_order = || counterbalanced(groups.len(), turn).map(|index| groups[index]);

    let mut blocks = VecDeque::from_iter(plan.per_eye.then_some(Block::Dominance));
    blocks.push_back(Block::Practice);
    if plan.protocol == Protocol::Staircase {
        for repeat in 0..plan.repeats {
            blocks.extend(in_order().flatten().map(|&(scene, series)| Block::StairsStart { scene, series, repeat }));
        }
        return blocks;
    }
    blocks.extend(in_order().map(|group| Block::Tests(Step::BothEyes, group.to_vec())));
    if plan.per_eye {
        blocks.push_back(Block::EyeCheck);
        blocks.extend(in_order().map(|group| Block::Tests(Step::NonDominantEye, group.to_vec())));
    }
    blocks
}

/// A row of a Williams design: a Latin square in which each block appears in each position, and directly after each
/// other block, equally often. An odd count also needs every row reversed.
fn counterbalanced(count: usize, turn: usize) -> impl Iterator<Item = usize> {
    let is_mirrored = count % 2 == 1 && (turn / count) % 2 == 1;
    let places = (0..count).map(move |place| if is_mirrored { count - 1 - place } else { place });
    places.map(move |place| (turn % count + if place % 2 == 1 { place.div_ceil(2) } else { count - place / 2 }) % count)
}

impl Session {
    pub(super) fn open(&mut self, block: Block) -> Vec<Trial> {
        self.blocks_begun += u32::from(!matches!(block, Block::Stairs(_)));
        let plain = Trial {
            task: self.plan.task(),
            role: Role::Test,
            block: self.blocks_begun,
            scene: 0,
            series: self.plan.series[0],
            repeat: 0,
            fixation: self.plan.fixations[0],
            level: None,
            held: None,
            is_reference_first: matches!(self.plan.protocol, Protocol::Slider),
        };
        let setup = |task| Trial { task, role: Role::Setup, ..plain };
        match block {
            Block::Dominance => vec![setup(Task::Dominance)],
            Block::EyeCheck => vec![setup(Task::CheckLeftEye), setup(Task::CheckRightEye)],
            Block::Practice => self.practice(plain),
            Block::Tests(..) if trial::eye_check_fault(&self.answers).is_some() => Vec::new(),
            Block::Tests(step, conditions) => self.tests(plain, step, &conditions),
            Block::StairsStart { scene, series, repeat } => {
                let pattern = Trial { scene, series, repeat, ..plain };
                self.blocks.push_front(Block::Stairs(pattern));
                vec![Trial {
                    task: Task::Preview,
                    role: Role::Setup,
                    level: self.plan.levels.last().copied(),
                    ..pattern
                }]
            }
            Block::Stairs(pattern) => self.next_stair(pattern),
        }
    }

    /// Practice trials are split between the strongest level and the weakest, so that the participant sees both ends of
    /// the scale.
    fn practice(&mut self, plain: Trial) -> Vec<Trial> {
        let Plan { levels, fixations, series, protocol, .. } = &self.plan;
        let weakest = levels.first().filter(|_| *protocol != Protocol::Rating);
        let trial = |index: usize| Trial {
            role: Role::Practice,
            series: series[index % series.len()],
            fixation: fixations[index % fixations.len()],
            level: if index.is_multiple_of(2) || plain.task == Task::Adjust { levels.last() } else { weakest }.copied(),
            ..plain
        };
        let mut trials: Vec<_> = (0..self.plan.practice as usize).map(trial).collect();
        self.random.shuffle(&mut trials);
        self.balance_sides(&mut trials);
        trials
    }

    fn tests(&mut self, plain: Trial, step: Step, conditions: &[(usize, Series)]) -> Vec<Trial> {
        let (plan, mut trials) = (&self.plan, Vec::new());
        for &(scene, series) in conditions {
            let first_step = || threshold::in_scene(plan, &self.answers, Step::BothEyes, series, scene);
            let held = (step == Step::NonDominantEye).then(first_step).flatten().map(|found| Level::near(found.value));
            let mut levels: Vec<_> = plan.levels_from(held).into_iter().map(Some).collect();
            match plan.protocol {
                Protocol::Slider => levels = vec![held.or(plan.levels.last().copied())],
                Protocol::Rating => levels.push(None),
                _ => {}
            }
            for repeat in 0..plan.repeats * if plan.order == Order::UpDown { 2 } else { 1 } {
                for &fixation in &plan.fixations {
                    let trial = |&level| Trial { scene, series, repeat, fixation, level, held, ..plain };
                    trials.extend(levels.iter().map(trial));
                }
                levels.reverse();
            }
        }
        if plan.order == Order::Shuffled && plan.protocol != Protocol::Slider {
            self.random.shuffle(&mut trials);
        }
        self.balance_sides(&mut trials);

        let share = self.plan.validation_share;
        for _ in 0..(trials.len() as f64 * share / (1.0 - share)).round() as usize {
            let like = trials[self.random.usize(..trials.len())];
            trials.insert(self.random.usize(..=trials.len()), Trial { role: Role::Validation, level: None, ..like });
        }
        trials
    }

    fn next_stair(&mut self, pattern: Trial) -> Vec<Trial> {
        let climbed = self.answers.iter().filter(|answered| answered.trial.block == pattern.block);
        let Some(level) = Staircase::after(&self.plan.levels, climbed).next_level() else { return Vec::new() };
        self.blocks.push_front(Block::Stairs(pattern));
        vec![match self.random.f64() < self.plan.validation_share {
            true => Trial { role: Role::Validation, ..pattern },
            false => Trial { level: Some(level), ..pattern },
        }]
    }

    /// The reference comes first in half of a block's pairs.
    fn balance_sides(&mut self, trials: &mut [Trial]) {
        if self.plan.scale.is_some() {
            let odd_one = self.random.usize(..2);
            let mut sides: Vec<_> = (0..trials.len()).map(|index| index % 2 == odd_one).collect();
            self.random.shuffle(&mut sides);
            trials.iter_mut().zip(sides).for_each(|(trial, is_first)| trial.is_reference_first = is_first);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    #[test]
    fn each_block_takes_each_place_and_follows_each_other_equally_often() {
        for count in 1..=7 {
            let (mut places, mut neighbours) = (BTreeMap::new(), BTreeMap::new());
            for turn in 0..2 * count {
                let order: Vec<_> = super::counterbalanced(count, turn).collect();
                order.iter().enumerate().for_each(|(place, block)| *places.entry((place, *block)).or_insert(0) += 1);
                order.windows(2).for_each(|pair| *neighbours.entry((pair[0], pair[1])).or_insert(0) += 1);
            }
            assert_eq!((places.len(), neighbours.len()), (count * count, count * (count - 1)));
            assert!(places.values().chain(neighbours.values()).all(|times| *times == 2), "{count} blocks");
        }
    }
}
