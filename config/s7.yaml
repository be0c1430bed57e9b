# A Siemens CPU whose program takes its inputs from DB1, and puts its outputs in DB2. Allow PUT/GET,
# and turn off optimised access for both blocks. No vendor's PLC has been tried.
name: s7-rack
devices:
  cpu: {driver: s7, host: 127.0.0.1, rack: 0, slot: 1}
inputs:
  closed: {address: DB1.DBX0.0}
  open: {address: DB1.DBX0.1}
  remote: {address: DB1.DBX0.2}
  vehicle: {address: DB1.DBX0.3}
outputs:
  close_gate: {address: DB2.DBX0.0}
  open_gate: {address: DB2.DBX0.1}
reset:
  signal: {address: DB1.DBX0.7}
scan_counter: {address: DB2.DBW8}
