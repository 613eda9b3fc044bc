//! Giving out the files of an encoding after a change.

use crate::failure::{Exit, Failure, Outcome};
use crate::options::{Instances, Target};
use crate::shell::Shell;
use crate::terminal::{self, paint};
use elp::Revision;
use serde_json::{Value, json};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;

/// The flags of a command that gives files back.
#[derive(clap::Args)]
pub struct Revising {
    /// Work on the encoding as it is written, for every instance, and give its files back
    #[arg(long, conflicts_with = "to")]
    pub source: bool,
    /// Give a diff that `git apply` takes, in place of the files
    #[arg(long, requires = "source")]
    pub diff: bool,
    /// Replace the input files, all or none
    #[arg(long, requires = "source", conflicts_with_all = ["diff", "output"])]
    pub in_place: bool,
}

/// The flags of a command that works only on encodings. It needs no `--source`, and takes it all the same.
#[derive(clap::Args)]
pub struct Refactoring {
    #[arg(long, hide = true, default_value_t = true)]
    source: bool,
    /// Give a diff that `git apply` takes, in place of the files
    #[arg(long)]
    diff: bool,
    /// Replace the input files, all or none
    #[arg(long, conflicts_with_all = ["diff", "output"])]
    in_place: bool,
    /// Prove that the result means the same, or else search small instances for a difference
    #[arg(long)]
    pub verify: bool,
    #[command(flatten)]
    pub instances: Instances,
    #[command(flatten)]
    pub target: Target,
}

/// For the arguments of a command that has a [`Refactoring`].
pub fn without_need_of_source(argument: clap::Arg) -> clap::Arg {
    let help = argument.get_help().map(ToString::to_string).unwrap_or_default();
    match help.strip_prefix("With --source: ") {
        Some(rest) => argument.requires(clap::builder::Resettable::Reset).help(rest[..1].to_uppercase() + &rest[1..]),
        None => argument,
    }
}

impl Refactoring {
    /// See [`Revising::emit`].
    pub fn emit(&self, shell: &Shell, revision: &Revision, summary: impl FnOnce() -> Value) -> Outcome {
        Revising { source: self.source, diff: self.diff, in_place: self.in_place }.emit(
            shell,
            revision,
            &self.target,
            summary,
        )
    }
}

impl Revising {
    /// Does what may still be refused: it changes the files in place, or checks that they have somewhere to go. It
    /// comes before the summary, which would say that they are done. Returns the files that were changed in place.
    fn settle(&self, shell: &Shell, revision: &Revision, target: &Target) -> Result<Vec<PathBuf>, Failure> {
        if self.in_place {
            return Ok(revision.save_in_place()?);
        }
        if self.diff || shell.wants_json || revision.only_file().is_some() || target.destination()?.is_some() {
            revision.warnings_for_copy().iter().filter(|_| !self.diff).for_each(|warning| terminal::warn(warning));
            return Ok(Vec::new());
        }
        let hint = "pass -o FOLDER to write them, --diff to see the changes, or --in-place to make them";
        Err(Failure::new(Exit::BadInput, "the result is several files", hint))
    }

    /// Gives out the `summary` and the files: in place, as a diff, to the path, inside the object, or to standard output.
    pub fn emit(
        &self,
        shell: &Shell,
        revision: &Revision,
        target: &Target,
        summary: impl FnOnce() -> Value,
    ) -> Outcome {
        let changed = self.settle(shell, revision, target)?;
        let mut object = summary();
        if shell.wants_json {
            object["files"] =
                revision.files().iter().map(|file| (file.name.as_str(), elp::legible(&file.text))).collect();
        }
        match (target.destination()?, revision.only_file()) {
            _ if self.in_place => {
                let names: Vec<String> = changed.iter().map(|path| path.display().to_string()).collect();
                shell.summarise(format!(
                    "changed {}",
                    if names.is_empty() { "no file".into() } else { names.join(", ") }
                ));
                object["changed"] = json!(names);
            }
            (Some(destination), _) => {
                let path = match self.diff {
                    true => revision.save_diff(&destination).map(|()| destination.path().to_path_buf())?,
                    false => revision.save(&destination)?,
                };
                shell.summarise(format!("wrote {}", path.display()));
            }
            (None, _) if self.diff && shell.wants_json => {
                object["diff"] = json!(String::from_utf8_lossy(&revision.diff()?))
            }
            (None, _) if self.diff => print_diff(&revision.diff()?)?,
            (None, Some(file)) if !shell.wants_json => write(&file.bytes)?,
            (None, _) => {}
        }
        shell.finish(target, object)
    }
}

fn write(bytes: &[u8]) -> std::io::Result<()> {
    let mut out = terminal::results();
    out.write_all(bytes)?;
    out.flush()
}

/// A terminal gets colours, and anything else the very bytes.
fn print_diff(diff: &[u8]) -> std::io::Result<()> {
    if !std::io::stdout().is_terminal() || diff.is_empty() {
        return write(diff);
    }
    let painted = |line: &str| match line.as_bytes() {
        [b'-', b'-', b'-', b' ', ..] | [b'+', b'+', b'+', b' ', ..] => paint(anstyle::Style::new().bold(), line),
        [b'@', ..] => paint(anstyle::AnsiColor::Cyan.on_default(), line),
        [b'-', ..] => paint(anstyle::AnsiColor::Red.on_default(), line),
        [b'+', ..] => paint(anstyle::AnsiColor::Green.on_default(), line),
        _ => line.to_string(),
    };
    terminal::print(&String::from_utf8_lossy(diff).lines().map(painted).collect::<Vec<String>>().join("\n"))
}
