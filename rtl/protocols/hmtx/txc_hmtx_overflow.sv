// Keeps the versions that overflow the L2 in a region of memory (10.4). It runs one job at a time,
// and scans a slot a cycle:
//
//   park     put a version that has left the L2 into the first free slot
//   search   snoop the region for a request that no cache could serve, and hand over the line
//   tidy     write committed data back to its own address, after it has left a park no slot
//   drain    write back what survives an abort or a flight reset, and empty the region
//
// A commit costs nothing, as it is applied to each tag that is read. A job uses the LCVID that it
// began with, so commits need not wait for it. A tidy or a drain needs no locks, as home is empty
// and takes no request meanwhile.
//
// A job that cannot read memory gives up. If a tidy or a drain gives up, committed data is lost, so
// every later job gives up too. An access to a line that may have been parked then gets an error,
// and never old data.
module txc_hmtx_overflow
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_hmtx_overflow_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   Trackers = Cfg.trackers,
    localparam int   BeatBits = Cfg.axi_data_bits
) (
    input logic clk_i,
    input logic rst_ni,

    input  settings_t  settings_i,
    input  broadcast_t broadcast_i,
    input  logic       trackers_idle_i,
    output logic       walking_o,        // home must take no request
    output logic       deciding_o,
    output abort_t     fault_o,

    // L2
    input  line_addr_t l2_addr_i,
    output logic       maybe_parked_o,

    // Trackers
    input  tracker_t                  trackers_i    [Trackers],
    input  line_data_t                tracker_data_i[Trackers],
    input  logic       [Trackers-1:0] want_i,
    output logic       [Trackers-1:0] done_o,
    output l2_result_t                result_o,
    output line_data_t                data_o,

    // Memory
    output axi_addrs_t                addrs_o,
    output line_data_t                write_data_o,
    output logic                      want_read_o,
    output logic                      want_write_o,
    input  logic                      sent_i,
    input  logic                      beat_valid_i,
    input  logic       [BeatBits-1:0] beat_i,
    input  logic                      beat_last_i,
    input  logic                      beat_error_i,
    input  logic                      confirmed_i,
    output logic                      read_error_o,
    output addr_t                     read_error_addr_o
);

  // The filter has a flop for each L2 set, or group of sets, that has parked a version.
  localparam int FilterBits = Cfg.l2_sets < 1024 ? Cfg.l2_sets : 1024;

  state_e state_d, state_q;
  job_t job_d, job_q;
  link_t head_d, head_q;
  line_data_t tags_q;
  bucket_tags_t tags_d, tags;
  logic [FilterBits-1:0] filter_q;
  logic
      tidy_due_q,
      lost_q,
      wanted,
      walks,
      drains,
      reads,
      transferred,
      exhausted,
      gives_up,
      lcvid_current;

  function automatic logic [FilterBits-1:0] filter_bit(line_addr_t addr);
    return FilterBits'(1) << (addr & line_addr_t'(FilterBits) - 1'b1);
  endfunction

  assign maybe_parked_o = head_q.valid && |(filter_q & filter_bit(l2_addr_i));
  assign walks = job_q.kind inside {Tidy, Drain};
  assign drains = job_q.kind == Drain;
  assign reads = state_q inside {ReadTags, ReadData};
  assign gives_up = reads && (lost_q || exhausted);
  assign walking_o = tidy_due_q || (walks && state_q != Waiting);

  // ---- The tracker being served

  logic [index_bits(Trackers)-1:0] pick;
  tracker_t tracker;
  request_t request;

  txc_arbiter #(
      .Clients(Trackers)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i,
      .able_i ('1),
      .valid_o(wanted),
      .pick_o (pick),
      .take_i (state_q == Answer)
  );

  assign tracker = trackers_i[pick];
  assign request = tracker.request;

  // ---- The slot being scanned

  tag_t tag;
  line_t line;
  payload_t vid;
  match_t match;
  probe_reply_t reply;
  logic pinned, vacant, takes_data, wraps, job_ends;
  bucket_t start_bucket, next_bucket;

  assign tags = bucket_tags_t'(tags_q);
  assign tag = tags.tags[job_q.slot];
  assign vid = txc_hmtx_pkg::lookup_vid(request.payload, job_q.lcvid);
  assign match = txc_hmtx_pkg::compare(line, vid);
  assign pinned = txc_hmtx_pkg::rank(line) == RankPinned;
  assign vacant = !pinned && !is_dirty(line);
  assign start_bucket = first_bucket(settings_i, request.addr);
  assign next_bucket = (job_q.bucket + 1'b1) & bucket_mask(settings_i);
  assign takes_data = walks ? !vacant && !pinned : job_q.kind == Search && is_valid(reply.given);
  assign wraps = next_bucket == start_bucket;
  assign job_ends = job_q.found || job_q.reply.conflict || !tags.overflowed || wraps;

  always_comb begin
    line = txc_hmtx_pkg::on_commit(line_in(tag), job_q.lcvid);
    if (drains) line = txc_hmtx_pkg::on_abort(line);  // a reset leaves nothing to abort
  end

  // The region snoops as the requester's own cache would, and so keeps nothing that it supplies.
  always_comb begin
    probe_rule_t rule;
    rule  = txc_hmtx_pkg::on_probe(line, probe_for(Cfg, tracker), 1'b1, match);
    reply = '0;
    if (is_valid(line) && tag.addr == request.addr) begin
      if (request.kind != Flush) reply = rule.reply;
      else if (!pinned) reply.given = line;
    end
  end

  // ---- The job

  function automatic job_t new_job(job_e kind, payload_t lcvid, bucket_t bucket);
    return '{kind: kind, lcvid: lcvid, bucket: bucket, reply: '0, default: '0};
  endfunction

  always_comb begin
    state_d = state_q;
    job_d   = job_q;
    head_d  = head_q;
    tags_d  = tags;

    unique case (state_q)
      Waiting: begin
        state_d = ReadTags;
        if (head_q.valid && (broadcast_i.abort_all || broadcast_i.flight_reset)) begin
          job_d = new_job(Drain, broadcast_i.lcvid, head_q.bucket);
        end else if (tidy_due_q && trackers_idle_i) begin
          job_d = new_job(Tidy, broadcast_i.lcvid, head_q.bucket);
        end else if (wanted) begin
          job_d = new_job(Search, tracker.lcvid, start_bucket);
          if (parks(tracker)) job_d.kind = Park;
        end else begin
          state_d = Waiting;
        end
      end

      ReadTags: if (transferred) state_d = Scan;

      Scan:
      if (job_q.kind == Park && vacant) begin
        state_d = is_dirty(tracker.given) ? WriteData : LeaveBucket;
        job_d.found = 1'b1;
        tags_d.tags[job_q.slot] = tag_of(request.addr, tracker.given);
        if (!tags.listed) begin
          tags_d.listed = 1'b1;
          tags_d.next = head_q;
          head_d = '{valid: 1'b1, bucket: job_q.bucket};
        end
      end else if (takes_data) begin
        state_d = ReadData;
        job_d.found = 1'b1;
        job_d.reply = reply;
      end else begin
        if (&job_q.slot) state_d = LeaveBucket;
        if (job_q.kind == Search) job_d.reply |= reply;
        job_d.untidy |= !pinned;
        job_d.slot = job_q.slot + 1'b1;
      end

      ReadData:
      if (transferred) begin
        state_d = walks ? WriteData : LeaveBucket;
        tags_d.tags[job_q.slot].state = I;
      end

      WriteData: if (transferred) state_d = walks ? Scan : LeaveBucket;

      LeaveBucket:
      if (job_q.kind == Park && !job_q.found && !tags.overflowed) begin
        state_d = WriteTags;
        tags_d.overflowed = 1'b1;
      end else begin
        state_d = job_q.found || drains ? WriteTags : NextBucket;
      end

      WriteTags: if (transferred) state_d = NextBucket;

      NextBucket:
      if (walks) begin
        state_d = tags.next.valid ? ReadTags : Waiting;
        job_d   = new_job(job_q.kind, job_q.lcvid, tags.next.bucket);
        if (drains) head_d = tags.next;
      end else begin
        state_d = job_ends ? Answer : ReadTags;
        job_d.bucket = next_bucket;
      end

      default: state_d = Waiting;
    endcase

    if (gives_up) begin
      state_d = walks ? Waiting : Answer;
      job_d.failed = 1'b1;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q    <= Waiting;
      job_q      <= '0;
      head_q     <= '0;
      filter_q   <= '0;
      tidy_due_q <= 1'b0;
      lost_q     <= 1'b0;
    end else begin
      state_q <= settings_i.overflow ? state_d : Waiting;  // tied to 0, prunes the whole unit
      job_q   <= job_d;
      head_q  <= head_d;

      if (state_q == Answer && job_q.kind == Park) begin
        filter_q   <= filter_q | filter_bit(request.addr);
        tidy_due_q <= tidy_due_q || (!job_q.found && job_q.untidy);
      end else if (walks && state_q != Waiting) begin
        tidy_due_q <= 1'b0;
        if (drains && state_q == NextBucket && !tags.next.valid) filter_q <= '0;
        if (gives_up) lost_q <= 1'b1;
      end
    end
  end

  // ---- The answer. A job aborts nobody if a commit has come since it began.

  assign done_o = Trackers'(state_q == Answer) << pick;
  assign deciding_o = state_q == Answer;
  assign lcvid_current = job_q.lcvid == broadcast_i.lcvid;

  always_comb begin
    result_o = '0;
    fault_o  = '{valid: 1'b0, cause: job_q.kind == Park ? CauseCapacity : CauseConflict};
    if (job_q.kind == Park) begin
      result_o.verdict = job_q.found ? Placed : Refuse;
      fault_o.valid = !job_q.found && (job_q.failed || !job_q.untidy) && request.kind == Put;
      if (job_q.failed) fault_o.cause = CauseOther;
    end else if (job_q.failed) begin
      result_o.verdict = Unreadable;
    end else if (job_q.reply.conflict) begin
      result_o.verdict = Refuse;
      fault_o.valid = 1'b1;
    end else if (job_q.found || request.kind == Flush) begin
      result_o.verdict = Hit;
      result_o.given = job_q.reply.given;
      result_o.read = job_q.found;
      result_o.dirty = request.kind == Flush && is_dirty(job_q.reply.given);
    end else begin
      result_o.given = job_q.reply.newer ? txc_hmtx_pkg::from_home(job_q.reply, vid) :
          tracker.given;
      result_o.verdict = txc_hmtx_pkg::is_version(result_o.given) ? Uncached : Absent;
    end
    fault_o.valid &= state_q == Answer && lcvid_current;
  end

  // ---- Memory. A clean version keeps only its tag here, as its own address has the data.

  line_addr_t slot_at, tags_at;

  assign slot_at = data_addr(settings_i, job_q.bucket, job_q.slot);
  assign tags_at = tags_addr(settings_i, job_q.bucket);
  assign addrs_o.read = start_of(
      state_q == ReadTags ? tags_at : is_dirty(line) ? slot_at : tag.addr
  );
  assign addrs_o.write = start_of(state_q == WriteTags ? tags_at : walks ? tag.addr : slot_at);
  assign write_data_o = state_q != WriteTags ? data_o : drains ? '0 : tags_q;

  txc_hmtx_transfer u_transfer (
      .read_i     (reads && !lost_q),
      .write_i    (state_q inside {WriteTags, WriteData}),
      .read_addr_i(addrs_o.read),
      .done_o     (transferred),
      .exhausted_o(exhausted),
      .*
  );

  always_ff @(posedge clk_i) begin
    if (state_q == ReadTags && beat_valid_i) begin
      tags_q <= {beat_i, tags_q[LineBits-1:BeatBits]};
    end else if (state_q != Waiting) begin
      tags_q[$bits(tags_d)-1:0] <= tags_d;
    end

    if (state_q == ReadData && beat_valid_i) data_o <= {beat_i, data_o[LineBits-1:BeatBits]};
    else if (state_q == Waiting && wanted) data_o <= tracker_data_i[pick];
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    aborts_and_resets_find_it_idle :
    assert (state_q == Waiting || !(broadcast_i.abort_all || broadcast_i.flight_reset));
  end
`endif

endmodule
