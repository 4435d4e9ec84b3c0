// What is around the FPGA on a ULX3S: its oscillator, a terminal and the lights. It prints what the
// UART sends, and fails unless the light `passed_o` comes on.
module txc_ulx3s_bench;

  localparam realtime Bit = 1s / 115_200.0;
  localparam realtime Patience = 200ms;

  logic clk = 1'b0;
  logic line, running, passed, failed;
  logic [7:0] character;

  initial forever #20ns clk = !clk;

  /* verilator lint_off PINCONNECTEMPTY */
  txc_ulx3s #(`TXC_BOARD_PARAMETERS) u_board (
      .clk_25mhz_i(clk),
      .uart_tx_o(line),
      .uart_rx_i(1'b1),
      .running_o(running),
      .awake_o(),
      .passed_o(passed),
      .failed_o(failed)
  );
  /* verilator lint_on PINCONNECTEMPTY */

  initial begin
    wait (running);
    forever begin
      @(negedge line) #(Bit / 2);
      repeat (8) #Bit character = {line, character[7:1]};
      #Bit if (!line) $fatal(1, "a character has no stop bit");
      $write("%c", character);
    end
  end

  initial begin
    wait (running && (passed || failed));
    if (failed) $fatal(1, "the program has failed");
    $finish;
  end

  initial begin
    repeat (int'(Patience / 1us)) #1us;
    $fatal(1, "the program has not ended in 0.2 s of the board's time");
  end

endmodule
