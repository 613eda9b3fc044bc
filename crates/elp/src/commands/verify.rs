use crate::align::align;
use crate::error::Result;
use crate::input::Input;
use crate::proof::Claim;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_forget::Guarantee as Keep;

impl Workbench {
    /// Proves that a result from anywhere is the original with the selected atoms forgotten or hidden, by
    /// the proof that [`crate::ForgetOptions::verify`] asks for. A refutation is an error whose
    /// [`crate::Cause`] has the counterexample.
    pub fn verify(
        &self,
        original: impl Into<Input>,
        result: impl Into<Input>,
        gone: &Selection,
        guarantee: Keep,
    ) -> Result<()> {
        let inputs = [original.into(), result.into()];
        self.call(|call| {
            let both = align(call, inputs, || call.loader())?;
            let gone = gone.pick(std::slice::from_ref(&both.left), both.names())?;
            Claim { original: &both.left, result: &both.right, gone: &gone, context: None }.prove(
                call,
                guarantee.mode(),
                both.names(),
            )
        })
    }
}
