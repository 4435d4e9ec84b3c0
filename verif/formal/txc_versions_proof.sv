// HMTX, over one line: the versions form a chain, each VID reads what the last VID up to it wrote,
// and a store aborts just when a later VID has accessed the line. Every transition is the design's
// own function.
//
// The copies lie in a pool that stands for all caches, so any of them may be the requester's own. In
// place of data, a copy has a bit that says whether it has what its modVID wrote last.
module txc_versions_proof
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_hmtx_pkg::*;
  import txc_line_pkg::*;
#(
    parameter int VidBits = 3,
    parameter int Copies  = 5
) (
    input logic               clk_i,
    input step_t              step_i,
    input logic  [       2:0] place_i,
    input logic  [Copies-1:0] own_i
);

  localparam int Vids = 1 << VidBits;

  typedef struct packed {
    version_t [Copies-1:0] lines;
    logic [Copies-1:0] fresh;
    logic memory_fresh;  // memory has the committed data
    vid_t lcvid;
    logic [Vids-1:0] writers;  // the uncommitted VIDs that have written the line
    vid_t last;  // the latest uncommitted VID to have accessed the line, or zero
  } state_t;

  logic rst_ni, writes, hits, performs, supplied_fresh;
  state_t now_q, next;
  version_t chosen, given;
  version_t [Copies-1:0] probed;
  match_t match, fill_match;
  access_rule_t rule, fill_rule;
  probe_t probe;
  probe_reply_t reply;
  vid_t vid, looked_up_vid;
  logic [2:0] free;

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  // The last writer up to `limit`, or zero.
  function automatic vid_t writer_up_to(vid_t limit);
    vid_t found = '0;
    for (int v = 1; v < Vids; v++) if (now_q.writers[v] && v <= int'(limit)) found = vid_t'(v);
    return found;
  endfunction

  function automatic vid_t writer_after(vid_t limit);
    vid_t found = '0;
    for (int v = Vids - 1; v > 0; v--) if (now_q.writers[v] && v > int'(limit)) found = vid_t'(v);
    return found;
  endfunction

  // ---- Steps

  assign vid = step_i.payload;
  assign looked_up_vid = lookup_vid(vid, now_q.lcvid);
  assign writes = is_write(step_i.op);
  assign chosen = now_q.lines[place_i];
  assign match = compare(chosen, looked_up_vid);
  assign rule = txc_policy_pkg::on_access(cfg_of(Hmtx), chosen, step_i.op, vid, match, '0);
  assign hits = is_valid(chosen) && covers(chosen, match);
  assign performs = step_i.kind == StepAccess && hits && rule.allowed;
  assign probe = '{
          write: writes,
          recall: 1'b0,
          requester: '0,
          addr: '0,
          payload: vid,
          at_home: Counted
      };
  assign given = is_valid(reply.given) ? reply.given : from_home(reply, looked_up_vid);
  assign fill_match = compare(given, looked_up_vid);
  assign fill_rule = on_load_or_store(given, writes, vid, fill_match);

  always_comb begin
    {reply, free}  = '0;
    supplied_fresh = now_q.memory_fresh;
    for (int i = 0; i < Copies; i++) begin
      automatic version_t v = now_q.lines[i];
      automatic probe_rule_t answer = on_probe(v, probe, own_i[i], compare(v, looked_up_vid));
      if (!is_valid(v)) {answer, free} = {probe_rule_t'('0), 3'(i)};
      probed[i] = answer.next;
      reply |= answer.reply;
      if (is_valid(answer.reply.given)) supplied_fresh = now_q.fresh[i];
    end
  end

  always_comb begin
    next = now_q;
    unique case (step_i.kind)
      StepAccess:
      if (performs) begin
        next.lines[place_i] = rule.next;
        if (is_valid(rule.old))
          {next.lines[free], next.fresh[free]} = {rule.old, now_q.fresh[place_i]};
        if (vid > now_q.last && !rule.needs_sla) next.last = vid;
        if (writes && vid != '0) next.writers[VidBits'(vid)] = 1'b1;
        if (writes && vid == '0) next.memory_fresh = 1'b0;
        for (int i = 0; i < Copies; i++) begin
          if (writes && i != int'(place_i) && next.lines[i].mod == vid) next.fresh[i] = 1'b0;
        end
      end

      StepRequest: begin
        next.lines = probed;
        if (!reply.conflict) {next.lines[free], next.fresh[free]} = {given, supplied_fresh};
      end

      StepEvict: begin
        next.lines[place_i] = NoLine;
        if (is_dirty(chosen)) next.memory_fresh = now_q.fresh[place_i];
      end

      StepFlash: begin
        next.lcvid = now_q.lcvid + 1'b1;
        next.writers[VidBits'(next.lcvid)] = 1'b0;
        if (now_q.last <= next.lcvid) next.last = '0;
        if (next.writers != now_q.writers) next.memory_fresh = 1'b0;
        for (int i = 0; i < Copies; i++) begin
          next.lines[i] = on_commit(now_q.lines[i], next.lcvid);
          if (next.writers != now_q.writers && now_q.lines[i].mod == '0) next.fresh[i] = 1'b0;
        end
      end

      StepAbort: begin
        for (int i = 0; i < Copies; i++) next.lines[i] = on_abort(now_q.lines[i]);
        for (int i = 0; i < Copies; i++) if (now_q.lines[i].mod != '0) next.fresh[i] = 1'b0;
        {next.writers, next.last} = '0;
      end

      default: next.lcvid = '0;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) now_q <= '{lines: '0, memory_fresh: 1'b1, default: '0};
    else now_q <= next;
  end

  always_comb begin
    assume (int'(place_i) < Copies && int'(vid) < Vids && !is_committed(vid, now_q.lcvid));
    assume (is_access(step_i.op) && step_i.kind != StepSpill && step_i.kind <= StepReset);
    if (step_i.kind == StepRequest || (performs && is_valid(rule.old)))
      assume (!is_valid(now_q.lines[free]));
    if (step_i.kind == StepEvict) assume (rank(chosen) != RankPinned);
    if (step_i.kind == StepFlash) assume (int'(now_q.lcvid) < Vids - 1);
    if (step_i.kind == StepReset) assume (now_q.last == '0);
  end

  // ---- What software sees

  always_comb begin
    if (rst_ni) begin
      if (performs) begin
        reads_the_last_store_up_to_its_vid :
        assert (now_q.fresh[place_i] && chosen.mod == writer_up_to(vid));
        if (writes) no_store_passes_a_later_vid : assert (vid >= now_q.last);
      end
      if (step_i.kind == StepRequest) begin
        aborts_just_when_due : assert (reply.conflict == (writes && vid < now_q.last));
        if (!reply.conflict)
          a_fill_serves_its_request : assert (covers(given, fill_match) && fill_rule.allowed);
      end

      three_versions :
      cover (performs && $countones(now_q.writers) == 2 && chosen.mod != '0 && !is_latest(chosen));
      reads_a_spilled_version :
      cover (step_i.kind == StepRequest && reply.newer && !is_valid(reply.given));
      commits_into_a_chain :
      cover (step_i.kind == StepFlash && next.writers != now_q.writers && next.writers != '0);
      conflicts : cover (step_i.kind == StepRequest && reply.conflict);
    end
  end

  // ---- The invariant

  logic [Vids-1:0][Copies-1:0] owners;  // the copies that own each version
  logic [Vids-1:0] miscounted;
  logic [Copies-1:0] valid, writable, dirty;

  always_comb begin
    for (int i = 0; i < Copies; i++) begin
      valid[i] = is_valid(now_q.lines[i]);
      writable[i] = is_writable(now_q.lines[i]);
      dirty[i] = is_dirty(now_q.lines[i]);
      for (int v = 0; v < Vids; v++) begin
        owners[v][i] = valid[i] && now_q.lines[i].state != S && int'(now_q.lines[i].mod) == v;
      end
    end
    for (int v = 0; v < Vids; v++) begin
      miscounted[v] = now_q.writers[v] ? !$onehot(owners[v]) : owners[v] != '0;
    end
  end

  always_comb begin
    if (rst_ni) begin
      assert (int'(now_q.lcvid) < Vids && int'(now_q.last) < Vids);
      assert (!is_committed(now_q.last, now_q.lcvid) && !now_q.writers[0]);
      assert (writer_up_to(now_q.lcvid) == '0 && writer_after(now_q.last) == '0);

      one_version_for_each_writer : assert (miscounted[Vids-1:1] == '0);
      one_owner_of_what_is_committed : assert ($onehot0(owners[0]));
      no_commit_is_lost : assert (now_q.memory_fresh || (owners[0] & dirty) != '0);
      one_writer_or_many_readers :
      assert (now_q.last != '0 ? $onehot(writable) : writable == '0 || $onehot(valid));
    end
  end

  for (genvar i = 0; i < Copies; i++) begin : g_copy
    version_t v, committed;
    vid_t successor, limit;

    assign v = now_q.lines[i];
    assign committed = on_commit(v, now_q.lcvid + 1'b1);
    assign successor = writer_after(v.mod);
    assign limit = successor == '0 ? now_q.last : successor;

    always_comb begin
      if (rst_ni) begin
        if (valid[i]) valid_copies_are_fresh : assert (now_q.fresh[i]);
        if (!valid[i] || now_q.last == '0) begin
          assert (v == (valid[i] ? plain(v.state) : NoLine));
        end else begin
          assert (v == version(v.state, writer_up_to(v.mod), v.high) && v.high > now_q.lcvid);
          if (is_copy(v)) begin
            a_copy_lies_within_its_version : assert (v.mod < v.high && v.high <= limit);
          end else begin
            versions_form_a_chain : assert (v.high == limit && is_latest(v) == (successor == '0));
            assert (dirty[i] || v.mod == '0);
          end
        end
        commits_can_be_lazy :
        assert (vid <= now_q.lcvid || on_commit(committed, vid) == on_commit(v, vid));
        fits_its_array : assert (unpack(pack(v, VidBits), VidBits) == v);
      end
    end
  end

endmodule
