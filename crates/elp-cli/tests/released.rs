//! What is public stays: this names each public item of the release 85c7224, by the path that it had there.
//!
//! Nothing here runs. If it does not compile, mend the library: re-export what has moved, and keep what is
//! superseded, deprecated. It is a test of this crate because all the others are built before it.
//!
//! Each function below is one public module. Its `use` names the items, and its other lines what the types have.
//! A generic method cannot be named without its types, so it is called.

#![allow(deprecated, unused, clippy::type_complexity)]

use std::io::Write;
use std::path::{Path, PathBuf};

fn any<T>() -> T {
    unreachable!("this file is only compiled")
}

/// The public fields of a struct. Without `..` it may get no other.
macro_rules! fields {
    ($pattern:pat) => {{
        let $pattern = &any();
    }};
}

/// The variants of an enum, with their fields. Without `; _` it may get no other.
macro_rules! variants {
    ($name:ident: $($variant:ident $({ $($named:tt)* })? $(( $($unnamed:tt)* ))?),* $(; $others:pat)?) => {
        match &any() {
            $($name::$variant $({ $($named)* })? $(( $($unnamed)* ))? => {})*
            $($others => {})?
        }
    };
}

/// The methods and constants of a type.
macro_rules! members {
    ($name:ty: $($member:ident),*) => {
        $(let _ = <$name>::$member;)*
    };
}

