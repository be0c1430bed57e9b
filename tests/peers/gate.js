// The gate controller that both peers run, and the test's hold on it: each line on standard input
// is a JSON object of settings, and is answered with the state of the PLC.
const readline = require("readline");

const INPUTS = ["closed", "open", "remote", "vehicle"];
const SOUND = { faulty: false, frozen: false, resting: false };

class Gate {
  // `peer` has read(name), write(name, value), scan(), clear(), apply(settings) and state().
  constructor(peer) {
    this.peer = peer;
    this.clear();
  }

  clear() {
    Object.assign(this, SOUND, { opening: false, inReset: false, resets: 0, scans: 0 });
    this.peer.clear();
  }

  scan() {
    const [closed, open, remote, vehicle] = INPUTS.map((name) => this.peer.read(name));
    const reset = this.peer.read("reset");
    this.resets += reset && !this.inReset;
    this.inReset = reset;
    if (open || reset) this.opening = false;
    else if (remote || (vehicle && (this.faulty || !closed))) this.opening = true;
    this.peer.write("close_gate", !(this.opening || closed || remote || vehicle));
    this.peer.write("open_gate", this.opening);
    this.peer.write("half", this.peer.read("level") / 2);
    this.peer.scan();
    if (!this.frozen) this.peer.write("scans", ++this.scans % 32768);
  }

  obey({ clear, ...settings }) {
    if (clear) this.clear();
    for (const name of Object.keys(SOUND)) this[name] = settings[name] ?? this[name];
    this.peer.apply(settings);
    clearInterval(this.timer);
    if (!this.resting) this.timer = setInterval(() => this.scan(), 2);
    const inputs = [...INPUTS, "reset", "level"].map((name) => [name, this.peer.read(name)]);
    return { ...Object.fromEntries(inputs), resets: this.resets, ...this.peer.state() };
  }
}

exports.serve = (peer) => {
  const gate = new Gate(peer);
  const answer = (settings) => console.log("state " + JSON.stringify(gate.obey(settings)));
  readline
    .createInterface({ input: process.stdin })
    .on("line", (line) => answer(JSON.parse(line)))
    .on("close", () => process.kill(process.pid, "SIGKILL"));
  answer({});
};
