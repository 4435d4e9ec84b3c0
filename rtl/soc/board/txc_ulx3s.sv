// The reference SoC on the ULX3S 85F, with two cores and 256 kB of block RAM. It has no reset
// button, as a program needs its memory as it was. docs/integrate/fpga-board.md describes it.
module txc_ulx3s
  import txc_pkg::*;
  import txc_soc_pkg::*;
#(
    parameter int Protocol = DefaultCfg.protocol,  // a protocol_e, as for txc_top
    parameter int Mhz = 15  // of the SoC's clock: a multiple of 5
) (
    input logic clk_25mhz_i,  // the board's oscillator

    output logic uart_tx_o,  // to the USB serial port, at 115,200 baud
    input  logic uart_rx_i,  // from it

    output logic running_o,  // a light: the PLL has locked, and the reset is over
    output logic awake_o,    // a light: a core or a device is at work
    output logic passed_o,   // a light: the program has exited with 0
    output logic failed_o    // a light: it has exited with another status, or crashed
);

  localparam int MemoryBytes = 256 << 10;

  logic clk, rst_n, asleep, note_valid;
  note_t note;

  logic arvalid, arready, rvalid, rready, rlast;
  logic awvalid, awready, wvalid, wready, wlast, bvalid, bready;
  axi_id_t arid, rid, awid, bid;
  addr_t araddr, awaddr;
  logic [7:0] arlen, wstrb;
  logic [63:0] rdata, wdata;

  txc_ecp5_clock #(
      .Mhz(Mhz)
  ) u_clock (
      .clk_25mhz_i,
      .clk_o (clk),
      .rst_no(rst_n)
  );

  /* verilator lint_off PINCONNECTEMPTY */
  txc_soc #(
      .Cores(2),
      .MemoryBytes(MemoryBytes),
      .ClockHz(Mhz * 1_000_000),
      .Protocol(Protocol),
      .L1Sets(32),
      .L1Ways(2),
      .L1Writebacks(1),
      .L2Sets(128),
      .L2Ways(2),
      .Trackers(1),
      .AxiDataBits(64),
      .FetchLines(64),
      .WriteBuffer(16)
  ) u_soc (
      .clk_i(clk),
      .rst_ni(rst_n),
      .uart_tx_o,
      .uart_rx_i,
      .asleep_o(asleep),
      .note_valid_o(note_valid),
      .note_o(note),
      .axi_arvalid_o(arvalid),
      .axi_arready_i(arready),
      .axi_arid_o(arid),
      .axi_araddr_o(araddr),
      .axi_arlen_o(arlen),
      .axi_arsize_o(),
      .axi_arburst_o(),
      .axi_arcache_o(),
      .axi_arprot_o(),
      .axi_rvalid_i(rvalid),
      .axi_rready_o(rready),
      .axi_rid_i(rid),
      .axi_rdata_i(rdata),
      .axi_rresp_i('0),
      .axi_rlast_i(rlast),
      .axi_awvalid_o(awvalid),
      .axi_awready_i(awready),
      .axi_awid_o(awid),
      .axi_awaddr_o(awaddr),
      .axi_awlen_o(),
      .axi_awsize_o(),
      .axi_awburst_o(),
      .axi_awcache_o(),
      .axi_awprot_o(),
      .axi_wvalid_o(wvalid),
      .axi_wready_i(wready),
      .axi_wdata_o(wdata),
      .axi_wstrb_o(wstrb),
      .axi_wlast_o(wlast),
      .axi_bvalid_i(bvalid),
      .axi_bready_o(bready),
      .axi_bid_i(bid),
      .axi_bresp_i('0)
  );
  /* verilator lint_on PINCONNECTEMPTY */

  txc_axi_ram #(
      .Bytes(MemoryBytes)
  ) u_ram (
      .clk_i(clk),
      .rst_ni(rst_n),
      .axi_arvalid_i(arvalid),
      .axi_arready_o(arready),
      .axi_arid_i(arid),
      .axi_araddr_i(araddr),
      .axi_arlen_i(arlen),
      .axi_rvalid_o(rvalid),
      .axi_rready_i(rready),
      .axi_rid_o(rid),
      .axi_rdata_o(rdata),
      .axi_rlast_o(rlast),
      .axi_awvalid_i(awvalid),
      .axi_awready_o(awready),
      .axi_awid_i(awid),
      .axi_awaddr_i(awaddr),
      .axi_wvalid_i(wvalid),
      .axi_wready_o(wready),
      .axi_wdata_i(wdata),
      .axi_wstrb_i(wstrb),
      .axi_wlast_i(wlast),
      .axi_bvalid_o(bvalid),
      .axi_bready_i(bready),
      .axi_bid_o(bid)
  );

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {running_o, awake_o, passed_o, failed_o} <= '0;
    end else begin
      {running_o, awake_o} <= {1'b1, !asleep};
      if (note_valid && note.kind inside {NoteExit, NoteCrash})
        {passed_o, failed_o} <= {note.value == '0, note.value != '0};
    end
  end

endmodule
