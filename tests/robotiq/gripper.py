"""A 2F-85's registers. Framing, checksums and addressing are left to pymodbus."""

import struct
from typing import NamedTuple

from pymodbus.simulator import DataType, SimData, SimDevice

COMMAND_REGISTER, STATUS_REGISTER = 1000, 2000
ACTIVE, GO = 0x01, 0x08
OPEN, SHUT = 3, 230
# Time passes by status reads. The stroke outlasts the second that arming may take.
STROKE_READS, COUNTS_PER_READ = 24, 12


class Command(NamedTuple):
    action: int
    position: int
    speed: int
    force: int


class Gripper:
    """One that has just been given power."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        self.closure = OPEN
        self.fault = 0
        self.reads = 0
        self._command = Command(0, 0, 0, 0)
        self._stroke_left = STROKE_READS

    def device(self) -> SimDevice:
        blocks = [
            SimData(COMMAND_REGISTER, count=3, datatype=DataType.REGISTERS),
            SimData(
                STATUS_REGISTER, count=3, datatype=DataType.REGISTERS, readonly=True
            ),
        ]
        return SimDevice(9, blocks, action=self._access)

    async def _access(
        self,
        _function: int,
        first: int,
        address: int,
        _count: int,
        registers: list[int],
        written: list[int] | list[bool] | None,
    ) -> None:
        if written:
            self._obey(Command(*struct.unpack("BxxBBB", struct.pack(">3H", *written))))
        elif address == STATUS_REGISTER:
            self._step()
            at = address - first
            registers[at : at + 3] = struct.unpack(">3H", self._status())

    def _obey(self, command: Command) -> None:
        self.commands.append(command)
        self._command = command
        if not command.action & ACTIVE:
            self.fault, self._stroke_left = 0, STROKE_READS

    def _step(self) -> None:
        self.reads += 1
        if self.fault or not self._command.action & ACTIVE:
            return
        if self._stroke_left:
            self._stroke_left -= 1
        elif self._command.action & GO:
            distance = min(max(self._command.position, OPEN), SHUT) - self.closure
            self.closure += min(max(distance, -COUNTS_PER_READ), COUNTS_PER_READ)

    def _status(self) -> bytes:
        action, requested, _, _ = self._command
        stage = (0x10 if self._stroke_left else 0x30) if action & ACTIVE else 0
        return bytes([action | stage, 0, self.fault, requested, self.closure, 0])
