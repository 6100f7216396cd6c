//! Timing by turns, so that a busy machine slows both sides of a ratio alike.

use std::time::Instant;

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs the tasks turn about, and returns the median wall time of each.
pub fn median_seconds<const N: usize>(rounds: usize, mut tasks: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times: [Vec<f64>; N] = std::array::from_fn(|_| Vec::new());
    for _ in 0..rounds {
        for (task, times) in tasks.iter_mut().zip(&mut times) {
            let start = Instant::now();
            task();
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.map(median)
}

pub fn ratio(what: &str, value: f64, aim: &str) {
    println!("{what:<52} {value:>7.2}  {aim}");
}
