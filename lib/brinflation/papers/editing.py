"""Whether a function in a notebook's cell is still the library's own, or has been edited."""

import ast
import inspect
import textwrap
from collections.abc import Callable
from functools import cache


def same_code(ours: Callable, theirs: Callable) -> bool:
    """Whether two functions differ only in comments, docstrings and types. In doubt, they differ.

    Every name that they take from outside themselves must also be the very same object.
    """
    if theirs is ours:
        return True
    if not inspect.isfunction(theirs) or theirs.__closure__ or hasattr(theirs, "__wrapped__"):
        return False
    try:
        (code, outside), (their_code, _) = _bare(ours), _bare(theirs)
    except (OSError, SyntaxError):
        return False
    same_names = all(ours.__globals__.get(name) is theirs.__globals__.get(name) for name in outside)
    return code == their_code and same_names and ours.__defaults__ == theirs.__defaults__


@cache
def _bare(function: Callable) -> tuple[str, set[str]]:
    """A function's syntax tree, and the names in it that are not its own variables."""
    tree, own, used = ast.parse(textwrap.dedent(inspect.getsource(function))), set(), set[str]()
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            node.returns, node.body = None, node.body[ast.get_docstring(node) is not None :]
            own.add(node.name)
        elif isinstance(node, ast.arg):
            node.annotation = None
            own.add(node.arg)
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            (own if isinstance(node.ctx, ast.Store) else used).add(node.id)
    return ast.dump(tree), used - own
