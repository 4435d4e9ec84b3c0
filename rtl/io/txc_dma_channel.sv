// One direction of the DMA port. It takes an AXI4 burst, and makes each beat one plain access of
// the I/O L1.
module txc_dma_channel
  import txc_pkg::*;
  import txc_io_pkg::*;
#(
    parameter logic Writes = 1'b0
) (
    input logic clk_i,
    input logic rst_ni,

    // AW or AR
    input logic burst_valid_i,
    output logic burst_ready_o,
    input axi_id_t id_i,
    input addr_t addr_i,
    input logic [7:0] len_i,
    input logic [2:0] size_i,
    input logic [1:0] burst_i,

    // W
    input  logic   beat_valid_i,
    output logic   beat_ready_o,
    input  word_t  data_i,
    input  bytes_t bytes_i,

    // B, or each beat of R
    output logic reply_valid_o,
    input logic reply_ready_i,
    output axi_id_t id_o,
    output word_t data_o,
    output logic [1:0] resp_o,
    output logic last_o,

    // I/O L1
    output io_request_t  request_o,
    input  io_response_t response_i,

    output dma_trap_t trap_o,
    input  logic      resume_i
);

  typedef enum logic [2:0] {
    Idle,
    Collect,  // wait for a beat of write data
    Request,
    Await,
    Trapped,
    Reply
  } state_e;

  // No burst crosses a page of 4 kB.
  typedef logic [11:0] offset_t;

  localparam state_e NewBeat = Writes ? Collect : Request;

  state_e state_d, state_q;
  addr_t addr_q, word_addr;
  offset_t offset, next_offset;
  offset_t moving_q;  // the address bits that change within the burst
  logic [7:0] left_q;
  logic [2:0] size_q;
  bytes_t bytes_q;
  logic starts, collects, answered, beat_done, error_q;

  assign burst_ready_o = state_q == Idle;
  assign beat_ready_o = state_q == Collect;
  assign reply_valid_o = state_q == Reply;
  assign resp_o = error_q ? RespSlvErr : RespOkay;
  assign last_o = left_q == '0;

  assign starts = burst_valid_i && burst_ready_o;
  assign collects = beat_valid_i && beat_ready_o;
  assign answered = response_i.valid && response_i.status != StatusTrap;
  assign beat_done = Writes ? answered || (collects && bytes_i == '0) :
      reply_valid_o && reply_ready_i;

  assign offset = offset_t'(addr_q);
  assign next_offset = ((offset >> size_q) + 1'b1) << size_q;
  assign word_addr = addr_q & ~addr_t'(7);
  assign trap_o = '{valid: state_q == Trapped, addr: word_addr};

  // A repeated access is not held up by the other direction's trap, as a fresh one would be.
  assign request_o = '{
          valid: state_q == Request,
          last: 1'b1,
          intent: IntentRepeat,
          op: Writes ? OpStoreBytes : OpLoad,
          addr: word_addr,
          data: Writes ? data_o : '0,
          bytes: Writes ? bytes_q : '0
      };

  always_comb begin
    state_d = state_q;
    unique case (state_q)
      Idle: if (starts) state_d = NewBeat;
      Collect: if (collects) state_d = Request;
      Request: if (response_i.taken) state_d = Await;
      Await: if (response_i.valid) state_d = answered ? Reply : Trapped;
      Trapped: if (resume_i) state_d = Request;
      default: if (reply_ready_i) state_d = Idle;
    endcase
    if (beat_done && !last_o) state_d = NewBeat;
    else if (beat_done && Writes) state_d = Reply;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= Idle;
    else state_q <= state_d;
  end

  always_ff @(posedge clk_i) begin
    if (starts) begin
      {id_o, addr_q, left_q, size_q, error_q} <= {id_i, addr_i, len_i, size_i, 1'b0};
      unique case (burst_i)
        BurstFixed: moving_q <= '0;
        BurstWrap: moving_q <= offset_t'(len_i) << size_i;
        default: moving_q <= '1;
      endcase
    end else if (beat_done && !last_o) begin
      addr_q[11:0] <= offset & ~moving_q | next_offset & moving_q;
      left_q <= left_q - 1'b1;
    end
    if (collects) {data_o, bytes_q} <= {data_i, bytes_i};
    if (answered && !Writes) data_o <= response_i.data;
    if (answered) error_q <= response_i.status != StatusOk || (Writes && error_q);
  end

endmodule
