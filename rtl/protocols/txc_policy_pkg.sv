// The line policy: every question that a cache asks about a line, and its default answer.
//
// A protocol answers differently by giving its package a function of the same name. That function
// may take any of the arguments here, and any fields of cfg_t, by name. `make generate` then adds
// the call. `cfg` is always a constant, so a build holds only one protocol's answers.
//
// The calls are a flat row of `if`s, as Verilator would not prune an `else`, a `case` or a `return`.
package txc_policy_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  // ---- Storage

  // The low bits of a packed line that an L1 stores.
  function automatic int l1_bits(cfg_t cfg);
    l1_bits = $bits(moesi_e);
    // [[[cog sv.rules("l1_bits") ]]]
    if (cfg.protocol == Hmtx) l1_bits = txc_hmtx_pkg::l1_bits(cfg.vid_bits);
    if (cfg.protocol inside {BestEffort, Rtm}) l1_bits = txc_besteffort_pkg::l1_bits();
    if (cfg.protocol == Dptm) l1_bits = txc_dptm_pkg::l1_bits(cfg.mark_bytes);
    if (cfg.protocol == TokenTm) l1_bits = txc_tokentm_pkg::l1_bits(cfg.harts);
    if (cfg.protocol == LiteTm) l1_bits = txc_litetm_pkg::l1_bits(cfg.variant, cfg.harts);
    // [[[end]]]
  endfunction

  // The low bits of a packed line that the L2 stores.
  function automatic int l2_bits(cfg_t cfg);
    l2_bits = $bits(moesi_e);
    // [[[cog sv.rules("l2_bits") ]]]
    if (cfg.protocol == Hmtx) l2_bits = txc_hmtx_pkg::l2_bits(cfg.vid_bits);
    if (cfg.protocol == TokenTm) l2_bits = txc_tokentm_pkg::l2_bits();
    if (cfg.protocol == LiteTm) l2_bits = txc_litetm_pkg::l2_bits(cfg.variant);
    // [[[end]]]
  endfunction

  // Moves the line's bits down to where an array stores them.
  function automatic line_t pack(cfg_t cfg, line_t line);
    pack = line;
    // [[[cog sv.rules("pack") ]]]
    if (cfg.protocol == Hmtx) pack = txc_hmtx_pkg::pack(line, cfg.vid_bits);
    if (cfg.protocol == TokenTm) pack = txc_tokentm_pkg::pack(line);
    if (cfg.protocol == LiteTm) pack = txc_litetm_pkg::pack(cfg.variant, line);
    // [[[end]]]
  endfunction

  // Undoes `pack`.
  function automatic line_t unpack(cfg_t cfg, line_t stored);
    unpack = stored;
    // [[[cog sv.rules("unpack") ]]]
    if (cfg.protocol == Hmtx) unpack = txc_hmtx_pkg::unpack(stored, cfg.vid_bits);
    if (cfg.protocol == TokenTm) unpack = txc_tokentm_pkg::unpack(stored);
    if (cfg.protocol == LiteTm) unpack = txc_litetm_pkg::unpack(cfg.variant, stored);
    // [[[end]]]
  endfunction

  // How many clients txc_home_policy adds to the AXI port; at most one for each tracker.
  function automatic int memory_clients(cfg_t cfg);
    memory_clients = 0;
    // [[[cog sv.rules("memory_clients") ]]]
    if (cfg.protocol == Hmtx) begin
      memory_clients = txc_hmtx_pkg::memory_clients(cfg.overflow_engines, cfg.trackers);
    end
    if (cfg.protocol inside {TokenTm, LiteTm}) begin
      memory_clients = txc_token_pkg::memory_clients(cfg.token_memory, cfg.trackers);
    end
    // [[[end]]]
  endfunction

  // The bytes that such a client reads or writes at a time.
  function automatic int client_bytes(cfg_t cfg);
    client_bytes = LineBits / 8;
    // [[[cog sv.rules("client_bytes") ]]]
    if (cfg.protocol == TokenTm) client_bytes = txc_tokentm_pkg::client_bytes();
    if (cfg.protocol == LiteTm) client_bytes = txc_litetm_pkg::client_bytes();
    // [[[end]]]
  endfunction

  // ---- What a line is

  // Whether the core's transaction must abort if this line leaves the L1.
  function automatic logic is_marked(cfg_t cfg, line_t line);
    is_marked = 1'b0;
    // [[[cog sv.rules("is_marked") ]]]
    if (cfg.protocol inside {BestEffort, Dptm, Rtm}) begin
      is_marked = txc_besteffort_pkg::is_marked(line);
    end
    // [[[end]]]
  endfunction

  // Whether the L1 must fetch this line again before its transaction can commit.
  function automatic logic needs_refetch(cfg_t cfg, line_t line);
    needs_refetch = 1'b0;
    // [[[cog sv.rules("needs_refetch") ]]]
    if (cfg.protocol == Dptm) needs_refetch = txc_dptm_pkg::needs_refetch(line);
    // [[[end]]]
  endfunction

  // Whether this is a speculative version. In the L2, only a version answers probes.
  function automatic logic is_version(cfg_t cfg, line_t line);
    is_version = 1'b0;
    // [[[cog sv.rules("is_version") ]]]
    if (cfg.protocol == Hmtx) is_version = txc_hmtx_pkg::is_version(line);
    // [[[end]]]
  endfunction

  // Whether home must be told when this line leaves an L1.
  function automatic logic needs_put(cfg_t cfg, line_t line);
    needs_put = is_valid(line);
    // [[[cog sv.rules("needs_put") ]]]
    if (cfg.protocol == Hmtx) needs_put = txc_hmtx_pkg::needs_put(line);
    // [[[end]]]
  endfunction

  // How readily the line is replaced.
  function automatic rank_e rank(cfg_t cfg, line_t line);
    rank = RankFree;
    // [[[cog sv.rules("rank") ]]]
    if (cfg.protocol == Moesi) rank = txc_moesi_pkg::rank(line);
    if (cfg.protocol == Hmtx) rank = txc_hmtx_pkg::rank(line);
    if (cfg.protocol inside {BestEffort, Dptm, Rtm}) rank = txc_besteffort_pkg::rank(line);
    if (cfg.protocol == TokenTm) rank = txc_tokentm_pkg::rank(line, cfg.token_eviction);
    if (cfg.protocol == LiteTm) rank = txc_litetm_pkg::rank(line, cfg.token_eviction);
    // [[[end]]]
  endfunction

  // Whether a line with the right address is also the right version.
  function automatic logic covers(cfg_t cfg, line_t line, match_t match);
    covers = 1'b1;
    // [[[cog sv.rules("covers") ]]]
    if (cfg.protocol == Hmtx) covers = txc_hmtx_pkg::covers(line, match);
    // [[[end]]]
  endfunction

  // The harts that have a token in this line of their own L1.
  function automatic harts_t token_holders(cfg_t cfg, line_t line);
    token_holders = '0;
    // [[[cog sv.rules("token_holders") ]]]
    if (cfg.protocol == TokenTm) token_holders = txc_tokentm_pkg::token_holders(line);
    if (cfg.protocol == LiteTm) token_holders = txc_litetm_pkg::token_holders(line);
    // [[[end]]]
  endfunction

  // The tokens in this line of an L1 that are not its own harts'.
  function automatic tokens_t foreign_tokens(cfg_t cfg, line_t line);
    foreign_tokens = NoTokens;
    // [[[cog sv.rules("foreign_tokens") ]]]
    if (cfg.protocol == TokenTm) foreign_tokens = txc_tokentm_pkg::foreign_tokens(line);
    if (cfg.protocol == LiteTm) foreign_tokens = txc_litetm_pkg::foreign_tokens(line);
    // [[[end]]]
  endfunction

  // ---- What a payload means

  // Whether the payload belongs to a program's access inside a transaction.
  function automatic logic is_transactional(cfg_t cfg, payload_t payload);
    is_transactional = payload != '0;
    // [[[cog sv.rules("is_transactional") ]]]
    if (cfg.protocol inside {TokenTm, LiteTm}) begin
      is_transactional = txc_token_pkg::is_transactional(payload);
    end
    // [[[end]]]
  endfunction

  // Whether the payload's transaction has already committed.
  function automatic logic is_committed(cfg_t cfg, payload_t payload, payload_t lcvid);
    is_committed = 1'b0;
    // [[[cog sv.rules("is_committed") ]]]
    if (cfg.protocol == Hmtx) is_committed = txc_hmtx_pkg::is_committed(payload, lcvid);
    // [[[end]]]
  endfunction

  // The token handler's operation that the payload stands for; OpLoad if there is none.
  function automatic op_e token_op_of(cfg_t cfg, payload_t payload);
    token_op_of = OpLoad;
    // [[[cog sv.rules("token_op_of") ]]]
    if (cfg.protocol inside {TokenTm, LiteTm}) token_op_of = txc_token_pkg::token_op_of(payload);
    // [[[end]]]
  endfunction

  // ---- Events in an L1

  // Whether the L1 executes this operation, beside accesses, evicts and flushes.
  function automatic logic executes(cfg_t cfg, op_e op);
    executes = 1'b0;
    // [[[cog sv.rules("executes") ]]]
    if (cfg.protocol inside {BestEffort, Dptm, Rtm}) executes = txc_besteffort_pkg::executes(op);
    if (cfg.protocol inside {TokenTm, LiteTm}) executes = txc_token_pkg::executes(op);
    // [[[end]]]
  endfunction

  // Whether the line's state permits an access, and the line's next state.
  function automatic access_rule_t on_access(cfg_t cfg, line_t line, op_e op, payload_t payload,
                                             match_t match, tx_t tx);
    logic write = is_write(op);
    token_view_t view = tx.token;
    on_access = '0;
    // [[[cog sv.rules("on_access") ]]]
    if (cfg.protocol == Moesi) on_access = txc_moesi_pkg::on_access(line, write);
    if (cfg.protocol == Hmtx) on_access = txc_hmtx_pkg::on_access(line, op, payload, match);
    if (cfg.protocol inside {BestEffort, Rtm}) begin
      on_access = txc_besteffort_pkg::on_access(line, op, payload, tx);
    end
    if (cfg.protocol == Dptm) on_access = txc_dptm_pkg::on_access(line, op, payload, tx);
    if (cfg.protocol == TokenTm) on_access = txc_tokentm_pkg::on_access(line, op, payload, view);
    if (cfg.protocol == LiteTm) begin
      on_access = txc_litetm_pkg::on_access(cfg.variant, line, op, payload, view);
    end
    // [[[end]]]
  endfunction

  // Who wins when another core's request probes a line that this core's transaction may need.
  function automatic conflict_e on_conflict(cfg_t cfg, line_t line, logic write,
                                            tx_info_t requester, tx_t tx);
    on_conflict = ConflictYield;
    // [[[cog sv.rules("on_conflict") ]]]
    if (cfg.protocol == BestEffort) begin
      on_conflict = txc_besteffort_pkg::on_conflict(line, write, requester, tx);
    end
    if (cfg.protocol == Dptm) on_conflict = txc_dptm_pkg::on_conflict(line, write, requester, tx);
    if (cfg.protocol == Rtm) on_conflict = txc_rtm_pkg::on_conflict(line, write, tx);
    // [[[end]]]
  endfunction

  // A line's next state after a probe, and the reply. `own` is set in the requester's cache.
  function automatic probe_rule_t on_probe(cfg_t cfg, line_t line, probe_t probe, logic own,
                                           match_t match, token_view_t view);
    logic write = probe.write;
    on_probe = '0;
    // [[[cog sv.rules("on_probe") ]]]
    if (cfg.protocol == Moesi) on_probe = txc_moesi_pkg::on_probe(line, write);
    if (cfg.protocol == Hmtx) on_probe = txc_hmtx_pkg::on_probe(line, probe, own, match);
    if (cfg.protocol inside {BestEffort, Rtm}) begin
      on_probe = txc_besteffort_pkg::on_probe(line, write, own);
    end
    if (cfg.protocol == Dptm) on_probe = txc_dptm_pkg::on_probe(line, write, own);
    if (cfg.protocol == TokenTm) on_probe = txc_tokentm_pkg::on_probe(line, probe, own);
    if (cfg.protocol == LiteTm) begin
      on_probe = txc_litetm_pkg::on_probe(cfg.variant, line, probe, own, view);
    end
    // [[[end]]]
  endfunction

  // The line after home has granted `given`.
  function automatic line_t on_fill(cfg_t cfg, line_t line, line_t given);
    on_fill = given;
    // [[[cog sv.rules("on_fill") ]]]
    if (cfg.protocol inside {BestEffort, Dptm, Rtm}) begin
      on_fill = txc_besteffort_pkg::on_fill(line, given);
    end
    if (cfg.protocol == TokenTm) on_fill = txc_tokentm_pkg::on_fill(line, given);
    if (cfg.protocol == LiteTm) on_fill = txc_litetm_pkg::on_fill(cfg.variant, line, given);
    // [[[end]]]
  endfunction

  // The line after a flash clear.
  function automatic line_t on_flash(cfg_t cfg, line_t line, flash_t flash);
    on_flash = plain(line.state);
    // [[[cog sv.rules("on_flash") ]]]
    if (cfg.protocol == Hmtx) on_flash = txc_hmtx_pkg::on_flash(line);
    if (cfg.protocol == TokenTm) on_flash = txc_tokentm_pkg::on_flash(line, flash);
    if (cfg.protocol == LiteTm) on_flash = txc_litetm_pkg::on_flash(line, flash);
    // [[[end]]]
  endfunction

  // The line after all commits up to `lcvid`, which are applied lazily, when the line is read.
  function automatic line_t on_commit(cfg_t cfg, line_t line, payload_t lcvid);
    on_commit = line;
    // [[[cog sv.rules("on_commit") ]]]
    if (cfg.protocol == Hmtx) on_commit = txc_hmtx_pkg::on_commit(line, lcvid);
    // [[[end]]]
  endfunction

  // The line after an abort of every transaction.
  function automatic line_t on_abort(cfg_t cfg, line_t line);
    on_abort = line;
    // [[[cog sv.rules("on_abort") ]]]
    if (cfg.protocol == Hmtx) on_abort = txc_hmtx_pkg::on_abort(line);
    // [[[end]]]
  endfunction

  // ---- Events at home

  // What becomes of the L2's copy, and what the requester gets, once the caches have replied.
  function automatic home_rule_t on_serve(cfg_t cfg, line_t copy, probe_reply_t reply,
                                          request_t request, payload_t lcvid);
    on_serve = '0;
    // [[[cog sv.rules("on_serve") ]]]
    if (cfg.protocol inside {Moesi, BestEffort, Dptm, Rtm}) begin
      on_serve = txc_moesi_pkg::on_serve(copy, reply, request);
    end
    if (cfg.protocol == Hmtx) on_serve = txc_hmtx_pkg::on_serve(copy, reply, request, lcvid);
    if (cfg.protocol == TokenTm) on_serve = txc_tokentm_pkg::on_serve(copy, reply, request);
    if (cfg.protocol == LiteTm) begin
      on_serve = txc_litetm_pkg::on_serve(cfg.variant, cfg.rereads, copy, reply, request);
    end
    // [[[end]]]
  endfunction

  // The L2's copy after a writeback.
  function automatic line_t on_put(cfg_t cfg, line_t copy, line_t incoming);
    on_put = NoLine;
    // [[[cog sv.rules("on_put") ]]]
    if (cfg.protocol inside {Moesi, BestEffort, Dptm, Rtm}) begin
      on_put = txc_moesi_pkg::on_put(copy, incoming);
    end
    if (cfg.protocol == Hmtx) on_put = txc_hmtx_pkg::on_put(copy, incoming);
    if (cfg.protocol == TokenTm) on_put = txc_tokentm_pkg::on_put(copy, incoming);
    if (cfg.protocol == LiteTm) on_put = txc_litetm_pkg::on_put(cfg.variant, copy, incoming);
    // [[[end]]]
  endfunction

  // Fuses two sets of tokens, into the form that home can store.
  function automatic tokens_t fuse_at_home(cfg_t cfg, tokens_t a, tokens_t b);
    fuse_at_home = NoTokens;
    // [[[cog sv.rules("fuse_at_home") ]]]
    if (cfg.protocol == TokenTm) fuse_at_home = txc_tokentm_pkg::fuse_at_home(a, b);
    if (cfg.protocol == LiteTm) fuse_at_home = txc_litetm_pkg::fuse_at_home(cfg.variant, a, b);
    // [[[end]]]
  endfunction

  // ---- What follows from those answers

  // The configuration whose rules the L2 applies. Unless the protocol keeps versions, its lines are
  // plain ones in the L2.
  function automatic cfg_t in_l2(cfg_t cfg);
    txc_traits_pkg::traits_t traits = txc_traits_pkg::traits_of(cfg);
    if (!traits.keeps_versions) cfg.protocol = DefaultCfg.protocol;
    return cfg;
  endfunction

  // The token bits that go to memory with a line.
  function automatic int token_bits(cfg_t cfg);
    txc_traits_pkg::traits_t traits = txc_traits_pkg::traits_of(cfg);
    return traits.has_tokens ? l2_bits(cfg) - $bits(moesi_e) : 0;
  endfunction

  // The width of AXI's RUSER and WUSER, which cannot be empty.
  function automatic int user_bits(cfg_t cfg);
    return token_bits(cfg) > 0 ? token_bits(cfg) : 1;
  endfunction

  function automatic logic has_token_table(cfg_t cfg);
    return token_bits(cfg) > 0 && cfg.token_memory == TokensInTable;
  endfunction

endpackage
