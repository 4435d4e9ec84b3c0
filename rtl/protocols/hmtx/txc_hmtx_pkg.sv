// The HMTX transitions, as pure functions of one line. Section numbers are the dissertation's.
//
// A speculative state is its MOESI namesake plus the speculative bit (4.1). Except for the
// storage helpers and `commit`, each function expects a line that `commit` has brought up to date.
package txc_hmtx_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;

  typedef payload_t vid_t;

  // A line_t, with names for the protocol's bits (Figure 6.2).
  typedef struct packed {
    logic [1:0] unused;
    vid_t mod;
    vid_t high;
    logic spec;
    moesi_e state;
  } version_t;

  // What a thread asks of the ordering unit.
  typedef enum logic [1:0] {
    OrderCommit,
    OrderAbort,
    OrderReset
  } order_e;

  typedef struct packed {
    order_e kind;
    vid_t   vid;
    cause_e cause;
  } order_t;

  // What has happened to all threads. One that was switched out compares this with what it saved.
  typedef struct packed {
    logic [31:0] aborts;
    logic [15:0] flights;
  } epoch_t;

  function automatic version_t version(moesi_e state, vid_t mod, vid_t high);
    return '{unused: '0, mod: mod, high: high, spec: 1'b1, state: state};
  endfunction

  function automatic logic is_speculative(version_t v);
    return v.spec;
  endfunction

  // S-M or S-E: the one version that is open to later VIDs.
  function automatic logic is_latest(version_t v);
    return v.spec && is_writable(v);
  endfunction

  function automatic logic is_copy(version_t v);
    return v.spec && v.state == S;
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
  function automatic version_t commit(version_t v, vid_t lcvid);
    if (!v.spec) return v;
    if (v.high <= lcvid) return is_latest(v) ? plain(v.state) : NoLine;
    return version(v.state, v.mod <= lcvid ? '0 : v.mod, v.high);
  endfunction

  // Figure 4.5. Only the owner of the committed version survives; a copy would be a second owner.
  function automatic version_t abort(version_t v);
    if (!v.spec) return v;
    if (v.mod != '0 || is_copy(v)) return NoLine;
    return plain(is_dirty(v) ? M : E);
  endfunction

  // ---- Accesses

  // What txc_hmtx_match works out, for where a cycle does not matter.
  function automatic match_t compare(version_t v, vid_t vid);
    return '{below_mod: vid < v.mod, below_high: vid < v.high};
  endfunction

  // The hit rule of 4.3.
  function automatic logic covers(version_t v, match_t match);
    return !v.spec || (!match.below_mod && (is_latest(v) || match.below_high));
  endfunction

  // Figure 4.1, for a line that covers the access. A store that is not allowed goes to home, which
  // finds the line or the misspeculation. Only here is a line ever marked.
  function automatic access_rule_t on_access(version_t v, logic write, vid_t vid, match_t match);
    access_rule_t rule = '{
        allowed: 1'b0,
        needs_sla: 1'b0,
        manner: '0,
        token: '0,
        next: v,
        old: NoLine
    };
    if (!v.spec && vid == '0) return txc_moesi_pkg::on_access(v, write);
    if (v.spec && match.below_high) begin
      rule.allowed = !write;  // a later VID has been here: the data is frozen
    end else if (is_writable(v)) begin
      rule.allowed = 1'b1;
      rule.next = write ? version(M, vid, vid) : version(v.state, v.mod, vid);
      if (write && v.mod != vid) rule.old = version(O, v.mod, vid);
    end
    return rule;
  endfunction

  // 5.1: a peek reads any line that covers it, and owes an SLA if a load would have changed that.
  function automatic access_rule_t on_peek(version_t v, vid_t vid, match_t match);
    access_rule_t load = on_access(v, 1'b0, vid, match);
    logic owes = !load.allowed || load.next != v;
    return '{allowed: 1'b1, needs_sla: owes, manner: '0, token: '0, next: v, old: NoLine};
  endfunction

  // The snoop. `own` is set in the requester's cache, which must not end up with two lines for one
  // VID: it drops its copies, and gives up whole a line that a commit has since turned into a hit.
  function automatic probe_rule_t on_probe(version_t v, probe_t probe, logic own, match_t match);
    probe_rule_t rule = '{next: v, reply: '0};
    if (!v.spec) begin
      // A first speculative access needs the line exclusively, even to read it (4.4).
      rule = txc_moesi_pkg::on_probe(v, probe.write || probe.payload != '0);
    end else if (is_copy(v)) begin
      if (own) rule.next = NoLine;
    end else if (is_latest(v) && !match.below_high) begin
      // The requester will mark this version, so it moves. Earlier VIDs may go on reading here.
      rule.reply.given = v;
      rule.next = v.mod == v.high ? NoLine : version(S, v.mod, v.high);
    end else if (probe.write) begin
      rule.reply.conflict = is_latest(v);
    end else if (covers(v, match)) begin
      rule.reply.given = version(S, v.mod, v.high);
    end else begin
      rule.reply.newer = is_latest(v);
    end
    if (own && is_valid(rule.reply.given)) begin
      if (rule.reply.given.state == S) rule.reply.given = v;
      rule.next = NoLine;
    end
    return rule;
  endfunction

  // A spilled version (5.4) comes back as a copy, so that memory stays its only owner.
  function automatic line_t from_home(reply_t reply, vid_t vid);
    return reply.newer ? version(S, '0, vid + 1'b1) : txc_moesi_pkg::from_home(reply, 1'b0);
  endfunction

  // A version takes the place of the L2's plain copy, and with it the duty to write that back.
  function automatic line_t on_put(line_t copy, version_t incoming);
    if (!incoming.spec) return txc_moesi_pkg::on_put(copy, incoming);
    return incoming.state == E && is_dirty(copy) ? version(M, '0, incoming.high) : incoming;
  endfunction

  // Only the committed S-O may spill: an S-M or S-E is the only record of a speculative read.
  function automatic rank_e rank(version_t v);
    if (!v.spec || is_copy(v)) return txc_moesi_pkg::rank(v);
    return v.state == O && v.mod == '0 ? RankSpillable : RankPinned;
  endfunction

  // ---- Storage: arrays keep `bits` bits of each VID

  localparam int StateBits = $bits(moesi_e) + 1;

  function automatic line_t pack(version_t v, int bits);
    return (line_t'(v.mod) << (StateBits + bits)) | line_t'({v.high, v.spec, v.state});
  endfunction

  function automatic version_t unpack(line_t stored, int bits);
    version_t v = stored;
    v.unused = '0;
    v.high &= vid_t'((1 << bits) - 1);
    v.mod = vid_t'(stored >> (StateBits + bits));
    return v;
  endfunction

endpackage
