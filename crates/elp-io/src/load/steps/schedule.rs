//! The calls of `ground`, and the statements that each grounds.

use crate::Error;
use crate::grounding::{Bundle, File, Stretch};
use crate::load::constants::value_of;
use elp_encoding::{Atom, Directive, Head, Statement, Term, TermKind};
use elp_syntax::cancel::checkpoint;
use elp_syntax::mention::{PART, STEPS};
use elp_syntax::split_list;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most calls that a program may be grounded in.
const MAX_CALLS: usize = 10_000;

/// How a program with `#program` parts is grounded.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Calls {
    /// As in clingo's incremental mode: `base` with `check(0)`, and then `step(t)` with `check(t)` for
    /// each `t` up to this horizon. Only the last `query(t)` is true.
    Steps(usize),
    /// One call for each entry, which lists its parts, such as `a, b(1)`.
    Parts(Vec<String>),
}

impl Calls {
    /// Whether the first call grounds `base`.
    pub fn start_with_base(&self) -> bool {
        match self {
            Calls::Steps(_) => true,
            Calls::Parts(calls) => {
                calls.iter().take(1).flat_map(|call| split_list(call)).any(|part| part.trim() == "base")
            }
        }
    }

    /// The parts of the first calls, each as a term such as `step(1)`. What is no part is left out.
    pub fn first(&self, count: usize) -> Vec<Vec<Term>> {
        let parts = |call: &str| split_list(call).filter_map(|part| part.parse().ok()).collect();
        match self {
            Calls::Parts(calls) => calls.iter().take(count).map(|call| parts(call)).collect(),
            Calls::Steps(horizon) => {
                let later = (1..=*horizon).map(|step| parts(&format!("step({step}), check({step})")));
                [parts("base, check(0)")].into_iter().chain(later).take(count).collect()
            }
        }
    }

    /// The calls for one of several modules, without the parts that only others have.
    pub(in crate::load) fn for_module(&self, own: &Bundle, all: &[&Bundle]) -> Calls {
        let Calls::Parts(calls) = self else { return self.clone() };
        let is_of_others = |part: &str| {
            let Ok(request) = Request::parse(part) else { return false };
            let has_it = |bundle: &Bundle| bundle.stretches.iter().any(|stretch| request.asks_for(stretch));
            !has_it(own) && all.iter().any(|other| has_it(other))
        };
        let own_parts = |call: &String| {
            let parts = Vec::from_iter(split_list(call).filter(|part| !is_of_others(part)));
            (!parts.is_empty()).then(|| parts.join(", "))
        };
        Calls::Parts(calls.iter().filter_map(own_parts).collect())
    }

    /// The key and the value that ask for these calls in a manifest.
    pub fn manifest_key(&self) -> (&'static str, serde_json::Value) {
        match self {
            Calls::Steps(horizon) => ("steps", (*horizon).into()),
            Calls::Parts(calls) => ("parts", calls.clone().into()),
        }
    }
}

/// A part with values for its parameters.
#[derive(Clone, Debug)]
struct Request {
    name: String,
    arguments: Vec<Term>,
}

impl Request {
    fn new(name: &str, arguments: Vec<Term>) -> Request {
        Request { name: name.to_string(), arguments }
    }

    fn parse(text: &str) -> Result<Request, Error> {
        match text.parse::<Term>().ok().filter(Term::is_constant_value).map(|term| term.kind) {
            Some(TermKind::Constant(name)) => Ok(Request::new(&name, Vec::new())),
            Some(TermKind::Function(name, arguments)) => Ok(Request::new(&name, arguments)),
            _ => Err(Error::new(
                format!("`{}` is no part", text.trim().escape_debug()),
                "write the parts of one call with their values, such as `base` or `step(1), check(1)`",
            )),
        }
    }

    fn asks_for(&self, stretch: &Stretch) -> bool {
        stretch.part.name == self.name && stretch.part.parameters.len() == self.arguments.len()
    }

    fn text(&self) -> String {
        spelled(&self.name, self.arguments.iter().map(|argument| argument.to_string().replace(", ", ",")))
    }
}

