//! What a long solve starts from and saves to, and the options that cannot go with that.

use std::borrow::Cow;
use std::path::Path;

use super::checkpoints::Checkpoints;
use crate::certificate::Certificate;
use crate::error::{Error, ErrorKind, Result};
use crate::io::output::check_replaceable;
use crate::message::option;
use crate::options::{Options, Part};
use crate::run::Control;

/// What [`solve_resumable`](crate::solve_resumable) starts from, and where it saves checkpoints.
/// The default has none of these.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Resumable<'a> {
    /// A partition of the caller's, as for [`solve`](crate::solve).
    pub start: Option<&'a [u32]>,
    /// The certificate to go on from.
    pub resume: Option<&'a Certificate>,
    /// The file that each checkpoint replaces with the certificate. The caller saves the last one.
    pub certificate: Option<&'a Path>,
    /// The same for the partition.
    pub output: Option<&'a Path>,
}

impl Resumable<'_> {
    /// The options to solve with. Those that would do nothing, or the wrong thing, are refused.
    pub(super) fn settled<'o>(&self, options: &'o Options) -> Result<Cow<'o, Options>> {
        let named = |name| option(name).itself();
        let saves = options.checkpoint.is_finite();
        let fault = if options.communities > 0 && (saves || self.resume.is_some()) {
            format!(
                "{} tries many resolutions, and a certificate has one; let it choose, and then resume or save checkpoints with {}",
                named("communities"),
                option("resolution")
            )
        } else if options.part != Part::WHOLE && self.resume.is_none() {
            format!(
                "{} shares out the open subproblems of a certificate; save one from a short solve, and resume that",
                named("part")
            )
        } else if !saves {
            return Ok(Cow::Borrowed(options));
        } else if self.certificate.or(self.output).is_none() {
            format!(
                "{} needs a file for the certificate or for the output",
                named("checkpoint")
            )
        } else {
            self.certificate
                .into_iter()
                .chain(self.output)
                .try_for_each(check_replaceable)?;
            let mut options = options.clone();
            options.keep_certificate |= self.certificate.is_some();
            return Ok(Cow::Owned(options));
        };
        Err(Error::new(ErrorKind::InvalidOption, fault))
    }

    /// A fresh solve saves its first partition at once. A resumed one has a certificate already.
    pub(super) fn checkpoints(&self, options: &Options, control: Control) -> Option<Checkpoints> {
        options.checkpoint.is_finite().then(|| Checkpoints {
            certificate: self.certificate.map(Path::to_path_buf),
            output: self.output.map(Path::to_path_buf),
            interval: options.checkpoint,
            due: self
                .resume
                .map_or(0.0, |_| control.elapsed() + options.checkpoint),
        })
    }
}

/// For the calls that are a series of solves.
pub(crate) fn refuse_lone_options(options: &Options) -> Result<()> {
    let lone = [
        ("communities", options.communities > 0),
        ("checkpoint", options.checkpoint.is_finite()),
        ("part", options.part != Part::WHOLE),
    ];
    lone.iter().find(|lone| lone.1).map_or(Ok(()), |(name, _)| {
        let message = format!("{} is for one solve alone", option(name).itself());
        Err(Error::new(ErrorKind::InvalidOption, message))
    })
}
