//! The library, called as a program would call it.

mod architecture;
#[cfg(unix)]
mod cancelling;
mod circles;
mod forgetting;
mod mentions;
mod modules;
mod refactorings;
mod support;
mod verifying;