fn elp() {
    use elp::{
        AtomExplanation, Atoms, Bound, Calls, Cancel, Cause, Checked, Citation, Comparison, Compromise, Construction,
        Converted, Costs, Counterexample, DEFAULT_MAX_MEMORY, DEFAULT_REFINEMENTS, DataCoverage, Destination, Document,
        Drawing, Embedding, EquivOptions, Equivalence, Error, ErrorKind, Event, Evidence, ExplainOptions, Explanation,
        Forecast, ForgetOptions, Forgetting, Forgotten, Format, Goal, GraphOptions, Guarantee, Hidden, HideOptions,
        HtModel, Input, InstanceOptions, JoinOptions, Joined, Keep, Kept, Level, Location, MAX_VIEW_ATOMS, Method,
        Mode, Move, Omega, Operator, OperatorRow, OptMode, Picture, PictureFormat, Place, PredicateExplanation,
        Problem, ProblemKind, Progress, Property, Proposal, Prospect, PublishedOperator, Reason, ReconfigureOptions,
        Reconfigured, Removal, Report, ReportOptions, Representable, Resolution, ResolveOptions, Result, RevisedFile,
        Revision, Role, RoleDifference, Rules, Search, Selection, Shape, Side, Solutions, SolveOptions, Solver,
        SourceChecked, SourceEquivalence, SourceForgetOptions, SourceForgotten, SourceHideOptions, SourceMethod,
        SourceMove, SourceProblem, SourceRegrouped, SourceReport, Split, Strategy, Support, System, TableRow,
        TableSelection, Tables, Theorem, Totals, Usage, Verdict, View, WellFounded, Witness, Workbench, abandon,
        schema, words,
    };
    fields! { AtomExplanation { atom, role, defined_in, read_in, method, growth, .. } }
    members! { Atoms: is_empty, len, names, outline }
    fields! { Bound { size, has_all_constants, is_exhaustive, is_under_assumptions, data, horizon, .. } }
    variants! { Cause: Problems(_), SourceProblems(_), Statement(_), Omega(_), Refuted(_), RoleChanged(_), Unverified,
    Undecided, NoInstance(_); _ }
    fields! { Checked { problems, modules, rules, .. } }
    fields! { Citation { text, location, .. } }
    fields! { Comparison { operators, not_applicable, .. } }
    fields! { Compromise { give_up, agreements, exhausted, .. } }
    fields! { Converted { system, representable, .. } }
    fields! { Counterexample { context, model, side, costs, .. } }
    members! { Counterexample: describe }
    variants! { DataCoverage: NoData, TooLarge, Whole, Subsets; _ }
    members! { Destination: path }
    Destination::new(any::<PathBuf>(), any());
    fields! { Document { text, .. } }
    members! { Document: save }
    fields! { Drawing { picture, document, .. } }
    fields! { Embedding { text, undefined, .. } }
    fields! { EquivOptions { mode, ignoring, hidden, entails, costs, context, .. } }
    fields! { Equivalence { counterexample, interface, grounded, context, .. } }
    members! { Equivalence: holds }
    members! { Error: cause, details, hint, kind, message, out_of_time, place }
    variants! { ErrorKind: Input, Refused, Limit, Deadline, Cancelled, ClosedPipe; _ }
    variants! { Event: Warning(_), Progress(_); _ }
    fields! { Evidence { module, citation, .. } }
    fields! { ExplainOptions { selection, forgetting, tables, context, .. } }
    fields! { Explanation { forecast, tables, views, omega, context, .. } }
    fields! { Forecast { atoms, modules, moves, rules_before, outcome, .. } }
    fields! { ForgetOptions { selection, forgetting, verify, operator, construction, as_fork, context, .. } }
    fields! { Forgetting { keep, strategy, compact, costs, .. } }
    fields! { Forgotten { system, forgotten, guarantee, context, caveat, verified, operator, methods, costs,
    dropped_costs, spells_out, moves, rules_before, rules_after, .. } }
    members! { Forgotten: remarks }
    variants! { Goal: Ignore, OneOptimal, AllOptimal, Enumerate; _ }
    fields! { GraphOptions { by, format, .. } }
    variants! { Guarantee: Strong, Uniform, Modular, WellFoundedUnderRules, WellFounded, None; _ }
    members! { Guarantee: meaning, mode, name }
    fields! { Hidden { system, hidden, guarantee, caveat, verified, moves, rules_before, .. } }
    fields! { HideOptions { selection, strategy, verify, .. } }
    fields! { HtModel { here, there, .. } }
    members! { Input: name }
    Input::text(any::<String>(), any::<String>());
    Input::files(any::<Vec<PathBuf>>());
    fields! { InstanceOptions { size, guide, assume, .. } }
    fields! { JoinOptions { only, rename_hidden, format, .. } }
    fields! { Joined { system, modules, .. } }
    fields! { Kept { predicate, reason, statement, .. } }
    variants! { Level: Modules, Predicates, Atoms; _ }
    fields! { Move { from, to, rules, .. } }
    fields! { Omega { model, supports, .. } }
    variants! { Operator: Published(_), Fork; _ }
    members! { Operator: all, name }
    fields! { OperatorRow { operator, rules, literals, distance, properties, .. } }
    fields! { OptMode { goal, bound, .. } }
    members! { OptMode: default_models }
    variants! { PictureFormat: Dot, Mermaid, Svg; _ }
    fields! { PredicateExplanation { predicate, role, prospect, .. } }
    members! { Problem: atoms, evidence, hint, is_between_calls, kind, message, modules, predicate }
    fields! { Progress { stage, atom, counts, .. } }
    fields! { Proposal { manifest, document, .. } }
    variants! { Prospect: Goes(_), Stays(_), TooLarge(_) }
    fields! { ReconfigureOptions { selection, strategy, .. } }
    fields! { Reconfigured { system, moves, .. } }
    fields! { Removal { predicate, methods, statements, .. } }
    fields! { Report { document, problems, guarantee, verified, .. } }
    fields! { ReportOptions { selection, forgetting, .. } }
    variants! { Representable: Yes, No, Undecided }
    fields! { Resolution { compromises, exhausted, .. } }
    fields! { ResolveOptions { constraints, give_up, protect, compromises, agreements, max_attempts, .. } }
    fields! { RevisedFile { name, text, bytes, .. } }
    members! { Revision: diff, files, has_includes, has_manifest, only_file, save, save_diff }
    fields! { RoleDifference { atom, left, right, .. } }
    members! { Rules: is_empty, len, short_texts, texts }
    fields! { Search { count, has_costs, is_optimal, .. } }
    fields! { Selection { atoms, mentioning, all_hidden, .. } }
    members! { Selection: is_empty }
    Selection::of(any::<String>());
    Selection::mentioning(any::<String>());
    variants! { Shape: Program, Modules, Fork; _ }
    fields! { Solutions { models, exhausted, costs, priorities, optimal, .. } }
    fields! { SolveOptions { models, facts, hidden, solver, opt_mode, bytes_per_atom, .. } }
    variants! { Solver: Builtin, Clingo; _ }
    fields! { SourceChecked { problems, modules, statements, .. } }
    members! { SourceChecked: is_defined }
    fields! { SourceEquivalence { counterexample, bound, .. } }
    members! { SourceEquivalence: holds }
    fields! { SourceForgetOptions { selection, strategy, verify, instances, .. } }
    fields! { SourceForgotten { revision, forgotten, kept, guarantee, verified, moves, statements, ground_rules, .. } }
    fields! { SourceHideOptions { selection, strategy, verify, instances, .. } }
    fields! { SourceMove { from, to, rules, .. } }
    fields! { SourceProblem { kind, certain, modules, predicates, message, hint, evidence, .. } }
    fields! { SourceRegrouped { revision, predicates, moves, verified, .. } }
    fields! { SourceReport { document, checked, result, .. } }
    fields! { Split { system, modules_before, .. } }
    fields! { Support { forgotten, only_here, .. } }
    members! { System: atoms, into_program, manifest, module_names, rule_count, shape, was_grounded }
    fields! { TableRow { model, is_total, selections, intersections, .. } }
    fields! { TableSelection { forgotten, non_total, .. } }
    fields! { Tables { ht_models, rows, .. } }
    fields! { Theorem { model, forgotten, .. } }
    fields! { Usage { module, rules, .. } }
    variants! { Verdict: Holds, Fails(_), Undecided(_) }
    fields! { View { model, supports, .. } }
    fields! { WellFounded { true_atoms, undefined, .. } }
    variants! { Witness: AnswerSet(_), HtModel { here, there, side } }
    fields! { Workbench { clingo, allow_scripts, constants, data, calls, max_rules, max_refinements, max_memory,
    timeout, threads, cancel, .. } }
    members! { Workbench: embed, ht_models, init, join_text, new, program, save, text, write }
    Workbench::check(any(), any::<Input>());
    Workbench::compare(any(), any::<Input>(), any(), any());
    Workbench::convert(any(), any::<Input>(), any());
    Workbench::equiv(any(), any::<Input>(), any::<Input>(), any());
    Workbench::equiv_source(any(), any::<Input>(), any::<Input>(), any(), any());
    Workbench::explain(any(), any::<Input>(), any());
    Workbench::forget(any(), any::<Input>(), any());
    Workbench::graph(any(), any::<Input>(), any());
    Workbench::join(any(), any::<Input>(), any());
    Workbench::properties(any(), any::<Input>(), any::<Input>(), any());
    Workbench::properties_within(any(), any::<Input>(), any::<Input>(), any(), any());
    Workbench::split(any(), any::<Input>());
    Workbench::reconfigure(any(), any::<Input>(), any());
    Workbench::hide(any(), any::<Input>(), any());
    Workbench::report(any(), any::<Input>(), any());
    Workbench::resolve(any(), any::<Input>(), any());
    Workbench::solve(any(), any::<Input>(), any());
    Workbench::solve_each(any(), any::<Input>(), any(), any::<fn(Atoms) -> Result<()>>());
    Workbench::solve_each_priced(any(), any::<Input>(), any(), any::<fn(Atoms, &[i64]) -> Result<()>>());
    Workbench::well_founded(any(), any::<Input>(), any());
    Workbench::theorem(any(), any::<Input>(), any());
    Workbench::verify(any(), any::<Input>(), any::<Input>(), any(), any());
    Workbench::load(any(), any::<Input>());
    Workbench::check_source(any(), any::<Input>());
    Workbench::graph_source(any(), any::<Input>(), any());
    Workbench::explain_source(any(), any::<Input>(), any());
    Workbench::forget_source(any(), any::<Input>(), any());
    Workbench::read_source(any(), any::<Input>());
    Workbench::reconfigure_source(any(), any::<Input>(), any());
    Workbench::hide_source(any(), any::<Input>(), any());
    Workbench::report_source(any(), any::<Input>(), any());
    Workbench::on_event(any(), any::<fn(Event)>());
}

