"""Personal hydraulics assignments for a whole class, marked step by step.

What this package exports is the public interface. `__init__.pyi` lists it, and docs/api.md describes it. The names load
on first use, so that the command line starts at once.

Paths may be strings. `lang` is `en`, `ru` or `uk`; by default it is the course's language, or else the system's.
Bad input raises `InputError`, whose `str` is in English. `progress` is called as `progress(items, what, total)`, and
must yield the items. The marks that a call has moved give a `MarksMoved` warning, unless they are its own answer. Its
other notes give a plain `UserWarning`.
"""

import lazy_loader

from hydrograde.runtime.own_packages import import_own_packages

import_own_packages()

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
