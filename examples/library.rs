//! Uses Panewright as a library: finds the thinnest glass that keeps an arched pane within a stress limit.
//!
//! Run it with `cargo run --release --example library`.

use panewright::{Error, Job};

const OUTLINE: &str = include_str!("../meshes/arch.toml");
/// MPa.
const LIMIT: f64 = 20.0;

fn thinnest() -> Result<Option<u32>, Error> {
    for nominal in [4, 5, 6, 8, 10] {
        let job = Job::from_text(&format!(
            "layers = [{{ glass = 'annealed', nominal = {nominal} }}]
             supports = [{{ edges = 'all', kind = 'simple' }}]
             loads = [{{ name = 'wind', pressure = 1.5 }}]
             {OUTLINE}"
        ))?;
        let solution = job.solve()?;
        solution.results().warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        let stress = &solution.results().cases[0].stress;
        println!("{nominal:2} mm: {:.1} MPa ± {:.1} %", stress.max, 100.0 * stress.error);
        if stress.max * (1.0 + stress.error) <= LIMIT {
            return Ok(Some(nominal));
        }
    }
    Ok(None)
}

fn main() -> Result<(), Error> {
    match thinnest()? {
        Some(nominal) => println!("{nominal} mm glass stays within {LIMIT} MPa."),
        None => println!("None stays within {LIMIT} MPa."),
    }
    Ok(())
}

/// In linear theory, rectangles inside and around this outline have 24 and 33 MPa in 5 mm glass, and the larger has
/// 13 MPa in 8 mm.
#[test]
fn the_choice_agrees_with_plate_theory() {
    assert!(matches!(thinnest().unwrap(), Some(6 | 8)));
}
