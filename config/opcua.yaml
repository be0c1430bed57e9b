# A PLC's variables over OPC UA, encrypted and with a login. No vendor's PLC has been tried.
# `plcbench certificate pki` makes the certificate and the key. The first connection is refused,
# with the server's fingerprint: check it, and add it as `trust`.
name: opcua-rack
devices:
  plc:
    driver: opcua
    url: opc.tcp://127.0.0.1:4840
    security: encrypt
    certificate: pki/plcbench.der
    key: pki/plcbench.key
    user: tester
    password_file: pki/password
inputs:
  closed: {node: /PLC/closed}
  open: {node: /PLC/open}
  remote: {node: "ns=1;s=remote"}
  vehicle: {node: "ns=1;s=vehicle"}
outputs:
  close_gate: {node: /PLC/close_gate}
  open_gate: {node: /PLC/open_gate}
reset:
  signal: {node: /PLC/reset}
scan_counter: {node: /PLC/scans}
