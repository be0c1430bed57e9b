// The gate behind node-opcua, on loopback, under /PLC. Under /Echo, each outN follows inN, and each
// TYPE_out follows TYPE_in. It trusts a new client only while it is told to be `trusting`.
// usage: node opcua-server.js PORT FOLDER [strict]
const [port, folder, strict] = process.argv.slice(2);
process.env.XDG_CONFIG_HOME = folder;
const ua = require("node-opcua");

const TYPES = ["SByte", "Byte", "Int16", "UInt16", "Int32", "UInt32", "Float", "Double"];
const initial = (type) => ({ [ua.DataType.Boolean]: false, [ua.DataType.String]: "" })[type] ?? 0;
const cells = new Map();
let statuses = {};

function addVariable(parent, name, dataType, { writable = false, cell = name } = {}) {
  cells.set(cell, { dataType: ua.DataType[dataType], value: initial(ua.DataType[dataType]) });
  const access = writable ? "CurrentRead | CurrentWrite" : "CurrentRead";
  const value = {
    timestamped_get: () =>
      new ua.DataValue({
        value: new ua.Variant(cells.get(cell)),
        statusCode: ua.StatusCodes[statuses[name] ?? "Good"],
        sourceTimestamp: new Date(),
      }),
    timestamped_set: (written, done) => {
      cells.get(cell).value = written.value.value;
      done(null, ua.StatusCodes[statuses["write " + name] ?? "Good"]);
    },
  };
  parent.namespace.addVariable({
    componentOf: parent, nodeId: "s=" + name, browseName: name, dataType, value,
    accessLevel: access, userAccessLevel: access, minimumSamplingInterval: 10,
  });
}

function addNodes(space) {
  const [plc, echo] = ["PLC", "Echo"].map((browseName) =>
    space.getOwnNamespace().addObject({ organizedBy: space.rootFolder.objects, browseName }));
  for (const name of ["closed", "open", "remote", "vehicle", "reset"])
    addVariable(plc, name, "Boolean", { writable: true });
  addVariable(plc, "level", "Int16", { writable: true });
  addVariable(plc, "close_gate", "Boolean");
  addVariable(plc, "open_gate", "Boolean");
  addVariable(plc, "half", "Float");
  addVariable(plc, "scans", "UInt32");
  addVariable(plc, "on/off", "String");
  const pairs = [...Array(128).keys()].map((i) => [`in${i}`, `out${i}`, "Boolean"]);
  for (const [from, to, type] of [...pairs, ...TYPES.map((t) => [t + "_in", t + "_out", t])]) {
    addVariable(echo, from, type, { writable: true });
    addVariable(echo, to, type, { cell: from });
  }
}

async function main() {
  const server = new ua.OPCUAServer({
    host: "127.0.0.1", hostname: "127.0.0.1", port: Number(port),
    registerServerMethod: ua.RegisterServerMethod.HIDDEN,
    serverInfo: { applicationUri: "urn:gate" },
    serverCertificateManager: new ua.OPCUACertificateManager({
      rootFolder: folder + "/pki", automaticallyAcceptUnknownCertificate: false,
    }),
    userManager: { isValidUser: (user, word) => user === "tester" && word === "open sesame" },
    serverCapabilities: {
      maxSessions: 100, operationLimits: { maxNodesPerRead: 100, maxNodesPerWrite: 100 },
    },
    maxConnectionsPerEndpoint: 100,
    ...(strict && { allowAnonymous: false, securityModes: [ua.MessageSecurityMode.SignAndEncrypt],
                    securityPolicies: [ua.SecurityPolicy.Basic256Sha256] }),
  });
  await server.initialize();
  addNodes(server.engine.addressSpace);
  await server.start();
  require("./gate").serve({
    read: (name) => cells.get(name).value,
    write: (name, value) => (cells.get(name).value = value),
    scan() {},
    clear() {
      statuses = {};
      server.serverCertificateManager.automaticallyAcceptUnknownCertificate = false;
      for (const cell of cells.values()) cell.value = initial(cell.dataType);
      server.engine.setServerState(ua.ServerState.Running);
    },
    apply({ status, mode, trusting }) {
      if (trusting) server.serverCertificateManager.automaticallyAcceptUnknownCertificate = true;
      Object.assign(statuses, status);
      if (mode === "stop") server.engine.setServerState(ua.ServerState.Suspended);
    },
    state: () => ({ certificate: server.certificateFile }),
  });
}

main();
