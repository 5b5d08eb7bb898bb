"""Two pseudo-terminals joined, since pymodbus and Regrasp each open a port by name."""

import asyncio
import os
import tty


class Cable:
    """Carries bytes on the running event loop until it is closed."""

    def __init__(self) -> None:
        self.is_cut = False
        self._terminals = [os.openpty(), os.openpty()]
        (host, host_port), (device, device_port) = self._terminals
        self.host_port = os.ttyname(host_port)
        self.device_port = os.ttyname(device_port)
        tty.setraw(host_port)
        tty.setraw(device_port)
        for source, sink in [(host, device), (device, host)]:
            asyncio.get_running_loop().add_reader(source, self._carry, source, sink)

    def _carry(self, source: int, sink: int) -> None:
        data = os.read(source, 4096)
        if not self.is_cut:
            os.write(sink, data)

    def close(self) -> None:
        for far_end, port in self._terminals:
            asyncio.get_running_loop().remove_reader(far_end)
            os.close(far_end)
            os.close(port)
