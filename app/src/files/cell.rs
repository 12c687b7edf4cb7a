//! Numbers, times and flags, as exports and spreadsheets spell them.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail};

use super::TimeUnit;

const MISSING: [&str; 11] = ["", ".", "-", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "<na>"];
// A spreadsheet saves true and false in its own language.
const TRUE: [&str; 8] = ["true", "valid", "yes", "wahr", "vrai", "verdadero", "vero", "waar"];
const FALSE: [&str; 7] = ["false", "invalid", "no", "falsch", "faux", "falso", "onwaar"];

/// A file's decimal mark, as inferred from its numbers. It decides whether `1,234` is near one or near a thousand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decimals {
    Unknown,
    Mark(char),
    Mixed,
}

impl Decimals {
    pub fn learn(self, cell: &[u8]) -> Self {
        let text = clean(cell);
        let Some((whole, fraction)) = text.rsplit_once(['.', ',']) else { return self };
        let mark = char::from(text.as_bytes()[whole.len()]);
        let is_number = Self::Mark(mark).standard(&text).is_ok_and(|text| text.parse::<f64>().is_ok());
        let could_be_grouped = is_grouped(&text, mark);
        match self {
            _ if !is_number || could_be_grouped || fraction.is_empty() => self,
            Self::Unknown => Self::Mark(mark),
            _ if self == Self::Mark(mark) => self,
            _ => Self::Mixed,
        }
    }

    /// `None` where the cell says that there is no value.
    pub fn number(self, cell: &[u8]) -> Result<Option<f32>> {
        let text = clean(cell);
        match self.standard(&text)?.parse::<f32>() {
            Ok(number) => Ok(number.is_finite().then_some(number)),
            Err(_) if is_among(&text, &MISSING) => Ok(None),
            Err(_) => bail!("{} is not a number", quoted(&text)),
        }
    }

    /// In nanoseconds, without the rounding of floating point. `None` for a cell without digits.
    pub fn time(self, cell: &[u8], unit: TimeUnit) -> Result<Option<i128>> {
        let text = clean(cell);
        if !text.contains(char::is_numeric) {
            return Ok(None);
        }
        let time = scaled(&self.standard(&text)?, unit.exponent());
        time.map(Some).ok_or_else(|| anyhow!("{} is not a time in {}", quoted(&text), unit.name()))
    }

    pub fn flag(self, cell: &[u8]) -> Result<bool> {
        let text = clean(cell);
        if is_among(&text, &TRUE) || is_among(&text, &FALSE) {
            return Ok(is_among(&text, &TRUE));
        }
        match self.number(cell) {
            Ok(None | Some(0.0)) => Ok(false),
            Ok(Some(1.0)) => Ok(true),
            _ => bail!("{} is neither true nor false", quoted(&text)),
        }
    }

    /// Rewrites a number with a decimal point and no thousands separators. Text that is not a number stays unparsable.
    fn standard(self, text: &str) -> Result<Cow<'_, str>> {
        let is_plain = |byte: u8| matches!(byte, b'0'..=b'9' | b'-') || (byte == b'.' && self == Self::Mark('.'));
        if text.bytes().all(is_plain) {
            return Ok(text.into());
        }
        if self == Self::Mark(',') && text.bytes().all(|byte| is_plain(byte) || byte == b',') {
            return Ok(text.replace(',', ".").into());
        }
        let text = text.replace('−', "-").replace(['\u{a0}', '\u{202f}', '\u{fffd}', '\''], " ");
        let (whole, fraction) = match text.rfind(['.', ',']) {
            None => (text.as_str(), None),
            Some(at) => {
                let mark = char::from(text.as_bytes()[at]);
                let groups = is_grouped(&text, mark)
                    && match self {
                        _ if text[..at].contains(mark) => true,
                        Self::Unknown => false,
                        Self::Mark(decimal) => decimal != mark,
                        Self::Mixed => {
                            bail!("{} is ambiguous: the file mixes decimal points and commas", quoted(&text))
                        }
                    };
                if groups { (text.as_str(), None) } else { (&text[..at], Some(&text[at + 1..])) }
            }
        };
        let mut standard = match [',', '.', ' '].into_iter().find(|mark| is_grouped(whole, *mark)) {
            Some(mark) => whole.replace(mark, ""),
            None => whole.to_owned(),
        };
        standard.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
        Ok(standard.into())
    }
}

