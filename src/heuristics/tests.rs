//! The local and the memetic search, against enumeration.

use rand::{RngExt, SeedableRng};

use super::gain_table::Dense;
use super::level::Level;
use super::worker::Worker;
use super::{Search, improve};
use crate::objective::{Form, NullTerm};
use crate::options::Options;
use crate::run::{Control, Random, supervise};

fn supervised(test: impl FnOnce(Control) + Send) {
    let options = Options {
        threads: 2,
        time_limit: f64::INFINITY,
        ..Options::default()
    };
    let work = |control: Control| {
        test(control);
        Ok(())
    };
    supervise(&options, None, work).unwrap();
}

/// Small whole numbers, which tie often, times `scale`. Entries have either sign. Of the null
/// terms the second attracts, and where there are many, each holds few of the nodes.
fn random_form(seed: u64, node_count: usize, degree: usize, scale: f64) -> Form {
    let random = &mut Random::seed_from_u64(seed);
    let n = node_count as u32;
    let lowest = if random.random() { 1 } else { -3 };
    let entries: Vec<_> = (0..random.random_range(0..=degree * node_count))
        .map(|_| {
            let weight = scale * f64::from(random.random_range(lowest..4));
            (random.random_range(0..n), random.random_range(0..n), weight)
        })
        .collect();
    let term_count = [0, 1, 2, 12][random.random_range(0..4)];
    let terms = (0..term_count).map(|term| {
        let members = (0..n).filter_map(|node| {
            let [left, right] = [(); 2].map(|()| f64::from(random.random_range(0..4)));
            (random.random_range(0..term_count) < 2).then_some((node, left, right))
        });
        let coefficient = if term == 1 { 1.0 } else { -4.0 };
        NullTerm::new(scale * coefficient / f64::from(n), members).unwrap()
    });
    Form::from_entries(node_count, entries.into_iter(), terms.collect()).unwrap()
}

fn random_labels(random: &mut Random, node_count: usize, count: usize) -> Vec<u32> {
    let label = |_| (node_count - 1 - random.random_range(0..count)) as u32;
    (0..node_count).map(label).collect()
}

fn community_count(labels: &[u32]) -> usize {
    std::collections::HashSet::<&u32>::from_iter(labels).len()
}

/// The best value of any partition within the cap that begins with `labels`.
fn optimum(form: &Form, cap: usize, labels: &mut Vec<u32>) -> f64 {
    if labels.len() == form.node_count() {
        return form.value(labels);
    }
    let used = labels.iter().max().map_or(0, |label| label + 1);
    let extended = (0..(used + 1).min(cap as u32)).map(|label| {
        labels.push(label);
        let value = optimum(form, cap, labels);
        labels.pop();
        value
    });
    extended.fold(f64::NEG_INFINITY, f64::max)
}

#[test]
fn search_finds_the_optimum_for_every_cap_and_scale() {
    supervised(|control| {
        for seed in 0..200 {
            let node_count = 1 + seed as usize % 8;
            let form = random_form(seed, node_count, 3, [1.0, 1e-200, 3e150][seed as usize % 3]);
            for cap in 1..=node_count {
                let mut search = Search::new(&form, cap, seed).unwrap();
                search.advance(100, control).unwrap();
                let (labels, value) = search.best();
                let slack = 1e-12 * form.mass();
                assert!(community_count(labels) <= cap, "seed {seed}, cap {cap}");
                assert!((value - form.value(labels)).abs() <= slack);
                let best = optimum(&form, cap, &mut Vec::new());
                assert!(value >= best - slack, "seed {seed}, cap {cap}");
            }
        }
    });
}

