"""`multidrop simulate` as a process. docs/simulator.md lists its commands and its journal's fields."""

import json
import queue
import signal
import subprocess
import threading
from pathlib import Path

from harness.gateway import BINARY, SANITIZER_REPORT
from harness.waiting import TIMEOUT, wait_until


class Simulator:
    """A paced segment at `port`, running from the moment it is made.

    Each device is as for --device: "greystone-dw@1-30,baud=19200,temperature=21.5". With none, and no
    `config` file, it plays one of each family at addresses 1 to 6. With `config`, `port` is where the link
    goes; by default that is "port" in `folder`. `faults` are commands for the start, such as "freeze".
    """

    def __init__(self, folder, *devices, config=None, segment=None, port=None, seed=1, faults=(),
                 journal=True, arguments=()):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.port = str(port or self.folder / "port")
        self.journal_file = self.folder / "journal.jsonl"
        self._log_file = self.folder / "simulator.log"
        flags = [("--link", self.port), ("--seed", seed), ("--config", config), ("--segment", segment),
                 ("--journal", self.journal_file if journal else None),
                 *(("--device", device) for device in devices), *(("--fault", fault) for fault in faults)]
        command = [BINARY, "simulate", *(f"{flag}={value}" for flag, value in flags if value is not None),
                   *arguments]
        with open(self._log_file, "wb") as log:
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                            stderr=log, text=True, bufsize=1)
        self._lines = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        try:
            while not self._next_line().startswith("ready "):
                pass
        except BaseException:
            self.process.kill()
            self.process.wait()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def _read(self):
        for line in self.process.stdout:
            self._lines.put(line.rstrip("\n"))
        self._lines.put(None)

    def _next_line(self):
        line = self._lines.get(timeout=TIMEOUT)
        assert line is not None, f"the simulator ended:\n{self.log}"
        return line

    @property
    def log(self):
        return self._log_file.read_text(errors="replace")

    def close(self):
        if self.process.stdout.closed:
            return
        self.process.send_signal(signal.SIGTERM)
        self.process.send_signal(signal.SIGCONT)
        status = self.process.wait(TIMEOUT)
        self._reader.join()
        self.process.stdin.close()
        self.process.stdout.close()
        assert status == 0 and not SANITIZER_REPORT.search(self.log), f"status {status}:\n{self.log}"

    def command(self, *words):
        """command("lose 1 10%"). Returns once it is in force, with what followed "ok"."""
        line = " ".join(map(str, words))
        with self._lock:
            self.process.stdin.write(line + "\n")
            answer = self._next_line()
        assert answer.startswith("ok"), f"{line}: {answer}"
        return answer[3:]

    def set(self, device, point, value):
        """As from the front panel, in metric units. `device` is an address, a range, a name or "all"."""
        self.command("set", device, point, value)

    def get(self, device, point):
        """As text, as the gateway would publish it."""
        return self.command("get", device, point)

    def stats(self):
        return json.loads(self.command("stats"))

    def journal(self):
        """A dict for each request so far."""
        return [json.loads(line) for line in self.journal_file.read_text().split("\n")[:-1]]

    def writes(self):
        """The journal's entries for writes, accepted or not. "write" in each is {point: value}."""
        return [entry for entry in self.journal() if "write" in entry]

    def wait_stat(self, name, at_least, timeout=TIMEOUT):
        wait_until(lambda: self.stats()[name] >= at_least,
                   lambda: f"{at_least} {name}, of which there were {self.stats()[name]}", timeout)