/// Whether `text` is a whole number with `mark` between its thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    let Some((first, rest)) = text.trim_start_matches(['-', '+']).split_once(mark) else { return false };
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    matches!(first.as_bytes(), [b'1'..=b'9', ..] if first.len() <= 3 && digits(first))
        && rest.split(mark).all(|group| group.len() == 3 && digits(group))
}

/// The decimal number `text` times ten to the `power`, rounded.
fn scaled(text: &str, mut power: i32) -> Option<i128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (sign, digits) = match mantissa.strip_prefix('-') {
        Some(digits) => (-1, digits),
        None => (1, mantissa.strip_prefix('+').unwrap_or(mantissa)),
    };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    power += i32::from(exponent.parse::<i16>().ok()?) - i32::from(u8::try_from(fraction.len()).ok()?);
    let mut value = 0_u128;
    for digit in whole.chars().chain(fraction.chars()) {
        value = value.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())?;
    }
    let factor = 10_u128.checked_pow(power.unsigned_abs())?;
    let value = if power < 0 { value.checked_add(factor / 2)? / factor } else { value.checked_mul(factor)? };
    Some(sign * i128::try_from(value).ok()?)
}

pub fn clean(cell: &[u8]) -> Cow<'_, str> {
    let is_padding = |letter: char| letter.is_whitespace() || matches!(letter, '\0' | '"' | '\u{fffd}');
    match str::from_utf8(cell) {
        Ok(text) => text.trim_matches(is_padding).into(),
        Err(_) => String::from_utf8_lossy(cell).trim_matches(is_padding).to_owned().into(),
    }
}

fn is_among(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Text from a file, fit for a one-line message.
pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(60).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_decides_between_decimals_and_thousands() {
        for (others, cell, expected) in [
            ("", "719,783", 719.783),
            ("0,5", "719,783", 719.783),
            ("0,5", "1.234", 1234.0),
            ("0,5", "0.234", 0.234),
            ("0.5 24.21.435", "1,234", 1234.0),
            ("1.234,5", "1,234", 1.234),
            ("", "1,234.5", 1234.5),
            ("", "−1\u{a0}234,5", -1234.5),
            ("", " 2,5E-01 ", 0.25),
        ] {
            let decimals = others.split(' ').fold(Decimals::Unknown, |known, other| known.learn(other.as_bytes()));
            assert_eq!(decimals.number(cell.as_bytes()).unwrap(), Some(expected), "{cell} after {others}");
        }
        assert!(Decimals::Unknown.learn(b"0,5").learn(b"0.5").number(b"1,234").is_err());
        for cell in ["1,2,3", "1.2,3", "12 34", "5 px", "#DIV/0!", "5-"] {
            assert!(Decimals::Unknown.number(cell.as_bytes()).is_err(), "{cell}");
        }
    }

    #[test]
    fn times_are_exact() {
        let time = |cell: &str, unit| Decimals::Unknown.time(cell.as_bytes(), unit).ok().flatten();
        assert_eq!(time("1760676790465965534", TimeUnit::Nanoseconds), Some(1_760_676_790_465_965_534));
        assert_eq!(time("1760676790,465965534", TimeUnit::Seconds), Some(1_760_676_790_465_965_534));
        assert_eq!(time("329367.90540349996", TimeUnit::Seconds), Some(329_367_905_403_500));
        assert_eq!(time("-1.5E+3", TimeUnit::Milliseconds), Some(-1_500_000_000));
        assert!(["1e99", "12:30:01", "1e", "2026-01-02"].iter().all(|cell| time(cell, TimeUnit::Seconds).is_none()));
    }
}
