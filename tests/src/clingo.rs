//! clingo as a second referee.
//!
//! A test that needs it is marked `#[needs::clingo]` and calls [`required`]. It shows as skipped where
//! there is none, unless `ELP_REQUIRE_CLINGO` is set, as `cargo xtask test` does.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// Answer sets, each as its sorted atoms.
pub type Models = BTreeSet<Vec<String>>;

/// A clingo that starts.
pub struct Referee(pub String);

/// The clingo of `ELP_CLINGO`, of the PATH or of Python, if there is one.
pub fn referee() -> Option<&'static Referee> {
    static FOUND: OnceLock<Option<Referee>> = OnceLock::new();
    let found = FOUND.get_or_init(|| {
        let candidates =
            std::env::var("ELP_CLINGO").into_iter().chain(["clingo".to_string(), "python3 -m clingo".to_string()]);
        candidates
            .map(Referee)
            .find(|referee| referee.command().arg("--version").output().is_ok_and(|output| output.status.success()))
    });
    assert!(
        found.is_some() || std::env::var_os("ELP_REQUIRE_CLINGO").is_none(),
        "clingo is required, and none was found"
    );
    found.as_ref()
}

/// The clingo for a test that is marked `#[needs::clingo]`.
pub fn required() -> &'static Referee {
    referee().expect("this test needs clingo; run `cargo xtask test`")
}

impl Referee {
    fn command(&self) -> Command {
        let words = shlex::split(&self.0).expect("a command line");
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]);
        command
    }

    /// What clingo prints for this input.
    pub fn run(&self, arguments: &[&str], input: &str) -> String {
        let mut child = self
            .command()
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .expect("clingo starts");
        let mut stdin = child.stdin.take().expect("a pipe");
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().expect("clingo ends")
        });
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!errors.contains("ERROR"), "{errors}\nin\n{input}");
        String::from_utf8(output.stdout).expect("UTF-8")
    }

    fn witnesses(&self, arguments: &[&str], input: &str) -> Vec<serde_json::Value> {
        // A referee should take as few shortcuts as it can, so equivalence preprocessing is off.
        let output = self.run(&[&["0", "--outf=2", "--eq=0", "-Wnone"], arguments].concat(), input);
        let report: serde_json::Value =
            serde_json::from_str(&output).unwrap_or_else(|error| panic!("{error} in {output}"));
        report["Call"][0]["Witnesses"].as_array().cloned().unwrap_or_default()
    }

    /// The distinct answer sets of a program, with optimisation off.
    pub fn models(&self, program: &str) -> Models {
        self.witnesses(&["--opt-mode=ignore"], program).iter().map(shown).collect()
    }

    /// The distinct answer sets of aspif or smodels, as clasp reads them.
    pub fn clasp_models(&self, program: &str) -> Models {
        self.witnesses(&["--opt-mode=ignore", "--mode=clasp"], program).iter().map(shown).collect()
    }

    /// Each answer set with what it costs at each level.
    pub fn costs(&self, program: &str) -> BTreeSet<(Vec<String>, String)> {
        self.witnesses(&["--opt-mode=enum"], program)
            .iter()
            .map(|witness| (shown(witness), witness["Costs"].to_string()))
            .collect()
    }
}

fn shown(witness: &serde_json::Value) -> Vec<String> {
    let atoms: BTreeSet<String> = serde_json::from_value(witness["Value"].clone()).expect("a list of atoms");
    atoms.into_iter().collect()
}
