//! Forgetting, hiding and reconfiguration for modular answer set programs.
//!
//! ```
//! use elp_core::{Declaration, System};
//! use elp_forget::{Guarantee, Options, forget};
//! use elp_syntax::{Symbols, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let [a, b, c] = ["a", "b", "c"].map(|name| symbols.intern(name));
//! let top = Declaration::new("top", parse_program("a :- b.", &mut symbols)?.rules, [b], [a]);
//! let bottom = Declaration::new("bottom", parse_program("b :- not c.", &mut symbols)?.rules, [c], [b]);
//! let system = System::new(vec![top, bottom]).expect("the join is defined");
//!
//! let result = forget(system, &[b], &symbols, &Options::default())?;
//! assert_eq!(symbols.rules_text(&result.system.join().rules), "a :- not c.\n");
//! assert_eq!(result.guarantee, Guarantee::Strong);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod advice;
mod by_module;
mod chosen;
mod context;
mod diagram;
mod dispute;
mod distance;
mod engine;
mod error;
mod forget;
mod helpers;
pub mod operators;
mod options;
mod reconfigure;
mod regroup;
mod restore;
pub mod source;
mod stuck_modules;
mod tuples;

pub use advice::{Refusal, Remedy};
pub use by_module::Forgotten;
pub use dispute::{Compromise, Dispute, Settlements};
pub use distance::distance;
pub use elp_core::Strategy;
pub use elp_unfold::fold_helpers;
pub use engine::{Forecast, Method, forecast};
pub use error::{ForgetError, Limit};
pub use forget::{forget, forget_or_advise};
pub use helpers::with_dependent_helpers;
pub use options::{Costs, Guarantee, Options, Progress, SearchBy};
pub use reconfigure::{Move, Reconfigured, hide, reconfigure};
pub use regroup::split;
pub use tuples::anonymise_costs;
