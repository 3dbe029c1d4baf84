//! What each command does.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::Path;
use std::time::Instant;

use modsdp::{Certificate, Graph, Options, Resumable};

use crate::answer::Answer;
use crate::arguments::Arguments;
use crate::console::{print, printable, remark};
use crate::failure::{Failure, Result};
use crate::grammar::Resolutions;
use crate::json_writer::{self, Object};
use crate::report::{Report, Rounded, number};
use crate::spelling::with_flags;
use crate::watch::Watch;
use crate::{destination, json, merging, summary};

/// The share of `bound`'s time that the relaxation may take. Rounding has the rest.
const RELAXATION_SHARE: f64 = 0.9;

/// Reading the files counts towards the time limit, but a slow pipe must not use it all up.
const MOST_READING_SHARE: f64 = 0.5;

/// After a stop, `bound` begins further caps of a range for this many seconds.
const OVERTIME_SECONDS: f64 = 0.25;

pub fn run(arguments: &Arguments) -> Result<()> {
    let (started, mut watch) = (Instant::now(), Watch::new(arguments.verbose()));
    let mut options = arguments.options()?;
    arguments.check()?;
    destination::check(arguments)?;
    let mut certificate = None;
    let (parts, missing) = merging::parts(arguments)?;
    if let Some(path) = arguments.path("CERTIFICATE").or(parts.first().copied()) {
        options = certificate
            .insert(read_certificate(path, &mut watch)?)
            .reading_options(&options);
    }
    let graph = read(arguments.operand("FILE"), &options, arguments)?;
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
        ("verify", _) => job.verify(&certificate.expect("the grammar requires it"), &mut watch),
        ("merge", _) => job.merge(
            certificate.expect("there is a part"),
            &parts,
            &missing,
            &mut watch,
        ),
        ("export", _) => job.export(),
        ("bound", Some(caps)) => job.bound_range(job.distinct(caps), &mut watch),
        (_, Some(caps)) => job.solve_range(job.distinct(caps), &mut watch),
        (_, None) => job.answer(&mut watch),
    }
}

fn read(path: &Path, options: &Options, arguments: &Arguments) -> Result<Graph> {
    let started = Instant::now();
    if arguments.verbose() {
        remark(&printable(&format!("reading {}", path.display())));
    }
    let graph = Graph::read(path, options)?;
    if arguments.verbose() {
        let (nodes, records) = (graph.node_count(), graph.edges().len());
        let seconds = started.elapsed().as_secs_f64();
        remark(&format!(
            "read {nodes} nodes and {records} edge records in {seconds:.2} s"
        ));
    }
    Ok(graph)
}

fn read_certificate(path: &Path, watch: &mut Watch) -> Result<Certificate> {
    let progress = &mut |share| watch.see_share("certificate read", share);
    Ok(Certificate::read_with(path, Some(progress))?)
}

struct Job<'a> {
    arguments: &'a Arguments,
    graph: Graph,
    options: Options,
    started: Instant,
}

