"""The classes that lead to each other.

An `Encoding` is grounded to a `System`, and changed to a `Revision`. Each of those has an `Encoding` again, and the
result of changing a `System` has a `System`. Whatever leads to none of them is in a base class, in a file of its own.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native
from ._answers import Resolution, resolution_of
from ._documents import PATIENCE, Drawing, Report, counted, svg_if_small
from ._encoding import EncodingBase
from ._errors import InputError
from ._explanations import Explanation, LeftAlone, PredicateExplanation, explanation_of, kept_of
from ._findings import Json, Problem, Refused, problems_of
from ._ground import SystemBase
from ._options import (
    Atoms,
    ExplainOptions,
    ForgetOptions,
    Forgetting,
    GraphOptions,
    HideOptions,
    Limits,
    ReconfigureOptions,
    RefactoringOptions,
    ResolveOptions,
    Selection,
    SourceForgetOptions,
    SourceHideOptions,
    SourceJoinOptions,
    SourceReportOptions,
)
from ._results import ForgottenBase, HiddenBase, ResultBase
from ._revisions import RevisionBase, before_and_after, named_or_counted
from ._scratch import Scratch

if TYPE_CHECKING:
    from typing_extensions import Unpack


class System(SystemBase):
    """A ground manifest, program or fork. `load` and `parse` give one, and so do the commands.

    It never changes, so threads may share it. Atoms are selected by `atoms` (selectors such as "p/2" or
    "p(_,ada)", or symbols), `mentioning` (terms) and `all_hidden`, which add up. Each method takes the limits
    `timeout` (in seconds), `max_rules`, `max_refinements` and `max_memory`. With `source=True`, a method is that
    of `encoding`.
    """

    def __init__(self, system: _native.System, settings: Mapping[str, Any], encoding: Encoding | None = None) -> None:
        super().__init__(system, settings)
        self._encoding = encoding

    def _result(self, reply: Json) -> System:
        return System(reply["system"], self._settings)

    @property
    def encoding(self) -> Encoding:
        """What it was loaded from. The result of a command on a ground system has none."""
        if self._encoding is None:
            raise InputError("this system is a ground result, and has no encoding", "use the one that was loaded")
        return self._encoding

    # Changing it

    @overload
    def forget(
        self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[ForgetOptions]
    ) -> Forgotten: ...
    @overload
    def forget(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[SourceForgetOptions]
    ) -> SourceForgotten: ...
    def forget(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Forgotten | SourceForgotten:
        """Remove atoms and keep the behaviour, reconfiguring first.

        Args:
            atoms, mentioning, all_hidden: The atoms.
            source: Remove predicates from the encoding, for every instance. See `Encoding.forget`.
            keep: The least guarantee accepted. The answer sets stay the same under any added rules if it is
                "strong", under any facts if "uniform", and under any facts over the inputs if "modular".
            context: The only atoms that added rules and facts may mention. An empty list allows none.
            verify: Prove the guarantee with an independent checker.
            strategy: How modules that share an atom are regrouped: "split", "merge" or "none".
            compact: Allow new aggregates where they save rules.
            costs: For costs that depend on a forgotten choice: "keep" what each model costs or refuse, keep the
                "best" of the models that it stands for, or "drop" them.
            operator, method: A published operator in the place of the default methods, and its construction.
            as_fork: Give an operator's result as a fork even if it is a program.

        Raises:
            Refused: The join is undefined, or the guarantee cannot be had.
            LimitReached: The result would be too large, or the time ran out.
        """
        if source:
            return self.encoding.forget(atoms, **options)
        reply = self._call("forget", {"atoms": atoms, **options})
        return Forgotten(self._result(reply), reply)

    @overload
    def hide(self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[HideOptions]) -> Hidden: ...
    @overload
    def hide(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[SourceHideOptions]
    ) -> SourceHidden: ...
    def hide(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Hidden | SourceHidden:
        """Make inputs or outputs private, reconfiguring first. It takes `strategy` and `verify` as `forget` does.

        The rules keep the atoms' names, and a hidden input becomes a free choice.
        """
        if source:
            return self.encoding.hide(atoms, **options)
        reply = self._call("hide", {"atoms": atoms, **options})
        return Hidden(self._result(reply), reply)

    @overload
    def reconfigure(
        self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[ReconfigureOptions]
    ) -> Reconfigured: ...
    @overload
    def reconfigure(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[SourceHideOptions]
    ) -> Revision: ...
    def reconfigure(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Reconfigured | Revision:
        """Regroup modules, by `strategy`, until no selected atom is shared."""
        if source:
            return self.encoding.reconfigure(atoms, **options)
        reply = self._call("reconfigure", {"atoms": atoms, **options})
        return Reconfigured(self._result(reply), reply)

    @overload
    def split(self, *, source: Literal[False] = False, **options: Unpack[Limits]) -> System: ...
    @overload
    def split(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[RefactoringOptions]
    ) -> SourceSplit: ...
    def split(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> System | SourceSplit:
        """Give the finest decomposition that respects hidden atoms. For `source`, see `Encoding.split`."""
        if source:
            return self.encoding.split(atoms, **options)
        if atoms:
            raise TypeError("only `source=True` takes predicates")
        return self._result(self._call("split", options))

    @overload
    def join(
        self,
        only: str | Iterable[str] = (),
        *,
        source: Literal[False] = False,
        rename_hidden: bool = False,
        **options: Unpack[Limits],
    ) -> System: ...
    @overload
    def join(self, *, source: Literal[True], **options: Unpack[SourceJoinOptions]) -> SourceJoined: ...
    def join(self, only: str | Iterable[str] = (), *, source: bool = False, **options: Any) -> System | SourceJoined:
        """Make one program with free inputs of all modules, or of those named in `only`.

        With `rename_hidden`, a hidden atom gets a new name if another module has one of the same. For `source`, see
        `Encoding.join`.
        """
        if not source:
            return self._result(self._call("join", {"only": only, **options}))
        if only:
            raise TypeError("`source=True` joins all modules, and takes no `only`")
        return self.encoding.join(**options)

    def convert(self, **limits: Unpack[Limits]) -> Converted:
        """Make one program of it. A fork gives one over its own atoms if there is one."""
        reply = self._call("convert", limits)
        return Converted(self._result(reply), reply.get("representable", True))

    # Asking about it or its encoding

    def check(self, *, source: bool = False, **limits: Unpack[Limits]) -> list[Problem]:
        """List every problem of the modules and their join. The join is defined if there is none."""
        return self.encoding.check(**limits) if source else problems_of(self._call("check", limits))

    @overload
    def explain(
        self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[ExplainOptions]
    ) -> Explanation: ...
    @overload
    def explain(
        self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[Selection]
    ) -> list[PredicateExplanation]: ...
    def explain(
        self, atoms: Atoms = (), *, source: bool = False, **options: Any
    ) -> Explanation | list[PredicateExplanation]:
        """Say why forgetting these atoms is easy, costly or impossible.

        It takes `keep`, `context`, `strategy`, `compact` and `costs` as `forget` does. `tables` lists the HT-models
        of a small program.
        """
        if source:
            return self.encoding.explain(atoms, **options)
        return explanation_of(self._call("explain", {"atoms": atoms, **options}))

    def resolve(self, **options: Unpack[ResolveOptions]) -> Resolution:
        """Resolve a conflict among agents, each a module. Their files are read again.

        Args:
            constraints: A file of rules that every agreement must obey.
            give_up: The one compromise to evaluate, as "agent:literal". Without it, minimal ones are searched for.
            protect: Literals that the search never gives up.
            compromises, agreements: How many to list. 0 is all.
            max_attempts: How many compromises the search may try.
        """
        return resolution_of(self.encoding._call("resolve", options))

    def graph(
        self, format: Literal["dot", "mermaid", "svg"] = "dot", *, source: bool = False, **options: Unpack[GraphOptions]
    ) -> Drawing:
        """Draw the modules, or with `by="predicates"` or `by="atoms"` the positive dependency graph."""
        if source:
            return self.encoding.graph(format, **options)
        return Drawing(self._call("graph", {"format": format, **options}), format)

    @overload
    def report(self, atoms: Atoms = (), *, source: Literal[False] = False, **options: Unpack[Forgetting]) -> Report: ...
    @overload
    def report(self, atoms: Atoms = (), *, source: Literal[True], **options: Unpack[SourceReportOptions]) -> Report: ...
    def report(self, atoms: Atoms = (), *, source: bool = False, **options: Any) -> Report:
        """Make an HTML page on the system, and on forgetting the selected atoms from it."""
        if source:
            return self.encoding.report(atoms, **options)
        return Report(self._call("report", {"atoms": atoms, **options}))

    def _repr_svg_(self) -> str | None:
        by: Literal["modules", "predicates"] = "modules" if self.shape == "modules" else "predicates"
        return svg_if_small(lambda: self.graph("svg", by=by, timeout=PATIENCE))


class Forgotten(ForgottenBase):
    """A system without some atoms.

    Attributes:
        system: The modules, the program or the fork.
        guarantee: What it promises: "strong", "uniform", "modular", "well-founded" or "none".
        claim: The same in words.
        context: The atoms to which that is relative, if some were given.
        caveat: What that leaves out, if clingo simplified the input.
        verified: Whether it was proved for this very result.
        costs: What holds of the costs, if there are any. It is "keep" unless more was allowed and needed.
        dropped_costs: The statements that went, for "drop".
        spells_out: Whether the result was made from a list of the answer sets, so that it may spell them out.
        renamed_modules: The new name of each module that was named after a term of `mentioning`.
        operator: The operator, if one was used.
        methods: Otherwise, how many atoms each method removed.
        rules_before, rules_after: The numbers of rules.
    """

    def __init__(self, system: System, reply: Json) -> None:
        super().__init__(reply)
        self.system = system


class Hidden(HiddenBase):
    """A system in which some atoms are private. `system`, the guarantee and the counts are as in `Forgotten`."""

    def __init__(self, system: System, reply: Json) -> None:
        super().__init__(reply)
        self.system = system


class Reconfigured(ResultBase):
    """Modules with the same join as before, as `system`."""

    def __init__(self, system: System, reply: Json) -> None:
        super().__init__(reply)
        self.system = system

    def __repr__(self) -> str:
        return f"<elp.Reconfigured: {counted(len(self.system.modules), 'module')}>"

    def _repr_svg_(self) -> str | None:
        return self.system._repr_svg_()


@dataclass(frozen=True)
class Converted:
    """One program, as `system`.

    `representable` is false for a fork that no program over its own atoms can stand for, and `None` where a limit
    left that undecided. The program then has hidden auxiliary atoms.
    """

    system: System
    representable: bool | None


class Encoding(EncodingBase):
    """Files or a text with their variables, as `--source` sees them. `load(..., source=True)` gives one.

    Its methods hold for every instance, select predicates such as "p/2", and read the files as they then are.
    Each takes the limits `timeout`, `max_rules`, `max_refinements` and `max_memory`.
    """

    def ground(self, **limits: Unpack[Limits]) -> System:
        """Have clingo ground it, with the data and the constants that it was loaded with."""
        return System(self._call("load", limits)["system"], self._settings, self)

    def forget(self, atoms: Atoms = (), **options: Unpack[SourceForgetOptions]) -> SourceForgotten:
        """Remove predicates, and keep the answer sets and costs on every instance.

        Args:
            atoms: Predicates that must go. If one cannot, `Refused` names the rule in the way.
            all_hidden: Also forget the hidden predicates that can go. The result lists the others as `kept`.
            max_growth: Keep each hidden one whose statements would grow by more than this many percent of their tokens.
            in_place: Replace the files, all or none. Without it no file changes.
            strategy: How modules that share a predicate are regrouped: "split", "merge" or "none".
            verify: Prove the result for every instance, or else search all small instances for a difference.
            prove: Accept only a proof. Without one, `LimitReached` lists what is left open.
            functions: The `@` functions for that check, in the place of those that it was loaded with.
            obligations: A folder that gets each goal of the proof as an SMT-LIB file.
            size: Search in any case, with this many terms beside the programs' own constants.
            guide: An anthem user guide, with the inputs and outputs of plain files.
            assume: Files of constraints that the instances obey.
            inputs: Predicates that instances may have facts for, though they have rules.
            outputs: Predicates that other files or your program read, which `all_hidden` leaves.
        """
        return SourceForgotten(self._call("forget_source", {"atoms": atoms, **options}), self._located()[1])

    def hide(self, atoms: Atoms = (), **options: Unpack[SourceHideOptions]) -> SourceHidden:
        """Make predicates private. The options are those of `forget`."""
        return SourceHidden(self._call("hide_source", {"atoms": atoms, **options}), self._located()[1])

    def reconfigure(self, atoms: Atoms = (), **options: Unpack[SourceHideOptions]) -> Revision:
        """Move statements between modules, by `strategy`, until no selected predicate is shared."""
        return Revision(self._call("reconfigure_source", {"atoms": atoms, **options}), self._located()[1])

    def split(self, atoms: Atoms = (), **options: Unpack[RefactoringOptions]) -> SourceSplit:
        """Cut it into modules with a manifest. With `atoms`, one new module defines those, and the rest stays.

        The options are those of `forget`.
        """
        return SourceSplit(self._call("split_source", {"atoms": atoms, **options}), self._located()[1])

    def join(self, **options: Unpack[SourceJoinOptions]) -> SourceJoined:
        """Make one encoding of all modules, which plain clingo runs. The data is not in it.

        With `rename_hidden`, all modules are taken as `private`. The other options are those of `forget`.
        """
        return SourceJoined(self._call("join_source", options), self._located()[1])

    def rename(self, predicate: str, name: str, **options: Unpack[RefactoringOptions]) -> SourceRenamed:
        """Give a predicate such as "p/2" another name, in all files and manifests. Terms of the same name stay.

        It raises `Refused` if the name is taken, or a script names the predicate. The options are those of `forget`.
        """
        reply = self._call("rename_source", {"predicate": predicate, "name": name, **options})
        return SourceRenamed(reply, self._located()[1])

    def extract(self, body: str, name: str, **options: Unpack[RefactoringOptions]) -> SourceExtracted:
        """Give literals such as "assign(P,S), shift(S,D)" a helper, and use it wherever they stand.

        Its arguments are the variables that are needed outside. The options are those of `forget`.
        """
        return SourceExtracted(
            self._call("extract_source", {"body": body, "name": name, **options}), self._located()[1]
        )


class Revision(RevisionBase):
    """All files of an encoding after a change, those that stayed as they were too. In a notebook it is its diff.

    Attributes:
        guarantee: Always "modular": the same answer sets and costs on every instance.
        verified: Whether the result was checked, by a proof or by a search over small instances.
        proved, unproved: Whether that gave a proof for every instance, and which statements it left open.
        constants: The values at which that holds. A constant that is not listed may have any.
        size, bound: How many terms the small instances had, and in words which they were.
        moves: The statements that changed their module.
    """

    @cached_property
    def encoding(self) -> Encoding:
        """The new files, in a temporary folder, with the data and the constants of the old ones."""
        if self._revision.has_includes():
            message = "the result has an `#include`, which could lead from a temporary copy back to an old file"
            raise Refused(message, "save the result, and load it from its own folder")
        folder = Scratch()
        saved = str(self.save(os.path.join(folder.path, "")))
        paths = [os.path.relpath(saved, folder.path)] if self._revision.has_manifest() else list(self.files)
        return Encoding(paths, self._settings, copy=folder)

    @cached_property
    def system(self) -> System:
        """`encoding`, grounded."""
        return self.encoding.ground()


class SourceForgotten(Revision):
    """An encoding without some predicates.

    Attributes:
        forgotten: The predicates that are gone, in the order in which they went.
        methods: How each of them went.
        kept: The hidden predicates that cannot go.
        assumed: In words, what the guarantee takes for an instance.
        rules_before, rules_after: The numbers of statements.
        ground_rules: The numbers of ground rules before and after, if the encoding was loaded with `data`.
        grounding_seconds: How long those took to ground.
    """

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.methods: dict[str, list[str]] = reply["methods"]
        self.forgotten = list(self.methods)
        self.kept = [kept_of(found) for found in reply["kept"]]
        self.assumed: str = reply["assumed"]
        self.rules_before: int = reply["rules_before"]
        self.rules_after: int = reply["rules_after"]
        self.ground_rules: tuple[int, int] | None = before_and_after(reply["ground_rules"])
        self.grounding_seconds: tuple[float, float] | None = before_and_after(reply["grounding_seconds"])

    def _change(self) -> str:
        kept = f", kept {named_or_counted([one.predicate for one in self.kept])}" if self.kept else ""
        return f"forgot {named_or_counted(self.forgotten)}{kept}; {self.rules_before} -> {self.rules_after} statements"


class SourceSplit(Revision):
    """An encoding as modules, each in a file of its own, with their manifest.

    Attributes:
        modules: The names of the modules.
    """

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.modules: list[str] = [module["name"] for module in reply["modules"]]

    def _change(self) -> str:
        return f"split into {counted(len(self.modules), 'module')}"


class SourceJoined(Revision):
    """All modules of an encoding as one text.

    Attributes:
        program: The text.
        renamed: For each hidden predicate or constant that got another name: its module, its name, and the new one.
    """

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.program: str = reply["program"]
        self.renamed: list[tuple[str, str, str]] = [(one["module"], one["from"], one["to"]) for one in reply["renamed"]]
        self._module_count: int = reply["modules"]

    def _change(self) -> str:
        return f"joined {counted(self._module_count, 'module')}"


class SourceHidden(Revision):
    """An encoding in which the predicates `hidden` are private."""

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.hidden: list[str] = reply["hidden"]

    def _change(self) -> str:
        return f"hid {named_or_counted(self.hidden)}"


class SourceRenamed(Revision):
    """An encoding in which the predicate `old` is called `new`."""

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.old: str = reply["from"]
        self.new: str = reply["to"]

    def _change(self) -> str:
        return f"renamed {self.old} to {self.new}"


class SourceExtracted(Revision):
    """An encoding with a new helper.

    Attributes:
        predicate, rule: The helper, such as "works/2", and its rule.
        used: The statements that now use it, as they were.
        left: Those that have its literals, and stay as they are.
        ground_rules, grounding_seconds: As in `SourceForgotten`.
    """

    def __init__(self, reply: Json, settings: Mapping[str, Any]) -> None:
        super().__init__(reply, settings)
        self.predicate: str = reply["predicate"]
        self.rule: str = reply["rule"]
        self.used: list[str] = [one["rule"] for one in reply["used"]]
        self.left = [LeftAlone(**one) for one in reply["left"]]
        self.ground_rules: tuple[int, int] | None = before_and_after(reply["ground_rules"])
        self.grounding_seconds: tuple[float, float] | None = before_and_after(reply["grounding_seconds"])

    def _change(self) -> str:
        return f"extracted {self.predicate} from {counted(len(self.used), 'statement')}"
