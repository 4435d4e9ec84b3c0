// The MOESI transitions. Every protocol falls back on these for a line that is plain.
package txc_moesi_pkg;
  import txc_coherence_pkg::*;

  function automatic access_rule_t on_access(line_t line, logic write);
    access_rule_t rule = '0;
    rule.allowed = write ? is_writable(line) : is_valid(line);
    rule.next = write ? plain(M) : line;
    return rule;
  endfunction

  // M, O and E supply the data. Dirtiness stays with the owner on a read, and moves on a write.
  function automatic probe_rule_t on_probe(line_t line, logic write);
    probe_rule_t rule = '0;
    logic supplies = line.state != S;
    if (write) begin
      if (supplies) rule.reply.given = plain(is_dirty(line) ? M : E);
    end else begin
      rule.next = plain(is_dirty(line) ? O : S);
      rule.reply.kept = 1'b1;
      if (supplies) rule.reply.given = plain(S);
    end
    return rule;
  endfunction

  // What the requester gets when no cache supplied, and the data comes from the L2 or memory.
  function automatic line_t from_home(probe_reply_t reply, logic write);
    return plain(reply.kept && !write ? S : E);
  endfunction

  function automatic home_rule_t on_serve(line_t copy, probe_reply_t reply, request_t request);
    line_t given = from_home(reply, request.kind == GetM);
    return '{copy: copy, given: is_valid(reply.given) ? reply.given : given};
  endfunction

  // The L2's copy after a writeback. It stands in for memory, so it is only clean or dirty.
  function automatic line_t on_put(line_t copy, line_t incoming);
    return plain(is_dirty(copy) || is_dirty(incoming) ? M : E);
  endfunction

  function automatic rank_e rank(line_t line);
    return is_valid(line) ? RankPlain : RankFree;
  endfunction

endpackage
