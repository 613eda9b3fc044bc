//! How far a search went.

use crate::assumed::counted;
use std::fmt;

/// The instances that were searched. It shows as words such as "on all instances over 3 terms and the
/// programs' constants".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// How many terms each argument had, beside constants.
    pub size: usize,
    /// Whether it also had all of the programs' constants that can matter there. Too many are cut down.
    pub has_all_constants: bool,
    /// Whether there is no other instance, as no input has arguments.
    pub is_exhaustive: bool,
    /// Whether only instances that obey assumptions were searched.
    pub is_under_assumptions: bool,
    /// What was searched of the data.
    pub data: DataCoverage,
    /// For incremental programs, the last horizon that was searched. All shorter ones were too.
    pub horizon: Option<usize>,
    /// If set, just this many single instances were compared, and not all of the size. That is all that can be done
    /// where the value of an external depends on what is grounded.
    pub samples: Option<usize>,
}

impl Bound {
    /// What was searched both at this horizon and at a later one.
    pub(crate) fn and(self, later: Bound) -> Bound {
        // A search without endless instances covers every size.
        let sizes = [self, later].into_iter().filter(|bound| !bound.is_exhaustive).map(|bound| bound.size);
        Bound {
            size: sizes.min().unwrap_or(later.size),
            has_all_constants: self.has_all_constants && later.has_all_constants,
            is_exhaustive: self.is_exhaustive && later.is_exhaustive,
            data: self.data.min(later.data),
            samples: self.samples.into_iter().chain(later.samples).min(),
            ..later
        }
    }
}

/// Which instances were made of the data's facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum DataCoverage {
    /// There is no data.
    NoData,
    /// None, since that took too long.
    TooLarge,
    /// The data as it is.
    Whole,
    /// Every subset of its facts.
    Subsets,
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(horizon) = self.horizon {
            write!(f, "at each horizon up to {horizon}, ")?;
        }
        match self.samples {
            Some(count) => write!(f, "on {} only", counted(count, "small instance"))?,
            None => f.write_str("on all instances")?,
        }
        if !self.is_exhaustive && self.samples.is_none() {
            let some = if self.has_all_constants { "" } else { "some of " };
            write!(f, " over {} and {some}the programs' constants", counted(self.size, "term"))?;
        }
        if self.is_under_assumptions {
            f.write_str(" that obey the assumptions")?;
        }
        f.write_str(match self.data {
            DataCoverage::NoData => "",
            DataCoverage::TooLarge => ", but not on the data, which took too long",
            DataCoverage::Whole => ", and on the data",
            DataCoverage::Subsets => ", and on every part of the data",
        })
    }
}
