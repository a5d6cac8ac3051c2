//! Dates, times and durations. Years and durations have no size limit, so no crate's types fit.

use super::numbers::{is_digits, significant_digits};
use super::{Datatype, DatatypeSet};
use num_bigint::{BigInt, BigUint};
use std::borrow::Cow;
use std::fmt::Write;

/// Reads the fields of a date from left to right.
struct Fields<'a>(&'a str);

struct Day<'a> {
    year: Cow<'a, str>,
    month: u8,
    day: u8,
}

impl<'a> Fields<'a> {
    fn skip(&mut self, expected: &str) -> Option<&mut Self> {
        self.0 = self.0.strip_prefix(expected)?;
        Some(self)
    }

    fn two_digits(&mut self, allowed: std::ops::RangeInclusive<u8>) -> Option<u8> {
        let (digits, rest) = self.0.split_at_checked(2)?;
        self.0 = rest;
        digits
            .parse()
            .ok()
            .filter(|number| is_digits(digits) && allowed.contains(number))
    }

    fn digits(&mut self) -> &'a str {
        let (digits, rest) = self
            .0
            .split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        self.0 = rest;
        digits
    }

    fn year(&mut self) -> Option<&'a str> {
        let text = self.0;
        self.skip("-");
        let digits = self.digits();
        let year = if digits == "0000" {
            digits
        } else {
            &text[..text.len() - self.0.len()]
        };
        (digits.len() == 4 || (digits.len() > 4 && !digits.starts_with('0'))).then_some(year)
    }

    fn day(&mut self) -> Option<Day<'a>> {
        let year = self.year()?;
        let month = self.skip("-")?.two_digits(1..=12)?;
        let day = self.skip("-")?.two_digits(1..=days_in(year, month))?;
        Some(Day {
            year: year.into(),
            month,
            day,
        })
    }

    /// Writes the time of day, and says whether it is 24:00:00, which is the next day's midnight.
    fn clock(&mut self, key: &mut String) -> Option<bool> {
        let text = self.0;
        let hour = self.two_digits(0..=24)?;
        let minute = self.skip(":")?.two_digits(0..=59)?;
        let second = self.skip(":")?.two_digits(0..=59)?;
        let fraction = match self.skip(".") {
            Some(rest) => Some(rest.digits())
                .filter(|digits| !digits.is_empty())?
                .trim_end_matches('0'),
            None => "",
        };
        key.extend([if hour == 24 { "00:00:00" } else { &text[..8] }, fraction]);
        (hour < 24 || (minute == 0 && second == 0 && fraction.is_empty())).then_some(hour == 24)
    }

    /// Reads the rest as an optional time zone, and says whether there is one.
    fn zone(mut self, key: &mut String) -> Option<bool> {
        let text = self.0;
        match text {
            "" => return Some(false),
            "Z" | "+00:00" | "-00:00" => key.push('Z'),
            _ => {
                self.0 = text.strip_prefix(['+', '-'])?;
                let hour = self.two_digits(0..=14)?;
                self.skip(":")?
                    .two_digits(0..=if hour == 14 { 0 } else { 59 })?;
                key.push_str(self.0.is_empty().then_some(text)?);
            }
        }
        Some(true)
    }

    /// Ends a type whose lexical forms differ only in the time zone.
    fn finish(self, text: &str, key: &mut String, datatype: Datatype) -> Option<DatatypeSet> {
        let fields = &text[..text.len() - self.0.len()];
        let is_year_zero = fields.strip_prefix("-0000").is_some();
        key.push_str(&fields[usize::from(is_year_zero)..]);
        self.zone(key).map(|_| datatype.into())
    }
}

fn days_in(year: &str, month: u8) -> u8 {
    match month {
        4 | 6 | 9 | 11 => 30,
        2 => {
            let last_digits: u16 = year[year.len() - 4..].parse().unwrap_or(0);
            let period = if last_digits.is_multiple_of(100) {
                400
            } else {
                4
            };
            28 + u8::from(last_digits.is_multiple_of(period))
        }
        _ => 31,
    }
}

