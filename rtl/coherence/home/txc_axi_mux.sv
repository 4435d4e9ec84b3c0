// Shares one AXI4 port among the banks of home. The low bits of an ID are the bank's number.
module txc_axi_mux
  import txc_pkg::*;
  import txc_home_pkg::*;
#(
    parameter  int Banks    = 2,
    localparam int BankBits = $clog2(Banks)
) (
    input logic clk_i,
    input logic rst_ni,

    // Banks
    input  axi_out_t                banks_i [Banks],
    output axi_in_t                 banks_o [Banks],
    output logic     [BankBits-1:0] writer_o,         // the bank that drives the write data

    // Memory
    output axi_out_t axi_o,
    input  axi_in_t  axi_i
);

  logic [Banks-1:0] want_read, want_write;
  logic [BankBits-1:0] reader;
  logic reading, writing, written;

  txc_arbiter #(
      .Clients(Banks)
  ) u_reader (
      .clk_i,
      .rst_ni,
      .want_i (want_read),
      .able_i ('1),
      .valid_o(reading),
      .pick_o (reader),
      .take_i (reading && axi_i.arready)
  );

  // A bank keeps both write channels until its address and its last beat have gone.
  txc_arbiter #(
      .Clients(Banks)
  ) u_writer (
      .clk_i,
      .rst_ni,
      .want_i (want_write),
      .able_i ('1),
      .valid_o(writing),
      .pick_o (writer_o),
      .take_i (written)
  );

  assign written = writing && (!axi_o.awvalid || axi_i.awready) &&
      (!axi_o.wvalid || (axi_i.wready && axi_o.wlast));

  always_comb begin
    axi_o = banks_i[writer_o];  // RREADY and BREADY are the same in all banks
    axi_o.awid = axi_id_t'({banks_i[writer_o].awid, writer_o});
    axi_o.arvalid = reading;
    axi_o.arid = axi_id_t'({banks_i[reader].arid, reader});
    axi_o.araddr = banks_i[reader].araddr;
    axi_o.arshape = banks_i[reader].arshape;
  end

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    assign want_read[b]  = banks_i[b].arvalid;
    assign want_write[b] = banks_i[b].awvalid || banks_i[b].wvalid;

    always_comb begin
      banks_o[b] = axi_i;
      banks_o[b].arready &= reader == BankBits'(b);
      banks_o[b].awready &= writer_o == BankBits'(b);
      banks_o[b].wready &= writer_o == BankBits'(b);
      banks_o[b].rvalid &= axi_i.rid[BankBits-1:0] == BankBits'(b);
      banks_o[b].bvalid &= axi_i.bid[BankBits-1:0] == BankBits'(b);
      banks_o[b].rid >>= BankBits;
      banks_o[b].bid >>= BankBits;
    end
  end

endmodule
