"""Remove predicates and atoms from answer set programs, and keep their behaviour.

`load` and `parse` give a `System`, whose methods are the commands of `elp`, with its flags as keywords.

>>> import elp
>>> system = elp.parse("#external c. a :- b. b :- not c.")
>>> result = system.forget("b", verify=True)
>>> result.guarantee, result.verified
('strong', True)
>>> print(result.system.program())
#external c. [free]
a :- not c.
<BLANKLINE>
"""

# The `elp` command lives in this package too, and needs none of the classes, nor `typing`. So they are imported
# when the first of them is asked for.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._api import *  # noqa: F403
    from ._api import __all__ as __all__
    from ._api import __version__ as __version__
else:

    def __getattr__(name: str) -> object:
        if not name.startswith("_") or name in ("__all__", "__version__"):
            from . import _api

            globals().update({public: getattr(_api, public) for public in [*_api.__all__, "__all__", "__version__"]})
        if name not in globals():
            raise AttributeError(f"module 'elp' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return __getattr__("__all__")
