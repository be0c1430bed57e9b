// The gate behind Snap7's server, on loopback. DB1 holds its inputs and DB2 its outputs. DB4 is a
// copy of DB3, and the Q area is the I area xor the M area.
// usage: node s7-server.js PORT
const server = new (require("node-snap7").S7Server)();

const SIZE = 2048;
const RUN = 8;
const STOP = 4;
const IN_BITS = { closed: 0, open: 1, remote: 2, vehicle: 3, reset: 7 };
const OUT_BITS = { close_gate: 0, open_gate: 1 };
const AREAS = {
  DB1: [server.srvAreaDB, 1],
  DB2: [server.srvAreaDB, 2],
  DB3: [server.srvAreaDB, 3],
  DB4: [server.srvAreaDB, 4],
  I: [server.srvAreaPE],
  Q: [server.srvAreaPA],
  M: [server.srvAreaMK],
};

const get = (area) => server.GetArea(...AREAS[area]);
const set = (area, bytes) => server.SetArea(...AREAS[area], bytes);
let outputs = Buffer.alloc(SIZE);

const peer = {
  read: (name) =>
    name === "level" ? get("DB1").readInt16BE(2) : Boolean((get("DB1")[0] >> IN_BITS[name]) & 1),
  write(name, value) {
    if (name === "half") outputs.writeFloatBE(value, 4);
    else if (name === "scans") outputs.writeUInt16BE(value, 8);
    else outputs[0] = (outputs[0] & ~(1 << OUT_BITS[name])) | (value << OUT_BITS[name]);
    if (name === "scans") set("DB2", outputs);
  },
  scan() {
    const flags = get("M");
    set("DB4", get("DB3"));
    set("Q", get("I").map((byte, index) => byte ^ flags[index]));
  },
  clear() {
    outputs = Buffer.alloc(SIZE);
    for (const area of Object.keys(AREAS)) set(area, outputs);
    server.SetCpuStatus(RUN);
  },
  apply({ mode, fill }) {
    if (mode) server.SetCpuStatus({ run: RUN, stop: STOP, unknown: 0 }[mode]);
    if (fill) set("DB3", Buffer.alloc(SIZE, fill));
  },
  state: () => ({ DB3: [...get("DB3")] }),
};

server.SetParam(server.LocalPort, Number(process.argv[2]));
server.SetEventMask(server.evcNone);
for (const place of Object.values(AREAS)) server.RegisterArea(...place, Buffer.alloc(SIZE));
if (!server.StartTo("127.0.0.1")) throw new Error(server.ErrorText(server.LastError()));
require("./gate").serve(peer);
