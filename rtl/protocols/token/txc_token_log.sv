// Writes the log of each hart of one core, as LogTM's hardware does: an entry for each token that
// a transaction takes, and one with the old value for each of its stores.
//
// An access does not wait for its entries. They queue up, and enter the L1 as stores of their own,
// in the cycles that the core leaves free.
module txc_token_log
  import txc_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
  import txc_token_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    // Thread unit
    input core_req_t op_i,
    input harts_t sets_i,  // `op_i` is this hart's OpLogSet, and takes effect
    input harts_t begins_i,  // this hart begins an attempt, whose log is empty
    input tx_tag_t tags_i[MaxHarts],
    output log_state_t states_o[MaxHarts],
    output harts_t full_o,  // the log takes no more accesses
    output logic written_o,  // the L1 has the entries of each access that it has answered
    output logic idle_o,  // and it has no access of a transaction left to answer

    // Core unit
    input  logic       admits_i,     // an access of a transaction enters the L1
    output logic       has_room_o,   // one may do so
    input  logic       may_write_i,  // the L1 has room, and the core does not use this cycle
    output injection_t injection_o,

    // L1
    input answer_t answer_i
);

  typedef struct packed {
    line_addr_t  origin;  // the tokens' entries grow up from here, and the stores' grow down
    log_limits_t limits;
    log_state_t  state;
  } registers_t;

  registers_t registers[MaxHarts];

  // ---- The access that leaves the L1

  token_op_t answered_op;
  core_req_t answered;
  log_record_t record;
  logic answers, stores, filtered;

  assign answered = answer_i.access.req;
  assign answered_op = answer_i.access.payload;
  assign answers = answer_i.valid && is_access(answered.op) && is_transactional(answered_op);
  assign stores = answers && answer_i.performed && is_write(answered.op);
  assign record = '{
          hart: answered.hart,
          took_token: answer_i.rsp.took_token,
          stored: stores && !filtered,
          size: answered.size,
          addr: registers[answered.hart].limits.virtual_in_pc ? answered.pc : answered.addr,
          old_value: answer_i.rsp.data
      };

  if (Cfg.log_filter > 0) begin : g_filter
    txc_token_log_filter #(
        .Lines(Cfg.log_filter)
    ) u_filter (
        .clk_i,
        .rst_ni,
        .clear_i (|{begins_i, sets_i}),
        .store_i (stores),
        .hart_i  (record.hart),
        .addr_i  (record.addr),
        .size_i  (record.size),
        .logged_o(filtered)
    );
  end else begin : g_no_filter
    assign filtered = 1'b0;
  end

  log_record_t oldest;
  logic waiting, pop, queue_unused;

  txc_token_log_queue #(
      .Depth(Cfg.log_queue)
  ) u_queue (
      .clk_i,
      .rst_ni,
      .reserve_i (admits_i),
      .has_room_o,
      .unused_o  (queue_unused),
      .answered_i(answers),
      .record_i  (record),
      .valid_o   (waiting),
      .oldest_o  (oldest),
      .pop_i     (pop)
  );

  // ---- The stores to the log. An access needs up to three, in this order.

  typedef enum logic [1:0] {
    TokenEntry,
    StoreEntry,
    OldValue
  } word_e;

  word_e word, next_word_q;
  registers_t log;
  logic [$clog2(SpareSlots+1)-1:0] in_l1_q;
  logic writes, is_written;

  assign log = registers[oldest.hart];
  assign word = next_word_q == TokenEntry && !oldest.took_token ? StoreEntry : next_word_q;
  assign is_written = answer_i.valid && answer_i.access.internal;
  assign written_o = !waiting && in_l1_q == '0;
  assign idle_o = queue_unused && in_l1_q == '0;

  // Stores that wait for a line of the log must leave room in the L1 for the program's accesses.
  assign writes = waiting && may_write_i && int'(in_l1_q) < SpareSlots;
  assign pop = writes && (word == OldValue || !oldest.stored);

  always_comb begin
    injection_o = '0;
    injection_o.valid = writes;
    injection_o.access.internal = 1'b1;
    injection_o.access.payload = escape_of(oldest.hart);
    injection_o.access.req.hart = oldest.hart;
    injection_o.access.req.intent = IntentEscape;
    injection_o.access.req.op = OpStore;
    injection_o.access.req.size = 2'd3;
    injection_o.access.req.addr = start_of(log.origin);
    if (word == TokenEntry) begin
      injection_o.access.req.addr += addr_t'({log.state.tokens, 3'b000});
      injection_o.access.req.data =
          log_entry(tags_i[oldest.hart], start_of(line_of(oldest.addr)), 0);
    end else begin
      injection_o.access.req.addr += {~(AddrBits - 4)'(log.state.stores), word == OldValue, 3'b000};
      injection_o.access.req.data = word == OldValue ? oldest.old_value :
          log_entry(tags_i[oldest.hart], oldest.addr, oldest.size);
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      next_word_q <= TokenEntry;
      in_l1_q <= '0;
    end else begin
      if (writes) next_word_q <= pop ? TokenEntry : word == TokenEntry ? StoreEntry : OldValue;
      in_l1_q <= in_l1_q + $bits(in_l1_q)'(writes) - $bits(in_l1_q)'(is_written);
    end
  end

  // ---- The registers

  for (genvar h = 0; h < MaxHarts; h++) begin : g_hart
    if (h < Cfg.harts) begin : g_present
      registers_t registers_d, registers_q;
      logic full_q, appends;

      assign registers[h] = registers_q;
      assign states_o[h] = registers_q.state;
      assign full_o[h] = full_q;
      assign appends = writes && int'(oldest.hart) == h;

      always_comb begin
        registers_d = registers_q;
        if (appends && word == TokenEntry) registers_d.state.tokens++;
        if (appends && word == OldValue) registers_d.state.stores++;
        if (is_written && int'(answered.hart) == h && !answer_i.performed)
          registers_d.state.failed = 1'b1;
        if (begins_i[h]) {registers_d.state.tokens, registers_d.state.stores} = '0;
        if (sets_i[h]) begin
          registers_d.origin = line_of(op_i.addr);
          registers_d.limits = log_limits_t'(op_i.expected);
          registers_d.state  = log_state_t'(op_i.data);
        end
        {registers_d.state.unused, registers_d.state.spilled, registers_d.limits.unused} = '0;
      end

      always_ff @(posedge clk_i or negedge rst_ni) begin
        if (!rst_ni) begin
          registers_q <= '0;
          full_q <= 1'b1;
        end else begin
          registers_q <= registers_d;
          full_q <= registers_q.state.failed ||
              registers_q.state.tokens >= registers_q.limits.tokens ||
              registers_q.state.stores >= registers_q.limits.stores;
        end
      end
    end else begin : g_absent
      assign {registers[h], states_o[h], full_o[h]} = '0;
    end
  end

endmodule
