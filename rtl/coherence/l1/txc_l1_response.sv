// The L1's data stage, except for the data array: the response to an access, and the reply to a
// probe.
module txc_l1_response
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    // Lookup stage
    input job_e job_i,
    input access_t access_i,
    input decision_t decision_i,
    input logic has_forwarded_i,  // the access is a store whose data a load has returned

    // Data stage
    output job_e job_o,
    output core_req_t req_o,
    input logic aborted_i,  // the thread has an abort pending
    input logic unreserved_i,  // the store-conditional has failed
    input token_response_t token_i,
    input word_t loaded_i,
    input line_data_t line_i,
    input line_data_t buffer_data_i[Cfg.l1_writebacks],

    output answer_t answer_o,
    output probe_reply_t reply_o,
    output line_data_t reply_data_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  typedef logic [index_bits(Cfg.l1_writebacks)-1:0] buffer_index_t;

  typedef struct packed {
    job_e job;
    action_e action;
    status_e status;
    logic needs_sla;
    logic forwarded;
    logic has_forwarded;
    logic from_buffer;
    buffer_index_t buffer;
    probe_reply_t reply;
  } data_stage_t;

  data_stage_t data_q;
  access_t access_q;
  logic returns_old, aborted;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      data_q <= '0;
    end else begin
      data_q <= '{
          job: decision_i.action == Again || decision_i.held ? JobNone : job_i,
          action: decision_i.action,
          status: decision_i.status,
          needs_sla: decision_i.needs_sla,
          forwarded: decision_i.forwarded,
          has_forwarded: has_forwarded_i,
          from_buffer: decision_i.from_buffer,
          buffer: buffer_index_t'(decision_i.buffer),
          reply: decision_i.reply
      };
    end
  end

  always_ff @(posedge clk_i) if (job_i != JobNone) access_q <= access_i;

  assign job_o = data_q.job;
  assign req_o = access_q.req;
  assign reply_o = data_q.reply;
  assign reply_data_o = data_q.from_buffer ? buffer_data_i[data_q.buffer] : line_i;

  // With tokens, a store returns the old value, which software needs for its undo log.
  assign returns_old = Traits.has_tokens ? is_access(req_o.op) : !is_store(req_o.op);
  assign aborted = aborted_i && access_q.payload != '0;

  always_comb begin
    answer_o = '0;
    answer_o.valid = data_q.action inside {Perform, Answer};
    answer_o.performed = data_q.action == Perform && !aborted;
    answer_o.has_forwarded = data_q.has_forwarded;
    answer_o.access = access_q;
    answer_o.rsp.id = req_o.id;
    answer_o.rsp.status = aborted ? StatusAbort : data_q.status;
    answer_o.rsp.needs_sla = data_q.needs_sla;
    answer_o.rsp.took_token = token_i.took_token;
    answer_o.rsp.unreserved = unreserved_i;
    if (token_i.reports) answer_o.rsp.data = token_i.report;
    else if (data_q.forwarded) answer_o.rsp.data = req_o.data;
    else if (answer_o.performed && returns_old) answer_o.rsp.data = loaded_i;
  end

endmodule
