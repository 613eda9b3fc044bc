//! A Python environment under `target/`, with clingo, z3, the tools, and the module of this checkout.

use crate::{Result, root, succeed, target, without_cargos_variables};
use std::path::{Path, PathBuf};
use std::process::Command;

const REQUIREMENTS: [&str; 7] = [
    "clingo>=5.8,<5.9",
    "maturin>=1.9.4,<2",
    "mypy>=1.16",
    "pytest>=8",
    "pytest-lsp>=1,<2",
    "ruff>=0.12",
    "z3-solver>=4.12",
];

/// The interpreter of the environment, which may not be there yet.
pub fn interpreter() -> PathBuf {
    target().join("python").join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" })
}

/// Runs a module of the environment at the top of the checkout.
fn module(name: &str) -> Command {
    let mut command = without_cargos_variables(Command::new(interpreter()));
    command.current_dir(root()).args(["-m", name]).env("PYTHONDONTWRITEBYTECODE", "1");
    command
}

fn pip_install() -> Command {
    let mut command = module("pip");
    command.args(["install", "--quiet", "--disable-pip-version-check"]);
    command
}

/// Makes the environment, unless it has what is required.
pub fn prepare() -> Result<PathBuf> {
    let folder = target().join("python");
    let (stamp, wanted) = (folder.join("requirements.txt"), REQUIREMENTS.join("\n"));
    if interpreter().exists() && std::fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(interpreter());
    }
    eprintln!("installing clingo, z3 and the Python tools in {}", folder.display());
    create(&folder).map_err(|error| format!("{error}\ninstall Python 3.10 or later, with venv or pip"))?;
    succeed(pip_install().args(REQUIREMENTS))?;
    std::fs::write(stamp, wanted)?;
    Ok(interpreter())
}

/// The command of `ELP_PROVER`, or else the z3 of the environment.
pub fn prover() -> Result<String> {
    if let Some(given) = std::env::var("ELP_PROVER").ok().filter(|given| !given.is_empty()) {
        return Ok(given);
    }
    Ok(shlex::try_quote(&prepare()?.with_file_name("z3").to_string_lossy())?.into_owned())
}

fn create(folder: &Path) -> Result<()> {
    let venv =
        |flags: &[&str]| succeed(Command::new("python3").args(["-m", "venv", "--clear"]).args(flags).arg(folder));
    if venv(&[]).is_ok() {
        return Ok(());
    }
    // Debian may have pip, and not the part of venv that installs it.
    venv(&["--without-pip"])?;
    succeed(Command::new("python3").args(["-m", "pip", "--python"]).arg(interpreter()).args(["install", "-q", "pip"]))
}

/// Builds the wheel in this profile of cargo's, and installs it in the environment.
pub fn install_module(profile: &str) -> Result<PathBuf> {
    prepare()?;
    let wheels = tempfile::tempdir()?;
    let mut build = module("maturin");
    build.args(["build", "--locked", "--quiet", "--compatibility", "off", "--profile", profile]);
    succeed(build.arg("--interpreter").arg(interpreter()).arg("--out").arg(wheels.path()))?;
    let wheel = std::fs::read_dir(wheels.path())?.next().ok_or("maturin built no wheel")??;
    succeed(pip_install().args(["--no-deps", "--force-reinstall"]).arg(wheel.path()))?;
    Ok(interpreter())
}

/// Tests the module as pip installs it.
pub fn test(arguments: &[String]) -> Result<()> {
    install_module("dev")?;
    succeed(module("pytest").args(arguments))
}
