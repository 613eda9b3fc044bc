//! How large results are, and how soon a hopeless request is refused.

use super::{Bench, generators, header, row, verdict};
use crate::Result;

pub fn countermodels(bench: &Bench) -> Result<()> {
    header(&["Input", "Default", "Rules", "`--operator up --method countermodels`", "Rules"]);
    let inputs = [
        ("one choice read by 4 rules", generators::one_choice(4, false), "q"),
        ("2 separate definitions", generators::scattered(2), "h0,h1"),
    ];
    for (name, text, atoms) in inputs {
        bench.write("small.lp", &text)?;
        let (default, rules) = bench.forget(&format!("small.lp -a {atoms}"))?;
        let (semantic, countermodels) =
            bench.forget(&format!("small.lp -a {atoms} --operator up --method countermodels"))?;
        row(&[&name, &default, &rules, &semantic, &countermodels]);
    }
    Ok(())
}

pub fn growth(bench: &Bench) -> Result<()> {
    header(&["Input", "Flags", "`elp forget`", "Rules"]);
    let choice = |k: usize| (format!("`{{q}}.` read by {k} rules"), generators::one_choice(k, true));
    let blow_up = |n: usize| (format!("Berthold's Example 13, n = {n}"), generators::blow_up(n));
    let cases = [
        (choice(4), "--keep uniform", Some(100)),
        (choice(8), "--keep uniform", None),
        (choice(20), "--keep modular", Some(20 * 22)),
        (choice(200), "--keep modular", Some(200 * 202)),
        (choice(200), "--keep modular --compact", Some(410)),
        (choice(2000), "--keep modular --compact", Some(4010)),
        (blow_up(100), "--compact", Some(1)),
        (blow_up(1000), "--compact", Some(1)),
    ];
    for ((name, text), flags, bound) in cases {
        bench.write("growth.lp", &text)?;
        let (elp, rules) = bench.forget(&format!("growth.lp -a q {flags}"))?;
        row(&[
            &name,
            &format!("`{flags}`"),
            &elp,
            &bound.map_or(rules.to_string(), |bound| {
                verdict(rules.to_string(), &format!("at most {bound}"), rules <= bound)
            }),
        ]);
    }
    // `--verify` would take minutes here, so the check is against the paper's closed form.
    bench.write("growth.lp", &generators::blow_up(16))?;
    bench.write("expected.lp", &generators::blown_up(16))?;
    let elp = bench.elp("forget growth.lp -a q", "result.lp", 0)?;
    bench.require("equiv result.lp expected.lp --mode strong", "verdict")?;
    row(&[&blow_up(16).0, &"", &elp, &bench.read("result.lp")?.lines().count()]);

    bench.write("growth.lp", &generators::blow_up(60))?;
    bench.write("towns.lp", "town(1..30). road(X,Y) :- town(X), town(Y), X != Y.")?;
    for (name, arguments, advice) in [
        (blow_up(60).0.as_str(), "growth.lp -a q", "--compact"),
        (
            "`visited/1` on a complete map of 30 towns",
            "$examples/routes/system.json --data towns.lp -a visited/1",
            "elp hide",
        ),
    ] {
        let elp = bench.elp(&format!("forget {arguments}"), "result.lp", 3)?;
        row(&[
            &name,
            &"",
            &elp,
            &verdict("exit 3".to_string(), &format!("suggests `{advice}`"), elp.messages.contains(advice)),
        ]);
    }
    Ok(())
}
