// txc_top as the testbench sees it: plain ports, and monitors bound inside.
//
// Inputs pass through a register, as they would leave a real core or memory, so each is given one
// cycle early. No combinational logic then depends on a top-level input, which would make Verilator
// evaluate it twice.
module txc_sim_top
  import txc_pkg::*;
#(
    // [[[cog sv.parameters(last="") ]]]
    parameter int Protocol = DefaultCfg.protocol,  // a protocol_e
    // Cores, each with its L1
    parameter int Cores = DefaultCfg.cores,
    // Sets in each L1
    parameter int L1Sets = DefaultCfg.l1_sets,
    // Ways in each L1
    parameter int L1Ways = DefaultCfg.l1_ways,
    // Misses outstanding in each L1
    parameter int L1Mshrs = DefaultCfg.l1_mshrs,
    // Writeback buffers in each L1
    parameter int L1Writebacks = DefaultCfg.l1_writebacks,
    // Sets in the L2
    parameter int L2Sets = DefaultCfg.l2_sets,
    // Ways in the L2
    parameter int L2Ways = DefaultCfg.l2_ways,
    // Requests that home serves at once
    parameter int Trackers = DefaultCfg.trackers,
    // Width of the AXI data channels
    parameter int AxiDataBits = DefaultCfg.axi_data_bits,
    // The value of ARPROT and AWPROT
    parameter int AxiProt = DefaultCfg.axi_prot,
    // Bits in a VID, the number of a multithreaded transaction
    parameter int VidBits = DefaultCfg.vid_bits,
    // Peeks of each core that may wait for confirmation
    parameter int SlaEntries = DefaultCfg.sla_entries,
    // Words that a transaction may write
    parameter int WriteBuffer = DefaultCfg.write_buffer,
    // Bytes that one read mark stands for
    parameter int MarkBytes = DefaultCfg.mark_bytes,
    // Where memory keeps tokens
    parameter int TokenMemory = DefaultCfg.token_memory,
    // The address of the token table in memory
    parameter addr_t TokenTableBase = DefaultCfg.token_table_base,
    // The token bits of a line
    parameter int Variant = DefaultCfg.variant,
    // Hardware threads of each core
    parameter int Harts = DefaultCfg.harts,
    // Lines that may be busy at once without holding up other lines
    parameter int BusyBuffers = DefaultCfg.busy_buffers,
    // Transactions whose reads a thread remembers, a Bloom filter each
    parameter int SchedWindow = DefaultCfg.sched_window,
    // Bits in each Bloom filter
    parameter int SchedFilterBits = DefaultCfg.sched_filter_bits,
    // Lines in a predicted read set
    parameter int SchedReads = DefaultCfg.sched_reads,
    // Written lines kept for each thread
    parameter int SchedWrites = DefaultCfg.sched_writes,
    // Threads that the scheduler tells apart; 0 builds none
    parameter int SchedThreads = DefaultCfg.sched_threads
    // [[[end]]]
) (
    input logic          clk_i,
    input logic          rst_ni,
    input longint        sink_i,          // where the monitors' reports go
    // [[[cog sv.settings_words() ]]]
    input int            settings_i[16],
    // [[[end]]]
    input logic   [63:0] stall_i,

    input  logic [MaxCores-1:0] req_valid_i,
    output logic [MaxCores-1:0] req_ready_o,
    input  logic [         7:0] req_id_i        [      Cores],
    input  logic                req_hart_i      [      Cores],
    input  logic [         1:0] req_intent_i    [      Cores],
    input  logic [         5:0] req_op_i        [      Cores],
    input  logic [         1:0] req_size_i      [      Cores],
    input  logic [        31:0] req_addr_i      [      Cores],
    input  logic [        63:0] req_data_i      [      Cores],
    input  logic [        63:0] req_expected_i  [      Cores],
    input  logic [        31:0] req_pc_i        [      Cores],
    output logic [MaxCores-1:0] rsp_valid_o,
    output logic [         7:0] rsp_id_o        [      Cores],
    output logic [         1:0] rsp_status_o    [      Cores],
    output logic                rsp_needs_sla_o [      Cores],
    output logic                rsp_took_token_o[      Cores],
    output logic                rsp_unreserved_o[      Cores],
    output logic [        63:0] rsp_data_o      [      Cores],
    output logic                abort_valid_o   [Cores*Harts],
    output logic [         1:0] abort_cause_o   [Cores*Harts],
    output logic                abort_retry_o   [Cores*Harts],
    output logic [        31:0] abort_handler_o [Cores*Harts],

    output logic         axi_arvalid_o,
    input  logic         arready_i,
    output logic [  7:0] axi_arid_o,
    output logic [ 31:0] axi_araddr_o,
    output logic [  7:0] axi_arlen_o,
    output logic [  2:0] axi_arsize_o,
    output logic [  1:0] axi_arburst_o,
    output logic [  3:0] axi_arcache_o,
    output logic [  2:0] axi_arprot_o,
    input  logic         rvalid_i,
    output logic         axi_rready_o,
    input  logic [  7:0] rid_i,
    input  logic [255:0] rdata_i,
    input  logic [  1:0] rresp_i,
    input  logic         rlast_i,
    input  logic [ 15:0] ruser_i,
    output logic         axi_awvalid_o,
    input  logic         awready_i,
    output logic [  7:0] axi_awid_o,
    output logic [ 31:0] axi_awaddr_o,
    output logic [  7:0] axi_awlen_o,
    output logic [  2:0] axi_awsize_o,
    output logic [  1:0] axi_awburst_o,
    output logic [  3:0] axi_awcache_o,
    output logic [  2:0] axi_awprot_o,
    output logic         axi_wvalid_o,
    input  logic         wready_i,
    output logic [255:0] wdata_o,
    output logic [ 31:0] wstrb_o,
    output logic         axi_wlast_o,
    output logic [ 15:0] wuser_o,
    input  logic         bvalid_i,
    output logic         axi_bready_o,
    input  logic [  7:0] bid_i,
    input  logic [  1:0] bresp_i,

    output logic        write_error_o,
    output logic [31:0] write_error_addr_o,
    output logic        read_error_o,
    output logic [31:0] read_error_addr_o,
    output logic        idle_o
);

  /* verilator lint_off WIDTHCONCAT */
  localparam cfg_t Cfg = '{
      protocol: protocol_e'(Protocol),
      // [[[cog sv.cfg_of_parameters() ]]]
      cores:
      Cores,
      l1_sets: L1Sets,
      l1_ways: L1Ways,
      l1_mshrs: L1Mshrs,
      l1_writebacks: L1Writebacks,
      l2_sets: L2Sets,
      l2_ways: L2Ways,
      trackers: Trackers,
      axi_data_bits: AxiDataBits,
      axi_prot: AxiProt,
      vid_bits: VidBits,
      sla_entries: SlaEntries,
      write_buffer: WriteBuffer,
      mark_bytes: MarkBytes,
      token_memory: TokenMemory,
      token_table_base: TokenTableBase,
      variant: Variant,
      harts: Harts,
      busy_buffers: BusyBuffers,
      sched_window: SchedWindow,
      sched_filter_bits: SchedFilterBits,
      sched_reads: SchedReads,
      sched_writes: SchedWrites,
      sched_threads: SchedThreads
  // [[[end]]]
  };
  /* verilator lint_on WIDTHCONCAT */
  localparam int UserBits = txc_policy_pkg::user_bits(Cfg);

  longint sink;
  settings_t settings;
  stall_t stall;
  logic [Cores-1:0] req_valid, req_ready, rsp_valid;
  core_req_t req[Cores];
  core_rsp_t rsp[Cores];
  notice_t notice[Cores*Harts];

  logic axi_arready_i, axi_rvalid_i, axi_rlast_i, axi_awready_i, axi_wready_i, axi_bvalid_i;
  axi_id_t axi_rid_i, axi_bid_i;
  logic [1:0] axi_rresp_i, axi_bresp_i;
  logic [AxiDataBits-1:0] axi_rdata_i, axi_wdata_o;
  logic [AxiDataBits/8-1:0] axi_wstrb_o;
  logic [UserBits-1:0] axi_ruser_i, axi_wuser_o;

  always_ff @(posedge clk_i) begin
    sink <= sink_i;
    // [[[cog sv.settings_from_words() ]]]
    settings.l2_latency <= $bits(settings.l2_latency)'(settings_i[0]);
    settings.sla <= $bits(settings.sla)'(settings_i[1]);
    settings.overflow <= $bits(settings.overflow)'(settings_i[2]);
    settings.overflow_base <= line_addr_t'(settings_i[3]);
    settings.overflow_size <= $bits(settings.overflow_size)'(settings_i[4]);
    settings.retry_delay <= $bits(settings.retry_delay)'(settings_i[5]);
    settings.dptm.getx <= $bits(settings.dptm.getx)'(settings_i[6]);
    settings.dptm.send_sets <= $bits(settings.dptm.send_sets)'(settings_i[7]);
    settings.dptm.always_predict <= $bits(settings.dptm.always_predict)'(settings_i[8]);
    settings.dptm.updates <= updates_e'(settings_i[9]);
    settings.sched.threshold <= $bits(settings.sched.threshold)'(settings_i[10]);
    settings.sched.confidence <= $bits(settings.sched.confidence)'(settings_i[11]);
    settings.sched.ats_memory <= $bits(settings.sched.ats_memory)'(settings_i[12]);
    settings.sched.policy <= scheduler_e'(settings_i[13]);
    settings.sched.threads <= $bits(settings.sched.threads)'(settings_i[14]);
    settings.sched.weights <= weights_t'(settings_i[15]);
    // [[[end]]]
    stall <= stall_i[$bits(stall_t)-1:0];
    req_valid <= req_valid_i[Cores-1:0];
    {axi_arready_i, axi_awready_i, axi_wready_i} <= {arready_i, awready_i, wready_i};
    {axi_rvalid_i, axi_rid_i, axi_rresp_i, axi_rlast_i} <= {rvalid_i, rid_i, rresp_i, rlast_i};
    axi_rdata_i <= rdata_i[AxiDataBits-1:0];
    axi_ruser_i <= ruser_i[UserBits-1:0];
    {axi_bvalid_i, axi_bid_i, axi_bresp_i} <= {bvalid_i, bid_i, bresp_i};
  end

  for (genvar c = 0; c < Cores; c++) begin : g_core
    core_req_t req_q;

    always_ff @(posedge clk_i) begin
      req_q <= {
        req_id_i[c],
        req_hart_i[c],
        req_intent_i[c],
        req_op_i[c],
        req_size_i[c],
        req_addr_i[c],
        req_data_i[c],
        req_expected_i[c],
        req_pc_i[c]
      };
    end

    assign req[c] = req_q;
    assign rsp_id_o[c] = rsp[c].id;
    assign rsp_status_o[c] = rsp[c].status;
    assign rsp_needs_sla_o[c] = rsp[c].needs_sla;
    assign rsp_took_token_o[c] = rsp[c].took_token;
    assign rsp_unreserved_o[c] = rsp[c].unreserved;
    assign rsp_data_o[c] = rsp[c].data;
  end

  for (genvar h = 0; h < Cores * Harts; h++) begin : g_hart
    assign abort_valid_o[h]   = notice[h].valid;
    assign abort_cause_o[h]   = notice[h].cause;
    assign abort_retry_o[h]   = notice[h].retry;
    assign abort_handler_o[h] = notice[h].handler;
  end

  assign req_ready_o = MaxCores'(req_ready);
  assign rsp_valid_o = MaxCores'(rsp_valid);
  assign wdata_o = 256'(axi_wdata_o);
  assign wstrb_o = 32'(axi_wstrb_o);
  assign wuser_o = 16'(axi_wuser_o);

  txc_top #(
      .Protocol(Protocol),
      // [[[cog sv.passed_parameters() ]]]
      .Cores(Cores),
      .L1Sets(L1Sets),
      .L1Ways(L1Ways),
      .L1Mshrs(L1Mshrs),
      .L1Writebacks(L1Writebacks),
      .L2Sets(L2Sets),
      .L2Ways(L2Ways),
      .Trackers(Trackers),
      .AxiDataBits(AxiDataBits),
      .AxiProt(AxiProt),
      .VidBits(VidBits),
      .SlaEntries(SlaEntries),
      .WriteBuffer(WriteBuffer),
      .MarkBytes(MarkBytes),
      .TokenMemory(TokenMemory),
      .TokenTableBase(TokenTableBase),
      .Variant(Variant),
      .Harts(Harts),
      .BusyBuffers(BusyBuffers),
      .SchedWindow(SchedWindow),
      .SchedFilterBits(SchedFilterBits),
      .SchedReads(SchedReads),
      .SchedWrites(SchedWrites),
      .SchedThreads(SchedThreads)
      // [[[end]]]
  ) u_dut (
      .settings_i (settings),
      .stall_i    (stall),
      .req_valid_i(req_valid),
      .req_ready_o(req_ready),
      .req_i      (req),
      .rsp_valid_o(rsp_valid),
      .rsp_o      (rsp),
      .abort_o    (notice),
      .*
  );

  bind txc_l1 txc_l1_monitor #(
      .Cfg(Cfg)
  ) u_monitor (
      .clk_i,
      .sink_i(txc_sim_top.sink)
  );

  bind txc_top txc_home_monitor #(
      .Cfg(Cfg)
  ) u_monitor (
      .clk_i,
      .sink_i(txc_sim_top.sink)
  );

  bind txc_l1 txc_l1_coverage #(
      .Cfg(Cfg)
  ) u_coverage (
      .clk_i,
      .sink_i(txc_sim_top.sink)
  );

  bind txc_top txc_home_coverage #(
      .Cfg(Cfg)
  ) u_coverage (
      .clk_i,
      .sink_i(txc_sim_top.sink)
  );

  bind txc_scheduler txc_sched_monitor #(
      .Threads(Threads)
  ) u_monitor (
      .clk_i,
      .sink_i(txc_sim_top.sink)
  );

  // An L1 does not know which core it serves, so its monitor is told.
  for (genvar c = 0; c < Cores; c++) begin : g_monitor
    assign u_dut.g_core[c].u_l1.u_monitor.core = c;
  end

endmodule
