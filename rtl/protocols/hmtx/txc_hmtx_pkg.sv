// The HMTX transitions, as pure functions of one line. Section numbers are the dissertation's.
//
// A speculative state is its MOESI namesake plus the speculative bit (4.1). Except for the
// storage helpers and `on_commit`, each function expects a line that `on_commit` has brought up to date.
package txc_hmtx_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;

  typedef payload_t vid_t;

  // A line_t, with names for the protocol's bits (Figure 6.2).
  typedef struct packed {
    logic [3:0] unused;
    vid_t mod;  // modVID: the VID that wrote this version, or zero once that has committed
    vid_t high;  // highVID: the highest VID to access it, or the VID that wrote the next version
    logic spec;
    moesi_e state;
  } version_t;

  // What a thread asks of the ordering unit.
  typedef enum logic [1:0] {
    CommandCommit,
    CommandAbort,
    CommandReset
  } command_e;

  typedef struct packed {
    command_e kind;
    vid_t vid;
    cause_e cause;
  } command_t;

  // Counts the aborts and flight resets. A restored thread compares this with the epoch that it
  // saved.
  typedef struct packed {
    logic [31:0] aborts;
    logic [15:0] flights;
  } epoch_t;

  function automatic version_t version(moesi_e state, vid_t mod, vid_t high);
    return '{unused: '0, mod: mod, high: high, spec: 1'b1, state: state};
  endfunction

  function automatic logic is_version(version_t line);
    return line.spec;
  endfunction

  // S-M or S-E: the one version that is open to later VIDs.
  function automatic logic is_latest(version_t line);
    return line.spec && is_writable(line);
  endfunction

  function automatic logic is_copy(version_t line);
    return line.spec && line.state == S;
  endfunction

  // ---- VIDs

  // A plain access looks for the last committed version (5.3.1).
  function automatic vid_t lookup_vid(vid_t vid, vid_t lcvid);
    return vid == '0 ? lcvid : vid;
  endfunction

  function automatic logic is_committed(vid_t vid, vid_t lcvid);
    return vid != '0 && vid <= lcvid;
  endfunction

  // ---- Commit and abort

  // Figure 4.4, for all commits up to `lcvid` at once.
  function automatic version_t on_commit(version_t line, vid_t lcvid);
    if (!line.spec) return line;
    if (line.high <= lcvid) return is_latest(line) ? plain(line.state) : NoLine;
    return version(line.state, line.mod <= lcvid ? '0 : line.mod, line.high);
  endfunction

  // A flight reset comes only once every VID has committed.
  function automatic version_t on_flash(version_t line);
    return on_commit(line, '1);
  endfunction

  // Figure 4.5. Only the owner of the committed version survives; a copy would be a second owner.
  function automatic version_t on_abort(version_t line);
    if (!line.spec) return line;
    if (line.mod != '0 || is_copy(line)) return NoLine;
    return plain(is_dirty(line) ? M : E);
  endfunction

  // ---- Accesses

  // The comparison of txc_hmtx_version_match, without the cascade, for paths that have time.
  function automatic match_t compare(version_t line, vid_t vid);
    return '{below_mod: vid < line.mod, below_high: vid < line.high};
  endfunction

  // The hit rule of 4.3.
  function automatic logic covers(version_t line, match_t match);
    return !line.spec || (!match.below_mod && (is_latest(line) || match.below_high));
  endfunction

  // Figure 4.1, for a line that covers the access. A store that is not allowed goes to home, which
  // either fetches the line or detects the misspeculation. No other function marks a line.
  function automatic access_rule_t on_load_or_store(version_t line, logic write, vid_t vid,
                                                    match_t match);
    access_rule_t rule = '{
        allowed: 1'b0,
        needs_sla: 1'b0,
        mode: '0,
        token: '0,
        next: line,
        old: NoLine
    };
    if (!line.spec && vid == '0) return txc_moesi_pkg::on_access(line, write);
    if (line.spec && match.below_high) begin
      rule.allowed = !write;  // a later VID has accessed this version, so it is read-only
    end else if (is_writable(line)) begin
      rule.allowed = 1'b1;
      rule.next = write ? version(M, vid, vid) : version(line.state, line.mod, vid);
      if (write && line.mod != vid) rule.old = version(O, line.mod, vid);
    end
    return rule;
  endfunction

  // 5.1: a peek reads any line that covers it, and needs an SLA unless a load would have hit and
  // left the line unchanged.
  function automatic access_rule_t on_peek(version_t line, vid_t vid, match_t match);
    access_rule_t load = on_load_or_store(line, 1'b0, vid, match);
    logic needs_sla = !load.allowed || load.next != line;
    return
    '{allowed: 1'b1, needs_sla: needs_sla, mode: '0, token: '0, next: line, old: NoLine}
    ;
  endfunction

  function automatic access_rule_t on_access(version_t line, op_e op, vid_t vid, match_t match);
    return op == OpPeek ? on_peek(line, vid, match) :
        on_load_or_store(line, is_write(op), vid, match);
  endfunction

  // The snoop. `own` is set in the requester's cache, which must not end up with two lines for one
  // VID. So that cache drops its S-S copies. If a commit has meanwhile turned one of its lines into
  // a hit, it hands over that line itself, and not a copy.
  function automatic probe_rule_t on_probe(version_t line, probe_t probe, logic own, match_t match);
    probe_rule_t rule = '{next: line, reply: '0};
    if (!line.spec) begin
      // A first speculative access needs the line exclusively, even to read it (4.4).
      rule = txc_moesi_pkg::on_probe(line, probe.write || probe.payload != '0);
    end else if (is_copy(line)) begin
      if (own) rule.next = NoLine;
    end else if (is_latest(line) && !match.below_high) begin
      // The requester will mark this version, so ownership moves. Earlier VIDs keep a copy here.
      rule.reply.given = line;
      rule.next = line.mod == line.high ? NoLine : version(S, line.mod, line.high);
    end else if (probe.write) begin
      rule.reply.conflict = is_latest(line);
    end else if (covers(line, match)) begin
      rule.reply.given = version(S, line.mod, line.high);
    end else begin
      rule.reply.newer = is_latest(line);
    end
    if (own && is_valid(rule.reply.given)) begin
      if (rule.reply.given.state == S) rule.reply.given = line;
      rule.next = NoLine;
    end
    return rule;
  endfunction

  // A spilled version (5.4) comes back as a copy, so that memory stays its only owner.
  function automatic line_t from_home(probe_reply_t reply, vid_t vid);
    return reply.newer ? version(S, '0, vid + 1'b1) : txc_moesi_pkg::from_home(reply, 1'b0);
  endfunction

  function automatic home_rule_t on_serve(line_t copy, probe_reply_t reply, request_t request,
                                          vid_t lcvid);
    line_t given = from_home(reply, lookup_vid(request.payload, lcvid));
    return '{copy: copy, given: is_valid(reply.given) ? reply.given : given};
  endfunction

  // A version takes the place of the L2's plain copy, and is dirty if that copy was.
  function automatic line_t on_put(line_t copy, version_t incoming);
    if (!incoming.spec) return txc_moesi_pkg::on_put(copy, incoming);
    return incoming.state == E && is_dirty(copy) ? version(M, '0, incoming.high) : incoming;
  endfunction

  function automatic logic needs_put(version_t line);
    return is_valid(line) && !is_copy(line);
  endfunction

  // Only the committed S-O may spill: an S-M or S-E is the only record of a speculative read.
  function automatic rank_e rank(version_t line);
    if (!line.spec || is_copy(line)) return txc_moesi_pkg::rank(line);
    return line.state == O && line.mod == '0 ? RankSpillable : RankPinned;
  endfunction

  // ---- Storage: arrays keep `vid_bits` bits of each VID

  localparam int StateBits = $bits(moesi_e) + 1;

  function automatic int l1_bits(int vid_bits);
    return StateBits + 2 * vid_bits;
  endfunction

  function automatic int l2_bits(int vid_bits);
    return l1_bits(vid_bits);
  endfunction

  // The overflow unit is the only extra client of the AXI port.
  function automatic int memory_clients(int overflow_engines, int trackers);
    return overflow_engines < trackers ? overflow_engines : trackers;
  endfunction

  function automatic line_t pack(version_t line, int vid_bits);
    return (line_t'(line.mod) << (StateBits + vid_bits)) |
        line_t'({line.high, line.spec, line.state});
  endfunction

  function automatic version_t unpack(line_t stored, int vid_bits);
    version_t line = stored;
    line.unused = '0;
    line.high &= vid_t'((1 << vid_bits) - 1);
    line.mod = vid_t'(stored >> (StateBits + vid_bits));
    return line;
  endfunction

endpackage