#[test]
fn annealing_on_a_table_keeps_the_cap_and_mostly_ends_at_the_optimum() {
    supervised(|control| {
        let mut optimal = 0;
        for seed in 0..200 {
            let random = &mut Random::seed_from_u64(seed);
            let (node_count, cap) = (8, random.random_range(2..=8));
            let form = random_form(seed, node_count, 3, [1.0, 1e-200, 3e150][seed as usize % 3]);
            let dense = Dense::new(&Level::new(&form).unwrap()).unwrap().unwrap();
            let mut labels = random_labels(random, node_count, cap);
            let mut worker = Worker::new(node_count, random, control).unwrap();
            dense.anneal(cap, &mut labels, 2000, &mut worker).unwrap();
            assert!(community_count(&labels) <= cap, "seed {seed}");
            let best = optimum(&form, cap, &mut Vec::new());
            optimal += u32::from(form.value(&labels) >= best - 1e-12 * form.mass());
        }
        assert!(optimal >= 170, "only {optimal} runs ended at the optimum");
    });
}

#[test]
fn any_start_ends_within_the_cap_and_no_worse_even_with_no_time() {
    supervised(|control| {
        for seed in 0..600 {
            let random = &mut Random::seed_from_u64(seed);
            let node_count = random.random_range(1..150);
            let form = random_form(seed, node_count, 3, 1.0);
            let [cap, count] = [(); 2].map(|_| random.random_range(1..=node_count));
            let start = random_labels(random, node_count, count);
            let control = [control, control.within(0.0)][seed as usize % 2];

            let mut improved = start.clone();
            let value = improve(&form, cap, &mut improved, random, control).unwrap();
            let mut search = Search::new(&form, cap, seed).unwrap();
            search.offer(&start, control).unwrap();
            search.advance(2, control).unwrap();
            for (labels, value) in [(&improved[..], value), search.best()] {
                assert!(community_count(labels) <= cap, "seed {seed}");
                assert!(labels.iter().all(|&label| (label as usize) < node_count));
                assert!((value - form.value(labels)).abs() < 1e-9);
                assert!(community_count(&start) > cap || value >= form.value(&start) - 1e-9);
            }
        }
    });
}

#[test]
fn a_cap_joins_components_evenly() {
    let (pairs, cap) = (600, 3);
    let entries = (0..pairs).map(|pair| (2 * pair, 2 * pair + 1, 0.5 / f64::from(pairs)));
    let share = 0.5 / f64::from(pairs);
    let term = NullTerm::new(-1.0, (0..2 * pairs).map(|node| (node, share, share))).unwrap();
    let form = Form::from_entries(2 * pairs as usize, entries, vec![term]).unwrap();
    supervised(|control| {
        let mut labels: Vec<u32> = (0..2 * pairs).collect();
        let random = &mut Random::seed_from_u64(0);
        let value = improve(&form, cap, &mut labels, random, control).unwrap();
        assert!((value - 2.0 / 3.0).abs() < 1e-12, "{value}");
    });
}

#[test]
fn a_seed_fixes_the_result_and_effort_without_gain_is_counted() {
    supervised(|control| {
        let run = |form: &Form| {
            let mut search = Search::new(form, usize::MAX, 7).unwrap();
            search.advance(200, control).unwrap();
            (search.best().0.to_vec(), search.stale_effort())
        };
        let large = random_form(3, 400, 6, 1.0);
        assert_eq!(run(&large), run(&large));
        assert!(run(&random_form(3, 4, 2, 1.0)).1 >= 150);
    });
}

#[test]
fn search_cuts_a_long_ring_into_equal_arcs() {
    // Under the constant Potts model a ring is best cut into arcs of one length, here 8.
    let (node_count, length) = (240u32, 8.0);
    let entries = (0..node_count).map(|node| (node, (node + 1) % node_count, 0.5));
    let ones = (0..node_count).map(|node| (node, 1.0, 1.0));
    let term = NullTerm::new(-1.0 / (length * length), ones).unwrap();
    let form = Form::from_entries(node_count as usize, entries, vec![term]).unwrap();
    let optimum = f64::from(node_count) * (1.0 - 2.0 / length);
    supervised(|control| {
        let mut search = Search::new(&form, usize::MAX, 1).unwrap();
        search.advance(5000, control).unwrap();
        assert!(
            (search.best().1 - optimum).abs() < 1e-9,
            "{}",
            search.best().1
        );
    });
}