fn elp_words() {
    use elp::words::{abridged, claim, counted, indented, meaning, meaning_in_context, relative, role_name, side_name};
}

fn elp_cli() {
    use elp_cli::{main, parse_size};
}

fn elp_core() {
    use elp_core::{
        Composition, Declaration, Difference, Mode, Module, Pairing, Problem, ProblemKind, Question, Role, System,
        Totals, rename_hidden,
    };
    members! { Composition: inputs, into_module, modules, new, rule_count, theorem_counterexample }
    fields! { Declaration { name, rules, costs, inputs, outputs, hidden } }
    members! { Declaration: atoms, interface, list_mut, own_atoms, roles, statements, visible }
    Declaration::new(any::<String>(), any(), any::<Vec<elp_syntax::Atom>>(), any::<Vec<elp_syntax::Atom>>());
    Declaration::rename(any(), any::<fn(elp_syntax::Atom) -> elp_syntax::Atom>());
    fields! { Difference { found, totals, .. } }
    variants! { Mode: Ordinary, Modular, Uniform, Strong }
    members! { Mode: name }
    members! { Module: has_input_in_head, into_declaration, is_input, new, program, program_with_edges, role }
    Module::program_choosing(any(), any::<fn(elp_syntax::Atom) -> bool>());
    members! { Pairing: comparison, contexts, decide, decide_least, difference, has, ignores, interface_differences,
    is_proved_by, new, private_atoms, violation, with_costs, with_other_inputs_free, with_rules, within }
    fields! { Problem { kind, modules, atoms, rules, costs } }
    members! { Problem: message }
    variants! { ProblemKind: OverlappingInterface, UndeclaredAtom, InputDefined, DuplicateName, HiddenUsedOutside,
    OutputDefinedTwice, RuleNotShared, PositiveCycle, ReadBeforeDefined; _ }
    members! { ProblemKind: hint, name }
    fields! { Question { costs, entails, .. } }
    variants! { Role: Input, Output, Hidden }
    members! { System: into_join, into_modules, join, new }
}

