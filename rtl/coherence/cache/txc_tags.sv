// The tag array of an L1 or the L2, over three stages:
//
//   issue    read a set
//   match    compare its tags with the job's address
//   lookup   the cache sees the set, and may write it back whole
//
// An L1 forwards each write to the two jobs behind it. The L2 must not issue a job for their sets.
//
// The tags are SRAM, so this module also does the sweep after reset, lazy commit, flash clears and
// the abort walk. The cache reads lines that are up to date.
module txc_tags
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_policy_pkg::*;
#(
    parameter cfg_t Cfg        = DefaultCfg,
    parameter logic InL1       = 1'b1,
    parameter int   Sets       = 2,
    parameter int   Ways       = 2,
    parameter int   SharerBits = 0,
    parameter int   BankBits   = 0            // the low bits of an address that name the L2's bank
) (
    input logic clk_i,
    input logic rst_ni,

    input  bank_t      bank_i,
    input  broadcast_t broadcast_i,
    input  flash_t     flash_i,
    output logic       busy_o,       // sweeping or walking: no reads, no writes

    input logic hold_i,  // no job moves on to the next stage

    // Issue stage
    input logic       read_i,
    input line_addr_t read_addr_i,

    // Match stage
    input line_addr_t match_addr_i,

    // Lookup stage
    input line_addr_t addr_i,
    output entry_t ways_o[Ways],
    output line_t stored_o[Ways],  // before lazy commit, for txc_tag_match
    output logic [Ways-1:0] same_tag_o,  // the ways that have the tag of `addr_i`, valid or not
    output logic [Ways-1:0] recent_o,  // the ways that were used recently
    input logic write_i,
    input entry_t ways_i[Ways],  // must equal `ways_o` if only `touch_i` is set
    input logic [Ways-1:0] retag_i,  // the ways that get the tag of `addr_i`; no other tag changes
    input logic [Ways-1:0] touch_i  // marks a way as recently used
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);
  localparam cfg_t Policy = InL1 ? Cfg : in_l2(Cfg);
  localparam int SetBits = index_bits(Sets);
  localparam int StateBits = InL1 ? l1_bits(Cfg) : l2_bits(Cfg);
  localparam int IndexBits = BankBits + $clog2(Sets);
  localparam int TagBits = $bits(line_addr_t) - IndexBits;
  localparam int TagLsb = StateBits + SharerBits;
  localparam core_mask_t Sharers = ~(core_mask_t'('1) << SharerBits);

  typedef logic [SetBits-1:0] set_t;
  typedef logic [TagLsb+TagBits-1:0] word_bits_t;  // tag, sharers, state

  typedef struct packed {
    word_bits_t word;
    logic recent;
  } row_t;

  // Shifts, not a struct, because only an L2 with a directory has sharer bits.
  function automatic word_bits_t encode(entry_t entry, line_t bits);
    word_bits_t tag = word_bits_t'(TagBits'(entry.addr >> IndexBits));
    core_mask_t sharers = entry.sharers & Sharers;
    return tag << TagLsb | word_bits_t'(sharers) << StateBits | word_bits_t'(StateBits'(bits));
  endfunction

  function automatic entry_t decode(word_bits_t word, set_t set, bank_t bank);
    entry_t entry;
    entry.line = line_t'(word[StateBits-1:0]);  // still packed
    entry.sharers = core_mask_t'(word[$bits(word)-1:StateBits]) & Sharers;
    entry.addr = line_addr_t'(word[TagLsb+:TagBits]) << IndexBits;
    entry.addr |= line_addr_t'(set) << BankBits | line_addr_t'(bank);
    return entry;
  endfunction

  logic sweeping_q, matching_q, walking, walk_read, walk_write, read, write, advances, same_set;
  flash_t pending;
  set_t set_q, match_set_q, read_set, walk_set;
  entry_t written[Ways];
  logic [Ways-1:0] recent, speculative;

  assign busy_o = sweeping_q || walking;
  assign write = sweeping_q || walk_write || write_i || |(touch_i & ~recent_o);
  assign advances = matching_q && !hold_i;
  assign same_set = InL1 && match_set_q == set_q;

  // A job that is held in an L1's match stage reads its set again, as a bypass lasts for one cycle.
  assign read = hold_i ? InL1 && matching_q : read_i || walk_read;
  assign read_set = InL1 && hold_i ? match_set_q : walk_read ? walk_set :
      set_t'(read_addr_i >> BankBits) & set_t'(Sets - 1);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      sweeping_q <= 1'b1;
      {matching_q, match_set_q, set_q} <= '0;
    end else if (sweeping_q) begin
      if (set_q == set_t'(Sets - 1)) sweeping_q <= 1'b0;
      else set_q <= set_q + 1'b1;
    end else if (!hold_i) begin
      matching_q <= read;
      if (read) match_set_q <= read_set;
      if (matching_q) set_q <= match_set_q;
    end
  end

  // Pseudo-LRU, with one bit for each way. When all bits would be set, only the newest stays set.
  assign recent = sweeping_q ? '0 : &(recent_o | touch_i) ? touch_i : recent_o | touch_i;

  for (genvar w = 0; w < Ways; w++) begin : g_way
    row_t row, written_row;
    entry_t entry;
    line_t  line;

    txc_tag_way #(
        .Sets(Sets),
        .RowBits($bits(row_t)),
        .TagBits(TagBits),
        .Forwards(InL1)
    ) u_way (
        .clk_i,
        .read_i(read),
        .read_set_i(read_set),
        .advances_i(advances),
        .match_tag_i(TagBits'(match_addr_i >> IndexBits)),
        .same_set_i(same_set),
        .same_line_i(match_addr_i == addr_i),
        .set_i(set_q),
        .row_o(row),
        .same_tag_o(same_tag_o[w]),
        .write_i(write),
        .row_i(written_row),
        .retag_i(retag_i[w])
    );

    assign recent_o[w] = row.recent;
    assign written_row = '{
            recent: recent[w],
            word: encode(written[w], pack(Policy, written[w].line))
        };
    assign entry = decode(row.word, set_q, bank_i);
    assign line = unpack(Policy, entry.line);
    assign stored_o[w] = pending.clears == '0 ? line : on_flash(Policy, line, pending);

    always_comb begin
      ways_o[w] = entry;
      ways_o[w].line = on_commit(Policy, stored_o[w], broadcast_i.lcvid);
    end

    always_comb begin
      written[w] = walk_write ? ways_o[w] : ways_i[w];
      if (walk_write) written[w].line = on_abort(Policy, ways_o[w].line);
      if (sweeping_q) written[w] = '0;
    end

    assign speculative[w] = is_version(Policy, written[w].line);
  end

  if (Traits.keeps_versions) begin : g_versions
    logic unused, marked;
    assign unused  = ^flash_i;
    assign pending = '{clears: harts_t'(!marked), switches: '0};

    txc_version_sets #(
        .Sets(Sets)
    ) u_sets (
        .clk_i,
        .rst_ni,
        .abort_i            (broadcast_i.abort_all && !sweeping_q),
        .flight_reset_i     (broadcast_i.flight_reset),
        .advances_i         (advances),
        .match_set_i        (match_set_q),
        .set_i              (set_q),
        .marked_o           (marked),
        .write_i            (write),
        .write_speculative_i(|speculative),
        .walking_o          (walking),
        .walk_read_o        (walk_read),
        .walk_set_o         (walk_set),
        .walk_write_o       (walk_write)
    );
  end else begin : g_plain
    logic unused;
    assign unused = ^{speculative, flash_i};

    if (InL1 && Traits.thread_transactions) begin : g_flash
      txc_flash_clear #(
          .Sets(Sets),
          .Harts(Cfg.harts),
          .Switches(Traits.counts_tokens)
      ) u_flash (
          .clk_i,
          .flash_i,
          .advances_i(advances),
          .match_set_i(match_set_q),
          .set_i(set_q),
          .write_i(write),
          .pending_o(pending)
      );
    end else begin : g_no_flash
      assign pending = '0;
    end

    assign {walking, walk_read, walk_write, walk_set} = '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    untouched_while_busy : assert (!(busy_o && (read_i || write_i || |touch_i)));
    l2_keeps_its_sets_apart : assert (InL1 || !write || !matching_q || match_set_q != set_q);
    for (int w = 0; w < Ways; w++) begin
      touch_changes_no_line :
      assert (write_i || touch_i == '0 || ways_i[w].line == ways_o[w].line && encode(
          ways_i[w], NoLine
      ) == encode(
          ways_o[w], NoLine
      ));
    end
  end
`endif

endmodule
