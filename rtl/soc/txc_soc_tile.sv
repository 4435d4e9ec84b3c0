// One core of the SoC: an Ibex, its boot ROM, and the bridges from its two buses to txc_top.
module txc_soc_tile
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_bridge_pkg::*;
  import txc_soc_pkg::*;
#(
    parameter txc_traits_pkg::traits_t Traits = '0  // the protocol's
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  logic       [ 2:0] number_i,  // of this core
    input  logic       [31:0] now_i,     // the cycles since reset
    input  core_irqs_t        irqs_i,    // from the devices
    output logic              asleep_o,  // the core waits for an interrupt

    // txc_top
    output logic       req_valid_o,
    input  logic       req_ready_i,
    output core_req_t  req_o,
    input  logic       rsp_valid_i,
    input  core_rsp_t  rsp_i,
    input  notice_t    abort_i,
    output fetch_req_t fetch_o,
    input  fetch_rsp_t fetch_i
);

  obi_req_t instr_req, cache_req, data_req;
  obi_rsp_t instr_rsp, cache_rsp, data_rsp;
  logic [14:0] irq_fast;
  logic abort_irq, invalidate;

  assign irq_fast = 15'(abort_irq) << IrqAbort | 15'(irqs_i.stop) << IrqStop |
      15'(irqs_i.dma_trap) << IrqDmaTrap;

  txc_ibex u_ibex (
      .clk_i,
      .rst_ni,
      .hart_id_i(32'(number_i)),
      .boot_addr_i(RomBase),
      .instr_o(instr_req),
      .instr_i(instr_rsp),
      .data_o(data_req),
      .data_i(data_rsp),
      .irq_software_i(irqs_i.wake),
      .irq_timer_i(irqs_i.timer),
      .irq_fast_i(irq_fast),
      .asleep_o
  );

  txc_obi_bridge #(
      .Traits (Traits),
      .RamBase(RamBase),
      .RamBits(RamBits)
  ) u_bridge (
      .obi_i(data_req),
      .obi_o(data_rsp),
      .abort_irq_o(abort_irq),
      .invalidate_o(invalidate),
      .*
  );

  txc_obi_fetch u_fetch (
      .obi_i(cache_req),
      .obi_o(cache_rsp),
      .invalidate_i(invalidate),
      .*
  );

  // ---- The boot ROM. It too waits for the cache's grant, which keeps the responses in order.

  logic for_rom, rom_answers_q;
  logic [ 7:0] rom_offset_q;
  logic [31:0] rom_word;

  assign for_rom = instr_req.addr[31:8] == RomBase[31:8];

  always_comb begin
    cache_req = instr_req;
    cache_req.req = instr_req.req && !for_rom;
  end

  assign instr_rsp = '{
          gnt: cache_rsp.gnt,
          rvalid: cache_rsp.rvalid || rom_answers_q,
          err: cache_rsp.err && !rom_answers_q,
          rdata: rom_answers_q ? rom_word : cache_rsp.rdata
      };

  txc_boot_rom u_rom (
      .offset_i(rom_offset_q),
      .instruction_o(rom_word)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) rom_answers_q <= 1'b0;
    else rom_answers_q <= instr_req.req && cache_rsp.gnt && for_rom;
  end

  always_ff @(posedge clk_i) rom_offset_q <= instr_req.addr[7:0];

endmodule