fn elp_encoding() {
    use elp_encoding::{
        Aggregate, Atom, Binary, Conjunct, Directive, Edits, Element, Encoding, Function, Guard, Head, Layout, Lines,
        Literal, LiteralKind, MAX_OPERATIONS, Mention, ParseError, Precedence, Predicate, Relation, Sign, Span,
        Statement, Term, TermKind, TheoryAtom, TheoryPiece, Unary, Usage, Variables, bound_variables, comments,
    };
    fields! { Aggregate { left, function, elements, right } }
    members! { Aggregate: outer_terms, outer_terms_mut }
    fields! { Atom { name, pool, span } }
    members! { Atom: arguments, has, predicates, terms, terms_mut }
    Atom::new(any::<String>(), any());
    variants! { Binary: At, Interval, Xor, Or, And, Plus, Minus, Times, Divide, Modulo, Power }
    variants! { Conjunct: Literal(_), Conditional(_), Aggregate(_, _), Theory(_, _) }
    members! { Conjunct: elements, elements_mut, literals, literals_mut, outer_terms, outer_terms_mut }
    variants! { Directive: ShowNothing, Show(_), Project(_), Defined(_), Const { name, value, precedence }, Include(_),
    IncludeLibrary(_), Program { name, parameters }, Script { language, code }, Theory { name, definitions } }
    members! { Edits: apply, is_empty }
    Edits::replace(any(), any(), any::<String>());
    fields! { Element { terms, literal, condition } }
    members! { Element: conditional, literals, literals_mut, local_variables, terms, terms_mut }
    members! { Encoding: comments, comments_in, dlv_disjunctions, into_statements, line_end, slice, statements, text }
    Encoding::parse(any::<String>());
    Encoding::parse_abridged(any::<String>());
    Encoding::removal(any(), any(), any::<fn(&str) -> bool>());
    variants! { Function: Set, Count, Sum, SumPlus, Min, Max }
    fields! { Guard { relation, term } }
    variants! { Head: Constraint, Literal(_), Disjunction(_), Aggregate(_), Theory(_), Weak(_), Minimize(_),
    Maximize(_), Show(_), External(_, _), Heuristic(_, _), Project(_), Edge(_), Directive(_) }
    members! { Head: elements, elements_mut, outer_terms, outer_terms_mut }
    members! { Layout: new, print }
    members! { Lines: new, number }
    fields! { Literal { sign, kind, span } }
    members! { Literal: as_comparison, atom, comparison, new, positive_atom, terms, terms_mut, truth }
    variants! { LiteralKind: Truth(_), Atom(_), Comparison(_, _) }
    fields! { Mention { atom, usage } }
    variants! { Precedence: Default, Override }
    fields! { Predicate { name, arity } }
    members! { Predicate: complement }
    Predicate::new(any::<String>(), any());
    variants! { Relation: Equal, Unequal, Less, AtMost, Greater, AtLeast }
    members! { Relation: complement, converse }
    fields! { Span { start, end } }
    members! { Span: new, range }
    fields! { Statement { head, body, span } }
    members! { Statement: constants, declares, defines, directive, elements, elements_mut, global_variables, literals,
    literals_mut, mentions, new, normal_head, outer_terms, outer_terms_mut, oversized_number, reads, terms,
    theory_atom, unsafe_variables, variables }
    Statement::predicates(any(), any::<fn(Usage) -> bool>());
    Statement::replace_terms(any(), any::<fn(&Term) -> Option<Term>>());
    fields! { Term { kind, span } }
    members! { Term: as_variable, binary, children_mut, is_constant_value, number, pattern_variables, replace, value,
    variables, walk }
    Term::variables_of(any::<Vec<&Term>>());
    Term::variable(any::<String>());
    Term::for_each_child(any(), any::<fn(&Term)>());
    Term::contains(any(), any::<fn(&Term) -> bool>());
    variants! { TermKind: Number(_), Text(_), Infimum, Supremum, Variable(_), Anonymous, Constant(_), Function(_, _),
    Tuple(_), Call(_, _), Unary(_, _), Binary(_, _, _), Pool(_), Theory(_) }
    fields! { TheoryAtom { name, elements, guard } }
    members! { TheoryAtom: outer_terms, outer_terms_mut }
    variants! { TheoryPiece: Operand(_), Mark(_) }
    variants! { Unary: Minus, Complement, Absolute }
    variants! { Usage: Defines, Declares, Reads(_), Steers }
}

