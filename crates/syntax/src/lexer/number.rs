//! The values of numeric literals.

use std::borrow::Cow;

use rust_decimal::Decimal;
use whet_diagnostics::Code;

use super::{Kind, Lexer};
use crate::ast::{IntegerSuffix, Literal};

impl Lexer<'_, '_> {
    pub(super) fn integer(&mut self, start: usize) {
        let text = &self.text[start..self.position];
        let number = text.trim_end_matches(['u', 'U', 'l', 'L']);
        let suffix = match &text[number.len()..] {
            "" => IntegerSuffix::None,
            "u" | "U" => IntegerSuffix::Unsigned,
            "l" | "L" => IntegerSuffix::Long,
            _ => IntegerSuffix::UnsignedLong,
        };
        let (radix, digits) = match number.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, &number[2..]),
            [b'0', b'b' | b'B', ..] => (2, &number[2..]),
            _ => (10, number),
        };
        let value = u64::from_str_radix(&without_separators(digits), radix);
        if digits.is_empty() || digits.ends_with('_') {
            self.error(Code::CS1013, start..self.position, "this number must end with a digit");
        } else if value.is_err() {
            self.error(Code::CS1021, start..self.position, "this integer does not fit in 64 bits");
        }
        let literal = Literal::Integer { value: value.unwrap_or(0), suffix, is_decimal: radix == 10 };
        self.push_literal(Kind::Literal, start, literal);
    }

    pub(super) fn real(&mut self, start: usize) {
        let text = &self.text[start..self.position];
        let number = text.trim_end_matches(['f', 'F', 'd', 'D', 'm', 'M']);
        let digits = without_separators(number);
        let (literal, type_name) = match &text[number.len()..] {
            "f" | "F" => (digits.parse().ok().filter(|value: &f32| value.is_finite()).map(Literal::Float), "float"),
            "m" | "M" => (decimal(&digits).map(Literal::Decimal), "decimal"),
            _ => (digits.parse().ok().filter(|value: &f64| value.is_finite()).map(Literal::Double), "double"),
        };
        if !digits.ends_with(|last: char| last.is_ascii_digit()) {
            self.error(Code::CS0595, start..self.position, "this number's exponent has no digits");
        } else if number.split(['.', 'e', 'E', '+', '-']).any(|part| part.starts_with('_') || part.ends_with('_')) {
            self.error(Code::CS1013, start..self.position, "`_` may only stand between digits");
        } else if literal.is_none() {
            self.error(Code::CS0594, start..self.position, format!("this number is too large for `{type_name}`"));
        }
        self.push_literal(Kind::Literal, start, literal.unwrap_or(Literal::Double(0.0)));
    }
}

fn without_separators(digits: &str) -> Cow<'_, str> {
    if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() }
}

/// The nearest `decimal`, ties to even, keeping the written scale where it fits.
fn decimal(text: &str) -> Option<Decimal> {
    const MAX_SCALE: i64 = 28;
    const LIMIT: u128 = 1 << 96;

    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse::<i32>().unwrap_or(if exponent.starts_with('-') { i32::MIN } else { i32::MAX });
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u8> =
        whole.bytes().chain(fraction.bytes()).map(|digit| digit - b'0').skip_while(|&digit| digit == 0).collect();
    let written_scale = fraction.len() as i64 - i64::from(exponent);
    if digits.is_empty() {
        return Some(Decimal::new(0, written_scale.clamp(0, MAX_SCALE) as u32));
    }
    (0..=written_scale.clamp(0, MAX_SCALE)).rev().find_map(|scale| {
        let kept = digits.len() as i64 - (written_scale - scale);
        if kept > MAX_SCALE + 1 {
            return None;
        }
        let digit = |index: i64| usize::try_from(index).ok().and_then(|index| digits.get(index)).copied().unwrap_or(0);
        let value = (0..kept).fold(0, |value, index| value * 10 + u128::from(digit(index)));
        let is_above_half = (kept.max(0) + 1..digits.len() as i64).any(|index| digit(index) != 0);
        let value = value + u128::from(digit(kept) > 5 || (digit(kept) == 5 && (is_above_half || value % 2 == 1)));
        (value < LIMIT).then(|| Decimal::from_i128_with_scale(value as i128, scale as u32))
    })
}

#[cfg(test)]
mod tests {
    use super::decimal;

    #[test]
    fn decimals_keep_their_scale_and_round_to_even() {
        let shown = |text| decimal(text).map(|value| value.to_string());
        assert_eq!(shown("2.900").unwrap(), "2.900");
        assert_eq!(shown("15e2").unwrap(), "1500");
        assert_eq!(shown("25e-29").unwrap(), "0.0000000000000000000000000002");
        assert_eq!(shown("1e-99").unwrap(), "0.0000000000000000000000000000");
        assert_eq!(shown("79228162514264337593543950335.4").unwrap(), "79228162514264337593543950335");
        assert_eq!(shown("79228162514264337593543950336"), None);
    }
}
