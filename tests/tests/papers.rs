//! The worked examples and the theorems of the five papers, with the corrections of
//! `docs/operators.md`.

mod papers {
    mod aguado;
    mod berthold;
    mod cheng;
    mod goncalves;
    mod knorr_alferes;
}
