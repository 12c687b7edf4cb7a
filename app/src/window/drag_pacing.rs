//! Spreads a quick drag over frames. egui sees only where the pointer ends each frame, so at a low frame rate it
//! would grab the wrong control or miss the drag altogether.

use egui::Event;

/// How many of `events` to handle in this frame. A move after a press or release waits for the next frame, and so
/// does the release that ends a move.
pub fn due_now(events: &[Event]) -> usize {
    let (mut has_pressed, mut has_moved, mut has_released) = (false, false, false);
    let is_for_later = |event: &Event| {
        match event {
            Event::PointerMoved(_) if has_pressed || has_released => return true,
            Event::PointerMoved(_) => has_moved = true,
            Event::PointerButton { pressed: true, .. } => has_pressed = true,
            Event::PointerButton { .. } if has_moved && !has_pressed => return true,
            Event::PointerButton { .. } => has_released = true,
            _ => {}
        }
        false
    };
    events.iter().position(is_for_later).unwrap_or(events.len())
}

#[cfg(test)]
mod tests {
    use egui::{PointerButton, Pos2};

    use super::*;

    const MOVE: Event = Event::PointerMoved(Pos2::ZERO);

    fn button(pressed: bool) -> Event {
        Event::PointerButton { pos: Pos2::ZERO, button: PointerButton::Primary, pressed, modifiers: Default::default() }
    }

    #[test]
    fn a_drag_takes_three_frames() {
        let drag = [MOVE, button(true), MOVE, MOVE, button(false)];
        assert_eq!([due_now(&drag), due_now(&drag[2..]), due_now(&drag[4..])], [2, 2, 1]);
    }

    #[test]
    fn moves_and_clicks_are_not_delayed() {
        assert_eq!(due_now(&[MOVE, MOVE, button(true), button(false), button(true), button(false)]), 6);
    }
}
