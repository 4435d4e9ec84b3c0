// txc_top as the testbench sees it: plain ports, and monitors bound inside.
//
// Inputs pass through a register, as they would leave a real core or memory, so each is given one
// cycle early. No combinational logic then depends on a top-level input, which would make Verilator
// evaluate it twice.
module txc_sim_top
  import txc_pkg::*;
  import txc_io_pkg::*;
  import txc_address_pkg::*;
#(
    // [[[cog sv.parameters() ]]]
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
    // Banks of home, which divide the L2's sets among them
    parameter int Banks = DefaultCfg.banks,
    // Requests that each bank serves at once
    parameter int Trackers = DefaultCfg.trackers,
    // Width of the AXI data channels
    parameter int AxiDataBits = DefaultCfg.axi_data_bits,
    // Lines in each core's instruction cache, a power of two; 0 builds no fetch ports
    parameter int FetchLines = DefaultCfg.fetch_lines,
    // Uncached address ranges; 0 builds no device port
    parameter int DeviceRanges = DefaultCfg.device_ranges,
    // Coherent AXI4 ports for DMA
    parameter int DmaPort = DefaultCfg.dma_port,
    // The value of ARPROT and AWPROT
    parameter int AxiProt = DefaultCfg.axi_prot,
    // Bits in a VID, the number of a multithreaded transaction
    parameter int VidBits = DefaultCfg.vid_bits,
    // Peeks of each core that may wait for confirmation
    parameter int SlaEntries = DefaultCfg.sla_entries,
    // Versions that may move to or from the overflow region at once, in each bank; at most one for each tracker
    parameter int OverflowEngines = DefaultCfg.overflow_engines,
    // Entries in the write buffer
    parameter int WriteBuffer = DefaultCfg.write_buffer,
    // Bytes in the aligned block that an entry holds
    parameter int WriteEntryBytes = DefaultCfg.write_entry_bytes,
    // Bytes that one read mark stands for
    parameter int MarkBytes = DefaultCfg.mark_bytes,
    // Where memory keeps tokens
    parameter int TokenMemory = DefaultCfg.token_memory,
    // Accesses that may be in the L1 or wait to be logged
    parameter int LogQueue = DefaultCfg.log_queue,
    // Lines in which a repeated store is not logged again
    parameter int LogFilter = DefaultCfg.log_filter,
    // When an L1 replaces a line that has its own token
    parameter int TokenEviction = DefaultCfg.token_eviction,
    // The address of the token table in memory
    parameter addr_t TokenTableBase = DefaultCfg.token_table_base,
    // Hardware threads of each core
    parameter int Harts = DefaultCfg.harts,
    // The token bits of a line
    parameter int Variant = DefaultCfg.variant,
    // Lines of each bank that may be busy at once without holding up other lines
    parameter int BusyBuffers = DefaultCfg.busy_buffers,
    // Lines whose fused readers each bank counts; with 0, handlers narrow them
    parameter int ReaderCounts = DefaultCfg.reader_counts,
    // What a transaction's load does if it misses, and home has one reader's token
    parameter int Rereads = DefaultCfg.rereads,
    // Transactions whose reads a thread remembers, a Bloom filter each
    parameter int SchedWindow = DefaultCfg.sched_window,
    // Bits in each Bloom filter
    parameter int SchedFilterBits = DefaultCfg.sched_filter_bits,
    // Lines in a predicted read set
    parameter int SchedReads = DefaultCfg.sched_reads,
    // Written lines kept for each thread
    parameter int SchedWrites = DefaultCfg.sched_writes,
    // Threads that the scheduler tells apart; 0 builds none
    parameter int SchedThreads = DefaultCfg.sched_threads,
    // [[[end]]]

    localparam int L1s = Cores + int'(FetchLines != 0 || DmaPort != 0),
    localparam logic HasIo = L1s != Cores || DeviceRanges != 0,
    localparam int IoWords = HasIo ? 28 + 4 * Cores : 1
) (
    input logic          clk_i,
    input logic          rst_ni,
    input longint        sink_i,          // where the monitors' reports go
    // [[[cog sv.settings_words() ]]]
    input int            settings_i[19],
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
    output logic [         7:0] rsp_id_o        [        L1s],
    output logic [         1:0] rsp_status_o    [        L1s],
    output logic                rsp_needs_sla_o [        L1s],
    output logic                rsp_took_token_o[        L1s],
    output logic                rsp_unreserved_o[        L1s],
    output logic [        63:0] rsp_data_o      [        L1s],
    output logic                abort_valid_o   [Cores*Harts],
    output logic [         1:0] abort_cause_o   [Cores*Harts],
    output logic                abort_retry_o   [Cores*Harts],
    output logic [        31:0] abort_handler_o [Cores*Harts],

    // The request at the core port of the I/O L1
    output logic        seen_valid_o,
    output logic [ 7:0] seen_id_o,
    output logic [ 1:0] seen_intent_o,
    output logic [ 5:0] seen_op_o,
    output logic [31:0] seen_addr_o,
    output logic [63:0] seen_data_o,
    output logic [63:0] seen_expected_o,

`ifdef TXC_SOC_RAM_BYTES
    input logic uart_rx_i,
    output logic [63:0] soc_o[89+3*Cores],
`endif

    input  logic [63:0] io_i[IoWords],
    output logic [63:0] io_o[IoWords],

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
      banks: Banks,
      trackers: Trackers,
      axi_data_bits: AxiDataBits,
      fetch_lines: FetchLines,
      device_ranges: DeviceRanges,
      dma_port: DmaPort,
      axi_prot: AxiProt,
      vid_bits: VidBits,
      sla_entries: SlaEntries,
      overflow_engines: OverflowEngines,
      write_buffer: WriteBuffer,
      write_entry_bytes: WriteEntryBytes,
      mark_bytes: MarkBytes,
      token_memory: TokenMemory,
      log_queue: LogQueue,
      log_filter: LogFilter,
      token_eviction: TokenEviction,
      token_table_base: TokenTableBase,
      harts: Harts,
      variant: Variant,
      busy_buffers: BusyBuffers,
      reader_counts: ReaderCounts,
      rereads: Rereads,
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

  // The testbench draws sixteen stalls for each channel. Each further sixteen cores get them rotated.
  function automatic logic [MaxCores-1:0] spread(logic [15:0] drawn);
    logic [31:0] twice = {drawn, drawn};
    return {twice[11+:16], twice[7+:16], twice[3+:16], drawn};
  endfunction

  always_ff @(posedge clk_i) begin
    sink <= sink_i;
    // [[[cog sv.settings_from_words() ]]]
    settings.l2_latency <= $bits(settings.l2_latency)'(settings_i[0]);
    settings.sla <= $bits(settings.sla)'(settings_i[1]);
    settings.overflow <= $bits(settings.overflow)'(settings_i[2]);
    settings.overflow_base <= line_of(widened(settings_i[3] << OffsetBits));
    settings.overflow_size <= $bits(settings.overflow_size)'(settings_i[4]);
    settings.retry_delay <= $bits(settings.retry_delay)'(settings_i[5]);
    settings.dptm.getx <= $bits(settings.dptm.getx)'(settings_i[6]);
    settings.dptm.send_sets <= $bits(settings.dptm.send_sets)'(settings_i[7]);
    settings.dptm.defend_shared <= $bits(settings.dptm.defend_shared)'(settings_i[8]);
    settings.dptm.always_predict <= $bits(settings.dptm.always_predict)'(settings_i[9]);
    settings.dptm.updates <= updates_e'(settings_i[10]);
    settings.sched.threshold <= $bits(settings.sched.threshold)'(settings_i[11]);
    settings.sched.affinity <= $bits(settings.sched.affinity)'(settings_i[12]);
    settings.sched.rivals <= $bits(settings.sched.rivals)'(settings_i[13]);
    settings.sched.confidence <= $bits(settings.sched.confidence)'(settings_i[14]);
    settings.sched.ats_memory <= $bits(settings.sched.ats_memory)'(settings_i[15]);
    settings.sched.policy <= scheduler_e'(settings_i[16]);
    settings.sched.threads <= $bits(settings.sched.threads)'(settings_i[17]);
    settings.sched.weights <= weights_t'(settings_i[18]);
    // [[[end]]]
    stall <= {spread(stall_i[51:36]), spread(stall_i[35:20]), spread(stall_i[19:4]), stall_i[3:0]};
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
        widened(req_addr_i[c]),
        req_data_i[c],
        req_expected_i[c],
        addr_t'(req_pc_i[c])
      };
    end

    assign req[c] = req_q;
  end

  for (genvar c = 0; c < L1s; c++) begin : g_response
    core_rsp_t response;

    if (c < Cores) begin : g_core
      assign response = rsp[c];
    end else begin : g_io
      assign response = u_dut.port_rsp[c];
    end

    assign rsp_id_o[c] = response.id;
    assign rsp_status_o[c] = response.status;
    assign rsp_needs_sla_o[c] = response.needs_sla;
    assign rsp_took_token_o[c] = response.took_token;
    assign rsp_unreserved_o[c] = response.unreserved;
    assign rsp_data_o[c] = response.data;
  end

  for (genvar h = 0; h < Cores * Harts; h++) begin : g_hart
    assign abort_valid_o[h]   = notice[h].valid;
    assign abort_cause_o[h]   = notice[h].cause;
    assign abort_retry_o[h]   = notice[h].retry;
    assign abort_handler_o[h] = 32'(notice[h].handler);
  end

  assign req_ready_o = MaxCores'(req_ready) | MaxCores'(u_dut.port_ready) >> Cores << Cores;
  assign rsp_valid_o = MaxCores'(rsp_valid) | MaxCores'(u_dut.port_responds) >> Cores << Cores;
  assign wdata_o = 256'(axi_wdata_o);
  assign wstrb_o = 32'(axi_wstrb_o);
  assign wuser_o = 16'(axi_wuser_o);

  // ---- The optional ports

  fetch_req_t fetch_i[Cores];
  fetch_rsp_t fetch_o[Cores];
  device_req_t device_o;
  device_rsp_t device_i;
  dma_req_t dma_i;
  dma_rsp_t dma_o;
  dma_trap_t dma_trap_o;
  logic dma_resume_i;
  core_req_t seen;

  if (HasIo) begin : g_io
    txc_io_pins #(
        .Cores(Cores),
        .Words(IoWords)
    ) u_pins (
`ifdef TXC_SOC_RAM_BYTES
        /* verilator lint_off PINCONNECTEMPTY */
        .fetch_i(),
        .device_i(),
        .dma_i(),
        .dma_resume_i(),
        /* verilator lint_on PINCONNECTEMPTY */
`endif
        .words_i(io_i),
        .words_o(io_o),
        .*
    );
  end else begin : g_no_io
    logic unused;
    assign unused = ^{io_i[0], fetch_o[0], device_o, dma_o, dma_trap_o};
    assign fetch_i = '{default: fetch_req_t'(0)};
    assign {device_i, dma_i, dma_resume_i, io_o[0]} = '0;
  end

  assign seen_valid_o = L1s != Cores && u_dut.port_valid[L1s-1];
  assign seen = seen_valid_o ? u_dut.port_req[L1s-1] : '0;
  assign {seen_id_o, seen_intent_o, seen_op_o} = {seen.id, seen.intent, seen.op};
  assign {seen_addr_o, seen_data_o, seen_expected_o} = {
    narrowed(seen.addr), seen.data, seen.expected
  };

  // ---- The cores: the testbench, or the reference SoC

  logic [Cores-1:0] dut_valid;
  core_req_t dut_req[Cores];

