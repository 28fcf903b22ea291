"""Every message that the source can raise, found by following each refusal's text back to its literals."""

import ast
import re
from functools import cache
from itertools import product

from tests.commands import ROOT

VALUE = "7"
"""Stands for a name or a number."""
CAUSE = "permission denied"
"""Stands for another error's message."""
_OPEN_QUOTE = re.compile(r"""(^| )['"]$""")


@cache
def modules():
    paths = (path for top in ("device", "host_tools") for path in sorted((ROOT / top).rglob("*.py")))
    return {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8")) for path in paths}


@cache
def _nodes(tree, kind):
    return [node for node in ast.walk(tree) if isinstance(node, kind)]


@cache
def _calls():
    """By what is called: `name` for a function or a class, and `.name` for a method."""
    calls = {}
    for module in modules().values():
        for call in _nodes(module, ast.Call):
            name = f".{call.func.attr}" if isinstance(call.func, ast.Attribute) else ast.unparse(call.func)
            calls.setdefault(name, []).append((call, module))
    return calls


def refusals():
    """The place and the text of each, once for every wording that it can have."""
    classes = [each for module in modules().values() for each in _nodes(module, ast.ClassDef)]
    kinds = {"AkortError", "remark"}
    while more := {each.name for each in classes if kinds & {*map(ast.unparse, each.bases)}} - kinds:
        kinds |= more
    for path, module in modules().items():
        raised = [call.args[0] for call in _nodes(module, ast.Call) if ast.unparse(call.func) in kinds and call.args]
        gathered = [text for text in _nodes(module, ast.JoinedStr) if "os_reason(" in ast.unparse(text)]
        for node in dict.fromkeys(raised + gathered):
            yield from ((path, node.lineno, text) for text in sorted(_texts(node, module)))


def _texts(node, module, seen=frozenset()):
    def of(*nodes):
        return {text for each in nodes for text in _texts(each, module, seen | {node})}

    match node:
        case _ if node in seen:
            return set()
        case ast.Constant(value=str(text)):
            return {text}
        case ast.JoinedStr(values=parts):
            texts = {""}
            for part in parts:
                quoted = isinstance(part, ast.FormattedValue) and all(map(_OPEN_QUOTE.search, texts))
                texts = set(map("".join, product(texts, {VALUE} if quoted else of(part))))
            return texts
        case ast.FormattedValue(value=value, format_spec=spec):
            return of(value) if spec is None else {VALUE + "%" * ("%" in ast.unparse(spec))}
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            return set(map("".join, product(of(left), of(right))))
        case ast.IfExp(body=one, orelse=other) | ast.BoolOp(values=[one, other]):
            return of(one, other)
        case ast.Name(id="error") | ast.Call(func=ast.Name(id="os_reason" | "str"), args=[ast.Name(id="error")]):
            return {CAUSE}
        case ast.Name(id="key" | "name"):  # the same in every language
            return {VALUE}
        case ast.Call(func=ast.Name(id="counted"), args=[_, ast.Constant(value=nouns)]):
            return {f"{VALUE} {noun}" for noun in nouns.split("|")}
        case ast.Call(func=ast.Name(id=name)):
            own = [each for each in _nodes(module, ast.FunctionDef) if each.name == name]
            return of(*(back.value for each in own for back in _nodes(each, ast.Return))) or {VALUE}
        case ast.Attribute():
            return of(*_assigned(node, module)) or {VALUE}
        case ast.Name(id=name):
            around = [each for each in _nodes(module, ast.FunctionDef) if each.lineno <= node.lineno <= each.end_lineno]
            texts = of(*_assigned(node, around[-1])) if around else set()
            for given, caller in _given(name, around[-1], module) if around else ():
                texts |= _texts(given, caller, seen | {node})
            return texts or of(*_assigned(node, module) if name.isupper() else ()) or {VALUE}
    return {VALUE}


def _assigned(target, scope):
    """The values that a name is given, by `=` or by a loop over written-out tuples."""
    wanted = ast.unparse(target)
    for each in _nodes(scope, ast.Assign):
        if ast.unparse(each.targets[0]) == wanted:
            yield each.value
    for loop in _nodes(scope, ast.For):
        names = [*map(ast.unparse, getattr(loop.target, "elts", ()))]
        if wanted in names and isinstance(loop.iter, ast.Tuple):
            yield from (row.elts[names.index(wanted)] for row in loop.iter.elts if isinstance(row, ast.Tuple))


def _given(parameter, function, module):
    """What callers pass for a parameter that is text, each with its own module."""
    if f"{parameter}: str" not in map(ast.unparse, function.args.args + function.args.kwonlyargs):
        return
    names, called = [each.arg for each in function.args.args], function.name
    if names[:1] == ["self"]:
        owner = next(each for each in _nodes(module, ast.ClassDef) if function in each.body)
        names, called = names[1:], owner.name if called == "__init__" else f".{called}"
    for call, caller in _calls().get(called, ()):
        arguments = dict(zip(names, call.args, strict=False)) | {each.arg: each.value for each in call.keywords}
        if parameter in arguments and (caller is module or not called.lstrip(".").startswith("_")):
            yield arguments[parameter], caller
