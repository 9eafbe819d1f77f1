// Runs Azurite for every stormline command on one data folder, and stops it gently when the last has left.
// A command holds a connection to the control port for as long as it needs storage, so a killed one is noticed too.
//
//   node azurite-host.js launch PACKAGE_DIR DATA_DIR    start in the background, and exit when it is ready
"use strict";
const { fork } = require("node:child_process");
const { randomBytes } = require("node:crypto");
const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");

const [mode, packageDir, dataDir] = process.argv.slice(2);
const statePath = path.join(dataDir, "azurite.json");
const services = ["Blob", "Queue", "Table"];
const loopback = "127.0.0.1";

// Detached, so that Ctrl-C in one command's terminal does not take storage from the others.
function launch() {
  const log = fs.openSync(path.join(dataDir, "azurite.log"), "w");
  const host = fork(__filename, ["host", packageDir, dataDir], {
    cwd: dataDir,
    detached: true,
    windowsHide: true,
    stdio: ["ignore", log, log, "ipc"],
    execArgv: ["--max-semi-space-size=32"],
  });
  host.on("message", () => process.exit(0));
  host.on("exit", () => process.exit(1));
}

function host() {
  // A key of its own keeps other users of the machine, and web pages, out of the studies.
  const account = "devstoreaccount1";
  const key = randomBytes(32).toString("base64");
  const endpoints = [];
  let closed = 0;

  // Azurite tells its ports, and that it has saved, only in its output.
  const print = console.log;
  console.log = (line) => {
    print(line);
    const listening = /Azurite (\w+) service is successfully listening at (\S+)/.exec(line);
    if (listening && endpoints.push(`${listening[1]}Endpoint=${listening[2]}/${account}`) === services.length) {
      serve(`DefaultEndpointsProtocol=http;AccountName=${account};AccountKey=${key};${endpoints.join(";")}`);
    } else if (/successfully closed/.test(line) && ++closed === services.length) {
      fs.rmSync(statePath, { force: true });
      process.exit(0);
    }
  };

  process.env.AZURITE_ACCOUNTS = `${account}:${key}`;
  process.argv = [
    process.argv[0], "azurite", "--location", path.join(dataDir, "storage"),
    "--silent", "--skipApiVersionCheck", "--disableTelemetry",
    ...services.map((name) => name.toLowerCase())
      .flatMap((name) => [`--${name}Host`, loopback, `--${name}Port`, "0", `--${name}KeepAliveTimeout`, "600"]),
  ];
  require(path.join(packageDir, "node_modules", "azurite", "dist", "src", "azurite.js"));
}

// A command is greeted with one byte. Its connection is closed when it leaves or, for the last, when all is saved.
function serve(connection) {
  let users = 0;
  let stopping = false;
  const stop = () => {
    stopping = true;
    process.emit("message", "shutdown");
    setTimeout(() => process.exit(1), 60_000);
  };
  const unclaimed = setTimeout(stop, 30_000);
  const server = net.createServer({ allowHalfOpen: true }, (socket) => {
    socket.on("error", () => {});
    if (stopping) {
      return;
    }

    let left = false;
    const leave = () => {
      if (!left) {
        left = true;
        --users === 0 ? stop() : socket.end();
      }
    };
    users++;
    clearTimeout(unclaimed);
    socket.on("end", leave).on("close", leave).resume().write("+");
  });
  server.listen(0, loopback, () => {
    fs.rmSync(statePath, { force: true });
    const state = { format: 1, pid: process.pid, controlPort: server.address().port, connection };
    fs.writeFileSync(statePath, JSON.stringify(state), { mode: 0o600 });
    process.send("ready", () => {});
  });
}

mode === "launch" ? launch() : host();
