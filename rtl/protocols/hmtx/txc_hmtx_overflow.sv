// Keeps the versions that overflow the L2 in a region of memory (10.4). It hands the work to its
// engines: each tracker's park or search, and each bucket of a walk.
//
// A walk is a tidy, after a park has found no slot but for committed data; or a drain, after an abort
// or a flight reset. Its bank is empty and takes no request meanwhile.
//
// A job that cannot read memory gives up. If a walk gives up, committed data is lost, so every later
// job gives up too. An access to a line that may have been parked then gets an error, and never old
// data.
module txc_hmtx_overflow
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_hmtx_overflow_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   Trackers = Cfg.trackers,
    localparam int   Engines  = txc_policy_pkg::memory_clients(Cfg)
) (
    input logic clk_i,
    input logic rst_ni,

    input  settings_t      settings_i,
    input  broadcast_t     broadcast_i,
    output region_status_t status_o,
    output abort_t         fault_o,

    // L2
    input  line_addr_t l2_addr_i,
    output logic       maybe_parked_o,

    // Trackers
    input  tracker_t                      trackers_i    [Trackers],
    input  line_data_t                    tracker_data_i[Trackers],
    input  logic           [Trackers-1:0] want_i,
    output region_result_t                region_o,
    output line_data_t                    data_o,

    // Memory
    output axi_request_t memory_o[Engines],
    output line_data_t memory_data_o[Engines],
    input axi_status_t memory_i[Engines],
    input logic [Cfg.axi_data_bits-1:0] beat_i
);

  // The filter has a flop for each L2 set, or group of sets, that has parked a version.
  localparam int FilterBits = sets_of_bank(Cfg) < 1024 ? sets_of_bank(Cfg) : 1024;

  typedef logic [Engines-1:0] engines_t;
  typedef logic [index_bits(Trackers)-1:0] tracker_index_t;

  function automatic logic [FilterBits-1:0] filter_bit(line_addr_t addr);
    return FilterBits'(1) << (within_bank(Cfg, addr) & line_addr_t'(FilterBits) - 1'b1);
  endfunction

  job_t  jobs [Engines];
  link_t nexts[Engines];
  engines_t waiting, locking, holding, answering, wants_link, frees, loses, exhausted;
  link_t head_q;
  logic [FilterBits-1:0] filter_q;
  logic lost_q;

  assign maybe_parked_o = head_q.valid && |(filter_q & filter_bit(l2_addr_i));

  // ---- Walks. An engine passes the next bucket on as soon as it has read its own bucket's tags.

  job_t walk_q;  // its `bucket` is due if `walk_due_q`
  logic walking_q, walk_due_q, tidy_due_q, trackers_idle, drains, tidies, walk_ends;

  always_comb begin
    trackers_idle = 1'b1;
    for (int t = 0; t < Trackers; t++) trackers_idle &= trackers_i[t].step == Idle;
  end

  assign drains = head_q.valid && (broadcast_i.abort_all || broadcast_i.flight_reset);
  assign tidies = tidy_due_q && trackers_idle && !walking_q;
  assign walk_ends = walking_q && !walk_due_q && &waiting;

  // ---- Starting a job

  tracker_index_t pick, served_q[Engines];
  logic [Trackers-1:0] in_service_q;
  engines_t started;
  job_e kind;
  bucket_t bucket;
  job_t job;
  logic wanted;

  txc_arbiter #(
      .Clients(Trackers)
  ) u_trackers (
      .clk_i,
      .rst_ni,
      .want_i (want_i & ~in_service_q),
      .able_i ('1),
      .valid_o(wanted),
      .pick_o (pick),
      .take_i (wanted && |waiting)
  );

  assign started = wanted || walk_due_q ? waiting & -waiting : '0;
  assign kind = parks(trackers_i[pick]) ? Park : Search;
  assign bucket = first_bucket(settings_i, within_bank(Cfg, trackers_i[pick].request.addr));
  assign job = walk_due_q ? walk_q : new_job(kind, trackers_i[pick].lcvid, bucket);

  // ---- One engine a cycle gets its bucket, one links its bucket into the list, and one answers

  logic [index_bits(Engines)-1:0] locker, linker, answerer;
  engines_t unheld;
  logic locks_one;

  always_comb begin
    unheld = '1;
    for (int e = 0; e < Engines; e++) begin
      for (int other = 0; other < Engines; other++)
      if (holding[other] && jobs[other].bucket == jobs[e].bucket) unheld[e] = 1'b0;
    end
  end

  txc_arbiter #(
      .Clients(Engines)
  ) u_locks (
      .clk_i,
      .rst_ni,
      .want_i (locking),
      .able_i (unheld),
      .valid_o(locks_one),
      .pick_o (locker),
      .take_i (locks_one)
  );

  txc_priority_encoder #(
      .Width(Engines)
  ) u_linker (
      .bits_i (wants_link),
      .index_o(linker)
  );

  txc_priority_encoder #(
      .Width(Engines)
  ) u_answerer (
      .bits_i (answering),
      .index_o(answerer)
  );

  l2_result_t results[Engines];
  abort_t faults[Engines];
  line_data_t data[Engines];
  logic [Trackers-1:0] done;
  logic parked, read_error_q;
  addr_t read_error_addr_q;

  assign done = |answering ? Trackers'(1) << served_q[answerer] : '0;
  assign parked = |answering && jobs[answerer].kind == Park;
  assign region_o = '{done: trackers_mask_t'(done), result: results[answerer]};
  assign fault_o = |answering ? faults[answerer] : '0;
  assign data_o = data[answerer];
  assign status_o = '{
          enabled: settings_i.overflow,
          walking: tidy_due_q || walking_q,
          deciding: |answering,
          read_error: read_error_q,
          read_error_addr: read_error_addr_q
      };

  for (genvar e = 0; e < Engines; e++) begin : g_engine
    state_e state;

    assign waiting[e]   = state == Waiting;
    assign locking[e]   = state == Lock;
    assign answering[e] = state == Answer;
    assign holding[e]   = !waiting[e] && !locking[e] && !answering[e];

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) served_q[e] <= '0;
      else if (started[e]) served_q[e] <= pick;
    end

    txc_hmtx_overflow_engine #(
        .Cfg(Cfg)
    ) u_engine (
        .clk_i,
        .rst_ni,
        .settings_i,
        .lcvid_i(broadcast_i.lcvid),
        .start_i(started[e]),
        .job_i(job),
        .data_i(tracker_data_i[pick]),
        .tracker_i(trackers_i[served_q[e]]),
        .state_o(state),
        .job_o(jobs[e]),
        .locked_i(locks_one && int'(locker) == e),
        .wants_link_o(wants_link[e]),
        .may_link_i(int'(linker) == e),
        .head_i(head_q),
        .next_o(nexts[e]),
        .frees_o(frees[e]),
        .freed_i(|frees),
        .loses_o(loses[e]),
        .lost_i(lost_q),
        .result_o(results[e]),
        .fault_o(faults[e]),
        .data_o(data[e]),
        .answered_i(int'(answerer) == e),
        .addrs_o(memory_o[e].addrs),
        .write_data_o(memory_data_o[e]),
        .want_read_o(memory_o[e].want_read),
        .want_write_o(memory_o[e].want_write),
        .sent_i(memory_i[e].read_sent || memory_i[e].write_sent),
        .beat_valid_i(memory_i[e].beat_valid),
        .beat_i,
        .beat_last_i(memory_i[e].beat_last),
        .beat_error_i(memory_i[e].beat_error),
        .confirmed_i(memory_i[e].write_confirmed),
        .exhausted_o(exhausted[e])
    );
  end

  // ---- State

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {head_q, filter_q, lost_q, in_service_q, read_error_q, read_error_addr_q} <= '0;
      {walk_q, walking_q, walk_due_q, tidy_due_q} <= '0;
    end else begin
      in_service_q <= in_service_q & ~done | (wanted && |waiting ? Trackers'(1) << pick : '0);
      lost_q <= lost_q || |loses;
      if (|wants_link) head_q <= '{valid: 1'b1, bucket: jobs[linker].bucket};
      if (parked) begin
        filter_q   <= filter_q | filter_bit(trackers_i[served_q[answerer]].request.addr);
        tidy_due_q <= tidy_due_q || (!jobs[answerer].found && jobs[answerer].untidy);
      end

      if (|waiting) walk_due_q <= 1'b0;
      for (int e = 0; e < Engines; e++) begin
        if (nexts[e].valid) {walk_due_q, walk_q.bucket} <= nexts[e];
        if (exhausted[e] && !read_error_q)
          {read_error_q, read_error_addr_q} <= {1'b1, memory_o[e].addrs.read};
      end
      if (drains || tidies) begin
        walk_q <= new_job(drains ? Drain : Tidy, broadcast_i.lcvid, head_q.bucket);
        {walking_q, walk_due_q, tidy_due_q} <= 3'b110;
      end else if (walk_ends) begin
        walking_q <= 1'b0;
        if (walk_q.kind == Drain && !lost_q) {head_q, filter_q} <= '0;
      end
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    aborts_and_resets_find_it_idle :
    assert ((&waiting && !walking_q) || !(broadcast_i.abort_all || broadcast_i.flight_reset));
    walks_have_it_to_themselves : assert (!walking_q || want_i == '0);
  end
`endif

endmodule
