//! What the tree says of a text.

use elp_encoding::{Encoding, Layout, MAX_OPERATIONS, Predicate, Sign, Statement, Term, Usage};

fn statement(text: &str) -> Statement {
    let mut statements = Encoding::parse(text).unwrap_or_else(|error| panic!("{error:?} in {text}")).into_statements();
    assert_eq!(statements.len(), 1, "{text}");
    statements.remove(0)
}

fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(" ")
}

#[test]
fn atoms_are_told_from_terms() {
    let table = [
        ("a(X,f(Y,Z)) :- b(X), not -c, X < limit, n = X.", "a/2", "b/1 -c/0", ""),
        ("n { p(X) : q(X,_); r } m :- s.", "p/1 r/0", "q/2 s/0", ""),
        ("a v b(1;2,3) :- c : d(X); e.", "a/0 b/1 b/2", "c/0 d/1 e/0", ""),
        (":- #count { Y : p(Y), |X-Y| <= 1, q; k : r } > limit, 2 { s(Y) : t(Y) }.", "", "p/1 q/0 r/0 s/1 t/1", ""),
        ("limit <= #sum { w,X : p(X) : q(X) } :- r.", "p/1", "q/1 r/0", ""),
        ("not a; b : c :- d.", "b/0", "a/0 c/0 d/0", ""),
        ("#minimize { w@p,X : c(X); 1,k : d }.", "", "c/1 d/0", ""),
        (":~ c(X). [w,X]", "", "c/1", ""),
        ("#external e(X) : d(X); f. [true]", "", "d/1 f/0", "e/1"),
        ("#heuristic h(X) : d(X). [1@2,sign]", "", "h/1 d/1", ""),
        ("#edge (a,b; c,d) : e.", "", "e/0", ""),
        ("&diff(k) { s(X) - t : job(X) } <= f(1) :- go.", "", "job/1 go/0", ""),
        ("#show t(X) : p(X).", "", "p/1", ""),
        ("#show p/1.", "", "", ""),
        ("#const n = m.", "", "", ""),
    ];
    for (text, defines, reads, declares) in table {
        let statement = statement(text);
        let found = [statement.defines(), statement.reads(), statement.declares()].map(listed::<Predicate>);
        assert_eq!(found, [defines, reads, declares], "{text}");
    }
}

#[test]
fn a_sign_counts_the_aggregate_around_it() {
    let statement = statement("h :- a, not b, not not c, not 1 { d; not e }, not not 1 { f }.");
    let usages: Vec<Usage> = statement.mentions().iter().skip(1).map(|mention| mention.usage).collect();
    let signs = [Sign::Positive, Sign::Negative, Sign::Double, Sign::Negative, Sign::Double, Sign::Double];
    assert_eq!(usages, signs.map(Usage::Reads));
}

#[test]
fn operators_group_as_in_clingo() {
    let table = [
        ("1+2*3", "1+(2*3)"),
        ("1-2-3", "(1-2)-3"),
        ("2**3**2", "2**(3**2)"),
        ("-2**2", "(-2)**2"),
        ("1..2^3?4&5+6", "1..(2^(3?(4&(5+6))))"),
        ("||1|-|2||", "|(|1|)-(|2|)|"),
        ("f(a;b,c)", "(f(a);f(b,c))"),
        ("(,)", "()"),
        ("0x1f+0o7+0b11", "31+7+3"),
    ];
    for (text, grouped) in table {
        assert_eq!(text.parse::<Term>().unwrap(), grouped.parse().unwrap());
    }
    assert_ne!("1-2-3".parse::<Term>().unwrap(), "1-(2-3)".parse().unwrap());
}

#[test]
fn every_form_is_printed_as_it_is_read() {
    let encoding = Encoding::parse(include_str!("every_form.lp")).unwrap();
    let layout = Layout::new(&encoding);
    assert!(encoding.statements().len() > 40);
    for read in encoding.statements() {
        assert_eq!(statement(&read.to_string()), *read);
        let mut comments = encoding.comments_in(read.span).to_vec();
        assert_eq!(layout.print(read, read, &mut comments), encoding.slice(read.span));
    }
}

