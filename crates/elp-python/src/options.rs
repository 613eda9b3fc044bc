//! Keyword arguments as typed values. A wrong type is a `TypeError`, and a wrong value an `InputError`.

use crate::failure::{self, bad_value};
use elp::{Construction, Costs, Format, Keep, Level, Mode, Operator, OptMode, PictureFormat, Role, Solver, Strategy};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyUnicodeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use std::path::PathBuf;
use std::time::Duration;

/// The keywords that have not been taken yet. One that is `None` counts as not given.
pub struct Options<'py> {
    left: Bound<'py, PyDict>,
    known: Vec<&'static str>,
}

impl<'py> Options<'py> {
    pub fn new(given: &Bound<'py, PyDict>) -> PyResult<Options<'py>> {
        Ok(Options { left: given.copy()?, known: Vec::new() })
    }

    pub fn take<T: Argument>(&mut self, name: &'static str) -> PyResult<Option<T>> {
        self.known.push(name);
        let Some(value) = self.left.get_item(name)? else { return Ok(None) };
        self.left.del_item(name)?;
        if value.is_none() { Ok(None) } else { T::read(name, &value).map(Some) }
    }

    pub fn require<T: Argument>(&mut self, name: &'static str) -> PyResult<T> {
        self.take(name)?.ok_or_else(|| PyTypeError::new_err(format!("`{name}` must be given")))
    }

    /// Sets the field if the keyword is given, and else leaves it its default.
    pub fn set<T: Argument>(&mut self, name: &'static str, field: &mut T) -> PyResult<()> {
        if let Some(value) = self.take(name)? {
            *field = value;
        }
        Ok(())
    }

    pub fn require_all_taken(&self) -> PyResult<()> {
        let Some((name, _)) = self.left.iter().next() else { return Ok(()) };
        let known = self.known.join(", ");
        Err(PyTypeError::new_err(format!("unexpected keyword argument {}; expected one of: {known}", name.repr()?)))
    }
}

/// What a keyword can hold.
pub trait Argument: Sized {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Self>;
}

/// The value as pyo3 converts it. `expected` describes the type.
fn extracted<'py, T: FromPyObjectOwned<'py>>(name: &str, value: &Bound<'py, PyAny>, expected: &str) -> PyResult<T> {
    let py = value.py();
    let error: PyErr = match value.extract::<T>() {
        Ok(converted) => return Ok(converted),
        Err(error) => error.into(),
    };
    if error.is_instance_of::<PyUnicodeError>(py) {
        return Err(bad_value(format!("`{name}` is not Unicode text: it has a lone surrogate"), "decode it as UTF-8"));
    }
    if error.is_instance_of::<PyOverflowError>(py) {
        return Err(bad_value(format!("`{name}` is out of range"), format!("give {expected}")));
    }
    if error.is_instance_of::<PyTypeError>(py) {
        return Err(PyTypeError::new_err(format!("`{name}` must be {expected}, not {}", value.get_type().name()?)));
    }
    Err(error)
}

impl Argument for bool {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<bool> {
        extracted(name, value, "True or False")
    }
}

impl Argument for usize {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<usize> {
        extracted(name, value, "a whole number from 0 to 2**64 - 1")
    }
}

impl Argument for u32 {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<u32> {
        extracted(name, value, "a whole number from 0 to 2**32 - 1")
    }
}

impl Argument for String {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<String> {
        extracted(name, value, "a string")
    }
}

impl Argument for PathBuf {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<PathBuf> {
        extracted(name, value, "a path")
    }
}

/// Seconds.
impl Argument for Duration {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Duration> {
        let seconds: f64 = extracted(name, value, "a number of seconds")?;
        if seconds > 0.0 {
            return Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        Err(bad_value(format!("`{name}` is {seconds}"), "give a positive number of seconds"))
    }
}

/// A number of bytes, which may be given as for `--max-memory`.
pub struct Size(pub u64);

impl Argument for Size {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Size> {
        if !value.is_instance_of::<PyString>() {
            return extracted(name, value, "a number of bytes, or a size such as \"8G\"").map(Size);
        }
        let text = String::read(name, value)?;
        elp_cli::parse_size(&text).map(Size).map_err(|hint| bad_value(format!("`{name}` cannot be {text:?}"), hint))
    }
}

impl Argument for OptMode {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<OptMode> {
        String::read(name, value)?.parse().map_err(|error| failure::of_library(&error))
    }
}

impl<T: Argument> Argument for Vec<T> {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
        let items: Vec<Bound<'_, PyAny>> = extracted(name, value, "a list")?;
        items.iter().map(|item| T::read(name, item)).collect()
    }
}

impl Argument for (String, String) {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<(String, String)> {
        let (first, second): (Bound<'_, PyAny>, Bound<'_, PyAny>) = extracted(name, value, "a pair")?;
        Ok((String::read(name, &first)?, String::read(name, &second)?))
    }
}

/// One of a few values, which a keyword gives by the name that the command line has for it.
trait Named: Sized {
    fn all() -> Vec<(&'static str, Self)>;
}

impl<T: Named> Argument for T {
    fn read(name: &str, value: &Bound<'_, PyAny>) -> PyResult<T> {
        let given = String::read(name, value)?;
        match T::all().into_iter().find(|(known, _)| *known == given) {
            Some((_, found)) => Ok(found),
            None => {
                let names: Vec<&str> = T::all().into_iter().map(|(known, _)| known).collect();
                Err(bad_value(format!("`{name}` cannot be {given:?}"), format!("choose from: {}", names.join(", "))))
            }
        }
    }
}

impl Named for Keep {
    fn all() -> Vec<(&'static str, Keep)> {
        [Keep::Strong, Keep::Uniform, Keep::Modular].map(|keep| (keep.name(), keep)).to_vec()
    }
}

impl Named for Costs {
    fn all() -> Vec<(&'static str, Costs)> {
        Costs::ALL.map(|costs| (costs.name(), costs)).to_vec()
    }
}

impl Named for Mode {
    fn all() -> Vec<(&'static str, Mode)> {
        [Mode::Ordinary, Mode::Modular, Mode::Uniform, Mode::Strong].map(|mode| (mode.name(), mode)).to_vec()
    }
}

impl Named for Strategy {
    fn all() -> Vec<(&'static str, Strategy)> {
        vec![("split", Strategy::Split), ("merge", Strategy::Merge), ("none", Strategy::None)]
    }
}

impl Named for Operator {
    fn all() -> Vec<(&'static str, Operator)> {
        Operator::all().map(|operator| (operator.name(), operator)).collect()
    }
}

impl Named for Construction {
    fn all() -> Vec<(&'static str, Construction)> {
        Construction::ALL.map(|construction| (construction.name(), construction)).to_vec()
    }
}

/// What a system is written as.
#[derive(Clone, Copy)]
pub enum Output {
    Rules(Format),
    HtModels,
}

impl Named for Output {
    fn all() -> Vec<(&'static str, Output)> {
        vec![
            ("lp", Output::Rules(Format::Lp)),
            ("aspif", Output::Rules(Format::Aspif)),
            ("smodels", Output::Rules(Format::Smodels)),
            ("ht", Output::HtModels),
        ]
    }
}

impl Named for Solver {
    fn all() -> Vec<(&'static str, Solver)> {
        vec![("builtin", Solver::Builtin), ("clingo", Solver::Clingo)]
    }
}

impl Named for Role {
    fn all() -> Vec<(&'static str, Role)> {
        vec![("input", Role::Input), ("output", Role::Output), ("hidden", Role::Hidden)]
    }
}

impl Named for Level {
    fn all() -> Vec<(&'static str, Level)> {
        vec![("modules", Level::Modules), ("predicates", Level::Predicates), ("atoms", Level::Atoms)]
    }
}

impl Named for PictureFormat {
    fn all() -> Vec<(&'static str, PictureFormat)> {
        vec![("dot", PictureFormat::Dot), ("mermaid", PictureFormat::Mermaid), ("svg", PictureFormat::Svg)]
    }
}
