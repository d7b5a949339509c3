"""The data in a Python script, found through `ast`. Nothing is run.

A variable gets a value if it is assigned plain data, in which other such variables may stand. Every
other variable, and every one that code may change, is `Computed`.
"""

import ast
import re
import warnings
from fractions import Fraction
from typing import Any

from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._io import tokens
from hypergrams._io.objects.literal import Computed, Variables, Written
from hypergrams._io.request import Request

_LONGEST = 1 << 21  # In characters.
_MOST_ITEMS = 1 << 22  # A few lines of variables in variables can stand for any number of items.
# Calls that only wrap a list or a word, such as np.array or stim.PauliString.
_WRAPPER = re.compile(
    r"(?:as)?(?:array|matrix|list|tuple|set|frozenset)|(?:Dense)?Pauli(?:String|List)?"
)
# The methods that change a list, a set, a dictionary or an array.
_CHANGES = re.compile(
    r"append|extend|insert|remove|pop(?:item)?|clear|add|discard|\w*update|setdefault|sort|reverse"
    r"|fill|put|resize"
)
_REORDERS = ("sort", "reverse")
_HARMLESS = ("print", "pprint", "display", "len", "dump", "save", "savetxt", "writerows", "shuffle")
_COLLECTIONS = (ast.List, ast.Tuple, ast.Set, ast.Dict, ast.ListComp, ast.SetComp, ast.DictComp)


class _NotPlainError(Exception):
    """An expression that has to be run."""


def tree_of(text: str) -> ast.Module | None:
    """The syntax tree, or None if the text is not Python or is too long."""
    if len(text) > _LONGEST:
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of the script's style, such as its escapes.
            return ast.parse(text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def has_code(tree: ast.Module) -> bool:
    """Whether it imports, defines a function or uses its own variables, as no table does."""
    nodes = list(ast.walk(tree))
    if any(isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef) for node in nodes):
        return True
    names = [node for node in nodes if isinstance(node, ast.Name)]
    assigned = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return any(name.id in assigned for name in names if isinstance(name.ctx, ast.Load))


def variables(tree: ast.Module, request: Request) -> Variables:
    """The variables of the script. Those of a function are a dictionary under its name."""
    scope = _Scope(None)
    scope.read(tree.body)
    for line, function in scope.unknown_calls[:1]:
        request.account.warn(
            f"{request.at(line)}: {function} is given a list, and is not run. If it changes the"
            " list, write the list out."
        )
    if scope.code_lines:
        request.ignore(f"the code, which is not run, from {request.line_name(scope.code_lines[0])}")
    return scope.values


