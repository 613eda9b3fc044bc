"""The public names of the package."""

from ._answers import (
    Comparison,
    Compromise,
    Equivalence,
    Models,
    OperatorRow,
    Resolution,
    RoleDifference,
    Theorem,
    Verdict,
    WellFounded,
)
from ._documents import Drawing, Report
from ._errors import ElpWarning, Error, InputError, LimitReached
from ._explanations import AtomExplanation, Explanation, Kept, LeftAlone, PredicateExplanation, TableRow
from ._findings import Counterexample, Evidence, HtModel, Move, Omega, Problem, Refused, Support
from ._functions import equivalent, init, load, parse, properties, schema
from ._native import VERSION
from ._proofs import Unproved
from ._system import (
    Converted,
    Encoding,
    Forgotten,
    Hidden,
    Reconfigured,
    Revision,
    SourceExtracted,
    SourceForgotten,
    SourceHidden,
    SourceJoined,
    SourceRenamed,
    SourceSplit,
    System,
)

__version__ = VERSION

__all__ = [
    "AtomExplanation",
    "Comparison",
    "Compromise",
    "Converted",
    "Counterexample",
    "Drawing",
    "ElpWarning",
    "Encoding",
    "Equivalence",
    "Error",
    "Evidence",
    "Explanation",
    "Forgotten",
    "Hidden",
    "HtModel",
    "InputError",
    "Kept",
    "LeftAlone",
    "LimitReached",
    "Models",
    "Move",
    "Omega",
    "OperatorRow",
    "PredicateExplanation",
    "Problem",
    "Reconfigured",
    "Refused",
    "Report",
    "Resolution",
    "Revision",
    "RoleDifference",
    "SourceExtracted",
    "SourceForgotten",
    "SourceHidden",
    "SourceJoined",
    "SourceRenamed",
    "SourceSplit",
    "Support",
    "System",
    "TableRow",
    "Theorem",
    "Unproved",
    "Verdict",
    "WellFounded",
    "equivalent",
    "init",
    "load",
    "parse",
    "properties",
    "schema",
]
