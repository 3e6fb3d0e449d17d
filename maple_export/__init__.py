"""Results as Maple text: one printer, and the templates of the files that Maple reads."""

from odebridge.maple_export.printer import to_display, to_maple

__all__ = ["to_display", "to_maple"]
