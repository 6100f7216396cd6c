//! The built-in validation suite: the engine against theory, publications and other programs.

mod astm;
mod durations;
mod forces;
mod formula;
mod holes;
mod layered;
mod loading;
mod plates;
mod row;
mod sandwich;
mod shells;
mod stability;
mod standards;
mod stored;
mod supports;
mod theory;
mod trial;

use rayon::prelude::*;

pub(crate) use row::Row;

type Group = (&'static str, fn() -> Vec<trial::Trial>);

const GROUPS: [Group; 13] = [
    ("plates", plates::trials),
    ("formula", formula::trials),
    ("references", stored::trials),
    ("make-ups", layered::trials),
    ("durations", durations::trials),
    ("forces", forces::trials),
    ("supports", supports::trials),
    ("fixings", holes::trials),
    ("loads", loading::trials),
    ("stability", stability::trials),
    ("bent", shells::trials),
    ("standards", astm::trials),
    ("standards", standards::trials),
];

/// Runs the cases whose group or name contains `filter`, in parallel. `progress` gets each name as its case starts.
pub(crate) fn run(filter: &str, progress: impl Fn(&str) + Sync) -> Vec<Row> {
    let filter = filter.to_lowercase();
    let all = GROUPS.iter().flat_map(|(group, trials)| trials().into_iter().map(move |trial| (*group, trial)));
    let chosen: Vec<_> =
        all.filter(|(group, trial)| group.contains(&filter) || trial.name.to_lowercase().contains(&filter)).collect();
    let compare = |(group, trial): &(&'static str, trial::Trial)| {
        progress(&trial.name);
        trial.compare(group)
    };
    chosen.par_iter().with_max_len(1).flat_map_iter(compare).collect()
}

#[cfg(test)]
mod tests {
    use super::trial::Trial;

    #[test]
    fn a_miss_a_missing_value_and_a_refused_job_all_fail() {
        let job = include_str!("../../examples/rectangle.toml");
        let good = Trial::new("", "", job).expect("reaction", 3240.0, 0.01);
        assert!(good.compare("")[0].holds());
        for bad in [
            Trial::new("", "", job).expect("reaction", 3241.0, 0.01),
            Trial::new("", "", job).expect("no.such.value", 1.0, 1e9),
            Trial::new("", "", "not a job").expect("reaction", 1.0, 1e9),
        ] {
            assert!(!bad.compare("")[0].holds());
        }
    }
}
