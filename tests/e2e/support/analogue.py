"""Controllers with numbers behind pymodbus, whose own payload classes encode them."""
import time

from pymodbus.constants import Endian
from pymodbus.payload import BinaryPayloadBuilder, BinaryPayloadDecoder

from harness import tcp_device
from peer import RESET_COIL, Gate

KINDS = {"int16": "16bit_int", "uint16": "16bit_uint", "int32": "32bit_int",
         "uint32": "32bit_uint", "float32": "32bit_float"}
# The order of the bytes in a word, and then of the words.
ORDERS = {"ABCD": (Endian.Big, Endian.Big), "CDAB": (Endian.Big, Endian.Little),
          "BADC": (Endian.Little, Endian.Big), "DCBA": (Endian.Little, Endian.Little)}
LEVEL, SPEED = 10, 4


class Drive(Gate):
    """Works `speed` out from `level`. Coil 0 is `run`, and discrete inputs 0 and 1 are lamps."""

    def __init__(self, kind="float32", order="ABCD"):
        super().__init__()
        self.kind, self.order = kind, order
        self.law = lambda level: level
        self.lamps = lambda: (self.memory["coil"][0], False)
        self.levels = []
        self.run_since = None

    def level(self):
        words = [self.memory["holding"][LEVEL + i] for i in range(2)]
        decoder = BinaryPayloadDecoder.fromRegisters(words, *ORDERS[self.order])
        return getattr(decoder, f"decode_{KINDS[self.kind]}")()

    def running_for(self):
        return time.monotonic() - self.run_since if self.run_since else 0

    def scan(self):
        if self.levels[-1:] != [self.level()]:
            self.levels.append(self.level())
        is_running = self.memory["coil"][0] and not self.memory["coil"][RESET_COIL]
        self.run_since = (self.run_since or time.monotonic()) if is_running else None
        byte_order, word_order = ORDERS[self.order]
        builder = BinaryPayloadBuilder(byteorder=byte_order, wordorder=word_order)
        speed = self.law(self.level())
        getattr(builder, f"add_{KINDS[self.kind]}")(speed if "float" in self.kind else round(speed))
        self.memory["input_register"].update(enumerate(builder.to_registers(), SPEED))
        self.memory["discrete"].update(enumerate(self.lamps()))

    def getValues(self, function, address, count=1):
        self.scan()
        return super().getValues(function, address, count)


def drive_bench(port, kind="float32", order="ABCD", level=(), speed=(), device=(), **blocks):
    number = {"type": kind, "order": order}
    return {"devices": {"plc": tcp_device(port, **dict(device))},
            "inputs": {"run": {"coil": 0}, "level": {"holding": LEVEL, **number, **dict(level)}},
            "outputs": {"speed": {"input_register": SPEED, **number, **dict(speed)},
                        "forward": {"discrete": 0}, "reverse": {"discrete": 1}},
            "reset": {"signal": {"coil": RESET_COIL}, "pulse": "5ms", "boot": "5ms"}, **blocks}
