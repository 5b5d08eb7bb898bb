"""The built `regrasp session`, with a simulated wearer and a gripper behind pymodbus."""

import asyncio
import os
import signal
import sqlite3
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path

from cable import Cable
from gripper import ACTIVE, GO, SHUT, Command, Gripper
from pymodbus.server import ModbusSerialServer

BINARY = Path(os.environ["REGRASP_BINARIES"]) / "regrasp"
PROTOCOL = Path(__file__).with_name("mirror.toml")
# The machine's own buses and speaker are kept out of reach.
BUSES = ["DBUS_SYSTEM_BUS_ADDRESS", "DBUS_SESSION_BUS_ADDRESS"]
NO_SOUND = {"ALSA_CONFIG_PATH": "/dev/null"}
RESET, HALT = Command(0, 0, 0, 0), Command(ACTIVE, 0, 0, 0)
# A new participant's limits: half travel, 42 mm/s and 20 N.
HALF_OPEN, SPEED, FORCE = 128, 44, 0


@dataclass
class Session:
    """One run. `meddle` has its turn once `when` holds: by default, while closing."""

    folder: Path
    flags: tuple[str, ...] = ("--protocol", str(PROTOCOL), "--arm")
    when: Callable[[Gripper], bool] = lambda gripper: 20 < gripper.closure < SHUT
    meddle: Callable[["Session"], None] | None = None

    def run(self) -> "Session":
        asyncio.run(asyncio.wait_for(self._run(), timeout=120))
        return self

    async def _run(self) -> None:
        self.gripper = Gripper()
        with closing(Cable()) as self.cable:
            server = ModbusSerialServer(
                self.gripper.device(), port=self.cable.device_port, baudrate=115200
            )
            await server.serve_forever(background=True)
            self.process = await asyncio.create_subprocess_exec(
                BINARY,
                *["session", "--participant", "P1"],
                *["--armband", "sim", "--orthosis", f"robotiq:{self.cable.host_port}"],
                *["--classifier", "lda", "--synth", "none", *self.flags],
                *["--store", str(self.folder / "store.db")],
                stderr=asyncio.subprocess.PIPE,
                env=os.environ | dict.fromkeys(BUSES, f"unix:path={self.folder}/no-bus") | NO_SOUND,
            )
            try:
                ended = asyncio.create_task(self.process.communicate())
                while not ended.done() and not self.when(self.gripper):
                    await asyncio.sleep(0.01)
                if self.meddle and not ended.done():
                    self.meddle(self)
                self.said = (await ended)[1].decode()
            finally:
                if self.process.returncode is None:
                    self.process.kill()
                server.close()

    def stops(self) -> list[str]:
        """The stored cause of each stop."""
        with closing(sqlite3.connect(self.folder / "store.db")) as store:
            rows = store.execute("SELECT cause FROM commands WHERE command = 'stop'")
            return [cause for (cause,) in rows]


def interrupt(session: Session) -> None:
    session.process.send_signal(signal.SIGINT)


def test_it_is_activated_follows_the_cues_within_its_limits_and_is_halted(
    tmp_path: Path,
) -> None:
    session = Session(tmp_path).run()
    assert session.process.returncode == 0, session.said
    assert session.stops() == ["step_ended"]

    commands = session.gripper.commands
    actions = [action for action, _ in groupby(it.action for it in commands)]
    assert actions == [0, ACTIVE, ACTIVE | GO, ACTIVE]
    moves = [it for it in commands if it.action & GO]
    assert {(it.speed, it.force) for it in moves} == {(SPEED, FORCE)}

    positions = [position for position, _ in groupby(it.position for it in moves)]
    legs = groupby(pairwise(positions), key=lambda step: step[1] > step[0])
    assert [list(steps)[-1][1] for _, steps in legs] == [255, HALF_OPEN, 255]


def test_unarmed_it_is_only_read_and_the_operator_is_told_of_the_stroke(
    tmp_path: Path,
) -> None:
    flags = ("--protocol", "quick")
    session = Session(tmp_path, flags, lambda it: it.reads > 30, interrupt).run()
    assert session.gripper.reads > 30, session.said
    assert session.gripper.commands == []
    assert "Arming will close and open it fully" in session.said


def test_an_interrupt_halts_it_half_closed(tmp_path: Path) -> None:
    session = Session(tmp_path, meddle=interrupt).run()
    assert session.stops() == ["session_ended"], session.said
    assert session.gripper.commands[-1] == HALT
    assert session.gripper.closure < SHUT


def test_an_overcurrent_ends_the_session_and_nothing_activates_it_again(
    tmp_path: Path,
) -> None:
    def overload(session: Session) -> None:
        session.gripper.fault = 0x0E

    session = Session(tmp_path, meddle=overload).run()
    assert (session.process.returncode, session.stops()) == (1, ["force"]), session.said
    assert "too much current" in session.said
    actions = [
        action for action, _ in groupby(it.action for it in session.gripper.commands)
    ]
    assert actions == [0, ACTIVE, ACTIVE | GO, 0]
    assert session.gripper.commands[-1] == RESET


def test_a_cut_cable_ends_the_session(tmp_path: Path) -> None:
    def cut(session: Session) -> None:
        session.cable.is_cut = True

    session = Session(tmp_path, meddle=cut).run()
    assert session.process.returncode == 1, session.said
    assert session.stops() == ["controller_silent"]
