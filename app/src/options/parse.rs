//! Parsers for the values of flags. Clap prefixes each error message with the flag and the offending text.

use std::ops::RangeInclusive;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use foveal_engine::{Choice, Size, ranges};
use glam::DVec3;

pub fn number_in(text: &str, range: &RangeInclusive<f32>) -> Result<f32, String> {
    let hint = if text.contains(',') { ", with a point for decimals" } else { "" };
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("expected a number from {} to {}{hint}", range.start(), range.end()))
}

pub fn whole(range: RangeInclusive<f32>) -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(*range.start() as i64..=*range.end() as i64)
}

pub fn number(range: RangeInclusive<f32>) -> impl Fn(&str) -> Result<f32, String> + Clone + Send + Sync {
    move |text| number_in(text, &range)
}

pub fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let values = T::ALL.iter().map(|value| PossibleValue::new(value.name()).help(value.description()));
    PossibleValuesParser::new(values).try_map(|name| T::from_name(&name).ok_or("not one of the names"))
}

fn numbers(text: &str, range: &RangeInclusive<f32>) -> Result<Vec<f32>, String> {
    text.split(',').map(|part| number_in(part, range)).collect()
}

pub fn pair(range: RangeInclusive<f32>) -> impl Fn(&str) -> Result<[f32; 2], String> + Clone + Send + Sync {
    move |text| numbers(text, &range)?.try_into().map_err(|_| "expected two numbers with a comma between them".into())
}

pub fn size(text: &str) -> Result<Size, String> {
    let side = |part: &str| part.trim().parse().ok().filter(|side| *side > 0);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    sides
        .map(|(width, height)| Size::new(width, height))
        .ok_or("expected a width and height above 0, such as 1920x1080".into())
}

fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.abs() < 1e15)
}

pub fn seconds(text: &str) -> Result<f64, String> {
    finite(text).ok_or("expected a finite number, with a point for decimals".into())
}

pub fn point(text: &str) -> Result<DVec3, String> {
    match text.split(',').map(finite).collect::<Vec<_>>()[..] {
        [Some(x), Some(y), Some(z)] => Ok(DVec3::new(x, y, z)),
        _ => Err("expected three finite numbers, such as 0,1.6,-2".into()),
    }
}

pub fn polynomial(text: &str) -> Result<[f32; 6], String> {
    let given = numbers(text, &ranges::FRACTION)?;
    let mut weights = [0.0; 6];
    weights.get_mut(..given.len()).ok_or("expected at most six weights")?.copy_from_slice(&given);
    Ok(weights)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn good_values_are_read() {
        assert_eq!(size("640X360"), Ok(Size::new(640, 360)));
        assert_eq!(point("-1,2e1,3"), Ok(DVec3::new(-1.0, 20.0, 3.0)));
        assert_eq!(polynomial("0,1"), Ok([0.0, 1.0, 0.0, 0.0, 0.0, 0.0]));
    }

    #[test]
    fn bad_values_are_refused() {
        for text in ["0.99", "8.01", "NaN", "inf", "", "1,8"] {
            assert!(number_in(text, &ranges::SIGMA).is_err(), "{text}");
        }
        assert!(["0x5", "5", "-1x5", "99999999999x1"].iter().all(|text| size(text).is_err()));
        assert!(point("0,inf,0").is_err() && polynomial("1,1,1,1,1,1,1").is_err());
    }
}
