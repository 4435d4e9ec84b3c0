// A UART with eight data bits, no parity and one stop bit. It holds one byte each way.
module txc_uart
  import txc_soc_pkg::*;
#(
    parameter int CyclesPerBit = 4  // at least 4
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  register_access_t        access_i,  // to a uart_register_e
    output logic             [31:0] data_o,    // what a read returns

    output logic tx_o,   // the line out
    input  logic rx_i,   // the line in, which need not be synchronous
    output logic full_o  // a received byte waits to be read
);

  typedef logic [$clog2(CyclesPerBit)-1:0] timer_t;
  localparam timer_t WholeBit = timer_t'(CyclesPerBit - 1);
  localparam timer_t HalfBit = timer_t'(CyclesPerBit / 2 - 1);
  localparam logic [3:0] FrameBits = 10;

  logic [3:0] tx_bits_q, rx_bits_q;  // of the frame, that are left
  timer_t tx_timer_q, rx_timer_q;
  logic [8:0] tx_shift_q;
  logic [7:0] rx_shift_q, received_q;
  logic [1:0] rx_sync_q;
  logic rx;

  assign tx_o = tx_shift_q[0];
  assign rx   = rx_sync_q[1];

  always_comb begin
    unique case (access_i.index)
      UartData:     data_o = 32'(received_q);
      UartSending:  data_o = 32'(tx_bits_q != '0);
      UartReceived: data_o = 32'(full_o);
      default:      data_o = '0;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {tx_bits_q, tx_timer_q} <= '0;
      tx_shift_q <= '1;
    end else if (tx_bits_q == '0) begin
      if (access_i.writes && access_i.index == UartData)
        {tx_bits_q, tx_timer_q, tx_shift_q} <= {FrameBits, WholeBit, access_i.data[7:0], 1'b0};
    end else if (tx_timer_q != '0) begin
      tx_timer_q <= tx_timer_q - 1'b1;
    end else begin
      {tx_bits_q, tx_timer_q, tx_shift_q} <= {tx_bits_q - 1'b1, WholeBit, 1'b1, tx_shift_q[8:1]};
    end
  end

  // Each bit is sampled in its middle. A frame without its start bit or its stop bit is dropped.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {rx_bits_q, rx_timer_q, rx_shift_q, received_q, full_o} <= '0;
      rx_sync_q <= '1;
    end else begin
      rx_sync_q <= {rx_sync_q[0], rx_i};
      if (access_i.reads && access_i.index == UartData) full_o <= 1'b0;
      if (rx_bits_q == '0) begin
        if (!rx) {rx_bits_q, rx_timer_q} <= {FrameBits, HalfBit};
      end else if (rx_timer_q != '0) begin
        rx_timer_q <= rx_timer_q - 1'b1;
      end else begin
        rx_bits_q <= rx_bits_q == FrameBits && rx ? '0 : rx_bits_q - 1'b1;
        {rx_timer_q, rx_shift_q} <= {WholeBit, rx, rx_shift_q[7:1]};
        if (rx_bits_q == 4'd1 && rx) {received_q, full_o} <= {rx_shift_q, 1'b1};
      end
    end
  end

endmodule
