"""txc_top between a memory, a device and a DMA engine that others have written: cocotbext-axi's.

It runs inside Icarus, and uses nothing of txsim. verif/tests/flows/cocotb_test.py starts it.
"""

import logging
import random

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import (
    AxiBurstType,
    AxiBus,
    AxiLiteBus,
    AxiLiteRam,
    AxiMaster,
    AxiRam,
    AxiResp,
)

LOAD, STORE, FLUSH, ABORT_ACK, BEGIN, COMMIT = 0, 1, 6, 7, 8, 9
OK, ABORT = 0, 1
DEVICE = 0xF003_0000
# Three times what the L2 holds, on both sides of a page's end.
AREA = range(0x1000 - 384, 0x1000 + 384)


class System:
    def __init__(self, top):
        self.top = top
        logging.getLogger("cocotb.txc_cocotb_top").setLevel(logging.WARNING)
        Clock(top.clk_i, 2).start(start_high=False)
        clocking = top.clk_i, top.rst_ni, False
        self.memory = AxiRam(AxiBus.from_prefix(top, "memory"), *clocking, size=1 << 16)
        self.device = AxiLiteRam(AxiLiteBus.from_prefix(top, "device"), *clocking, size=1 << 12)
        self.dma = AxiMaster(AxiBus.from_prefix(top, "dma"), *clocking)
        for peer in (self.memory, self.device, self.dma):
            reads, writes = peer.read_if, peer.write_if
            for channel in (
                reads.ar_channel,
                reads.r_channel,
                writes.aw_channel,
                writes.w_channel,
                writes.b_channel,
            ):
                channel.set_pause_generator(iter(lambda: random.random() < 0.2, None))

    async def reset(self):
        self.top.valid_i.value = 0
        self.top.rst_ni.value = 0
        await ClockCycles(self.top.clk_i, 3)
        self.top.rst_ni.value = 1
        return self

    async def until(self, signal):
        await RisingEdge(self.top.clk_i)
        while not signal.value:
            await RisingEdge(self.top.clk_i)

    async def execute(self, op, addr=0, data=0, status=OK):
        top = self.top
        top.valid_i.value, top.op_i.value, top.addr_i.value, top.data_i.value = 1, op, addr, data
        await self.until(top.ready_o)
        top.valid_i.value = 0
        await self.until(top.answered_o)
        assert top.status_o.value == status
        return int(top.data_o.value) if op == LOAD else None


@cocotb.test(timeout_time=40_000)
async def core_and_dma_see_one_memory(top):
    system = await System(top).reset()
    expected = bytearray(random.randbytes(AREA.stop))
    system.memory.write(0, expected)
    for _ in range(30):
        start = random.choice(AREA)
        stop = min(start + random.choice([1, 7, 40]), AREA.stop)
        word = start & ~7
        size = random.choice([1, 2, 3, 3])
        match random.randrange(4):
            case 0:
                expected[start:stop] = random.randbytes(stop - start)
                await system.dma.write(start, expected[start:stop], size=size)
            case 1:
                expected[word : word + 8] = random.randbytes(8)
                await system.execute(STORE, word, int.from_bytes(expected[word:][:8], "little"))
        read = await system.dma.read(start, stop - start, size=size)
        assert (read.resp, read.data) == (AxiResp.OKAY, expected[start:stop])
        assert (await system.execute(LOAD, word)).to_bytes(8, "little") == expected[word:][:8]
    for line in AREA[::64]:
        await system.execute(FLUSH, line)
    assert system.memory.read(0, len(expected)) == expected


@cocotb.test(timeout_time=4_000)
async def bursts_wrap_or_stay(top):
    system = await System(top).reset()
    await system.dma.write(0x110, bytes(range(32)), burst=AxiBurstType.WRAP)
    assert (await system.dma.read(0x100, 32)).data == bytes([*range(16, 32), *range(16)])
    assert (await system.dma.read(0x110, 16, burst=AxiBurstType.FIXED)).data == 2 * bytes(range(8))


@cocotb.test(timeout_time=4_000)
async def dma_aborts_a_reader(top):
    system = await System(top).reset()
    await system.execute(BEGIN)
    assert await system.execute(LOAD, 0x200) == 0
    await system.dma.write(0x201, b"\x07")
    await system.execute(COMMIT, status=ABORT)
    await system.execute(ABORT_ACK)
    assert await system.execute(LOAD, 0x200) == 0x700


@cocotb.test(timeout_time=4_000)
async def device_sees_only_what_is_outside_a_transaction(top):
    system = await System(top).reset()
    await system.execute(STORE, DEVICE + 8, 0x0807060504030201)
    await system.execute(BEGIN)
    await system.execute(STORE, DEVICE + 8, 0, status=ABORT)
    await system.execute(ABORT_ACK)
    assert system.device.read(8, 8) == bytes(range(1, 9))
    system.device.write(16, b"register")
    assert (await system.execute(LOAD, DEVICE + 16)).to_bytes(8, "little") == b"register"
    assert (await system.dma.read(DEVICE, 8)).resp == AxiResp.SLVERR