class _Scope:
    """The variables of the script itself, or of one of its functions or classes."""

    def __init__(self, outer: "_Scope | None") -> None:
        self.values = Variables()
        self.code_lines: list[int] = [] if outer is None else outer.code_lines
        self.unknown_calls: list[tuple[int, str]] = [] if outer is None else outer.unknown_calls
        # For each function that the script defines, whether it may change its arguments.
        self._changes: dict[str, bool] = {} if outer is None else outer._changes
        self._outer = outer
        self._items = 0

    def read(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self._items = 0
            if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                self._read_inner(statement)
            elif isinstance(statement, ast.If) and "__name__" in ast.unparse(statement.test):
                self.read(statement.body)
            elif not self._read_data(statement):
                self._enter_code(statement)

    def _read_inner(self, definition: ast.FunctionDef | ast.ClassDef) -> None:
        inner = _Scope(self)
        self._changes[definition.name] = self._changes_an_argument(definition)
        for node in ast.walk(definition):
            if isinstance(node, ast.arg):
                inner.values[node.arg] = Computed(node.lineno, may_be_data=False)
        inner.read(definition.body)
        self.code_lines.append(definition.lineno)
        if any(isinstance(value, list | dict) for value in inner.values.values()):
            self.values[definition.name] = inner.values

    def _changes_an_argument(self, definition: ast.AST) -> bool:
        nodes = list(ast.walk(definition))
        arguments = {node.arg for node in nodes if isinstance(node, ast.arg)} - {"self"}
        return bool(arguments & self._changed_in(nodes))

    def _changed_in(self, nodes: list[ast.AST]) -> set[str]:
        """The variables that this code may change in place, directly or through their items."""
        changed = {name for node in nodes if (name := _changed_by(node))}
        for node in nodes:
            if isinstance(node, ast.Global | ast.Nonlocal):
                changed.update(node.names)
            elif isinstance(node, ast.Call) and self._changes.get(_called(node)):
                changed |= _names_in(*node.args, *node.keywords)
        # A loop's variable is an item of what it runs over, and b is a after b = a.
        reordered = {name for node in nodes if (name := _changed_by(node, _REORDERS))}
        for node in reversed(nodes):
            if isinstance(node, ast.For) and _names_in(node.target) & (changed - reordered):
                changed |= _names_in(node.iter)
            elif isinstance(node, ast.Assign) and isinstance(node.value, ast.Name):
                changed |= {node.value.id} if _names_in(*node.targets) & changed else set()
        return changed

    def _read_data(self, statement: ast.stmt) -> bool:
        """Follow a statement that assigns plain data, or adds some to a list. False for others."""
        used = self.values.used
        try:
            match statement:
                case ast.Assign(targets, expression):
                    value = self._value(expression)
                    for target in targets:
                        self._assign(target, value)
                case ast.AnnAssign(target, _, ast.expr() as expression):
                    self._assign(target, self._value(expression))
                case ast.AugAssign(ast.Name(name), ast.Add(), expression):
                    self._extend(name, self._value(expression))
                case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "append"), [expression])):
                    self._extend(name, [self._value(expression)])
                case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "extend"), [expression])):
                    self._extend(name, self._value(expression))
                case ast.Return(ast.Name() | ast.Tuple()) if self._returns_variables(statement):
                    pass
                case ast.Return(ast.expr() as expression) | ast.Expr(ast.List() as expression):
                    self.values[f"line{statement.lineno}"] = self._value(expression)
                case _:
                    return False
        except _NotPlainError:
            self.values.used = used
            return False
        return True

    def _returns_variables(self, statement: ast.Return) -> bool:
        value = statement.value
        items = value.elts if isinstance(value, ast.Tuple) else [value]
        return all(isinstance(item, ast.Name) for item in items)

    def _assign(self, target: ast.expr, value: Any) -> None:
        if isinstance(target, ast.Name):
            earlier = self.values.get(target.id)
            # A collection that is replaced is one of two sets, and neither is the one of that name.
            if isinstance(earlier, list | dict) and earlier and earlier != value:
                self.values[f"{target.id}-before-line{target.lineno}"] = earlier
                self.values[f"{target.id}-line{target.lineno}"] = value
                self.values[target.id] = Computed(target.lineno, may_be_data=False)
            else:
                self.values[target.id] = value
        elif isinstance(target, ast.Tuple | ast.List) and isinstance(value, list):
            if len(target.elts) != len(value):
                raise _NotPlainError
            for part, item in zip(target.elts, value, strict=True):
                self._assign(part, item)
        else:
            raise _NotPlainError

    def _extend(self, name: str, items: Any) -> None:
        if not isinstance(self.values.get(name), list) or not isinstance(items, list):
            raise _NotPlainError
        self.values[name].extend(items)

    def _enter_code(self, statement: ast.stmt) -> None:
        """Mark each variable that a statement may assign or change as computed."""
        self.code_lines.append(statement.lineno)
        nodes = list(ast.walk(statement))
        names = (node.id for node in nodes if isinstance(node, ast.Name))
        from_data = any(isinstance(self._lookup(name), list | dict) for name in names)
        value = getattr(statement, "value", None)
        makes_data = from_data or isinstance(value, _COLLECTIONS)
        for node in nodes:
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
                is_target = value is not None and node.lineno == statement.lineno
                was_data = isinstance(self.values.get(node.id), list | dict)
                if was_data or not _is_loop_variable(node, nodes):
                    self.values[node.id] = Computed(
                        node.lineno, was_data or (is_target and makes_data)
                    )
        if isinstance(statement, ast.Assign) and isinstance(value, ast.Lambda):
            changes = self._changes_an_argument(value)
            self._changes.update(dict.fromkeys(_names_in(*statement.targets), changes))
        for node in nodes:  # A change to data["a"] is one to any variable that data holds.
            owner = getattr(getattr(node, "func", node), "value", None)
            if isinstance(owner, ast.Subscript) and (name := _changed_by(node)):
                holder = self._lookup(name)
                items = holder.values() if isinstance(holder, dict) else holder
                for item in list(items) if isinstance(holder, list | dict) else ():
                    self._mark_changed(item, statement.lineno)
        for name in self._changed_in(nodes):
            self._mark_changed(self._lookup(name), statement.lineno)
        # A call whose value is dropped is made for its effect.
        if isinstance(statement, ast.Expr) and isinstance(value, ast.Call):
            given = (item.id for item in value.args if isinstance(item, ast.Name))
            is_known = _called(value) in self._changes or _called(value) in _HARMLESS
            if not is_known and any(isinstance(self._lookup(name), list) for name in given):
                self.unknown_calls.append((statement.lineno, _called(value)))

    def _mark_changed(self, changed: Any, line: int) -> None:
        """Every variable that is this collection, or holds it, is computed from here on."""
        if not isinstance(changed, list | dict):
            return
        for name, value in self.values.items():
            items = value.values() if isinstance(value, dict) else value
            holds = isinstance(value, list | dict) and any(item is changed for item in items)
            if value is changed or holds:
                self.values[name] = Computed(line, may_be_data=True)
        if self._outer is not None:
            self._outer._mark_changed(changed, line)

    def _lookup(self, name: str) -> Any:
        if name in self.values or self._outer is None:
            return self.values.get(name)
        return self._outer._lookup(name)

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.List(items) | ast.Tuple(items) | ast.Set(items):
                written = Written(map(self._value, items))
                written.line = node.lineno
                return written
            case ast.Dict(keys, values):
                return self._dictionary(keys, values)
            case ast.Name(name):
                return self._variable(name)
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return _signed(self._value(operand), minus=isinstance(sign, ast.USub))
            case ast.BinOp(ast.Constant(int(top)), ast.Div(), ast.Constant(int(bottom))) | ast.Call(
                ast.Name("Fraction"), [ast.Constant(int(top)), ast.Constant(int(bottom))]
            ) if bottom:
                return Fraction(top, bottom)
            case ast.BinOp(left, ast.Add(), right):
                first, second = self._value(left), self._value(right)
                # For arrays, + adds the entries.
                if isinstance(first, list) and isinstance(second, list) and not _has_call(node):
                    return first + second
            case ast.Call(ast.Name(name) | ast.Attribute(_, name), [argument], keywords):
                if _WRAPPER.fullmatch(name) and all(k.arg == "dtype" for k in keywords):
                    return self._value(argument)
            case ast.Call(ast.Name("dict"), [], keywords) if all(k.arg for k in keywords):
                return {keyword.arg: self._value(keyword.value) for keyword in keywords}
            case ast.Call(ast.Attribute(ast.Constant(str(text)), "split"), [], []):
                return text.split()
        raise _NotPlainError

    def _dictionary(self, keys: list[ast.expr | None], values: list[ast.expr]) -> dict[Any, Any]:
        names = [None if key is None else self._value(key) for key in keys]
        if not all(isinstance(name, str | int) for name in names) or len(set(names)) < len(names):
            raise _NotPlainError
        return dict(zip(names, map(self._value, values), strict=True))

    def _variable(self, name: str) -> Any:
        value = self._lookup(name)
        if value is None and tokens.is_observable(name):  # A word without its quotes.
            return name
        if value is None or isinstance(value, Computed):
            raise _NotPlainError
        self._count(value)
        self.values.used |= {name}
        return value

    def _count(self, value: Any, depth: int = 0) -> None:
        if isinstance(value, list | dict):
            self._items += len(value)
            if self._items > _MOST_ITEMS or depth > limits.NESTING:
                raise InputError(f"A variable stands for over {_MOST_ITEMS:,} items, the limit.")
            for item in value.values() if isinstance(value, dict) else value:
                self._count(item, depth + 1)