`ifdef TXC_SOC_RAM_BYTES
  localparam device_map_t DeviceMap = txc_soc_pkg::soc_device_map(`TXC_SOC_RAM_BYTES);

  txc_soc_harness #(
      .Cfg(Cfg),
      .RamBytes(`TXC_SOC_RAM_BYTES),
      .Words($size(soc_o))
  ) u_soc (
      .words_o(soc_o),
      .*
  );
`else
  localparam device_map_t DeviceMap = default_device_map();

  assign dut_valid = req_valid;
  assign dut_req   = req;
`endif

  // ---- Addresses

  addr_t read_addr, write_addr, read_error_addr, write_error_addr;

  // Only an entry of the token table is read or written in one beat.
  function automatic addr_t subject_of(addr_t addr, logic [7:0] len, logic [2:0] size);
    return len == '0 ? line_of_entry(addr, TokenTableBase, size) : addr;
  endfunction

  function automatic logic [31:0] as_seen(addr_t addr, logic [7:0] len, logic [2:0] size);
    return AddrBits != 32 && len == '0 ? narrowed_entry(addr, TokenTableBase, size) :
        narrowed(addr);
  endfunction

  assign axi_araddr_o = as_seen(read_addr, axi_arlen_o, axi_arsize_o);
  assign axi_awaddr_o = as_seen(write_addr, axi_awlen_o, axi_awsize_o);
  assign read_error_addr_o = narrowed(read_error_addr);
  assign write_error_addr_o = narrowed(write_error_addr);

  always_ff @(posedge clk_i) begin
    read_is_mapped :
    assert (!axi_arvalid_o || is_mapped(subject_of(read_addr, axi_arlen_o, axi_arsize_o)));
    write_is_mapped :
    assert (!axi_awvalid_o || is_mapped(subject_of(write_addr, axi_awlen_o, axi_awsize_o)));
    request_is_mapped : assert (is_mapped(seen.addr));
  end

  txc_top #(
      .Protocol(Protocol),
      .DeviceMap(DeviceMap),
      // [[[cog sv.passed_parameters() ]]]
      .Cores(Cores),
      .L1Sets(L1Sets),
      .L1Ways(L1Ways),
      .L1Mshrs(L1Mshrs),
      .L1Writebacks(L1Writebacks),
      .L2Sets(L2Sets),
      .L2Ways(L2Ways),
      .Banks(Banks),
      .Trackers(Trackers),
      .AxiDataBits(AxiDataBits),
      .FetchLines(FetchLines),
      .DeviceRanges(DeviceRanges),
      .DmaPort(DmaPort),
      .AxiProt(AxiProt),
      .VidBits(VidBits),
      .SlaEntries(SlaEntries),
      .OverflowEngines(OverflowEngines),
      .WriteBuffer(WriteBuffer),
      .WriteEntryBytes(WriteEntryBytes),
      .MarkBytes(MarkBytes),
      .TokenMemory(TokenMemory),
      .LogQueue(LogQueue),
      .LogFilter(LogFilter),
      .TokenEviction(TokenEviction),
      .TokenTableBase(TokenTableBase),
      .Harts(Harts),
      .Variant(Variant),
      .BusyBuffers(BusyBuffers),
      .ReaderCounts(ReaderCounts),
      .Rereads(Rereads),
      .SchedWindow(SchedWindow),
      .SchedFilterBits(SchedFilterBits),
      .SchedReads(SchedReads),
      .SchedWrites(SchedWrites),
      .SchedThreads(SchedThreads)
      // [[[end]]]
  ) u_dut (
      .settings_i        (settings),
      .stall_i           (stall),
      .req_valid_i       (dut_valid),
      .req_ready_o       (req_ready),
      .req_i             (dut_req),
      .rsp_valid_o       (rsp_valid),
      .rsp_o             (rsp),
      .abort_o           (notice),
      .axi_araddr_o      (read_addr),
      .axi_awaddr_o      (write_addr),
      .read_error_addr_o (read_error_addr),
      .write_error_addr_o(write_error_addr),
      .*
  );

  // An L1 does not know which core it serves, so its monitor is told.
  for (genvar c = 0; c < L1s; c++) begin : g_monitor
    assign u_dut.g_core[c].u_l1.u_monitor.core = c;
  end

endmodule
