//! The libraries' findings in words and in JSON.

use crate::failure::{Exit, Failure};
use crate::run::Run;
use crate::terminal::{BAD, NOTE, paint};
use elp_core::{Mode, Problem, ProblemKind};
use elp_forget::{ForgetError, Limit, Move, Options};
use elp_solve::{Counterexample, Omega, Side, Undecided};
use elp_syntax::{Atom, Rule, predicate};
use indexmap::IndexMap;
use serde_json::{Value, json};

/// Of problems that differ only in their atoms' arguments, this many are spelled out.
const SHOWN_ALIKE: usize = 5;
/// At most this many rules are listed for one problem or one move.
pub const SHOWN_RULES: usize = 12;
/// A rule in a message is cut after this many characters.
const RULE_WIDTH: usize = 200;

/// "1 rule", "2 rules".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first `most` of the items, and a count of the others.
pub fn abridged(items: impl ExactSizeIterator<Item = String>, most: usize) -> Vec<String> {
    let left = items.len().saturating_sub(most);
    items.take(most).chain((left > 0).then(|| format!("... and {left} more"))).collect()
}

pub fn indented(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    lines.into_iter().map(|line| format!("    {}", line.as_ref())).collect::<Vec<String>>().join("\n")
}

/// What a mode promises.
pub fn meaning(mode: Mode) -> &'static str {
    match mode {
        Mode::Ordinary => "the same answer sets with nothing added",
        Mode::Modular => "the same answer sets under any facts over the inputs",
        Mode::Uniform => "the same answer sets under any added facts",
        Mode::Strong => "the same answer sets under any added rules",
    }
}

pub fn side_name(side: Side) -> &'static str {
    ["left", "right"][side as usize]
}

fn shortened(text: String) -> String {
    text.char_indices().nth(RULE_WIDTH).map_or(text.clone(), |(end, _)| format!("{} ...", &text[..end]))
}