fn spelled(name: &str, arguments: impl Iterator<Item = String>) -> String {
    let arguments: Vec<String> = arguments.collect();
    if arguments.is_empty() { name.to_string() } else { format!("{name}({})", arguments.join(",")) }
}

/// A statement as one call grounds it, with values for its constants and parameters.
pub(in crate::load) struct Instance<'a> {
    pub(in crate::load) call: usize,
    pub(in crate::load) file: &'a Arc<File>,
    pub(in crate::load) statement: Statement,
    /// Whether it is the `#external query(t).` that the incremental mode adds.
    pub(in crate::load) is_query: bool,
}

#[derive(Clone, Debug)]
pub(in crate::load) struct Schedule {
    calls: Vec<Vec<Request>>,
    /// Set in the incremental mode.
    horizon: Option<usize>,
    /// Whether the last `query(t)` stays as a fact, which clingo would show. Two modules cannot both have it.
    pub(in crate::load) keeps_query: bool,
}

fn list_of_parts(bundle: &Bundle) -> String {
    let parts = bundle.stretches.iter().map(|stretch| &stretch.part);
    let parts: IndexSet<String> = parts.map(|part| spelled(&part.name, part.parameters.iter().cloned())).collect();
    parts.iter().map(|part| format!("`{part}`")).collect::<Vec<String>>().join(", ")
}

/// Refuses a multi-shot program that nobody has said how to ground.
pub(in crate::load) fn require_single_shot(bundle: &Bundle) -> Result<(), Error> {
    let Some(place) = bundle.first_multi_shot() else { return Ok(()) };
    let has_steps =
        bundle.stretches.iter().any(|stretch| stretch.part.name == "step" && stretch.part.parameters.len() == 1);
    let hint = if has_steps {
        format!(
            "ground it up to a horizon with {}, or call by call with {PART}; in a manifest, `steps` or `parts`",
            STEPS.with("N")
        )
    } else {
        let calls = format!("{PART} base {PART} 'a, b(1)'");
        format!(
            "give each call of `ground` in order, as in {calls}, or use {} with a part `step(t)`; in a manifest, `parts` or `steps`",
            STEPS.with("N")
        )
    };
    Err(Error::new(format!("this is a multi-shot program, with the parts {}", list_of_parts(bundle)), hint).at(place))
}

fn require_part(request: &Request, bundle: &Bundle) -> Result<(), Error> {
    if bundle.stretches.iter().any(|stretch| request.asks_for(stretch)) {
        return Ok(());
    }
    let hint = format!("the program has the parts {}", list_of_parts(bundle));
    let Some(namesake) = bundle.stretches.iter().find(|stretch| stretch.part.name == request.name) else {
        return Err(Error::new(format!("there is no part `{}`", request.name), hint));
    };
    let (name, expected, found) = (&request.name, namesake.part.parameters.len(), request.arguments.len());
    let plural = if expected == 1 { "" } else { "s" };
    let error =
        Error::new(format!("part `{name}` has {expected} parameter{plural}, and is grounded with {found}"), hint);
    Err(error.at(namesake.file.source.place(namesake.part.start)))
}

impl Schedule {
    /// One call of `base`, as for any program without parts.
    pub(in crate::load) fn single() -> Schedule {
        Schedule { calls: vec![vec![Request::new("base", Vec::new())]], horizon: None, keeps_query: false }
    }

    pub(in crate::load) fn new(calls: &Calls, bundle: &Bundle) -> Result<Schedule, Error> {
        let count = match calls {
            Calls::Steps(horizon) => *horizon,
            Calls::Parts(calls) => calls.len(),
        };
        if count > MAX_CALLS {
            return Err(Error::limit(format!("{count} calls are more than {MAX_CALLS}"), "take a shorter horizon"));
        }
        match calls {
            Calls::Steps(horizon) => Schedule::incremental(*horizon, bundle),
            Calls::Parts(calls) if calls.is_empty() => Err(Error::new("no part is grounded", "list one call at least")),
            Calls::Parts(calls) => {
                let mut schedule = Schedule { calls: Vec::new(), horizon: None, keeps_query: false };
                for call in calls {
                    let requests: Vec<Request> = split_list(call).map(Request::parse).collect::<Result<_, _>>()?;
                    requests.iter().try_for_each(|request| require_part(request, bundle))?;
                    schedule.calls.push(requests);
                }
                Ok(schedule)
            }
        }
    }

