"""A gate controller behind pymodbus: a Modbus server, and a model, that share no code with ours."""
import asyncio
import collections
import logging
import threading
import time

from pymodbus.datastore import ModbusServerContext
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.interfaces import IModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

logging.getLogger("pymodbus").setLevel(logging.CRITICAL)

AREAS = {1: "coil", 5: "coil", 15: "coil", 2: "discrete", 3: "holding", 6: "holding",
         16: "holding", 4: "input_register"}
WRITES = (5, 6, 15, 16)
RESET_COIL = 1000
Request = collections.namedtuple("Request", "time function address count")


class Gate(IModbusSlaveContext):
    """Scans after every write. Tests change its wiring and behaviour through its attributes."""

    def __init__(self):
        self.memory = {area: collections.defaultdict(int) for area in set(AREAS.values())}
        self.requests = []
        self.opening = False
        self.resets = 0
        self.steps = 0  # changes of the inputs since the last reset
        self.last_inputs = None
        self.ignores_closed = False
        self.accepts = lambda request: True
        self.after_write = lambda request: None

    def inputs(self):
        return [bool(self.memory["coil"][i]) for i in range(4)]

    def set_outputs(self, close_gate, open_gate):
        self.memory["discrete"].update({0: close_gate, 1: open_gate})

    def restart(self):
        self.opening = False
        self.resets += 1
        self.steps = 0

    def scan(self):
        closed, is_open, remote, vehicle = inputs = self.inputs()
        self.steps += inputs != self.last_inputs
        self.last_inputs = inputs
        if is_open or self.memory["coil"][RESET_COIL]:
            self.opening = False
        elif remote or vehicle and (self.ignores_closed or not closed):
            self.opening = True
        self.set_outputs(not (self.opening or closed or remote or vehicle), self.opening)

    def writes(self):
        return [request for request in self.requests if request.function in WRITES]

    def is_safe(self):
        return not any(self.inputs()) and not self.memory["coil"][RESET_COIL]

    def validate(self, function, address, count=1):
        self.requests.append(Request(time.monotonic(), function, address, count))
        return self.accepts(self.requests[-1])

    def getValues(self, function, address, count=1):
        return [int(self.memory[AREAS[function]][address + i]) for i in range(count)]

    def setValues(self, function, address, values):
        was_in_reset = self.memory["coil"][RESET_COIL]
        self.memory[AREAS[function]].update(enumerate(values, address))
        if self.memory["coil"][RESET_COIL] and not was_in_reset:
            self.restart()
        self.after_write(self.requests[-1])
        self.scan()


def once(condition, action):
    """For Gate.accepts: acts on the first request that meets the condition."""
    def accepts(request):
        if accepts.fired or not condition(request):
            return True
        accepts.fired = True
        return action()
    accepts.fired = False
    return accepts


class Server:
    """Serves units on loopback TCP, or on a serial port, from a thread of its own."""

    def __init__(self, units, host="127.0.0.1", serial_port=None, framer=None):
        self.loop = asyncio.new_event_loop()
        self.thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self.thread.start()
        context = ModbusServerContext(slaves=units, single=False)
        self.call(self.open_serial(context, serial_port) if serial_port
                  else self.open_tcp(context, host, framer))

    def call(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self.loop).result(60)

    async def open_tcp(self, context, host, framer):
        self.server = ModbusTcpServer(context, framer, address=(host, 0),
                                      ignore_missing_slaves=True)
        self.task = asyncio.create_task(self.server.serve_forever())
        await self.server.serving
        self.port = self.server.server.sockets[0].getsockname()[1]

    async def open_serial(self, context, port):
        self.server = ModbusSerialServer(context, ModbusRtuFramer, port=str(port), baudrate=115200,
                                         ignore_missing_slaves=True)
        await self.server.start()

    def drop_links(self):
        """Call it from a Gate's hook, which runs on the server's thread."""
        for connection in list(self.server.active_connections.values()):
            connection.transport.abort()
        return True

    def unplug(self):
        self.server.server.close()
        return self.drop_links()

    async def shut_down(self):
        await self.server.shutdown()
        for task in asyncio.all_tasks() - {asyncio.current_task()}:
            task.cancel()

    def close(self):
        self.call(self.shut_down())
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()