#[test]
fn comments_hide_what_they_hide_in_clingo() {
    let table = [
        ("#! %*\na.\n#! *%\nb.", "a. b."),
        ("%* %* a. *% b. *% c.", "c."),
        ("%* % *% a.\n*% b.", "b."),
        ("p(\"%*\"). q. % *%", "p(\"%*\"). q."),
        ("#script (lua) x = '%*' #end. a.", "#script (lua) x = '%*' #end. a."),
    ];
    for (text, statements) in table {
        assert_eq!(listed(Encoding::parse(text).unwrap().statements()), statements);
    }
    assert!(statement("#show p/1.").directive().is_some());
    assert!(statement("#show p/ %* a division *% 1.").directive().is_none());
}

#[test]
fn a_mistake_has_its_place_and_a_hint() {
    let table = [
        ("p(X) :- q(X) r(X).", "r(X).", "`,`"),
        ("a.\nb :- c\n", "\n", "`.`"),
        ("p(X :- q.", ":- q.", "`)`"),
        ("{ a, b }.", ", b }.", "`;`"),
        ("a :- X.", "X.", "lower case"),
        ("a :- (b).", "(b).", "atom"),
        (":~ a. b.", "b.", "brackets"),
        ("#const n = 1..2.", "1..2.", "one ground term"),
        ("#hide p/1.", "#hide p/1.", "#show."),
        ("#showp(X).", "#showp(X).", "space"),
        ("#script (python) print(1)", "#script (python) print(1)", "#end."),
        ("p(\"a\\tb\").", "\\tb\").", "backslash"),
        ("1 $< $x.", "$< $x.", "5.6"),
    ];
    for (text, rest, hint) in table {
        let error = Encoding::parse(text).unwrap_err();
        assert!(&text[error.offset..] == rest && error.hint.contains(hint), "{error:?} in {text}");
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |open: &str, close: &str, depth: usize| format!("p({}1{}).", open.repeat(depth), close.repeat(depth));
    let check = move || {
        for (open, close, limit) in
            [("f(", ")", 499), ("(", ")", 499), ("|", "|", 499), ("-", "", MAX_OPERATIONS), ("1**", "", MAX_OPERATIONS)]
        {
            let deepest = statement(&nested(open, close, limit));
            assert!(deepest.unsafe_variables().is_empty() && !deepest.to_string().is_empty());
            for depth in [limit + 1, 100_000] {
                assert!(Encoding::parse(nested(open, close, depth)).unwrap_err().message.contains("nested over"));
            }
        }
    };
    std::thread::Builder::new().stack_size(16 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_variable_is_global_if_it_occurs_outside_the_elements() {
    let statement = statement("L { p(X,Y) : q(Y) } :- r(X,L), #count { Z : s(Z,X) } > 0, t(Y) : u(Y).");
    let global = statement.global_variables();
    let local = statement.elements().into_iter().map(|element| listed(element.local_variables(&global)));
    assert_eq!((listed(&global), listed(local)), ("L X".into(), "Y Z Y".into()));
}

#[test]
fn unsafe_variables_are_found() {
    for line in include_str!("safety.txt").lines() {
        let (text, expected) = line.split_once(" %").unwrap();
        assert_eq!(listed(statement(text).unsafe_variables()), expected.trim(), "{text}");
    }
}

#[test]
fn a_changed_statement_keeps_the_manner_of_its_file() {
    // A leaf with the span of an old one is taken to replace that. Extra spaces keep this from happening by chance.
    let table = [
        ("a(X):-b(X),h(X,1).", "a(X) :- b(X), c(X,2), not d(X).", "a(X):-b(X),c(X,2),not d(X)."),
        ("a :- b(X, Y); h; X==Y.", "a :- b(X,Y), c(X,Y), Y = 1, X = Y.", "a :- b(X, Y); c(X, Y); Y==1; X==Y."),
        ("a :- h, % why\n     b.", "a :-  c, d, b.", "a :- c,\n     d, % why\n     b."),
        ("a :-\n  b,\n  h.", "a :- b, #false : c, d.", "a :-\n  b,\n  #false : c, d."),
        ("1{p(X):h(X)}1.", "1 { p(X) : -q(X) } 1.", "1{p(X): -q(X)}1."),
        ("a :- h\n   , b.", "a :- c, d, b.", "a :- c\n   , d\n   , b."),
        ("a\n  :- h,\n     b.", "a :- c, d, b.", "a\n  :- c,\n     d,\n     b."),
        ("a :-\n\tb,\n\th,\n\tc.", "a :- b, c.", "a :-\n\tb,\n\tc."),
        ("a :- b, h,\n     % of c\n     c.", "a :- b,  c.", "a :- b,\n     % of c\n     c."),
        ("long(X) :- b(X),\n           c.", ":- b(X), c.", ":- b(X),\n   c."),
        ("a(f( X ,Y )) :- h(X,Y).", "a(f(1,Y)) :- b(Y).", "a(f( 1 ,Y )) :- b(Y)."),
        ("a | b :- 1<=#count{X:h(X)}.", "a; b :- 1 <= #count { X : c(X), d }.", "a | b :- 1<=#count{X:c(X), d}."),
    ];
    for (old, new, expected) in table {
        let encoding = Encoding::parse(old).unwrap();
        let mut comments = encoding.comments().to_vec();
        assert_eq!(Layout::new(&encoding).print(&statement(new), &encoding.statements()[0], &mut comments), expected);
    }
}

/// The first statement of the file, whose body is replaced.
fn with_body(file: &str, body: &str) -> String {
    let encoding = Encoding::parse(file).unwrap();
    let old = &encoding.statements()[0];
    let new = Statement { body: statement(&format!(":- {body}.")).body, ..old.clone() };
    Layout::new(&encoding).print(&new, old, &mut Vec::new())
}

#[test]
fn a_line_that_grows_too_long_is_wrapped_as_its_file_wraps() {
    let [a, b, c] = ["a", "b", "c"].map(|letter| letter.repeat(30));
    let table = [
        ("", format!("o :- {a}, {b},\n     {c}.")),
        ("p :-\n  x,\n  y,\n  z.", format!("o :-\n  {a},\n  {b},\n  {c}.")),
        ("p\n  :- x,\n     y,\n     z.", format!("o\n  :- {a},\n     {b},\n     {c}.")),
        ("p :- x\n   , y\n   , z.", format!("o :- {a}\n   , {b}\n   , {c}.")),
        ("long :- x, y,\n  z.", format!("o :- {a},\n  {b},\n  {c}.")),
    ];
    for (model, expected) in table {
        assert_eq!(with_body(&format!("o :- h.\n{model}"), &format!("{a}, {b}, {c}")), expected);
    }
    let as_wide = format!("o :- h, {}.", "w".repeat(120));
    assert!(!with_body(&as_wide, &format!("{a}, {b}, {c}")).contains('\n'));
}

#[test]
fn no_line_stays_too_long_that_has_a_place_to_break() {
    let many = |item: &str, separator: &str| {
        (0..40).map(|at| item.replace('N', &at.to_string())).collect::<Vec<_>>().join(separator)
    };
    for body in [
        many("p(N,X)", ", "),
        format!("#count {{ {} }} > 1, q", many("N : p(N), q(N)", "; ")),
        format!("#false : {}; q", many("p(N)", ", ")),
        format!("X = ({}), q(X)", many("(N,name)", ";")),
        format!("p(f({}), g({}))", many("\"N,\"", ","), many("h(N,N)", ",")),
    ] {
        let printed = with_body("o :- h.", &body);
        assert!(printed.lines().all(|line| line.len() <= 80) && printed.lines().count() <= 42, "{printed}");
        assert_eq!(statement(&printed), statement(&format!("o :- {body}.")));
    }
}

#[test]
fn tokens_do_not_depend_on_layout_or_names() {
    let table = [("a :- b(X).", 7), ("a:-\n  long_name( Long' ) . % no", 7), (":- p(\"a, b\"), X != 1..2.", 12)];
    for (text, tokens) in table {
        assert_eq!(statement(text).tokens(), tokens, "{text}");
    }
}
