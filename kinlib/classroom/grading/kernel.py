"""A fresh Jupyter kernel that survives its code's endless loops and its own death."""

import json
import os
import queue
import subprocess
import threading
import time
from pathlib import Path
from typing import Any, NamedTuple

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from kinlib.errors import KinlibError

STARTING = 120  # seconds allowed for starting, and importing the course's libraries
GRACE = 2  # seconds allowed for obeying an interrupt
ONE_CORE = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"], "1")
INSIDE = "__import__('kinlib.classroom.grading.inside', fromlist=['*'])"


class Outcome(NamedTuple):
    error: str = ""  # empty if all went well
    fatal: bool = False  # it had to be stopped, or the kernel died
    value: Any = None


class Kernel:
    """Runs code with a time limit. After a death, what had succeeded is run again in a new one."""

    def __init__(self, folder: Path, timeout: float, cancelled: threading.Event) -> None:
        self.folder, self.timeout, self.cancelled = folder, timeout, cancelled
        self.history: list[str] = []
        self.manager: KernelManager | None = None

    def run(self, code: str) -> Outcome:
        outcome = self._attempt(code)
        if not outcome.error:
            self.history.append(code)
        return outcome

    def evaluate(self, expression: str) -> Outcome:
        """The same for an expression whose value is plain data."""
        return self._attempt(
            f"_kinlib_value = __import__('json').dumps({expression})", "_kinlib_value"
        )

    def stop(self) -> None:
        if self.manager is not None:
            self.client.stop_channels()
            self.manager.shutdown_kernel(now=True)
            self.manager = None

    def _attempt(self, code: str, wanted: str = "'null'") -> Outcome:
        while self.manager is None:
            self._start()
            for k, earlier in enumerate(self.history):
                if self._execute(earlier, self.timeout).fatal:
                    del self.history[k]
                    self.stop()
                    break
        return self._execute(code, self.timeout, wanted)

    def _start(self) -> None:
        for _ in range(3):  # another kernel may take a port between our choosing and using it
            # With no folders to search, "python3" is this Python, which is sure to have kinlib.
            specs = KernelSpecManager(kernel_dirs=[])
            manager = KernelManager(kernel_name="python3", kernel_spec_manager=specs)
            manager.start_kernel(
                cwd=str(self.folder),
                env=os.environ | ONE_CORE | {"IPYTHONDIR": str(self.folder / ".ipython")},
                extra_arguments=["--HistoryManager.enabled=False"],
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            self.manager, self.client = manager, manager.blocking_client()
            self.client.start_channels(iopub=False, stdin=False, hb=False, control=False)
            if not (error := self._execute(f"{INSIDE}.prepare(globals())", STARTING).error):
                return
            self.stop()
        raise KinlibError(f"a kernel could not be started: it {error}")

    def _execute(self, code: str, seconds: float, wanted: str = "'null'") -> Outcome:
        assert self.manager is not None
        asked = {"value": f"{wanted}.encode().hex()"}  # it comes back as a repr, so avoid escapes
        self.client.execute(code, user_expressions=asked, allow_stdin=False, stop_on_error=False)
        if reply := self._reply(seconds):
            if reply["status"] != "ok":
                return Outcome(f"raised {reply.get('ename')}: {reply.get('evalue')!s:.200}")
            text = reply["user_expressions"]["value"]["data"]["text/plain"]
            return Outcome(value=json.loads(bytes.fromhex(text.strip("'"))))
        if not self.manager.is_alive():
            self.stop()
            return Outcome("killed the kernel", fatal=True)
        self.manager.interrupt_kernel()
        if not self._reply(GRACE):
            self.stop()
        return Outcome(f"timed out after {seconds:g} s", fatal=True)

    def _reply(self, seconds: float) -> dict[str, Any] | None:
        deadline = time.monotonic() + seconds
        while self.manager and self.manager.is_alive() and time.monotonic() < deadline:
            if self.cancelled.is_set():
                raise KeyboardInterrupt
            try:
                return self.client.get_shell_msg(timeout=0.1)["content"]
            except queue.Empty:
                continue
        return None
