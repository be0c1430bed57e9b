"""A TCP relay between the bench and a peer, which records what passes, and can spoil it."""
import contextlib
import socket
import struct
import subprocess
import threading


class Wire:
    def __init__(self, port):
        self.far_port = port
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        self.sockets = []
        self.chunks = []  # (the connection's number, whether the bench sent it, the bytes)
        self.is_silent = False
        self.on_request = lambda data: data
        self.on_reply = lambda data: data
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                near, _ = self.listener.accept()
                self.sockets.append(near)
                far = socket.create_connection(("127.0.0.1", self.far_port))
                self.sockets.append(far)
                for ends in ((near, far, True), (far, near, False)):
                    ends[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self.relay, args=(len(self.sockets), *ends),
                                     daemon=True).start()

    def relay(self, number, source, sink, is_request):
        with contextlib.suppress(OSError):
            while data := source.recv(65000):
                data = (self.on_request if is_request else self.on_reply)(data)
                if data and not self.is_silent:
                    self.chunks.append((number, is_request, data))
                    sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def requests(self):
        return [data for _, is_request, data in self.chunks if is_request]

    def cut(self):
        for end in list(self.sockets):
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def close(self):
        with contextlib.suppress(OSError):
            self.listener.shutdown(socket.SHUT_RDWR)
        self.cut()
        for end in [self.listener, *self.sockets]:
            end.close()

    def capture(self):
        """What has passed, as a pcap file of raw IPv4."""
        sent = {}
        file = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101)
        for time, (number, is_request, data) in enumerate(self.chunks):
            ports = (1024 + number, self.far_port)[::1 if is_request else -1]
            own, other = (sent.get((number, side), 1) for side in (is_request, not is_request))
            sent[number, is_request] = own + len(data)
            packet = (struct.pack(">BBHIBBH8B", 0x45, 0, 40 + len(data), 0, 64, 6, 0,
                                  *[127, 0, 0, 1] * 2)
                      + struct.pack(">HHIIBBHI", *ports, own, other, 0x50, 0x18, 65535, 0) + data)
            file += struct.pack("<IIII", 0, time, len(packet), len(packet)) + packet
        return file

    def dissect(self, dissector, *fields):
        """For each frame, what tshark makes of these fields."""
        # Modbus tells requests from replies by a port of its own.
        port = [f"-o{dissector}.tcp.port:{self.far_port}"] if dissector.startswith("mb") else []
        shown = subprocess.run(
            ["tshark", "-n", "-r", "-", "-d", f"tcp.port=={self.far_port},{dissector}",
             *port, "-T", "fields",
             *(f"-e{field}" for field in fields)],
            input=self.capture(), capture_output=True, check=True)
        return [line.split("\t") for line in shown.stdout.decode().splitlines()]