impl Day<'_> {
    fn next(self) -> Option<Self> {
        Some(if self.day < days_in(&self.year, self.month) {
            Self {
                day: self.day + 1,
                ..self
            }
        } else if self.month < 12 {
            Self {
                month: self.month + 1,
                day: 1,
                ..self
            }
        } else {
            let year = self.year.parse::<BigInt>().ok()? + 1_u8;
            let sign = if year < BigInt::ZERO { "-" } else { "" };
            Self {
                year: format!("{sign}{:04}", year.magnitude()).into(),
                month: 1,
                day: 1,
            }
        })
    }
}

pub fn date_time(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    let day = fields.day()?;
    let day = if fields.skip("T")?.clock(key)? {
        day.next()?
    } else {
        day
    };
    key.extend(['T', char::from(day.month), char::from(day.day)]);
    key.push_str(&day.year);
    Some(DatatypeSet::from(Datatype::DateTime).with_if(fields.zone(key)?, Datatype::DateTimeStamp))
}

pub fn time(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    fields.clock(key)?;
    fields.zone(key).map(|_| Datatype::Time.into())
}

pub fn date(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    fields.day()?;
    fields.finish(text, key, Datatype::Date)
}

pub fn year(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    fields.year()?;
    fields.finish(text, key, Datatype::GYear)
}

pub fn year_month(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    fields.year()?;
    fields.skip("-")?.two_digits(1..=12)?;
    fields.finish(text, key, Datatype::GYearMonth)
}

pub fn month(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    fields.skip("--")?.two_digits(1..=12)?;
    fields.finish(text, key, Datatype::GMonth)
}

pub fn month_day(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    let month = fields.skip("--")?.two_digits(1..=12)?;
    fields.skip("-")?.two_digits(1..=days_in("2000", month))?;
    fields.finish(text, key, Datatype::GMonthDay)
}

pub fn day(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let mut fields = Fields(text);
    fields.skip("---")?.two_digits(1..=31)?;
    fields.finish(text, key, Datatype::GDay)
}

/// Takes the number before `unit` off the front of `text`. Zero if the unit is not there.
fn take_amount(text: &mut &str, unit: char) -> Option<BigUint> {
    let Some((digits, rest)) = text.split_once(unit) else {
        return Some(BigUint::ZERO);
    };
    *text = rest;
    digits.parse().ok().filter(|_| is_digits(digits))
}

pub fn duration(text: &str, key: &mut String) -> Option<DatatypeSet> {
    let body = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
    let (mut date, mut clock) = body.split_once('T').unwrap_or((body, ""));
    let months = take_amount(&mut date, 'Y')? * 12_u8 + take_amount(&mut date, 'M')?;
    let hours = take_amount(&mut date, 'D')? * 24_u8 + take_amount(&mut clock, 'H')?;
    let minutes = hours * 60_u8 + take_amount(&mut clock, 'M')?;
    let (whole, fraction) = if clock.is_empty() {
        ("", "")
    } else {
        significant_digits(clock.strip_suffix('S')?)?
    };
    let seconds = minutes * 60_u8 + whole.parse::<BigUint>().unwrap_or_default();
    if body.is_empty() || body.ends_with('T') || !date.is_empty() {
        return None;
    }
    let (no_months, no_seconds) = (
        months == BigUint::ZERO,
        seconds == BigUint::ZERO && fraction.is_empty(),
    );
    let is_negative = text.starts_with('-') && !(no_months && no_seconds);
    write!(key, "{is_negative} {months:x} {seconds:x}.{fraction}").ok()?;
    let types = DatatypeSet::from(Datatype::Duration);
    Some(
        types
            .with_if(no_seconds, Datatype::YearMonthDuration)
            .with_if(no_months, Datatype::DayTimeDuration),
    )
}

pub fn year_month_duration(text: &str, key: &mut String) -> Option<DatatypeSet> {
    duration(text, key).filter(|_| !text.contains(['D', 'T']))
}

pub fn day_time_duration(text: &str, key: &mut String) -> Option<DatatypeSet> {
    duration(text, key).filter(|_| {
        !text
            .split('T')
            .next()
            .is_some_and(|date| date.contains(['Y', 'M']))
    })
}
