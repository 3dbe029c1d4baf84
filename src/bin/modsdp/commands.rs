//! What each command does.

use std::io;
use std::ops::RangeInclusive;
use std::path::Path;
use std::time::Instant;

use modsdp::{Certificate, Graph, Options, Solution};

use crate::arguments::Arguments;
use crate::questions::{self, Answer};
use crate::report::Report;
use crate::spelling::with_flags;
use crate::watch::Watch;
use crate::{Failure, Result, destination, json, print, summary};

/// The share of `bound`'s time that the relaxation may take. Rounding has the rest.
const RELAXATION_SHARE: f64 = 0.9;

/// Reading the files counts towards the time limit, but a slow pipe must not use it all up.
const MOST_READING_SHARE: f64 = 0.5;

pub fn run(arguments: &Arguments) -> Result<()> {
    let started = Instant::now();
    let options = arguments.options()?;
    if arguments.asks_a_question() {
        questions::check(arguments)?;
    }
    let single = ["start", "output", "certificate"];
    let conflict = single.iter().find(|name| arguments.path(name).is_some());
    if let (Some(name), Some(_)) = (conflict, arguments.caps()) {
        let message = format!("--{name} needs one value of --max-communities, not a range");
        return Err(Failure::Usage(message));
    }
    destination::check(arguments)?;
    let certificate = arguments.path("CERTIFICATE");
    let certificate = certificate.map(Certificate::read).transpose()?;
    let mut options = match &certificate {
        Some(certificate) => certificate.reading_options(&options),
        None => options,
    };
    let graph = Graph::read(arguments.operand("FILE"), &options)?;
    if let Some(path) = arguments.path("constraints") {
        graph.read_constraints(path, &mut options)?;
    }
    if let Some(path) = arguments.path("fixed") {
        graph.read_fixed(path, &mut options)?;
    }
    let job = Job {
        arguments,
        graph,
        options,
        started,
    };
    match (arguments.command.as_str(), arguments.caps()) {
        ("score", _) => job.score(),
        ("verify", _) => job.verify(&certificate.expect("the grammar requires it")),
        ("export", _) => job.export(),
        _ if arguments.asks_a_question() => job.answer(),
        (_, Some(caps)) => job.optimise_range(caps),
        (_, None) => job.optimise(),
    }
}

struct Job<'a> {
    arguments: &'a Arguments,
    graph: Graph,
    options: Options,
    started: Instant,
}