fn elp_forget() {
    use elp_forget::{
        Compromise, Costs, Dispute, Forecast, ForgetError, Forgotten, Guarantee, Limit, Method, Move, Options,
        Progress, Reconfigured, Refusal, Remedy, SearchBy, Settlements, Strategy, anonymise_costs, distance,
        fold_helpers, forecast, forget, forget_or_advise, hide, operators, reconfigure, source, split,
        with_dependent_helpers,
    };
    variants! { Costs: Keep, Best, Drop; _ }
    members! { Costs: ALL, name }
    members! { Dispute: agreements, minimal_compromises, new }
    fields! { Forecast { method, growth, .. } }
    variants! { ForgetError: Limit { atom, limit }, Shared { atom, modules }, Cost { atom, cost }, Omega(_),
    DefinesInput(_), Undecided(_), OutsideClass { rule, reason }, ChangesWellFounded(_), JoinUndefined(_); _ }
    fields! { Forgotten { system, guarantee, methods, moves, spells_out, has_least_costs, dropped_costs, hints, .. } }
    variants! { Guarantee: Modular, Uniform, Strong }
    members! { Guarantee: mode, name }
    variants! { Limit: Rules, Diagram, LoopFormulas, Work, Search, Prices; _ }
    variants! { Method: Unfold, Resolve, LeastSupport, Window, Relax, Search; _ }
    members! { Method: name }
    fields! { Move { from, to, rules } }
    fields! { Options { keep, strategy, compact, max_rules, refinements, costs, yields_to_costs, search_first, hints,
    context, progress, .. } }
    members! { Options: rule_limit }
    members! { Progress: current, done }
    fields! { Reconfigured { system, moves } }
    fields! { Refusal { error, remedy, .. } }
    fields! { Remedy { compact, modular, best_costs, .. } }
    variants! { SearchBy: Cores, Listing; _ }
    fields! { Settlements { compromises, is_exhausted, hit_limit } }
    variants! { Strategy: Split, Merge, None }
}

fn elp_forget_operators() {
    use elp_forget::operators::{Branches, Construction, Operator, branches};
    fields! { Branches { rules, alternatives } }
    variants! { Construction: Syntactic, Diagram, Countermodels, Local, Models, Rewrite; _ }
    members! { Construction: ALL, name }
    variants! { Operator: Up, R, Sp, SpIterated, M, As, Wf, WfNormal, Semantic, ZfStrong, ZfWeak; _ }
    members! { Operator: ALL, apply, constructions, forget, name, takes_context }
}

fn elp_forget_source() {
    use elp_forget::source::{
        Citation, File, Finding, Method, Module, Move, Obstacle, Part, Position, Prospect, Reason, Remark, Removal,
        Rewritten, Surroundings, System, TooManyRules, Unmovable, forget, parts_of, prospects,
    };
    fields! { Citation { module, position, text } }
    fields! { File { encoding, part, audience } }
    members! { File: new }
    fields! { Finding { kind, is_certain, modules, predicates, citations } }
    members! { Finding: hint, message }
    variants! { Method: Drop, Shift, Unfold, Negate, Count, Rename; _ }
    members! { Method: name }
    fields! { Module { name, origin, files, included, inputs, outputs, partial, is_program, scope } }
    fields! { Move { from, to, statements } }
    fields! { Obstacle { reason, position, statement } }
    fields! { Part { name, parameters } }
    members! { Part: is_base }
    fields! { Position { file, offset } }
    variants! { Prospect: Goes(_), Stays(_), TooLarge(_) }
    variants! { Reason: Input, Guess, Recursion, AggregateInCondition, ConditionOnCycle, TheoryAtom, Script, OtherCall,
    External, Unsafe, TiedVariables, RecursiveDisjunction; _ }
    members! { Reason: message, name }
    variants! { Remark: SteeringDropped(_, _), Comment(_, _), Script(_) }
    fields! { Removal { predicate, methods, statements_before, statements_after } }
    fields! { Rewritten { texts, forgotten, kept, remarks, statements } }
    fields! { Surroundings { data, externals, outputs, constants, max_rules } }
    fields! { System { files, modules, data } }
    members! { System: as_files, check, derive_interfaces, hidden, hide, inputs, mentioned, positive_components,
    predicates, reconfigure, statements, take_result }
    fields! { TooManyRules { predicate, limit } }
    variants! { Unmovable: Shared(_, _), Partial(_, _), Scopes(_), Unlisted(_, _), ShownTerms(_), Unbounded(_); _ }
}

