//! The README's example. Run it in `modules-examples/on-call`.

use elp::{ForgetOptions, Selection, Workbench};

fn main() -> Result<(), elp::Error> {
    let workbench = Workbench::new();
    let system = workbench.load("system.json")?;
    let mut options = ForgetOptions::default();
    options.selection = Selection::mentioning("cem");
    options.verify = true;
    let result = workbench.forget(system, &options)?;
    print!("{}", workbench.program(&result.system)?);
    Ok(())
}
