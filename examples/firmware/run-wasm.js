// Runs a WebAssembly program of this package under Node.js.
const fs = require("fs");

const board = {
  write_byte: (byte) => fs.writeSync(1, Uint8Array.of(byte)),
  finish: (isRight) => process.exit(isRight ? 0 : 1),
};
const program = new WebAssembly.Module(fs.readFileSync(process.argv[2]));
new WebAssembly.Instance(program, { board }).exports.main();