fn elp_fork() {
    use elp_fork::{Expression, Formula, MAX_VIEW_ATOMS, Theory, Translation, View, forget_from_program};
    variants! { Expression: Program(_), Fork(_) }
    members! { Expression: text, translate }
    variants! { Formula: Atom(_), And(_), Or(_), Implies(_, _), Fork(_) }
    members! { Formula: FALSE, atoms, implies, negated }
    fields! { Theory(_) }
    members! { Theory: atoms, forget, of_rules, parse, text, translate, views }
    fields! { Translation { rules, helpers } }
    fields! { View { model, supports } }
}

fn elp_graph() {
    use elp_graph::{
        Components, Decomposition, Occurrences, PredicateComponents, Step, Unit, cycle_through, linked, positive_edges,
        positive_reads,
    };
    members! { Components: in_order, loop_of, loops, together }
    Components::positive(any::<Vec<&elp_syntax::Rule>>());
    Components::new(any::<Vec<elp_syntax::Atom>>(), any::<Vec<(elp_syntax::Atom, elp_syntax::Atom)>>());
    fields! { Decomposition { units, constraints } }
    members! { Decomposition: new }
    members! { Occurrences: of, of_any }
    Occurrences::new(any::<Vec<(elp_syntax::Atom, usize)>>());
    Occurrences::in_rules(any::<Vec<&elp_syntax::Rule>>(), any::<fn(&elp_syntax::Rule) -> Vec<elp_syntax::Atom>>());
    Occurrences::in_heads(any::<Vec<&elp_syntax::Rule>>());
    members! { PredicateComponents: cycle_of, inherit, together }
    PredicateComponents::new(any::<Vec<(elp_encoding::Predicate, elp_encoding::Predicate)>>());
    PredicateComponents::positive(any::<Vec<&elp_encoding::Statement>>());
    fields! { Step { head, body, rule } }
    fields! { Unit { atoms, rules } }
}

fn elp_io() {
    use elp_io::{
        Assumption, Calls, Clingo, DEFAULT_MAX_MEMORY, Destination, EntryChange, Error, ErrorKind, Format, Guide,
        Input, Lists, Loaded, Loader, Location, ManifestFile, Place, Placeholder, Presentation, PricedSearch, Project,
        ProjectFile, ProjectModule, Settings, Sort, Sources, Unrolled, abandon, hint_for_calls, interface_lists,
        manifest_json, manifest_text, merge_shown_terms, nearest, propose_manifest, relative, schema, write_ht_models,
        write_modules, write_program,
    };
    fields! { Assumption { formula, place, .. } }
    variants! { Calls: Steps(_), Parts(_); _ }
    members! { Calls: manifest_key }
    members! { Clingo: find, is_satisfiable, solve, solve_priced, stopped_by }
    members! { Destination: path, write_files, write_system }
    Destination::new(any::<PathBuf>(), any());
    Destination::write_file(any(), any(), any::<fn(&mut dyn Write) -> Result<(), Error>>());
    variants! { EntryChange: Removed, Keys(_) }
    fields! { Error { kind, message, place, hint } }
    members! { Error: at, in_text }
    Error::new(any::<String>(), any::<String>());
    variants! { ErrorKind: Input, Limit, ClosedPipe, Cancelled; _ }
    variants! { Format: Lp, Aspif, Smodels }
    fields! { Guide { inputs, outputs, placeholders, assumptions, .. } }
    members! { Input: from_bytes, name, program_text, starts_with }
    fields! { Lists { input, output, hidden, shared, .. } }
    fields! { Loaded { modules, presentation, .. } }
    members! { Loaded: conceal, has_calls, is_private, is_simplified, missing, problems, program, role_by_name }
    fields! { Loader { settings, symbols, sources, warnings, .. } }
    members! { Loader: clingo, load_facts, load_input, load_inputs, load_text, new, read, read_guide, read_project,
    whole_text }
    Loader::load(any(), any::<&Path>());
    Loader::consistency(any(), any::<Vec<elp_syntax::Atom>>());
    fields! { Location { file, line, statement } }
    members! { ManifestFile: edited, encode, of, text }
    fields! { Place { file, line, column, excerpt, indent } }
    members! { Place: new }
    fields! { Placeholder { name, sort, .. } }
    members! { Presentation: rules_for_inputs }
    fields! { PricedSearch { is_optimising, most, .. } }
    members! { PricedSearch: new }
    fields! { Project { files, modules, is_program, .. } }
    members! { Project: unrolled }
    members! { ProjectFile: encode, included_path, is_inline, name, path, text }
    ProjectFile::error(any(), any(), any::<String>(), any::<String>());
    fields! { ProjectModule { name, lists, guide, calls, files, included, data, data_included, constants, .. } }
    fields! { Settings { clingo, allow_scripts, constants, data, rename_hidden, keep_unnamed, independent, companion,
    cancel, directives, open_atoms, calls, may_lack_parts, max_memory, .. } }
    variants! { Sort: General, Integer, Symbol }
    members! { Sources: has_grounded, has_numbered, is_statement, locate, locate_cost }
    fields! { Unrolled { one_shot, multi_shot, .. } }
}