impl Job<'_> {
    fn score(&self) -> Result<()> {
        let partition = self.arguments.operand("PARTITION");
        let membership = self.graph.read_partition(partition)?;
        let score = modsdp::score(&self.graph, &membership, &self.options)?;
        self.show(&Report::scored(score, &self.options, self.elapsed()))
    }

    fn export(&self) -> Result<()> {
        self.graph.write_edges(self.arguments.operand("OUT"))?;
        let show = |note: &modsdp::Note| {
            self.print(&format!(
                "note         {}",
                summary::printable(&with_flags(&note.message))
            ))
        };
        self.graph.note_details().iter().try_for_each(show)
    }

    fn verify(&self, certificate: &Certificate) -> Result<()> {
        let mut watch = Watch::new(self.arguments.verbose());
        let progress = &mut |share| watch.see_share("checked", share);
        let verdict = modsdp::verify_with(&self.graph, certificate, &self.options, Some(progress))?;
        drop(watch);
        self.show(&Report::verified(
            verdict,
            &self.graph,
            &self.options,
            self.elapsed(),
        ))
    }

    fn optimise(&self) -> Result<()> {
        let start = self.arguments.path("start");
        let start = start
            .map(|path| self.graph.read_partition(path))
            .transpose()?;
        let options = with_time(&self.options, self.time_to_solve())?;
        let mut watch = Watch::new(self.arguments.verbose());
        let (solution, report) = if self.arguments.command == "bound" {
            self.bound_and_round(&options, &mut watch)?
        } else {
            let progress = &mut |now: &_| watch.see(now);
            let solution = modsdp::solve(&self.graph, &options, start.as_deref(), Some(progress))?;
            let report = Report::solved(&solution, &options);
            (solution, report)
        };
        drop(watch);
        let write = |path: &Path| self.graph.write_partition(path, &solution.best.membership);
        self.save_and_show(&solution, write, || self.show(&report))
    }

    fn answer(&self) -> Result<()> {
        let (graph, options) = (&self.graph, with_time(&self.options, self.time_to_solve())?);
        let answer = Answer::find(self.arguments, graph, &options)?;
        let show = || {
            self.print(&match self.arguments.json() {
                true => answer.json(graph, &options),
                false => answer.summary(graph, &options),
            })
        };
        self.save_and_show(answer.solution(), |path| answer.write(graph, path), show)
    }

    /// A file that fails now must cost the user neither the other file nor the summary.
    fn save_and_show(
        &self,
        solution: &Solution,
        write: impl FnOnce(&Path) -> modsdp::Result<()>,
        show: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let partition = self.arguments.path("output").map_or(Ok(()), write);
        let proof = self.arguments.path("certificate").map_or(Ok(()), |path| {
            let certificate = solution.certificate.as_ref();
            certificate.expect("it was asked for").write(path)
        });
        show()?;
        Ok(partition.and(proof)?)
    }

    fn optimise_range(&self, caps: RangeInclusive<usize>) -> Result<()> {
        // Caps above the number of nodes all mean the same.
        let (low, high) = caps.into_inner();
        let caps = low..=high.min(self.graph.node_count()).max(low);
        let (seconds, started) = (self.time_to_solve(), Instant::now());
        let mut options = with_time(&self.options, seconds)?;
        let mut watch = Watch::new(self.arguments.verbose());
        let mut reports = Vec::new();
        if self.arguments.command == "bound" {
            for cap in caps.clone() {
                let left = seconds - started.elapsed().as_secs_f64();
                options = with_time(&options, left / (caps.end() - cap + 1) as f64)?;
                options.set("max_communities", &cap.to_string())?;
                reports.push(self.bound_and_round(&options, &mut watch)?.1);
            }
        } else {
            let progress = &mut |now: &_| watch.see(now);
            let solutions =
                modsdp::solve_range(&self.graph, &options, caps.clone(), Some(progress))?;
            for (cap, solution) in caps.zip(&solutions) {
                options.set("max_communities", &cap.to_string())?;
                reports.push(Report::solved(solution, &options));
            }
        }
        drop(watch);
        self.print(&match self.arguments.json() {
            true => json::range(&self.graph, &reports, started.elapsed().as_secs_f64()),
            false => summary::range(&self.graph, &reports),
        })
    }

    fn bound_and_round(&self, options: &Options, watch: &mut Watch) -> Result<(Solution, Report)> {
        let seconds = time_limit(options);
        let progress = &mut |now: &_| watch.see(now);
        let first = with_time(options, RELAXATION_SHARE * seconds)?;
        let bound = modsdp::solve_bound(&self.graph, &first, Some(progress))?;
        let second = with_time(options, seconds - bound.seconds)?;
        let solution = modsdp::round(&bound, &second, Some(progress))?;
        let report = Report::rounded(&bound, &solution, options);
        Ok((solution, report))
    }

    fn show(&self, report: &Report) -> Result<()> {
        self.print(&match self.arguments.json() {
            true => json::single(&self.graph, report),
            false => summary::single(&self.graph, report),
        })
    }

    fn print(&self, text: &str) -> Result<()> {
        match destination::takes_standard_output(self.arguments) {
            true => print(io::stderr(), text),
            false => print(io::stdout(), text),
        }
    }

    fn elapsed(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    fn time_to_solve(&self) -> f64 {
        let limit = time_limit(&self.options);
        limit - self.elapsed().min(MOST_READING_SHARE * limit)
    }
}

fn time_limit(options: &Options) -> f64 {
    crate::report::number(options, "time_limit")
}

fn with_time(options: &Options, seconds: f64) -> Result<Options> {
    let mut options = options.clone();
    options.set("time_limit", &seconds.max(0.0).to_string())?;
    Ok(options)
}
