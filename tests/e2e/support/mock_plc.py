"""A motor starter behind a bare Modbus server, for habits that pymodbus cannot be given.

Coils 0 to 2 are start, stop and guard, and coil 100 is the reset. Discrete input 0 is the motor,
which latches on start and drops on stop or guard. Discrete input 1 is the guard's lamp.
"""
import collections
import contextlib
import os
import select
import socket
import struct
import threading
import time
import tty

from pymodbus.utilities import computeCRC

RESET_COIL = 100
HEADER = "segment,in:start,in:stop,in:guard,out:motor,out:lamp,hold\n"
# Step 7 presses start with the guard open.
CYCLE = (",0,0,0,0,0,\n,1,0,0,1,0,\n,0,0,0,1,0,\n,0,1,0,0,0,\n"
         ",0,0,0,0,0,\n,0,0,1,0,1,\n,1,0,1,0,1,\n,0,0,1,0,1,\n")
COUNTER = {"input_register": 0}
HANG_UP = object()


def motor_bench(device, **blocks):
    """A bench file's contents. None removes a block."""
    bench = {"devices": {"plc": device},
             "inputs": {"start": {"coil": 0}, "stop": {"coil": 1}, "guard": {"coil": 2}},
             "outputs": {"motor": {"discrete": 0}, "lamp": {"discrete": 1}},
             "reset": {"signal": {"coil": RESET_COIL}, "pulse": "5ms", "boot": "5ms"}, **blocks}
    return {key: value for key, value in bench.items() if value is not None}


def with_crc(data):
    return data + struct.pack(">H", computeCRC(data))


def spawn(target, *arguments):
    threading.Thread(target=target, args=arguments, daemon=True).start()


class Motor:
    """Subclasses override a method to add a habit."""

    def __init__(self):
        self.coils = collections.defaultdict(int)
        self.registers = collections.defaultdict(int)
        self.motor = False
        self.requests = []
        self.terminals = []
        self.started = time.monotonic() - 20
        self.listener = self.adapter = None

    def inputs(self):
        return self.coils[0], self.coils[1], self.coils[2]

    def is_abused(self):
        start, _, guard = self.inputs()
        return bool(start and guard)

    def is_in_reset(self):
        return self.coils[RESET_COIL]

    def scan(self):
        start, stop, guard = self.inputs()
        self.motor = bool((start or self.motor) and not (stop or guard or self.is_in_reset()))

    def restart(self):
        self.motor = False
        self.started = time.monotonic()

    def discrete(self, address):
        return {0: self.motor, 1: self.inputs()[2]}.get(address, 0)

    def holding(self, address):
        return self.registers[address]

    def scans(self):
        return int((time.monotonic() - self.started) * 1000) & 0xFFFF

    def answer(self, request):
        """From function code to function code. None is silence, and HANG_UP drops the link."""
        function, address, count = struct.unpack(">BHH", request[:5])
        if function not in (1, 2, 3, 4, 5, 6, 15, 16):
            return bytes([function | 0x80, 1])
        span = range(address, address + count)
        if function in (1, 2):
            read = self.coils.__getitem__ if function == 1 else self.discrete
            bits = sum(int(read(at)) << at - address for at in span)
            return bytes([function, (count + 7) // 8]) + bits.to_bytes((count + 7) // 8, "little")
        if function in (3, 4):
            words = [self.holding(at) if function == 3 else self.scans() for at in span]
            return struct.pack(f">BB{count}H", function, 2 * count, *words)
        if function == 5:
            self.coils[address] = int(count == 0xFF00)
        elif function == 6:
            self.registers[address] = count
        elif function == 15:
            bits = int.from_bytes(request[6:], "little")
            self.coils.update({at: bits >> at - address & 1 for at in span})
        else:
            self.registers.update(zip(span, struct.unpack(f">{count}H", request[6:])))
        self.scan()
        return request[:5]

    def take(self, request):
        self.requests.append(request)
        return self.answer(request)

    def tcp_frame(self, header, reply):
        return header[:4] + struct.pack(">H", len(reply) + 1) + header[6:] + reply

    def keeps_connection(self):
        return True

    def serve(self, link):
        while len(header := link.recv(7, socket.MSG_WAITALL)) == 7:
            size = int.from_bytes(header[4:6], "big") - 1
            reply = self.take(link.recv(size, socket.MSG_WAITALL))
            if reply is HANG_UP:
                return
            if reply:
                link.sendall(self.tcp_frame(header, reply))
            if not self.keeps_connection():
                return

    def accept_all(self):
        def attend(link):
            with link:
                try:
                    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    self.serve(link)
                except OSError:
                    pass  # the bench has hung up

        try:
            while True:
                spawn(attend, self.listener.accept()[0])
        except OSError:
            pass  # the test is over

    def tcp(self, **settings):
        """Starts serving, and returns the device for a bench file."""
        self.listener = socket.create_server(("127.0.0.1", 0))
        spawn(self.accept_all)
        return {"driver": "modbus-tcp", "host": "127.0.0.1", "port": self.listener.getsockname()[1],
                "timeout": "5s", **settings}

    def rtu_frame(self, unit, reply):
        return with_crc(bytes([unit]) + reply)

    def serve_rtu(self, descriptor, is_plugged=lambda: True):
        while is_plugged():
            if not select.select([descriptor], [], [], 0.01)[0]:
                continue
            if not (frame := os.read(descriptor, 300)):
                return
            if frame == with_crc(frame[:-2]) and (reply := self.take(frame[1:-2])):
                os.write(descriptor, self.rtu_frame(frame[0], reply))
            if not self.keeps_connection():
                return

    def plug_in(self):
        far, near = self.adapter = adapter = os.openpty()
        # Left open to the end, so that no other test is given a number that the bench has locked.
        self.terminals.append(near)
        tty.setraw(near)
        self.port.symlink_to(os.ttyname(near))

        def attend():
            with contextlib.suppress(OSError):  # the test is over
                self.serve_rtu(far, lambda: self.adapter is adapter)
            os.close(far)

        spawn(attend)

    def unplug(self):
        self.adapter = None
        self.port.unlink()

    def rtu(self, port, **settings):
        """The same on a pseudo-terminal, which `port` becomes a link to."""
        self.port = port
        self.plug_in()
        return {"driver": "modbus-rtu", "port": str(port), "baud": 115200, "parity": "none",
                "timeout": "5s", **settings}

    def device(self, driver, port, **settings):
        """Starts serving for any of the three drivers."""
        if driver == "modbus-rtu":
            return self.rtu(port, **settings)
        if driver == "modbus-rtu-tcp":
            self.serve = lambda link: self.serve_rtu(link.fileno())
        return self.tcp(driver=driver, **settings)

    def close(self):
        self.adapter = None
        for terminal in self.terminals:
            os.close(terminal)
        if self.listener:
            self.listener.shutdown(socket.SHUT_RDWR)
            self.listener.close()
