use crate::arguments::Target;
use crate::failure::Outcome;
use crate::run::Run;
use elp_io::{manifest_text, propose_manifest};
use std::path::{Path, PathBuf};

/// Propose a manifest for existing clingo files, a module each
///
/// What a file defines and another reads or shows is output, what it reads and does not define is
/// input, and the rest is hidden. A file of facts becomes data.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp init *.lp -o system.json")]
pub struct Arguments {
    /// The files of the encoding
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    let folder = arguments.target.output.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let manifest = propose_manifest(&mut run.loader, &arguments.files, folder)?;
    run.show_warnings();
    run.summarise(
        "this is a proposal: move the predicates that you want to see from `hidden` to `output`, then run `elp check`",
    );
    if run.globals.json && arguments.target.output.is_none() {
        return run.answer(crate::failure::Exit::Yes, || manifest, String::new);
    }
    run.emit_text(&arguments.target, "manifest", serde_json::json!({ "manifest": manifest }), |out| {
        Ok(out.write_all(manifest_text(&manifest).as_bytes())?)
    })
}
