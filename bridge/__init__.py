"""Match second-order ODEs to Kamke's list by a proved change of variables."""

from odebridge.core.errors import OdeBridgeError

__version__ = "0.1.0"
__all__ = ["OdeBridgeError"]
