// Puts the SoC's cores and devices on txc_top in place of the testbench, and shows the testbench
// what they drive. The words are in the order of SocOutputs in pins.hpp.
//
// Once the program has ended, the testbench's own requests pass, so that it can flush the caches.
module txc_soc_harness
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_address_pkg::*;
  import txc_soc_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,
    parameter int RamBytes = 0,
    parameter int Words = 1,
    localparam int Cores = Cfg.cores
) (
    input logic clk_i,
    input logic rst_ni,

    // Testbench
    input  logic                  uart_rx_i,
    output logic      [     63:0] words_o  [Words],
    input  logic      [Cores-1:0] req_valid,
    input  core_req_t             req      [Cores],

    // txc_top, with the names that txc_sim_top has for its signals
    output logic        [Cores-1:0] dut_valid,
    output core_req_t               dut_req     [Cores],
    input  logic        [Cores-1:0] req_ready,
    input  logic        [Cores-1:0] rsp_valid,
    input  core_rsp_t               rsp         [Cores],
    input  notice_t                 notice      [Cores],
    output fetch_req_t              fetch_i     [Cores],
    input  fetch_rsp_t              fetch_o     [Cores],
    input  device_req_t             device_o,
    output device_rsp_t             device_i,
    output dma_req_t                dma_i,
    input  dma_rsp_t                dma_o,
    input  dma_trap_t               dma_trap_o,
    output logic                    dma_resume_i
);

  if (Cfg.device_ranges != SocDeviceRanges) begin : g_device_ranges
    $error("The SoC has another number of device ranges");
  end

  logic [Cores-1:0] core_valid;
  core_req_t core_req[Cores];
  logic uart_rx, uart_tx, uart_full, note_valid, asleep;
  note_t note;

  always_ff @(posedge clk_i) uart_rx <= uart_rx_i;

  txc_soc_platform #(
      .Protocol(Cfg.protocol),
      .Variant(Cfg.variant),
      .Cores(Cores),
      .RamBytes(RamBytes),
      .CyclesPerBit(FewestCyclesPerBit)
  ) u_platform (
      .clk_i,
      .rst_ni,
      .req_valid_o(core_valid),
      .req_ready_i(req_ready),
      .req_o(core_req),
      .rsp_valid_i(rsp_valid),
      .rsp_i(rsp),
      .abort_i(notice),
      .fetch_o(fetch_i),
      .fetch_i(fetch_o),
      .device_i(device_o),
      .device_o(device_i),
      .dma_o(dma_i),
      .dma_i(dma_o),
      .dma_trap_i(dma_trap_o),
      .dma_resume_o(dma_resume_i),
      .uart_tx_o(uart_tx),
      .uart_rx_i(uart_rx),
      .uart_full_o(uart_full),
      .note_valid_o(note_valid),
      .note_o(note),
      .asleep_o(asleep)
  );

  assign dut_valid = core_valid | req_valid;

  // [[[cog sv.pin_counts("fetch_req_t", "device_rsp_t", "dma_req_t") ]]]
  localparam int FetchReqWords = 3;
  localparam int DeviceRspWords = 8;
  localparam int DmaReqWords = 18;
  // [[[end]]]

  localparam int CoreWords = 7;
  localparam int FirstCore = 6;
  localparam int Device = FirstCore + MaxSocCores * CoreWords;
  localparam int Dma = Device + DeviceRspWords;
  localparam int Resume = Dma + DmaReqWords;

  assign words_o[0] = 64'(uart_tx);
  assign words_o[1] = 64'(uart_full);
  assign words_o[2] = 64'(note_valid);
  assign words_o[3] = 64'(note.kind);
  assign words_o[4] = 64'(note.value);
  assign words_o[5] = 64'(asleep);
  // [[[cog sv.words_from_pins("device_i", "device_rsp_t", "Device") ]]]
  assign words_o[Device+0] = 64'(device_i.awready);
  assign words_o[Device+1] = 64'(device_i.wready);
  assign words_o[Device+2] = 64'(device_i.bvalid);
  assign words_o[Device+3] = 64'(device_i.bresp);
  assign words_o[Device+4] = 64'(device_i.arready);
  assign words_o[Device+5] = 64'(device_i.rvalid);
  assign words_o[Device+6] = 64'(device_i.rdata);
  assign words_o[Device+7] = 64'(device_i.rresp);
  // [[[end]]]
  // [[[cog sv.words_from_pins("dma_i", "dma_req_t", "Dma") ]]]
  assign words_o[Dma+0] = 64'(dma_i.awvalid);
  assign words_o[Dma+1] = 64'(dma_i.awid);
  assign words_o[Dma+2] = 64'(narrowed(dma_i.awaddr));
  assign words_o[Dma+3] = 64'(dma_i.awlen);
  assign words_o[Dma+4] = 64'(dma_i.awsize);
  assign words_o[Dma+5] = 64'(dma_i.awburst);
  assign words_o[Dma+6] = 64'(dma_i.wvalid);
  assign words_o[Dma+7] = 64'(dma_i.wdata);
  assign words_o[Dma+8] = 64'(dma_i.wstrb);
  assign words_o[Dma+9] = 64'(dma_i.wlast);
  assign words_o[Dma+10] = 64'(dma_i.bready);
  assign words_o[Dma+11] = 64'(dma_i.arvalid);
  assign words_o[Dma+12] = 64'(dma_i.arid);
  assign words_o[Dma+13] = 64'(narrowed(dma_i.araddr));
  assign words_o[Dma+14] = 64'(dma_i.arlen);
  assign words_o[Dma+15] = 64'(dma_i.arsize);
  assign words_o[Dma+16] = 64'(dma_i.arburst);
  assign words_o[Dma+17] = 64'(dma_i.rready);
  // [[[end]]]
  assign words_o[Resume] = 64'(dma_resume_i);

  for (genvar c = 0; c < Cores; c++) begin : g_core
    localparam int Core = FirstCore + c * CoreWords;
    localparam int Fetch = Resume + 1 + c * FetchReqWords;

    assign dut_req[c] = req_valid[c] ? req[c] : core_req[c];

    assign words_o[Core+0] = 64'(core_valid[c]);
    assign words_o[Core+1] = 64'(core_req[c].op);
    assign words_o[Core+2] = 64'(core_req[c].intent);
    assign words_o[Core+3] = 64'(core_req[c].size);
    assign words_o[Core+4] = 64'(core_req[c].addr);
    assign words_o[Core+5] = core_req[c].data;
    assign words_o[Core+6] = core_req[c].expected;
    // [[[cog sv.words_from_pins("fetch_i[c]", "fetch_req_t", "Fetch") ]]]
    assign words_o[Fetch+0] = 64'(fetch_i[c].valid);
    assign words_o[Fetch+1] = 64'(fetch_i[c].invalidate);
    assign words_o[Fetch+2] = 64'(narrowed(fetch_i[c].addr));
    // [[[end]]]
  end

  for (genvar n = FirstCore + Cores * CoreWords; n < Device; n++) begin : g_spare
    assign words_o[n] = '0;
  end

endmodule
