//! Every entry point against its limits: it survives each large allocation that fails, and does
//! little work once it must stop. These tests replace the allocator, so they have their own binary.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use modsdp::{ErrorKind, Graph, Options, Result, Solution};

/// The graphs below have over 2,048 nodes, so that whatever grows with them is above this.
const LARGE_BYTES: usize = 8192;

static ALLOCATED_BYTES: AtomicUsize = AtomicUsize::new(0);
static LARGE_COUNT: AtomicUsize = AtomicUsize::new(0);
/// The large allocation that fails, counted from 0.
static FAILING: AtomicUsize = AtomicUsize::new(usize::MAX);

struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED_BYTES.fetch_add(layout.size(), Relaxed);
        if layout.size() > LARGE_BYTES && LARGE_COUNT.fetch_add(1, Relaxed) == FAILING.load(Relaxed)
        {
            return std::ptr::null_mut();
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

const ENTRY_POINTS: [&str; 9] = [
    "bound",
    "solve",
    "communities",
    "range",
    "profile",
    "list",
    "margins",
    "significance",
    "describe",
];

/// Calls an entry point, whose callback asks `see`. Returns its solution, if it has one.
fn call(
    name: &str,
    graph: &Graph,
    labels: &[u32],
    options: &Options,
    see: &dyn Fn() -> ControlFlow<()>,
) -> Result<Option<Solution>> {
    let (bounds, share) = (&mut |_: &_| see(), &mut |_| see());
    Ok(Some(match name {
        "solve" => modsdp::solve(graph, options, None, Some(bounds))?,
        "communities" => modsdp::solve(graph, options.clone().communities(7)?, None, Some(bounds))?,
        "range" => return Ok(modsdp::solve_range(graph, options, 2..=100, Some(bounds))?.pop()),
        "profile" => modsdp::profile(graph, options, 0.5..=2.0, Some(share))?.solution,
        "list" => modsdp::profile_at(graph, options, &[0.5, 1.0, 2.0], Some(share))?.solution,
        "margins" => modsdp::margins(graph, options, Some(share))?.solution,
        "significance" => modsdp::significance(graph, options, Some(share))?.solution,
        "describe" => return modsdp::describe(graph, labels, options, Some(share)).map(|_| None),
        _ => {
            let bound = modsdp::solve_bound(graph, options, Some(bounds))?;
            modsdp::round(&bound, options, Some(bounds))?
        }
    }))
}

fn one_thread() -> Options {
    let mut options = Options::default();
    options.threads(1).unwrap().samples(3).unwrap();
    options
}

fn unweighted(node_count: usize, edges: impl Iterator<Item = (u32, u32)>) -> Graph {
    Graph::from_edges(node_count, edges.map(|(i, j)| (i, j, 1.0)), false).unwrap()
}

fn triangles(count: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..3 * count).map(|node| (node, node - node % 3 + (node + 1) % 3))
}

#[test]
fn a_large_allocation_that_fails_leaves_a_result_or_an_error() {
    /// Between these first and last ones, a question's solves only repeat themselves.
    const ENDS: [usize; 2] = [130, 40];
    let _alone = alone();
    let many_edges = &unweighted(2100, triangles(700));
    let few_edges = &unweighted(2100, triangles(2).chain([(2, 3)]));
    let (labels, options) = (
        &Vec::from_iter((0..2100).map(|node| node / 3)),
        &one_thread(),
    );
    let questions =
        ["profile", "margins", "significance", "describe"].map(|name| (name, few_edges));
    for (name, graph) in [("solve", many_edges), ("solve", few_edges)]
        .into_iter()
        .chain(questions)
    {
        let run = |failing| {
            LARGE_COUNT.store(0, Relaxed);
            FAILING.store(failing, Relaxed);
            let outcome = call(name, graph, labels, options, &|| ControlFlow::Continue(()));
            FAILING.store(usize::MAX, Relaxed);
            (outcome, LARGE_COUNT.load(Relaxed))
        };
        let (count, mut results) = (run(usize::MAX).1, 0);
        for failing in (0..count).filter(|&place| place < ENDS[0] || count - place <= ENDS[1]) {
            match run(failing).0 {
                Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{name} {failing}"),
                Ok(solution) => {
                    results += 1;
                    let certificate = solution.and_then(|solution| solution.certificate);
                    if let Some(certificate) = certificate.filter(|_| failing % 8 == 0) {
                        modsdp::verify(graph, &certificate).unwrap();
                    }
                }
            }
        }
        assert!(
            results > 0,
            "{name}: none of {count} failures left a result"
        );
    }
}

/// Work is counted as the bytes that are allocated, since every phase builds something, and the
/// unit is what scoring one partition takes.
#[test]
fn every_entry_point_does_little_work_after_a_stop() {
    const MOST_SCORES: usize = 40;
    let _alone = alone();
    let n = 3000;
    let chords = (0..3 * n).map(|k| (k / 3, (k / 3 + 1 + (k % 3) * (k * k % 499)) % n));
    let mut pairs = Vec::from_iter(chords.map(|(i, j)| (i.min(j), i.max(j))));
    pairs.sort_unstable();
    pairs.dedup();
    let graph = &unweighted(n as usize, pairs.into_iter());
    let labels = &Vec::from_iter((0..n).map(|node| node / 100));
    let before = ALLOCATED_BYTES.load(Relaxed);
    modsdp::score(graph, labels, &one_thread()).unwrap();
    let unit = ALLOCATED_BYTES.load(Relaxed) - before;
    let mut faults = Vec::new();
    for name in ENTRY_POINTS {
        // With no time at all, interrupted at once, and interrupted well into the work.
        for (seconds, patience) in [
            (0.0, usize::MAX),
            (f64::INFINITY, 0),
            (f64::INFINITY, 30 * unit),
        ] {
            let began = ALLOCATED_BYTES.load(Relaxed);
            let stopped_at = std::cell::Cell::new((seconds == 0.0).then_some(began));
            let see = || {
                let now = ALLOCATED_BYTES.load(Relaxed);
                if now - began < patience {
                    return ControlFlow::Continue(());
                }
                stopped_at.set(stopped_at.get().or(Some(now)));
                ControlFlow::Break(())
            };
            call(
                name,
                graph,
                labels,
                one_thread().time_limit(seconds).unwrap(),
                &see,
            )
            .unwrap();
            let now = ALLOCATED_BYTES.load(Relaxed);
            // A relaxation reserves its two dense matrices, and touches neither until they are read.
            let reserved = if name == "bound" {
                16 * (n as usize).pow(2)
            } else {
                0
            };
            let scores = (now - stopped_at.get().unwrap_or(now)).saturating_sub(reserved) / unit;
            if scores > MOST_SCORES {
                faults.push(format!("{name} with {seconds} s: {scores} scores' work"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