def _signed(value: Any, *, minus: bool) -> Any:
    if isinstance(value, int | float | complex):
        return -value if minus else value
    if isinstance(value, str) and tokens.is_observable(value) and value[0] not in "+-":
        return "-" + value if minus else value
    raise _NotPlainError


def _has_call(node: ast.AST) -> bool:
    return any(isinstance(part, ast.Call) for part in ast.walk(node))


def _is_loop_variable(name: ast.Name, nodes: list[ast.AST]) -> bool:
    loops = (node for node in nodes if isinstance(node, ast.For | ast.comprehension))
    return any(name in ast.walk(loop.target) for loop in loops)


def _names_in(*trees: ast.AST) -> set[str]:
    return {node.id for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name)}


def _called(call: ast.Call) -> str:
    return str(getattr(call.func, "id", getattr(call.func, "attr", "")))


def _changed_by(node: ast.AST, only: tuple[str, ...] | None = None) -> str | None:
    """The variable that this adds to, whose item it sets or deletes, or whose method it calls."""
    if only is not None and not (isinstance(node, ast.Call) and _called(node) in only):
        return None
    if isinstance(node, ast.AugAssign):
        owner: ast.expr = node.target
    elif isinstance(node, ast.Subscript) and not isinstance(node.ctx, ast.Load):
        owner = node.value
    elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        if not _CHANGES.fullmatch(node.func.attr):
            return None
        owner = node.func.value
    else:
        return None
    while isinstance(owner, ast.Subscript):
        owner = owner.value
    return owner.id if isinstance(owner, ast.Name) else None
