//! Which key gives which answer.

use egui::Key;
use foveal_engine::Eye;

use crate::study::trial::{Answer, Mark, Task, Trial};

const DIGITS: [Key; 7] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7];

fn digit(key: Key) -> Option<u8> {
    (1..).zip(DIGITS).find_map(|(number, digit)| (digit == key).then_some(number))
}

/// Keys 1 to 7 stand for Weier's -3 to 3.
pub fn agreement(key: Key) -> Option<i8> {
    digit(key).map(|number| number as i8 - 4)
}

/// In the check, the left eye is shown a ring and the right a square.
pub fn answer(trial: &Trial, key: Key) -> Option<Answer> {
    Some(match (trial.task, key) {
        (Task::Dominance, Key::L) => Answer::Dominant(Eye::Left),
        (Task::Dominance, Key::R) => Answer::Dominant(Eye::Right),
        (Task::CheckLeftEye, Key::Num1) | (Task::CheckRightEye, Key::Num2) => Answer::Saw(Mark::Own),
        (Task::CheckLeftEye, Key::Num2) | (Task::CheckRightEye, Key::Num1) => Answer::Saw(Mark::Other),
        (Task::CheckLeftEye | Task::CheckRightEye, Key::Num3) => Answer::Saw(Mark::BothOrNeither),
        (Task::Preview, Key::Enter) => Answer::Seen,
        (Task::SameDifferent, Key::S) | (Task::Detect, Key::N) => Answer::Same,
        (Task::SameDifferent, Key::D) | (Task::Detect, Key::Y) => Answer::Different,
        (Task::Score, _) => Answer::Score(digit(key).filter(|score| *score <= 5)?),
        (Task::Adjust, Key::Enter) => Answer::Chosen(trial.level?),
        _ => return None,
    })
}