    fn incremental(horizon: usize, bundle: &Bundle) -> Result<Schedule, Error> {
        let at = |name: &str, step: usize| Request::new(name, vec![Term::number(step as i64)]);
        // One of the two may be left out, as it is in a module that has only the goal.
        let has = |name: &str| bundle.stretches.iter().any(|stretch| stretch.part.name == name);
        if has("step") || !has("check") {
            require_part(&at("step", 1), bundle)?;
        }
        if has("check") {
            require_part(&at("check", 0), bundle)?;
        }
        let mut calls = vec![vec![Request::new("base", Vec::new()), at("check", 0)]];
        calls.extend((1..=horizon).map(|step| vec![at("step", step), at("check", step)]));
        Ok(Schedule { calls, horizon: Some(horizon), keeps_query: false })
    }

    pub(in crate::load) fn len(&self) -> usize {
        self.calls.len()
    }

    pub(in crate::load) fn horizon(&self) -> Option<usize> {
        self.horizon
    }

    /// The name of each call, such as `step(1)+check(1)`. One that is made again gets a number.
    pub(super) fn names(&self) -> Vec<String> {
        let mut times: FxHashMap<String, usize> = FxHashMap::default();
        let mut names = Vec::new();
        for call in &self.calls {
            let name = call.iter().map(Request::text).collect::<Vec<String>>().join("+");
            let time = *times.entry(name.clone()).and_modify(|time| *time += 1).or_insert(1);
            names.push(if time == 1 { name } else { format!("{name}#{time}") });
        }
        names
    }

    pub(in crate::load) fn stretches(&self, call: usize, bundle: &Bundle) -> Vec<Stretch> {
        let is_grounded = |stretch: &&Stretch| self.calls[call].iter().any(|request| request.asks_for(stretch));
        bundle.stretches.iter().filter(is_grounded).cloned().collect()
    }

    /// The statements of all calls in order. Directives that hold for the whole program are not among them.
    pub(in crate::load) fn instances<'a>(
        &self,
        bundle: &'a Bundle,
        constants: &FxHashMap<String, Term>,
    ) -> Vec<Instance<'a>> {
        let mut instances = Vec::new();
        for (call, requests) in self.calls.iter().enumerate() {
            checkpoint();
            for request in requests {
                let mut arguments = request.arguments.clone();
                arguments.iter_mut().for_each(|argument| argument.replace(&mut |term| value_of(term, constants)));
                for stretch in bundle.stretches.iter().filter(|stretch| request.asks_for(stretch)) {
                    let parameters = stretch.part.parameters.iter().cloned().zip(arguments.iter().cloned()).collect();
                    for mut statement in stretch.all_statements().iter().filter_map(within_part) {
                        // As in clingo, a constant wins over a parameter, and its value may name one.
                        statement.replace_terms(|term| value_of(term, constants));
                        statement.replace_terms(|term| value_of(term, &parameters));
                        instances.push(Instance { call, file: &stretch.file, statement, is_query: false });
                    }
                }
            }
            if self.horizon.is_some() {
                let query = Head::External(Atom::new("query", vec![Term::number(call as i64)]), None);
                instances.push(Instance {
                    call,
                    file: &bundle.files[0],
                    statement: Statement::new(query, Vec::new()),
                    is_query: true,
                });
            }
        }
        instances
    }
}

/// The statement, if it belongs to its part. `#project p/1.` does, as `#project p(X).`
fn within_part(statement: &Statement) -> Option<Statement> {
    match statement.directive() {
        None => Some(statement.clone()),
        Some(Directive::Project(predicate)) => {
            let variables = (0..predicate.arity).map(|at| Term::variable(format!("X{at}"))).collect();
            Some(Statement { head: Head::Project(Atom::new(&predicate.name, variables)), ..statement.clone() })
        }
        Some(_) => None,
    }
}
