// The reference SoC: Ibex cores, a boot ROM, a UART, a timer and a DMA engine, around txc_top.
// docs/integrate/soc.md describes it.
module txc_soc
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_soc_pkg::*;
#(
    parameter int Cores = 2,  // 1 to 8
    parameter int MemoryBytes = 256 << 10,  // at RamBase: a power of two, from 256 kB to 128 MB
    parameter int ClockHz = 25_000_000,  // the rate of `clk_i`
    parameter int BaudRate = 115_200,  // at most a quarter of that

    // As for txc_top. A core has one access in flight, so it needs only one MSHR.
    parameter int Protocol = DefaultCfg.protocol,
    parameter int L1Sets = DefaultCfg.l1_sets,
    parameter int L1Ways = DefaultCfg.l1_ways,
    parameter int L1Mshrs = 1,
    parameter int L1Writebacks = DefaultCfg.l1_writebacks,
    parameter int L2Sets = DefaultCfg.l2_sets,
    parameter int L2Ways = DefaultCfg.l2_ways,
    parameter int Trackers = DefaultCfg.trackers,
    parameter int AxiDataBits = DefaultCfg.axi_data_bits,
    parameter int FetchLines = 256,
    parameter int WriteBuffer = DefaultCfg.write_buffer,
    parameter int WriteEntryBytes = DefaultCfg.write_entry_bytes,
    parameter int VidBits = DefaultCfg.vid_bits,
    parameter int Variant = DefaultCfg.variant,
    parameter settings_t Settings = default_settings()  // its `settings_i`
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    output logic uart_tx_o,  // the UART's line out
    input  logic uart_rx_i,  // its line in

    output logic  asleep_o,      // all cores wait for an interrupt, and no device is at work
    output logic  note_valid_o,  // software has written a note, in this cycle
    output note_t note_o,        // the last note, such as the program's exit status

    // Memory, as for txc_top. At reset it must hold the program, and otherwise zeros.
    output logic axi_arvalid_o,
    input logic axi_arready_i,
    output axi_id_t axi_arid_o,
    output addr_t axi_araddr_o,
    output logic [7:0] axi_arlen_o,
    output logic [2:0] axi_arsize_o,
    output logic [1:0] axi_arburst_o,
    output logic [3:0] axi_arcache_o,
    output logic [2:0] axi_arprot_o,

    input logic axi_rvalid_i,
    output logic axi_rready_o,
    input axi_id_t axi_rid_i,
    input logic [AxiDataBits-1:0] axi_rdata_i,
    input logic [1:0] axi_rresp_i,
    input logic axi_rlast_i,

    output logic axi_awvalid_o,
    input logic axi_awready_i,
    output axi_id_t axi_awid_o,
    output addr_t axi_awaddr_o,
    output logic [7:0] axi_awlen_o,
    output logic [2:0] axi_awsize_o,
    output logic [1:0] axi_awburst_o,
    output logic [3:0] axi_awcache_o,
    output logic [2:0] axi_awprot_o,

    output logic axi_wvalid_o,
    input logic axi_wready_i,
    output logic [AxiDataBits-1:0] axi_wdata_o,
    output logic [AxiDataBits/8-1:0] axi_wstrb_o,
    output logic axi_wlast_o,

    input logic axi_bvalid_i,
    output logic axi_bready_o,
    input axi_id_t axi_bid_i,
    input logic [1:0] axi_bresp_i
);

  if (MemoryBytes < 256 << 10 || !$onehot(MemoryBytes)) begin : g_memory_bytes
    $error("MemoryBytes must be a power of two, and at least 256 kB");
  end

  // With tokens, the last 32nd of memory has the token table, with room for two bytes a line.
  localparam txc_traits_pkg::traits_t Traits = traits_of_protocol(Protocol);
  localparam int RamBytes = MemoryBytes - (Traits.has_tokens ? MemoryBytes / 32 : 0);
  localparam logic [31:0] FirstEntry = RamBase / 64 * (Traits.counts_tokens ? 2 : 1);
  localparam logic [31:0] TokenTableBase = RamBase + RamBytes - FirstEntry;

  logic [Cores-1:0] req_valid, req_ready, rsp_valid;
  core_req_t req[Cores];
  core_rsp_t rsp[Cores];
  notice_t notices[Cores];
  fetch_req_t fetch_req[Cores];
  fetch_rsp_t fetch_rsp[Cores];
  device_req_t device_req;
  device_rsp_t device_rsp;
  dma_req_t dma_req;
  dma_rsp_t dma_rsp;
  dma_trap_t dma_trap;
  logic dma_resume;

  /* verilator lint_off PINCONNECTEMPTY */
  txc_soc_platform #(
      .Protocol(Protocol),
      .Variant(Variant),
      .Cores(Cores),
      .RamBytes(RamBytes),
      .CyclesPerBit((ClockHz + BaudRate / 2) / BaudRate)
  ) u_platform (
      .req_valid_o(req_valid),
      .req_ready_i(req_ready),
      .req_o(req),
      .rsp_valid_i(rsp_valid),
      .rsp_i(rsp),
      .abort_i(notices),
      .fetch_o(fetch_req),
      .fetch_i(fetch_rsp),
      .device_i(device_req),
      .device_o(device_rsp),
      .dma_o(dma_req),
      .dma_i(dma_rsp),
      .dma_trap_i(dma_trap),
      .dma_resume_o(dma_resume),
      .uart_full_o(),
      .*
  );

  txc_top #(
      .Protocol(Protocol),
      .Cores(Cores),
      .L1Sets(L1Sets),
      .L1Ways(L1Ways),
      .L1Mshrs(L1Mshrs),
      .L1Writebacks(L1Writebacks),
      .L2Sets(L2Sets),
      .L2Ways(L2Ways),
      .Trackers(Trackers),
      .AxiDataBits(AxiDataBits),
      .FetchLines(FetchLines),
      .DeviceRanges(SocDeviceRanges),
      .DeviceMap(soc_device_map(RamBytes)),
      .DmaPort(1),
      .WriteBuffer(WriteBuffer),
      .WriteEntryBytes(WriteEntryBytes),
      .VidBits(VidBits),
      .SlaEntries(1),
      .TokenTableBase(addr_t'(TokenTableBase)),
      .Variant(Variant)
  ) u_top (
      .settings_i(Settings),
      .stall_i('0),
      .req_valid_i(req_valid),
      .req_ready_o(req_ready),
      .req_i(req),
      .rsp_valid_o(rsp_valid),
      .rsp_o(rsp),
      .abort_o(notices),
      .fetch_i(fetch_req),
      .fetch_o(fetch_rsp),
      .device_o(device_req),
      .device_i(device_rsp),
      .dma_i(dma_req),
      .dma_o(dma_rsp),
      .dma_trap_o(dma_trap),
      .dma_resume_i(dma_resume),
      .axi_ruser_i('0),
      .axi_wuser_o(),
      .write_error_o(),
      .write_error_addr_o(),
      .read_error_o(),
      .read_error_addr_o(),
      .idle_o(),
      .*
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule
