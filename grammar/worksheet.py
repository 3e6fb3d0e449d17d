"""The input of a Maple worksheet (.mw), as text with a prompt before each input line."""

from __future__ import annotations

import base64
import binascii
import re
from dataclasses import dataclass, field
from xml.parsers import expat

from odebridge.core.errors import InputError

_INPUT_STYLES = ("Maple Input", "2D Input")
_CONVERT = "in Maple, select it, choose Format > Convert To > 1-D Math Input and save, or export as Maple Input (.mpl)"


@dataclass
class _Reader:
    """`open` holds the enclosing elements, each with whether its text is input."""

    lines: list[str] = field(default_factory=list)
    open: list[tuple[str, bool]] = field(default_factory=list)
    fresh_group: bool = True

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.open and tag != "Worksheet":
            raise InputError("the file is XML, but not a Maple worksheet")
        inside = bool(self.open) and self.open[-1][1]
        in_output = any(name == "Output" for name, _ in self.open)
        if tag == "Input":
            self.fresh_group = True
        if tag == "Text-field":
            inside = attributes.get("style") in _INPUT_STYLES and not in_output
            if inside:
                self._new_line()
        elif tag == "Equation":
            is_input = inside or attributes.get("executable") == "true"
            if is_input and not in_output and attributes.get("executable") != "false":
                self._equation(attributes, inside)
            inside = False
        elif tag == "Label" and inside:
            raise InputError(f"input line {len(self.lines)} refers to an output label; put a name in its place")
        elif tag == "EC-CodeEditor" and not in_output:
            self._new_line()
            inside = True
        elif tag != "Font" or attributes.get("executable") == "false":
            inside = False
        self.open.append((tag, inside))

    def _new_line(self) -> None:
        self.lines.append("> " if self.fresh_group else "")
        self.fresh_group = False

    def _equation(self, attributes: dict[str, str], inside: bool) -> None:
        if not inside:
            self.fresh_group = True
            self._new_line()
        text = attributes.get("input-equation", "")
        if not text.strip() and _is_blank(attributes.get("display", "")):
            return
        if not text.strip():
            raise InputError(f"input line {len(self.lines)} is 2-D math whose text the file does not hold; {_CONVERT}")
        if _statement_count(attributes.get("display", "")) > text.rstrip("; :").count(";") + text.count(": ") + 1:
            raise InputError(
                f"input line {len(self.lines)} is 2-D math, and the file holds part of its text; {_CONVERT}"
            )
        self.lines[-1] += text

    def end(self, _: str) -> None:
        self.open.pop()

    def text(self, data: str) -> None:
        if self.open and self.open[-1][1]:
            self.lines[-1] += data


def worksheet_input(xml: str) -> str:
    reader = _Reader()
    parser = expat.ParserCreate()
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    try:
        parser.Parse(xml.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(f"the worksheet is damaged: {error}") from None
    return "\n".join(reader.lines)


def _refuse_doctype(*_: object) -> None:
    raise InputError("the file declares a document type; a worksheet has none, and XML entities are not expanded")


def _shown(display: str) -> str:
    """The serialised layout of 2-D math. Its text stands in it as plain strings, each after Q and a length."""
    try:
        return base64.b64decode(display).decode("latin-1")
    except (binascii.Error, ValueError):
        return display


def _is_blank(display: str) -> bool:
    """Whether the layout holds no name, number or operator, as on the empty line that ends most worksheets."""
    shown = _shown(display)
    return not display or ("mrow" in shown and not re.search(r"Q[^!]", shown.replace("Q'normal", "")))


def _statement_count(display: str) -> int:
    shown = _shown(display)
    return len(re.findall(r'Q"[;:]|Q\'&semi;|Q\(&colon;', shown))
