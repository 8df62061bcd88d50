"""The library behind *Brazilian Inflation in Five Executable Papers*.

The public names are listed in ``__init__.pyi`` and load on first use, so that importing the
package costs nothing and nobody waits for numba or matplotlib without needing them.
"""

import lazy_loader

__version__ = "0.4.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