fn elp_solve() {
    use elp_solve::{
        Comparison, Consequences, Contexts, Counterexample, DEFAULT_REFINEMENTS, Effort, Exhausted, Hints, Incremental,
        MAX_TABLE_ATOMS, MinimalModels, Objective, Omega, Property, Selection, Side, Signal, StableModels, Step,
        Support, TableRow, Undecided, UnfoundedSearch, WellFounded, Witness, body_holds, ht_models, omega,
        omega_within, uniform_table, well_founded,
    };
    members! { Comparison: difference, expecting, is_proved_by, limited_to, new, only_in, violation, within }
    Comparison::ignoring(any(), any::<Vec<elp_syntax::Atom>>());
    members! { Consequences: drop_if_implied, new }
    variants! { Contexts: Facts(_), AllFacts, Programs }
    fields! { Counterexample { context, model, side } }
    members! { Effort: charge, check, left, new, unlimited }
    Effort::spend_at_most(any(), any(), any::<fn()>());
    fields! { Hints { steps, listed, is_rest_weak, .. } }
    members! { Hints: is_empty }
    members! { Incremental: assignment, at_least, forbid, forbid_stable, is_to_blame, is_true, knows, literal, solve,
    solve_with, value }
    Incremental::new(any::<Vec<&elp_syntax::Rule>>(), any(), any::<fn(elp_syntax::Atom) -> bool>(), any());
    Incremental::any_body(any(), any::<Vec<&elp_syntax::Rule>>());
    Incremental::all(any(), any::<Vec<Signal>>());
    Incremental::any(any(), any::<Vec<Signal>>());
    Incremental::require_any(any(), any::<Vec<Signal>>());
    members! { MinimalModels: new }
    members! { Objective: equals, is_below, minimum, price, priorities }
    Objective::new(any(), any::<Vec<&elp_syntax::Cost>>());
    Objective::difference(any(), any::<Vec<&elp_syntax::Cost>>(), any::<Vec<&elp_syntax::Cost>>());
    fields! { Omega { model, supports } }
    variants! { Property: StrengthenedConsequence, WeakenedConsequence, ConsequencePersistence, Weakening,
    PositivePersistence, UniformPersistence, StrongPersistence }
    members! { Property: ALL, name }
    fields! { Selection { forgotten, non_total } }
    variants! { Side: Left, Right }
    members! { StableModels: new }
    fields! { Step { removed, added, is_strong } }
    fields! { Support { forgotten, only_here } }
    fields! { TableRow { model, selections, is_total, intersections } }
    fields! { Undecided { refinements, atom } }
    members! { UnfoundedSearch: new, next_within }
    fields! { WellFounded { true_atoms, undefined } }
    members! { WellFounded: differences }
    variants! { Witness: AnswerSet(_), HtModel { here, there, side } }
}

