//! Reads the numbers in options. Each refusal says what to give instead.

/// A finite number that passes a test.
pub fn passing(text: &str, is_allowed: impl Fn(f32) -> bool) -> Option<f32> {
    let number = text.trim().parse().ok();
    number.filter(|&number: &f32| number.is_finite() && is_allowed(number))
}

pub fn finite(text: &str) -> Result<f32, &'static str> {
    passing(text, |_| true).ok_or("give a number")
}

pub fn positive(text: &str) -> Result<f32, &'static str> {
    passing(text, |number| number > 0.0).ok_or("give a number above 0")
}

pub fn not_negative(text: &str) -> Result<f32, &'static str> {
    passing(text, |number| number >= 0.0).ok_or("give a number that is 0 or more")
}

/// Pixels per em.
pub fn size(text: &str) -> Result<f32, &'static str> {
    let size = passing(text, |size| (1.0 / 64.0..=65_535.0).contains(&size));
    size.ok_or("a size is a number of pixels from 1/64 to 65535")
}

pub fn within<const LOW: u8, const HIGH: u8>(text: &str) -> Result<f32, String> {
    let number = passing(text, |number| {
        (f32::from(LOW)..=f32::from(HIGH)).contains(&number)
    });
    number.ok_or(format!("give a number from {LOW} to {HIGH}"))
}

pub fn several<const N: usize>(text: &str) -> Result<[f32; N], String> {
    let numbers: Option<Vec<f32>> = text.split(',').map(|part| finite(part).ok()).collect();
    let numbers = numbers.and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or(format!("give {N} numbers with commas between them"))
}
