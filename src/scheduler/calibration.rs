//! Times each kind of work beside the cost model, on one thread. benches/costs.sh runs it.

use rand::{RngExt, SeedableRng};

use crate::branch_and_cut::{Rules, Tree};
use crate::error::Result;
use crate::flow::{FirstLengths, FlowProblem, Passes};
use crate::graph::Graph;
use crate::heuristics::Search;
use crate::labels::singletons;
use crate::linalg::{Matrix, Operand, multiply, zeros};
use crate::objective::{Form, Objective};
use crate::options::Options;
use crate::run::{Control, Random, cost, supervise};
use crate::sdp::burer_monteiro::{Aim, Descent};
use crate::sdp::separation::Family;

/// Eight planted groups, with a mean degree of 10 and a third of the edges at random.
fn planted(size: u32) -> Result<(Form, Vec<u32>)> {
    let random = &mut Random::seed_from_u64(size.into());
    let edge = |number: u32| {
        let (node, other) = (number % size, random.random_range(0..size));
        let within = (other / 8 * 8 + node % 8) % size;
        (
            node,
            if random.random_bool(0.33) {
                other
            } else {
                within
            },
            1.0,
        )
    };
    let graph = Graph::from_edges(size as usize, (0..5 * size).map(edge), false)?;
    let form = Objective::new(&graph, &Options::default())?.form;
    Ok((form, (0..size).map(|node| node % 8).collect()))
}

fn timed<T>(control: Control, work: impl FnOnce() -> Result<T>) -> Result<(f64, T)> {
    let started = control.elapsed();
    let outcome = work()?;
    Ok((control.elapsed() - started, outcome))
}

fn print_row(work: &str, size: u32, seconds: f64, cost: f64) {
    println!(
        "| {work} | {size} | {seconds:.4} | {cost:.4} | {:.2} |",
        seconds / cost
    );
}

fn admm(size: u32, control: Control) -> Result<()> {
    let (form, labels) = planted(size)?;
    let rules = Rules {
        cap: size as usize,
        cuts: true,
        keep_proof: true,
        seed: 0,
        step: 0.0,
        tolerance: 0.0,
        low_rank_rows: usize::MAX,
        bytes: f64::INFINITY,
    };
    let mut tree = Tree::new(form, labels, rules)?;
    let (seconds, ()) = timed(control, || {
        (0..2).try_for_each(|_| tree.advance(1, false, control))
    })?;
    print_row(
        "admm_turn",
        size,
        seconds / 2.0,
        cost::admm_turn(size as usize),
    );
    Ok(())
}

/// Returns the multiplications of an iteration's products, over its seconds with all else.
fn low_rank(size: u32, control: Control) -> Result<f64> {
    const ITERATIONS: u64 = 40;
    let (form, labels) = planted(size)?;
    let (cutoff, rows) = (form.value(&labels), size as usize);
    let descent = Descent::new(
        &form,
        rows,
        &labels,
        Some(Family::All),
        0,
        f64::INFINITY,
        control,
    )?;
    let mut descent = descent.expect("nothing stops it");
    let (seconds, ()) = timed(control, || {
        while descent.iterations() < ITERATIONS {
            descent.advance(cutoff, ITERATIONS, control)?;
        }
        Ok(())
    })?;
    print_row(
        "low_rank_iteration and low_rank_look",
        size,
        seconds,
        descent.spent() + 2.0 * cost::low_rank_look(rows),
    );
    let aim = Aim {
        cutoff,
        mass: form.mass(),
        fixes_pairs: false,
        keeps_reduced: false,
    };
    let certifying = timed(control, || descent.certify(&form, aim, control))?.0;
    print_row(
        "low_rank_certificate",
        size,
        certifying,
        cost::low_rank_certificate(rows),
    );
    let (n, rank) = (f64::from(size), descent.factor()?.nrows() as f64);
    Ok(ITERATIONS as f64 * n * rank * (1.5 * n + rank) / seconds)
}

fn flow_and_search(size: u32, control: Control) -> Result<()> {
    let (form, labels) = planted(size)?;
    let problem = FlowProblem::new(
        &form,
        &singletons(labels.len())?,
        &labels,
        FirstLengths::Even,
    )?;
    let mut passes = Passes::new(problem.expect("there is demand"), 0, f64::INFINITY)?;
    let (seconds, ()) = timed(control, || {
        while passes.count() < 3 {
            passes.advance(passes.trees_within(0.5), control)?;
        }
        Ok(())
    })?;
    print_row("tree_node and length_changes", size, seconds, passes.spent);
    let mut search = Search::new(&form, labels.len(), 0)?;
    let (seconds, effort) = timed(control, || search.advance(12, control))?;
    print_row(
        "search_effort",
        size,
        seconds,
        effort * cost::search_effort(form.entry_count(), labels.len()),
    );
    Ok(())
}

/// The multiplications per second of a square product in single precision, at its best.
fn product_rate(control: Control) -> Result<f64> {
    const SIZE: usize = 1536;
    let (a, mut c) = (Matrix::from_element(SIZE, SIZE, 0.5f32), zeros(SIZE, SIZE)?);
    let mut product = || {
        multiply(1.0, Operand::plain(&a), Operand::plain(&a), 0.0, &mut c);
        Ok(())
    };
    (0..5).try_fold(0.0, |best: f64, _| {
        Ok(best.max(SIZE.pow(3) as f64 / timed(control, &mut product)?.0))
    })
}

#[test]
#[ignore = "a benchmark"]
fn print_the_costs() {
    let options = Options {
        threads: 1,
        time_limit: f64::INFINITY,
        ..Options::default()
    };
    let outcome = supervise(&options, None, |control| {
        println!("| work | nodes | seconds | cost | pace |\n| --- | --- | --- | --- | --- |");
        [100, 250, 600]
            .into_iter()
            .try_for_each(|size| admm(size, control))?;
        [3000, 30_000]
            .into_iter()
            .try_for_each(|size| flow_and_search(size, control))?;
        let rates = [1000, 3000, 7000].map(|size| Ok((size, low_rank(size, control)?)));
        let product = product_rate(control)?;
        println!(
            "\nA product in single precision: {:.0} billion multiplications a second.",
            product / 1e9
        );
        for (size, rate) in rates.into_iter().collect::<Result<Vec<_>>>()? {
            println!(
                "An iteration on {size} nodes: {:.0}% of that rate.",
                100.0 * rate / product
            );
        }
        Ok(())
    });
    outcome.unwrap();
}