impl Run {
    pub fn labels<'a>(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> Vec<&str> {
        self.symbols().sorted_labels(atoms.into_iter().copied())
    }

    /// `{a, b}`
    pub fn set_text<'a>(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> String {
        format!("{{{}}}", self.labels(atoms).join(", "))
    }

    /// A few atoms by name, and many by their predicates.
    pub fn outline(&self, atoms: &[Atom]) -> Vec<String> {
        let mut predicates: IndexMap<(&str, usize), Vec<&str>> = IndexMap::new();
        atoms
            .iter()
            .map(|&atom| self.symbols().label(atom))
            .for_each(|label| predicates.entry(predicate(label)).or_default().push(label));
        let group = |((name, arity), labels): (&(&str, usize), &Vec<&str>)| match labels[..] {
            [only] => only.to_string(),
            _ => format!("{name}/{arity} ({})", labels.len()),
        };
        abridged(predicates.iter().map(group), 6)
    }

    pub fn short_rule(&self, rule: &Rule) -> String {
        shortened(self.symbols().rule_text(rule))
    }

    /// `file:line: rule`, and the statement that it was grounded from.
    pub fn cited(&self, rule: &Rule) -> String {
        self.placed(rule, self.short_rule(rule))
    }

    /// The rules and costs that show a problem: each one's module, its rule or body, and its text.
    fn evidence<'a>(&self, problem: &'a Problem) -> Vec<(&'a String, &'a Rule, String)> {
        let rules = problem.rules.iter().map(|(module, rule)| (module, rule, self.symbols().rule_text(rule)));
        let costs = problem.costs.iter().map(|(module, cost)| (module, &cost.body, self.symbols().cost_text(cost)));
        rules.chain(costs).collect()
    }

    /// A problem's evidence, each piece as [`Run::cited`] gives a rule.
    pub fn citations(&self, problem: &Problem) -> impl ExactSizeIterator<Item = String> {
        self.evidence(problem).into_iter().map(|(_, rule, text)| self.placed(rule, shortened(text)))
    }

    fn placed(&self, rule: &Rule, text: String) -> String {
        match self.loader.sources.locate(rule, self.symbols()) {
            Some(location) => {
                let statement = location
                    .statement
                    .filter(|statement| *statement != text)
                    .map_or(String::new(), |statement| format!("  % from: {statement}"));
                format!("{}:{}: {text}{statement}", location.file, location.line)
            }
            None => text,
        }
    }

    pub fn problems_text(&self, problems: &[Problem]) -> String {
        let mut groups: IndexMap<_, Vec<&Problem>> = IndexMap::new();
        for problem in problems {
            let first = problem.atoms.first().map(|&atom| predicate(self.symbols().label(atom)));
            groups.entry((problem.kind, &problem.modules, first)).or_default().push(problem);
        }
        let one = |problem: &&Problem| {
            let most = if problem.kind == ProblemKind::PositiveCycle { 4 * SHOWN_RULES } else { SHOWN_RULES };
            let rules = abridged(self.citations(problem), most);
            format!("{}: {}\n{}", paint(BAD, problem.kind.name()), problem.message(self.symbols()), indented(rules))
                .trim_end()
                .to_string()
        };
        let group = |alike: &Vec<&Problem>| {
            format!(
                "{}\n    {}: {}",
                abridged(alike.iter().map(one), SHOWN_ALIKE).join("\n"),
                paint(NOTE, "hint"),
                alike[0].kind.hint()
            )
        };
        groups.values().map(group).collect::<Vec<String>>().join("\n")
    }

    pub fn problems_json(&self, problems: &[Problem]) -> Value {
        let cited = |(module, rule, text): (&String, &Rule, String)| {
            let (file, line) =
                self.loader.sources.locate(rule, self.symbols()).map(|location| (location.file, location.line)).unzip();
            json!({ "module": module, "rule": text, "file": file, "line": line })
        };
        let problem = |problem: &Problem| {
            let atoms: Vec<&str> = problem.atoms.iter().map(|&atom| self.symbols().label(atom)).collect();
            let rules: Vec<Value> = self.evidence(problem).into_iter().map(cited).collect();
            json!({ "kind": problem.kind.name(), "modules": problem.modules, "atoms": atoms, "message": problem.message(self.symbols()), "hint": problem.kind.hint(), "rules": rules })
        };
        problems.iter().map(problem).collect()
    }

    pub fn undefined_join(&self, message: &str, problems: &[Problem]) -> Failure {
        let failure = Failure::new(Exit::No, message, "").with_details(self.problems_text(problems));
        if self.globals.json {
            failure.with_key("ok", false.into()).with_key("problems", self.problems_json(problems))
        } else {
            failure
        }
    }

    /// What a claim about added facts or rules leaves out, if clingo has simplified the input.
    pub fn caveat(&self, mode: Mode) -> Option<&'static str> {
        (matches!(mode, Mode::Uniform | Mode::Strong) && self.loader.sources.has_grounded())
            .then_some("this is about the ground program, from which clingo has dropped the rules that cannot apply")
    }

    pub fn moves_lines(&self, moves: &[Move], lists_rules: bool) -> Vec<String> {
        let line = |moved: &Move| {
            let rules = abridged(moved.rules.iter().map(|rule| self.short_rule(rule)), SHOWN_RULES);
            let listing =
                if lists_rules && !rules.is_empty() { format!(":\n{}", indented(rules)) } else { String::new() };
            format!("moved {} from `{}` to `{}`{listing}", counted(moved.rules.len(), "rule"), moved.from, moved.to)
        };
        let with_rules: Vec<&Move> = moves.iter().filter(|moved| !moved.rules.is_empty()).collect();
        abridged(with_rules.into_iter().map(line), SHOWN_RULES)
    }

    pub fn moves_json(&self, moves: &[Move]) -> Value {
        let rules = |moved: &Move| -> Vec<String> {
            moved.rules.iter().filter(|_| self.globals.json).map(|rule| self.symbols().rule_text(rule)).collect()
        };
        moves.iter().map(|moved| json!({ "from": moved.from, "to": moved.to, "rules": rules(moved) })).collect()
    }

    pub fn counterexample_text(&self, found: &Counterexample, names: [&str; 2]) -> String {
        let added = match &found.context[..] {
            [] => "with nothing added".to_string(),
            rules => format!("with this added to both\n{}", indented(self.symbols().rules_text(rules).lines())),
        };
        let (has, lacks) = (names[found.side as usize], names[1 - found.side as usize]);
        format!("{added}\n{has} has the answer set\n    {}\nand {lacks} does not", self.set_text(&found.model))
    }

    pub fn counterexample_json(&self, found: &Counterexample) -> Value {
        json!({ "context": self.symbols().rules_text(&found.context), "model": self.labels(&found.model), "side": side_name(found.side) })
    }

    pub fn undecided(&self, question: &str, undecided: Undecided) -> Failure {
        let atom = undecided
            .atom
            .filter(|atom| atom.index() < self.symbols().len())
            .map_or(String::new(), |atom| format!(" while `{}` was being guessed", self.symbols().label(atom)));
        let message =
            format!("undecided: the limit --max-refinements {} was reached{atom} in {question}", undecided.refinements);
        Failure::new(Exit::Limit, message, "raise --max-refinements, or project away fewer chosen atoms at a time")
    }

    pub fn omega_text(&self, omega: &Omega) -> String {
        let support = |support: &elp_solve::Support| {
            format!(
                "with {} true, it has the here-world {}, which the other lacks",
                self.set_text(&support.forgotten),
                self.set_text(&support.only_here)
            )
        };
        format!(
            "Y = {} has two incomparable supports, and none below both:\n{}",
            self.set_text(&omega.model),
            indented(omega.supports.iter().map(support))
        )
    }

    pub fn omega_json(&self, omega: &Omega) -> Value {
        let supports = omega.supports.each_ref().map(|support| json!({ "forgotten": self.labels(&support.forgotten), "only_here": self.labels(&support.only_here) }));
        json!({ "model": self.labels(&omega.model), "supports": supports })
    }

    /// Why forgetting from an input with this many rules was refused, and what to try.
    pub fn refusal(&self, error: ForgetError, options: &Options, rules: usize) -> Failure {
        let name = |atom: Atom| self.symbols().label(atom);
        let no = |message: String, hint: &str| Failure::new(Exit::No, message, hint);
        match error {
            ForgetError::Limit { atom, limit } => {
                let what = match limit {
                    Limit::Diagram => "the limit on the size of decision diagrams".to_string(),
                    Limit::LoopFormulas => "the limit on loop formulas".to_string(),
                    _ => format!("the limit --max-rules {}", options.rule_limit(rules)),
                };
                let ideas = [
                    (!options.compact).then_some("--compact, which allows aggregates"),
                    options.keep.is_some_and(|keep| keep != elp_forget::Guarantee::Modular).then_some("--keep modular"),
                    (limit == Limit::Rules).then_some("a higher --max-rules"),
                ];
                let ideas: Vec<&str> = ideas.into_iter().flatten().chain(["`elp hide`, which makes the atoms private and keeps the rules"]).collect();
                Failure::new(Exit::Limit, format!("{what} was reached while forgetting `{}`", name(atom)), format!("try {}", ideas.join("; or ")))
            }
            ForgetError::Shared { atom, modules } => no(
                format!("`{}` is shared by modules `{}`, and forgetting or hiding it in each alone would lose their link", name(atom), modules.join("`, `")),
                "use --strategy split or merge; `elp theorem -a` shows what would go wrong",
            ),
            ForgetError::Cost { atom, cost } => {
                no(format!("a cost depends on `{}`, which is chosen freely, so the remaining atoms cannot say what a model costs", name(atom)), "take the `#minimize` statement out, keep the atom, or use `elp hide`")
                    .with_details(indented([self.symbols().cost_text(&cost)]))
            }
            ForgetError::Omega(omega) => no("strong persistence is impossible here: the criterion Ω (Omega) holds".to_string(), "use --keep uniform, or --operator fork")
                .with_details(self.omega_text(&omega))
                .with_key("omega", true.into())
                .with_key("witness", self.omega_json(&omega)),
            ForgetError::DefinesInput(atom) => no(format!("a strong result would have to derive the input `{}`, which no module may", name(atom)), "use --keep uniform"),
            ForgetError::Undecided(undecided) => self.undecided("deciding Ω", undecided),
            ForgetError::OutsideClass { rule, reason } => no(reason.to_string(), "leave out --operator: the default takes any program").with_details(indented([self.cited(&rule)])),
            ForgetError::ChangesWellFounded(atom) => no(format!("the published algorithm would change the well-founded value of `{}`", name(atom)), "use --operator wf, which repairs it"),
            ForgetError::JoinUndefined(problems) => self.undefined_join("the join of the results is undefined; leave out --operator, or give the join as one program", &problems),
            other => no(other.to_string(), ""),
        }
    }
}
