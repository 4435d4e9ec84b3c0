// Runs one job at a time on the overflow region, and scans a slot a cycle:
//
//   park     put a version that has left the L2 into the first free slot
//   search   snoop the region for a request that no cache could serve, and hand over the line
//   tidy     write one bucket's committed data back to its own address
//   drain    write back what survives an abort or a flight reset in one bucket, and empty that
//
// A commit costs nothing, as it is applied to each tag that is read. A job uses the LCVID that it
// began with, so commits need not wait for it. It holds one bucket at a time, which no other engine
// may use meanwhile.
module txc_hmtx_overflow_engine
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_hmtx_overflow_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   BeatBits = Cfg.axi_data_bits
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,
    input payload_t  lcvid_i,

    input logic start_i,
    input job_t job_i,
    input line_data_t data_i,  // what a park puts into the region
    input tracker_t tracker_i,  // whose park or search it is
    output state_e state_o,
    output job_t job_o,

    // The other engines
    input logic locked_i,  // this one gets its bucket
    output logic wants_link_o,  // it puts its bucket at the head of the list
    input logic may_link_i,
    input link_t head_i,
    output link_t next_o,  // in a walk, the next bucket; valid for one cycle
    output logic frees_o,  // a version has left the region
    input logic freed_i,  // any engine's `frees_o`
    output logic loses_o,  // a walk gives up
    input logic lost_i,  // one has done so

    // The answer, in the state of that name
    output l2_result_t result_o,
    output abort_t fault_o,
    output line_data_t data_o,
    input logic answered_i,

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
    output logic                      exhausted_o    // the read of `addrs_o.read` is given up
);

  state_e state_d, state_q;
  job_t job_d, job_q;
  line_data_t tags_q;
  bucket_tags_t tags_d, tags;
  request_t request;
  logic lost_q, has_tags_q, walks, drains, reads, transferred, gives_up;

  assign {state_o, job_o} = {state_q, job_q};
  assign request = tracker_i.request;
  assign walks = job_q.kind inside {Tidy, Drain};
  assign drains = job_q.kind == Drain;
  assign reads = state_q inside {ReadTags, ReadData};
  assign gives_up = reads && (lost_q || exhausted_o);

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
  assign start_bucket = first_bucket(settings_i, within_bank(Cfg, request.addr));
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
    rule  = txc_hmtx_pkg::on_probe(line, probe_for(Cfg, tracker_i), 1'b1, match);
    reply = '0;
    if (is_valid(line) && tag.addr == request.addr) begin
      if (request.kind != Flush) reply = rule.reply;
      else if (!pinned) reply.given = line;
    end
  end

  // ---- The job

  assign wants_link_o = state_q == Scan && job_q.kind == Park && vacant && !tags.listed;
  assign next_o = walks && has_tags_q ? tags.next : '0;
  assign frees_o = job_q.kind == Search && state_q == WriteTags && transferred;
  assign loses_o = walks && gives_up;

  always_comb begin
    state_d = state_q;
    job_d   = job_q;
    tags_d  = tags;
    job_d.overtaken |= freed_i;

    unique case (state_q)
      Waiting:
      if (start_i) begin
        state_d = Lock;
        job_d   = job_i;
      end

      Lock: if (locked_i) state_d = ReadTags;

      ReadTags: if (transferred) state_d = Scan;

      Scan:
      if (wants_link_o && !may_link_i) begin
        state_d = Scan;
      end else if (job_q.kind == Park && vacant) begin
        state_d = is_dirty(tracker_i.given) ? WriteData : LeaveBucket;
        job_d.found = 1'b1;
        tags_d.tags[job_q.slot] = tag_of(request.addr, tracker_i.given);
        if (!tags.listed) {tags_d.listed, tags_d.next} = {1'b1, head_i};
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

      NextBucket: begin
        state_d = walks ? Waiting : job_ends ? Answer : Lock;
        job_d.bucket = next_bucket;
      end

      default: if (answered_i) state_d = Waiting;
    endcase

    if (gives_up) begin
      state_d = walks ? Waiting : Answer;
      job_d.failed = 1'b1;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Waiting;
      {job_q, lost_q, has_tags_q} <= '0;
    end else begin
      state_q <= settings_i.overflow ? state_d : Waiting;  // tied to 0, prunes the whole engine
      job_q <= job_d;
      has_tags_q <= state_q == ReadTags && transferred;
      if (!reads) lost_q <= lost_i;  // AXI lets no read be withdrawn
    end
  end

  // ---- The answer. A job aborts nobody if a commit has come since it began, and a park does not if
  // a slot has come free behind it.

  always_comb begin
    result_o = '0;
    fault_o  = '{valid: 1'b0, cause: job_q.kind == Park ? CauseCapacity : CauseConflict};
    if (job_q.kind == Park) begin
      result_o.verdict = job_q.found ? Placed : Refuse;
      fault_o.valid = !job_q.found && (job_q.failed || !job_q.untidy) && request.kind == Put;
      if (!job_q.failed && (job_q.overtaken || freed_i)) fault_o.valid = 1'b0;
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
          tracker_i.given;
      result_o.verdict = txc_hmtx_pkg::is_version(result_o.given) ? Uncached : Absent;
    end
    fault_o.valid &= job_q.lcvid == lcvid_i;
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
      .read_i (reads && !lost_q),
      .write_i(state_q inside {WriteTags, WriteData}),
      .done_o (transferred),
      .*
  );

  always_ff @(posedge clk_i) begin
    if (state_q == ReadTags && beat_valid_i) begin
      tags_q <= {beat_i, tags_q[LineBits-1:BeatBits]};
    end else if (state_q != Waiting) begin
      tags_q[$bits(tags_d)-1:0] <= tags_d;
    end

    if (state_q == ReadData && beat_valid_i) data_o <= {beat_i, data_o[LineBits-1:BeatBits]};
    else if (start_i) data_o <= data_i;
  end

endmodule
