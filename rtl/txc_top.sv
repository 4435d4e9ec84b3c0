// txcache: private L1s and a shared L2, between the cores and an AXI4 memory.
// docs/integrate/top-level.md describes the ports, docs/integrate/core-port.md the parameters and
// the operations, and docs/start/architecture.md the parts.
module txc_top
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_io_pkg::*;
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
    // The device ranges, of which the first DeviceRanges count
    parameter device_map_t DeviceMap = default_device_map(),

    /* verilator lint_off WIDTHCONCAT */  // the lint takes an `int` for an unsized number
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
    },
    /* verilator lint_on WIDTHCONCAT */
    localparam int UserBits = txc_policy_pkg::user_bits(Cfg)
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input settings_t settings_i,  // the run-time settings; tie them to constants
    input stall_t stall_i,     // testbench stalls; tie to zero

    // Cores
    input logic [Cores-1:0] req_valid_i,  // each core offers a request
    output logic [Cores-1:0] req_ready_o,  // the port takes the request, if there is one
    input core_req_t req_i[Cores],  // each core's request
    output logic [Cores-1:0] rsp_valid_o,  // a response, which the core must take in this cycle
    output core_rsp_t rsp_o[Cores],  // each core's response
    output notice_t abort_o[Cores*Harts],  // pending aborts; core c's hart h is c + h * Cores

    // Instruction fetch, devices and DMA. Tie the inputs of a port that is not built to zero.
    input fetch_req_t fetch_i[Cores],  // each core's instruction fetch
    output fetch_rsp_t fetch_o[Cores],  // the responses
    output device_req_t device_o,  // the AXI4-Lite manager, for the device ranges
    input device_rsp_t device_i,  // the devices' side of it
    input dma_req_t dma_i,  // a DMA engine's side of the coherent AXI4 subordinate
    output dma_rsp_t dma_o,  // the subordinate's own side
    output dma_trap_t dma_trap_o,  // with tokens: DMA waits for software to settle a conflict
    input logic dma_resume_i,  // software has done that, so DMA tries again

    // Memory
    output logic          axi_arvalid_o,  // a read address is offered
    input  logic          axi_arready_i,  // memory takes it
    output axi_id_t       axi_arid_o,     // an ID has at most one read outstanding
    output addr_t         axi_araddr_o,   // the address of a line, or of a token table entry
    output logic    [7:0] axi_arlen_o,    // the beats in the burst, less one
    output logic    [2:0] axi_arsize_o,   // log2 of the bytes in a beat
    output logic    [1:0] axi_arburst_o,  // always INCR
    output logic    [3:0] axi_arcache_o,  // always Normal Non-cacheable Non-bufferable
    output logic    [2:0] axi_arprot_o,   // always AxiProt

    input  logic                      axi_rvalid_i,  // a beat of read data is offered
    output logic                      axi_rready_o,  // high unless `stall_i` holds it low
    input  axi_id_t                   axi_rid_i,     // the read's ID; reads may return in any order
    input  logic    [AxiDataBits-1:0] axi_rdata_i,   // the beat's data
    input  logic    [            1:0] axi_rresp_i,   // anything but OKAY fails the read
    input  logic                      axi_rlast_i,   // the burst's last beat
    input  logic    [   UserBits-1:0] axi_ruser_i,   // the line's tokens, with TokensInUser

    output logic axi_awvalid_o,  // a write address is offered
    input logic axi_awready_i,  // memory takes it
    output axi_id_t axi_awid_o,  // an ID has at most one write outstanding
    output addr_t axi_awaddr_o,  // the address of a line, or of a token table entry
    output logic [7:0] axi_awlen_o,  // the beats in the burst, less one
    output logic [2:0] axi_awsize_o,  // log2 of the bytes in a beat
    output logic [1:0] axi_awburst_o,  // always INCR
    output logic [3:0] axi_awcache_o,  // always Normal Non-cacheable Non-bufferable
    output logic [2:0] axi_awprot_o,  // always AxiProt

    output logic                     axi_wvalid_o,  // a beat of write data is offered
    input  logic                     axi_wready_i,  // memory takes it
    output logic [  AxiDataBits-1:0] axi_wdata_o,   // the beat's data
    output logic [AxiDataBits/8-1:0] axi_wstrb_o,   // all ones, except for a token table entry
    output logic                     axi_wlast_o,   // the burst's last beat
    output logic [     UserBits-1:0] axi_wuser_o,   // the line's tokens, with TokensInUser

    input  logic          axi_bvalid_i,  // a write response is offered
    output logic          axi_bready_o,  // high unless `stall_i` holds it low
    input  axi_id_t       axi_bid_i,     // the write's ID
    input  logic    [1:0] axi_bresp_i,   // anything but OKAY sets `write_error_o`

    // Memory errors that no response reports. The first of each kind stays until reset.
    output logic write_error_o,  // memory has failed a write
    output addr_t write_error_addr_o,  // the address of that write
    output logic read_error_o,  // memory has kept failing a read for the overflow region
    output addr_t read_error_addr_o,  // the address of that read

    output logic idle_o  // nothing is in progress anywhere
);

  // From here on, the I/O L1 counts as that of one more core.
  localparam cfg_t Fabric = with_io_l1(Cfg);
  localparam int L1s = Fabric.cores;

  typedef logic [L1s-1:0] cores_t;

  // ---- The ports

  cores_t port_valid, port_ready, port_responds, device_valid;
  core_req_t port_req[L1s], device_req[L1s];
  core_rsp_t port_rsp[L1s];
  device_result_t device_result[L1s];
  notice_t notices[L1s*Harts];
  logic io_idle;

  txc_ports #(
      .Cfg(Cfg)
  ) u_ports (
      .port_valid_o(port_valid),
      .port_ready_i(port_ready),
      .port_req_o(port_req),
      .port_responds_i(port_responds),
      .port_rsp_i(port_rsp),
      .notices_i(notices),
      .device_valid_i(device_valid),
      .device_req_i(device_req),
      .device_result_o(device_result),
      .idle_o(io_idle),
      .*
  );

  // ---- The L1s

  // Between the L1s and home
  cores_t request_offered, request_valid, request_ready, probe_valid, probe_ready;
  cores_t grant_valid, grant_ready;
  request_t requests[L1s];
  probe_reply_t replies[L1s];
  line_data_t request_data[L1s], reply_data[L1s], grant_data[L1s];
  tx_info_t request_tx_infos[L1s], probe_tx_infos[L1s];
  probe_t probes[L1s];
  grant_t grants[L1s];
  txc_l1_pkg::starvation_t starvation[L1s];
  txc_l1_pkg::guard_status_t guard_status[L1s];

  // Between the protocol's thread units and the rest
  cores_t held, l1_ready, l1_taken, l1_empty, l1_walking, l1_idle, unit_idle;
  core_req_t op[L1s];
  txc_l1_pkg::op_result_t op_result[L1s];
  txc_l1_pkg::admission_t admission[L1s];
  txc_l1_pkg::injection_t injection[L1s];
  txc_l1_pkg::l1_status_t l1_status[L1s];
  txc_l1_pkg::answer_t answer[L1s];
  thread_t threads[L1s];
  tx_status_t tx_status[L1s];
  stale_query_t stale_queries[L1s];
  stale_answer_t stale_answers[L1s];
  broadcast_t broadcast;
  abort_t fault;
  home_status_t home_status;
  home_control_t home_control;
  logic stall_ports, threads_busy, scheduler_idle;

  assign idle_o = &unit_idle && &l1_idle && home_status.idle && !home_status.walking &&
      !threads_busy && scheduler_idle && io_idle;

  for (genvar c = 0; c < L1s; c++) begin : g_core
    localparam logic IsIo = c == Cores;

    txc_l1_pkg::access_t access;
    harts_t barrier;

    assign l1_status[c] = '{ready: l1_ready[c], empty: l1_empty[c], walking: l1_walking[c]};

    txc_core_unit #(
        .Cfg(Cfg),
        .DeviceMap(DeviceMap),
        .ReachesDevices(!IsIo)
    ) u_unit (
        .clk_i,
        .rst_ni,
        .req_valid_i    (port_valid[c]),
        .req_ready_o    (port_ready[c]),
        .req_i          (port_req[c]),
        .rsp_valid_o    (port_responds[c]),
        .rsp_o          (port_rsp[c]),
        .access_valid_o (l1_taken[c]),
        .access_ready_i (l1_ready[c]),
        .access_o       (access),
        .answer_i       (answer[c]),
        .barrier_o      (barrier),
        .op_o           (op[c]),
        .admission_i    (admission[c]),
        .held_o         (held[c]),
        .op_result_i    (op_result[c]),
        .injection_i    (injection[c]),
        .device_valid_o (device_valid[c]),
        .device_req_o   (device_req[c]),
        .device_result_i(device_result[c]),
        .stall_i        (stall_ports || stall_i.core_port[c]),
        .idle_o         (unit_idle[c])
    );

    txc_l1 #(
        .Cfg(IsIo ? io_l1_cfg(Cfg) : Cfg)
    ) u_l1 (
        .clk_i,
        .rst_ni,
        .settings_i,
        .access_valid_i   (l1_taken[c]),
        .access_ready_o   (l1_ready[c]),
        .access_i         (access),
        .answer_o         (answer[c]),
        .barrier_i        (barrier),
        .empty_o          (l1_empty[c]),
        .thread_i         (threads[c]),
        .tx_status_o      (tx_status[c]),
        .stale_query_o    (stale_queries[c]),
        .stale_answer_i   (stale_answers[c]),
        .request_valid_o  (request_offered[c]),
        .request_ready_i  (request_ready[c]),
        .request_o        (requests[c]),
        .request_data_o   (request_data[c]),
        .request_tx_info_o(request_tx_infos[c]),
        .probe_valid_i    (probe_valid[c]),
        .probe_ready_o    (probe_ready[c]),
        .probe_i          (probes[c]),
        .probe_tx_info_i  (probe_tx_infos[c]),
        .probe_own_i      (!probes[c].recall && probes[c].requester == core_id_t'(c)),
        .reply_o          (replies[c]),
        .reply_data_o     (reply_data[c]),
        .grant_valid_i    (grant_valid[c]),
        .grant_ready_o    (grant_ready[c]),
        .grant_i          (grants[c]),
        .grant_data_i     (grant_data[c]),
        .starvation_o     (starvation[c]),
        .guard_i          (guard_status[c]),
        .broadcast_i      (broadcast),
        .stall_probe_i    (stall_i.probe[c]),
        .stall_grant_i    (stall_i.grant[c]),
        .walking_o        (l1_walking[c]),
        .idle_o           (l1_idle[c])
    );
  end

  txc_starvation_guard #(
      .Cores(L1s)
  ) u_guard (
      .clk_i,
      .rst_ni,
      .starvation_i(starvation),
      .guard_o(guard_status),
      .request_valid_i(request_offered),
      .request_valid_o(request_valid),
      .request_ready_i(request_ready),
      .home_idle_i(home_status.idle)
  );

  // The held operations that the scheduler lets through to the thread units, and their answers
  cores_t thread_held;
  txc_l1_pkg::op_result_t thread_result[L1s];
  logic [L1s*Harts-1:0] in_tx;

  if (SchedThreads > 0) begin : g_scheduler
    txc_scheduler #(
        .Cfg(Cfg),
        .L1s(L1s)
    ) u_scheduler (
        .clk_i,
        .rst_ni,
        .settings_i      (settings_i.sched),
        .op_i            (op),
        .accepted_i      (port_valid & port_ready),
        .held_i          (held),
        .op_result_o     (op_result),
        .held_o          (thread_held),
        .op_result_i     (thread_result),
        .in_tx_i         (in_tx),
        .abort_i         (notices),
        .l1_empty_i      (l1_empty),
        .tx_status_i     (tx_status),
        .probes_i        (probes),
        .probe_tx_infos_i(probe_tx_infos),
        .idle_o          (scheduler_idle)
    );
  end else begin : g_no_scheduler
    logic unused;
    assign unused = ^in_tx;
    assign scheduler_idle = 1'b1;
    assign thread_held = held;
    assign op_result = thread_result;
  end

  txc_threads #(
      .Cfg(Fabric)
  ) u_threads (
      .clk_i,
      .rst_ni,
      .settings_i,
      .op_i           (op),
      .offered_i      (port_valid & ~held),
      .admission_o    (admission),
      .held_i         (thread_held),
      .op_result_o    (thread_result),
      .injection_o    (injection),
      .abort_o        (notices),
      .in_tx_o        (in_tx),
      .stall_ports_o  (stall_ports),
      .l1_i           (l1_status),
      .l1_taken_i     (l1_taken),
      .answer_i       (answer),
      .threads_o      (threads),
      .tx_status_i    (tx_status),
      .stale_queries_i(stale_queries),
      .stale_answers_o(stale_answers),
      .broadcast_o    (broadcast),
      .fault_i        (fault),
      .home_i         (home_status),
      .home_o         (home_control),
      .busy_o         (threads_busy)
  );

  txc_home_pkg::axi_out_t axi_out;
  txc_home_pkg::axi_in_t axi_in;
  tokens_t written_tokens;

  txc_home #(
      .Cfg(Fabric)
  ) u_home (
      .clk_i,
      .rst_ni,
      .settings_i,
      .stall_i,
      .request_valid_i   (request_valid),
      .request_ready_o   (request_ready),
      .requests_i        (requests),
      .request_data_i    (request_data),
      .request_tx_infos_i(request_tx_infos),
      .probe_valid_o     (probe_valid),
      .probe_ready_i     (probe_ready),
      .probes_o          (probes),
      .probe_tx_infos_o  (probe_tx_infos),
      .replies_i         (replies),
      .reply_data_i      (reply_data),
      .grant_valid_o     (grant_valid),
      .grant_ready_i     (grant_ready),
      .grants_o          (grants),
      .grant_data_o      (grant_data),
      .broadcast_i       (broadcast),
      .control_i         (home_control),
      .status_o          (home_status),
      .fault_o           (fault),
      .axi_o             (axi_out),
      .axi_i             (axi_in),
      .axi_wdata_o,
      .axi_wstrb_o,
      .axi_rdata_i,
      .axi_wuser_o       (written_tokens),
      .axi_ruser_i       (tokens_t'(axi_ruser_i)),
      .write_error_o,
      .write_error_addr_o,
      .read_error_o,
      .read_error_addr_o
  );

  // Every burst is incrementing. It is Normal Non-cacheable Non-bufferable, so that the response to a
  // write comes from memory itself, and not from a buffer on the way.
  assign {axi_arburst_o, axi_awburst_o} = {2{2'b01}};
  assign {axi_arcache_o, axi_awcache_o} = {2{4'b0010}};
  assign {axi_arprot_o, axi_awprot_o} = {2{3'(AxiProt)}};

  assign axi_arvalid_o = axi_out.arvalid;
  assign axi_arid_o = axi_out.arid;
  assign axi_araddr_o = axi_out.araddr;
  assign {axi_arlen_o, axi_arsize_o} = axi_out.arshape;
  assign axi_rready_o = axi_out.rready;
  assign axi_awvalid_o = axi_out.awvalid;
  assign axi_awid_o = axi_out.awid;
  assign axi_awaddr_o = axi_out.awaddr;
  assign {axi_awlen_o, axi_awsize_o} = axi_out.awshape;
  assign axi_wvalid_o = axi_out.wvalid;
  assign axi_wlast_o = axi_out.wlast;
  assign axi_wuser_o = UserBits'(written_tokens);
  assign axi_bready_o = axi_out.bready;

  assign axi_in = '{
          arready: axi_arready_i,
          rvalid: axi_rvalid_i,
          rid: axi_rid_i,
          rlast: axi_rlast_i,
          rerror: axi_rresp_i != 2'b00,
          awready: axi_awready_i,
          wready: axi_wready_i,
          bvalid: axi_bvalid_i,
          bid: axi_bid_i,
          berror: axi_bresp_i != 2'b00
      };

  txc_cfg_check #(.Cfg(Cfg)) u_cfg_check ();

endmodule