fn elp_syntax() {
    use elp_syntax::{
        Aggregate, Atom, AtomMap, AtomSet, AtomTable, Condition, Cost, Directive, Element, External, Guard, Literal,
        MAX_NESTING, Origin, ParseError, ParseErrorKind, Program, Recursion, Rule, Selector, SelectorSet, Show, Sign,
        Simplified, SubsumptionIndex, Symbols, TooLarge, arguments, atoms_of, cancel, distinct, dual, lex,
        mentions_term, normal_form, parse_atom, parse_program, parse_program_from, parse_program_with_directives,
        parse_term, predicate, product, remove_subsumed, split_list, tuple_tag,
    };
    members! { Aggregate: atoms, elements, guard, literals, positive_dependencies, range, recursion, sign, simplified,
    with_guard, with_sign }
    Aggregate::new(any(), any(), any::<Vec<Element>>());
    Aggregate::with_elements(any(), any::<Vec<Element>>());
    Aggregate::map_literals(any(), any::<fn(Literal) -> Literal>());
    Aggregate::assigned(any(), any::<fn(Literal) -> Option<bool>>());
    members! { Atom: from_index, index }
    members! { AtomTable<()>: contains, get, insert }
    AtomTable::<()>::get_or_insert_with(any(), any(), any::<fn()>());
    fields! { Cost { weight, priority, terms, body } }
    members! { Cost: condition, directive, is_directive, is_edge, target, with_condition }
    variants! { Directive: Heuristic { atom, bias, priority, modifier }, Project(_), Edge { from, to }; _ }
    members! { Directive: MODIFIERS, target, under }
    fields! { Element { conditions, weight } }
    members! { Element: literals }
    Element::new(any(), any::<Vec<Vec<Literal>>>());
    variants! { External: False, True, Free }
    members! { External: rule_for }
    members! { Guard: accepts, at_least, between, excluded, intervals, lower, other_than, upper }
    fields! { Literal { atom, sign } }
    members! { Literal: classical, double, negated, negative, positive }
    fields! { Origin(_) }
    fields! { ParseError { kind, offset, message, hint } }
    members! { ParseError: screen }
    ParseError::syntax(any(), any::<String>(), any::<String>());
    variants! { ParseErrorKind: Syntax, NeedsGrounder, Unsupported; _ }
    fields! { Program { rules, costs, externals, show } }
    members! { Program: append, atoms }
    Program::rename(any(), any::<fn(Atom) -> Atom>());
    variants! { Recursion: Classical, Monotone, NonMonotone }
    members! { Rule: aggregates, at, atoms, body, body_atoms, choice, chosen, defines, double_body, doubly_negated,
    fact, head, is_constraint, is_self_supporting, is_unconditional, mentions, negative_body, normalised, origin,
    plain_atoms, positive_body, positive_dependencies, product, shares_choice, size, subsumes, tidied, without }
    Rule::new(any::<Vec<Atom>>(), any::<Vec<Literal>>());
    Rule::constraint(any::<Vec<Literal>>());
    Rule::with_aggregates(any(), any::<Vec<Aggregate>>());
    Rule::rebuilt(any(), any::<Vec<Atom>>(), any::<Vec<Literal>>());
    Rule::with_head(any(), any::<Vec<Atom>>());
    Rule::with_literals(any(), any::<Vec<Literal>>());
    Rule::rename(any(), any::<fn(Atom) -> Atom>());
    Rule::renamed(any(), any::<fn(Atom) -> Atom>());
    Rule::map_literals(any(), any::<fn(Literal) -> Literal>());
    Rule::shifted(any(), any::<fn(Atom) -> bool>());
    variants! { Selector: Atom(_), Pattern(_), Predicate(_, _) }
    members! { Selector: matches, predicate }
    members! { SelectorSet: matches, precision }
    SelectorSet::new(any::<Vec<&Selector>>());
    fields! { Show { hides_rest, predicates, atoms, terms } }
    variants! { Sign: Positive, Negative, Double }
    members! { Sign: classical, negated }
    variants! { Simplified: Constant(_), Open(_) }
    members! { SubsumptionIndex: is_redundant, redundant, subsumes }
    SubsumptionIndex::new(any::<Vec<&Rule>>());
    SubsumptionIndex::resolvable(any(), any(), any::<fn(Atom) -> bool>());
    members! { Symbols: atoms, complementary_pairs, cost_text, get, helper, intern, is_empty, is_helper, label, len,
    name, new, reserve, rule_text, rules_text, shown_term }
    Symbols::sorted_labels(any(), any::<Vec<Atom>>());
}

fn elp_syntax_cancel() {
    use elp_syntax::cancel::{Cancel, Stop, catch, checkpoint, stopped, watched};
    members! { Cancel: cancel, new, stopped, watch, with_deadline, with_timeout }
    variants! { Stop: Cancelled, Deadline; _ }
}

fn elp_syntax_lex() {
    use elp_syntax::lex::{Kind, Token, Tokens, dlv_disjunctions, needs_grounder, uncommented};
    variants! { Kind: Name, Variable, Number, Text, Directive, Symbol, Unclosed }
    fields! { Token { kind, text, start } }
    members! { Token: ends_operand, range }
    members! { Tokens: new, statement, statements }
}

fn elp_unfold() {
    use elp_unfold::{
        Budget, Definition, Definitions, Entry, Rewriting, Usage, by_cases, conjoin, fold_helpers, non_monotone_atoms,
        plainest, substitute, substitute_in_costs, unfold, usages,
    };
    fields! { Budget { rules, literals, .. } }
    members! { Budget: limited_to, new }
    Definition::new(any::<Vec<&elp_syntax::Rule>>());
    fields! { Entry { slot, rule } }
    fields! { Rewriting { untouched, is_taken, rewritten, costs } }
    members! { Rewriting: kept, new, rules }
    Rewriting::take(any(), any::<fn(&elp_syntax::Rule) -> bool>(), any::<fn(elp_syntax::Rule) -> elp_syntax::Rule>());
    Rewriting::into_program(any(), any::<fn(usize)>());
    fields! { Usage { is_hard, affects_heads, definitions, reads, .. } }
    members! { Usage: growth }
}
