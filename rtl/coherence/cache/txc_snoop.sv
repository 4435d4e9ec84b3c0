// Applies a probe to the lines that hold its address, and merges their replies.
module txc_snoop
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter  cfg_t Cfg       = DefaultCfg,
    parameter  int   Lines     = 2,
    localparam int   IndexBits = index_bits(Lines)
) (
    input entry_t entries_i[Lines],
    input logic [Lines-1:0] snooped_i,  // the lines that the probe applies to
    input match_t match_i[Lines],
    input probe_t probe_i,
    input logic own_i,  // this is the requester's cache
    input txc_tx_pkg::token_view_t view_i,

    output line_t lines_o[Lines],
    output probe_reply_t reply_o,
    output logic [IndexBits-1:0] supplier_o  // the line that supplies the data, if any does
);

  always_comb begin
    probe_rule_t rule;
    reply_o    = '0;
    supplier_o = '0;
    for (int i = 0; i < Lines; i++) begin
      rule = '{next: entries_i[i].line, reply: '0};
      if (snooped_i[i]) begin
        rule = txc_policy_pkg::on_probe(Cfg, entries_i[i].line, probe_i, own_i, match_i[i], view_i);
      end
      lines_o[i] = rule.next;
      reply_o |= rule.reply;
      if (is_valid(rule.reply.given)) supplier_o = IndexBits'(i);
    end
  end

endmodule
