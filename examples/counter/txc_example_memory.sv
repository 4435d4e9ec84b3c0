// 64 kB of AXI4 memory, with one read and one write at a time. Each burst is a line: four beats.
module txc_example_memory
  import txc_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  logic            arvalid_i,
    output logic            arready_o,
    input  axi_id_t         arid_i,
    input  addr_t           araddr_i,
    output logic            rvalid_o,
    input  logic            rready_i,
    output axi_id_t         rid_o,
    output logic    [127:0] rdata_o,
    output logic            rlast_o,

    input  logic            awvalid_i,
    output logic            awready_o,
    input  axi_id_t         awid_i,
    input  addr_t           awaddr_i,
    input  logic            wvalid_i,
    output logic            wready_o,
    input  logic    [127:0] wdata_i,
    input  logic            wlast_i,
    output logic            bvalid_o,
    input  logic            bready_i,
    output axi_id_t         bid_o
);

  logic [127:0] beats[4096] = '{default: '0};
  logic [11:0] read_q, write_q;

  assign arready_o = !rvalid_o;
  assign awready_o = !wready_o && !bvalid_o;
  assign rdata_o   = beats[read_q];
  assign rlast_o   = &read_q[1:0];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {rvalid_o, wready_o, bvalid_o} <= '0;
    end else begin
      if (arvalid_i && arready_o) {rvalid_o, rid_o, read_q} <= {1'b1, arid_i, araddr_i[15:4]};
      if (rvalid_o && rready_i) {rvalid_o, read_q} <= {!rlast_o, read_q + 1'b1};

      if (awvalid_i && awready_o) {wready_o, bid_o, write_q} <= {1'b1, awid_i, awaddr_i[15:4]};
      if (wvalid_i && wready_o)
        {wready_o, bvalid_o, write_q} <= {!wlast_i, wlast_i, write_q + 1'b1};
      if (bvalid_o && bready_i) bvalid_o <= 1'b0;
    end
  end

  always @(posedge clk_i) if (wvalid_i && wready_o) beats[write_q] <= wdata_i;

endmodule
