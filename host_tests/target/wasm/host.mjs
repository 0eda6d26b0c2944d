// Runs 32-bit MicroPython for support/micropython32.py, which talks to it in lines of JSON.
// Virtual time and the console live here; the chips are on the other side of the pipe.
import { readSync, writeSync } from "node:fs";
import { loadMicroPython } from "../node_modules/@micropython/micropython-webassembly-pyscript/micropython.mjs";

let printed = [];
// The collector takes any word for a pointer, and small numbers would keep dead code alive. So the
// heap is put behind a vast stack, whose pages are never touched, where data seldom points.
const HEAP_AT = 0x0d800000;
const mp = await loadMicroPython({
  pystack: HEAP_AT / 4,
  heapsize: 1 << 20,
  stdout: (line) => printed.push(line),
});
const { getValue, setValue } = mp._module;

const chunk = Buffer.alloc(1 << 16);
let unread = "";
function receive() {
  while (!unread.includes("\n")) {
    const count = readSync(0, chunk);
    if (!count) process.exit(0);
    unread += chunk.latin1Slice(0, count);
  }
  const end = unread.indexOf("\n");
  const line = unread.slice(0, end);
  unread = unread.slice(end + 1);
  return JSON.parse(line);
}

// What needs no answer waits for the next question, which saves most trips through the pipe.
let nowMs = 0;
let waiting = [];
function tell(...message) {
  waiting.push([nowMs, ...message]);
}
function ask(...message) {
  tell(...message);
  const data = Buffer.from(JSON.stringify(waiting) + "\n");
  for (let sent = 0; sent < data.length; ) sent += writeSync(1, data, sent);
  waiting = [];
  return receive();
}

const peek = (address, count) =>
  Array.from({ length: count }, (_, index) => getValue(address + index, "i8") & 255);

const levels = new Map(); // good until a pin is driven or the test gets its turn
let typed = [];
let answered = [];
let deadlineMs = 0;

mp.registerJsModule("host", {
  sleep: (ms) => (nowMs += ms) < deadlineMs,
  drive(pin, level) {
    levels.clear();
    tell("drive", pin, level);
  },
  level(pin, pullUp) {
    if (!levels.has(pin)) levels.set(pin, ask("level", pin, pullUp));
    return levels.get(pin);
  },
  pwm: (pin, hz, duty) => tell("pwm", pin, hz, duty),
  adc: (pin) => ask("adc", pin),
  spi: (address, count) => tell("spi", peek(address, count)),
  i2c_write: (sda, chip, address, count) => ask("i2c_write", sda, chip, peek(address, count)),
  i2c_read(sda, chip, address, count) {
    const data = ask("i2c_read", sda, chip, count);
    data?.forEach((byte, index) => setValue(address + index, byte, "i8"));
    return data !== null;
  },
  typed_count: () => typed.length,
  next_typed: () => typed.shift(),
  answer: (byte) => void answered.push(byte),
});

let error = null;
for (;;) {
  const order = ask("ready", printed, answered, error);
  [printed, answered, error] = [[], [], null];
  levels.clear();
  typed = typed.concat(order.typed);
  deadlineMs = nowMs + order.ms;
  for (const [path, content] of Object.entries(order.files)) {
    mp.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")) || "/");
    mp.FS.writeFile(path, Buffer.from(content, "base64"));
  }
  try {
    mp.runPython(order.source);
  } catch (raised) {
    error = raised.message;
  }
}