impl Job<'_> {
    fn score(&self) -> Result<()> {
        let membership = self
            .graph
            .read_partition(self.arguments.operand("PARTITION"))?;
        let score = modsdp::score(&self.graph, &membership, &self.options)?;
        self.show_report(&Report::scored(&score, &self.options, self.elapsed()))
    }

    fn export(&self) -> Result<()> {
        self.graph.write_edges(self.arguments.operand("OUT"))?;
        self.graph.note_details().iter().try_for_each(|note| {
            let note = printable(&with_flags(&note.message));
            self.print(|out| write!(out, "note         {note}"))
        })
    }

    fn verify(&self, certificate: &Certificate, watch: &mut Watch) -> Result<()> {
        let (graph, options) = (&self.graph, &self.options);
        watch.signals.catch();
        let progress = &mut |share| watch.see_share("checked", share);
        let verdict = modsdp::verify_with(graph, certificate, options, Some(progress))?;
        watch.clear();
        self.show_report(&Report::verified(&verdict, graph, options, self.elapsed()))
    }

    /// `first` is the certificate of the first of the `parts`.
    fn merge(
        &self,
        first: Certificate,
        parts: &[&Path],
        missing: &[&Path],
        watch: &mut Watch,
    ) -> Result<()> {
        let (graph, options) = (&self.graph, &self.options);
        for path in missing {
            remark(&printable(&format!(
                "note: {} does not exist, so its share stays open",
                path.display()
            )));
        }
        watch.signals.catch();
        let (certificate, verdict) = merging::merge(graph, first, parts, options, watch)?;
        watch.clear();
        let written = (self.arguments.path("output")).map_or(Ok(()), |path| {
            graph.write_partition(path, &verdict.membership)
        });
        let shown = self.show_report(&Report::verified(&verdict, graph, options, self.elapsed()));
        let proved = self.save_certificate(Some(&certificate), watch);
        written.map_err(Failure::from).and(shown).and(proved)
    }

    /// No failure may cost the user what is already known, so the smallest parts are saved first,
    /// and each whatever became of the others.
    fn answer(&self, watch: &mut Watch) -> Result<()> {
        let (graph, options) = (&self.graph, &self.options);
        let start = self
            .arguments
            .path("start")
            .map(|path| graph.read_partition(path));
        let start = start.transpose()?;
        let answer = self.find(start.as_deref(), watch)?;
        watch.clear();
        let best = &answer.partition().membership;
        let written =
            (self.arguments.path("output")).map_or(Ok(()), |path| answer.write(graph, path));
        let differences = start.and_then(|start| modsdp::compare(&start, best).ok());
        let shown = self.show(
            || answer.summary(graph, options, differences.as_ref()),
            |object| answer.json(object, graph, options, differences.as_ref()),
        );
        let is_lost = written.is_err() && !self.arguments.json();
        if is_lost && !destination::takes_standard_output(self.arguments) {
            // The failure to report is that of the file.
            let _ =
                (answer.write(graph, Path::new("-"))).or_else(|_| graph.write_partition("-", best));
        }
        let certificate = answer
            .solution()
            .and_then(|solution| solution.certificate.as_ref());
        let proved = self.save_certificate(certificate, watch);
        written.map_err(Failure::from).and(shown).and(proved)
    }

    fn find(&self, start: Option<&[u32]>, watch: &mut Watch) -> Result<Answer> {
        let (graph, arguments) = (&self.graph, self.arguments);
        let described = arguments
            .path("PARTITION")
            .map(|path| graph.read_partition(path));
        let nulls = arguments
            .paths("null_graphs")
            .map(|path| read(path, &self.options, arguments));
        let (described, nulls) = (described.transpose()?, nulls.collect::<Result<Vec<_>>>()?);
        let resumed = arguments
            .path("resume")
            .map(|path| read_certificate(path, watch))
            .transpose()?;
        let options = &with_time(&self.options, self.time_to_solve())?;
        watch.signals.catch();
        match arguments.command.as_str() {
            "bound" => return bound_and_round(graph, options, watch).map(Answer::Rounded),
            "solve" => {
                let mut job = Resumable::default();
                (job.start, job.resume) = (start, resumed.as_ref());
                (job.certificate, job.output) =
                    (arguments.path("certificate"), arguments.path("output"));
                let progress = &mut |now: &_| watch.see(now);
                return Ok(Answer::Solved(modsdp::solve_resumable(
                    graph,
                    options,
                    job,
                    Some(progress),
                )?));
            }
            _ => {}
        }
        let progress: Option<modsdp::ShareCallback> =
            Some(&mut |share| watch.see_share("done", share));
        Ok(match (arguments.command.as_str(), described) {
            (_, Some(labels)) => {
                Answer::Description(modsdp::describe(graph, &labels, options, progress)?)
            }
            ("margins", _) => {
                Answer::Margins(modsdp::margins_from(graph, options, start, progress)?)
            }
            ("significance", _) => {
                let nulls = &Vec::from_iter(&nulls);
                Answer::Significance(modsdp::significance_from(
                    graph, options, start, nulls, progress,
                )?)
            }
            _ => Answer::Profile(match arguments.resolutions() {
                Some(Resolutions::Range(range)) => {
                    modsdp::profile(graph, options, range.clone(), progress)
                }
                Some(Resolutions::List(list)) => modsdp::profile_at(graph, options, list, progress),
                None => modsdp::profile_at(graph, options, &[], progress),
            }?),
        })
    }

    fn save_certificate(&self, certificate: Option<&Certificate>, watch: &mut Watch) -> Result<()> {
        let Some(path) = self.arguments.path("certificate") else {
            return Ok(());
        };
        let certificate = certificate.ok_or_else(|| {
            Failure::Input(format!("cannot write {}: out of memory", path.display()))
        })?;
        if self.arguments.verbose() {
            remark(&printable(&format!("writing {}", path.display())));
        }
        Ok(certificate.write_with(path, Some(&mut |share| watch.see_writing(share)))?)
    }

    /// Caps above the number of nodes all mean the same.
    fn distinct(&self, caps: RangeInclusive<usize>) -> RangeInclusive<usize> {
        let (low, high) = caps.into_inner();
        low..=high.min(self.graph.node_count()).max(low)
    }

    fn solve_range(&self, caps: RangeInclusive<usize>, watch: &mut Watch) -> Result<()> {
        let (options, started) = (
            &with_time(&self.options, self.time_to_solve())?,
            Instant::now(),
        );
        watch.signals.catch();
        let progress = &mut |now: &_| watch.see(now);
        let solutions = modsdp::solve_range(&self.graph, options, caps, Some(progress))?;
        watch.clear();
        self.show_range(
            solutions.iter().map(|one| Report::solved(one, options)),
            started,
        )
    }

    fn bound_range(&self, caps: RangeInclusive<usize>, watch: &mut Watch) -> Result<()> {
        let (seconds, started) = (self.time_to_solve(), Instant::now());
        let (mut rows, mut stopped_at) = (Vec::new(), f64::INFINITY);
        watch.signals.catch();
        for cap in caps.clone() {
            let now = started.elapsed().as_secs_f64();
            if watch.signals.ask_to_stop() {
                stopped_at = stopped_at.min(now);
            }
            if now > stopped_at.min(seconds) + OVERTIME_SECONDS && !rows.is_empty() {
                watch.clear();
                remark(&format!("stopped before the caps from {cap} on"));
                break;
            }
            let mut options = with_time(
                &self.options,
                (seconds - now) / (caps.end() - cap + 1) as f64,
            )?;
            options.set("max_communities", &cap.to_string())?;
            let mut row = bound_and_round(&self.graph, &options, watch)?;
            row.solution.certificate = None;
            rows.push(row);
        }
        watch.clear();
        self.show_range(
            rows.iter().map(|row| Report::rounded(row, &self.options)),
            started,
        )
    }

    fn show_range<'r>(
        &self,
        reports: impl Iterator<Item = Report<'r>> + Clone,
        started: Instant,
    ) -> Result<()> {
        let seconds = started.elapsed().as_secs_f64();
        self.show(
            || summary::range(&self.graph, reports.clone()),
            |object| json::range(object, &self.graph, reports.clone(), seconds),
        )
    }

    fn show_report(&self, report: &Report) -> Result<()> {
        self.show(
            || summary::single(&self.graph, report),
            |object| json::single(object, &self.graph, report),
        )
    }

    fn show(&self, summary: impl FnOnce() -> String, json: impl FnOnce(&mut Object)) -> Result<()> {
        self.print(|out| match self.arguments.json() {
            true => json_writer::write(out, json),
            false => out.write_all(summary().as_bytes()),
        })
    }

    fn print(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match destination::takes_standard_output(self.arguments) {
            true => print(io::stderr(), content),
            false => print(io::stdout(), content),
        }
    }

    fn elapsed(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    fn time_to_solve(&self) -> f64 {
        let limit = number(&self.options, "time_limit");
        limit - self.elapsed().min(MOST_READING_SHARE * limit)
    }
}

fn bound_and_round(graph: &Graph, options: &Options, watch: &mut Watch) -> Result<Rounded> {
    let seconds = number(options, "time_limit");
    let progress = &mut |now: &_| watch.see(now);
    let first = with_time(options, RELAXATION_SHARE * seconds)?;
    let bound = modsdp::solve_bound(graph, &first, Some(progress))?;
    let second = with_time(options, seconds - bound.seconds)?;
    Ok(Rounded::new(
        &bound,
        modsdp::round(&bound, &second, Some(progress))?,
    ))
}

fn with_time(options: &Options, seconds: f64) -> Result<Options> {
    let mut options = options.clone();
    options.set("time_limit", &seconds.max(0.0).to_string())?;
    Ok(options)
}
