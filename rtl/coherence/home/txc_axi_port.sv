// The AXI4 manager. A transfer is one burst, and its ID is the client's number, so each client can
// have a read and a write outstanding and memory may answer in any order. A client holds a write's
// address until memory has confirmed the write.
//
// The first `LineClients` clients move whole lines. The others move `NarrowBytes` in one beat.
module txc_axi_port
  import txc_pkg::*;
  import txc_home_pkg::*;
#(
    parameter  cfg_t Cfg         = DefaultCfg,
    parameter  int   Clients     = 1,
    parameter  int   LineClients = Clients,
    parameter  int   NarrowBytes = 1,
    localparam int   DataBits    = Cfg.axi_data_bits
) (
    input logic clk_i,
    input logic rst_ni,

    // Clients
    input  axi_addrs_t               addrs_i          [Clients],
    input  line_data_t               data_i           [Clients],
    input  logic       [Clients-1:0] want_read_i,
    output logic       [Clients-1:0] read_sent_o,
    output logic       [Clients-1:0] beat_valid_o,
    input  logic       [Clients-1:0] want_write_i,
    output logic       [Clients-1:0] write_sent_o,
    output logic       [Clients-1:0] write_confirmed_o,

    // Memory
    output axi_out_t                  axi_o,
    input  axi_in_t                   axi_i,
    output logic     [  DataBits-1:0] axi_wdata_o,
    output logic     [DataBits/8-1:0] axi_wstrb_o,

    input logic stall_read_i,
    input logic stall_write_i,

    output logic  write_error_o,
    output addr_t write_error_addr_o
);

  localparam int Beats = LineBits / DataBits;
  localparam int Lanes = DataBits / 8;
  localparam axi_shape_t Line = '{len: 8'(Beats - 1), size: 3'($clog2(Lanes))};
  localparam axi_shape_t Narrow = '{len: '0, size: 3'($clog2(NarrowBytes))};

  typedef logic [index_bits(Clients)-1:0] client_t;

  function automatic logic is_narrow(client_t client);
    return LineClients < Clients && int'(client) >= LineClients;
  endfunction

  // An idle channel's ID may be X, and to shift by X gives X even if only zeros are shifted.
  function automatic logic [Clients-1:0] addressed(logic valid, axi_id_t id);
    return valid ? Clients'(1) << id : '0;
  endfunction

  // ---- Reads

  client_t reader;
  logic reading;

  txc_arbiter #(
      .Clients(Clients)
  ) u_reader (
      .clk_i,
      .rst_ni,
      .want_i (want_read_i),
      .able_i ('1),
      .valid_o(reading),
      .pick_o (reader),
      .take_i (reading && axi_i.arready)
  );

  assign axi_o.arvalid = reading;
  assign axi_o.arid = axi_id_t'(reader);
  assign axi_o.araddr = addrs_i[reader].read;
  assign axi_o.arshape = is_narrow(reader) ? Narrow : Line;
  assign axi_o.rready = !stall_read_i;

  assign read_sent_o = Clients'(reading && axi_i.arready) << reader;
  assign beat_valid_o = addressed(axi_i.rvalid && !stall_read_i, axi_i.rid);

  // ---- Writes. The address and the data start together, and neither waits for the other.

  client_t writer;
  logic [$clog2(Beats)-1:0] beat_q;
  logic [$clog2(Lanes)-1:0] lane;
  logic writing, narrow, address_sent_q, data_sent_q, address_sent, data_sent, sent, confirmed;

  txc_arbiter #(
      .Clients(Clients)
  ) u_writer (
      .clk_i,
      .rst_ni,
      .want_i (want_write_i),
      .able_i ('1),
      .valid_o(writing),
      .pick_o (writer),
      .take_i (sent)
  );

  assign narrow = is_narrow(writer);
  assign lane = addrs_i[writer].write[$clog2(Lanes)-1:0];

  assign axi_o.awvalid = writing && !address_sent_q;
  assign axi_o.awid = axi_id_t'(writer);
  assign axi_o.awaddr = addrs_i[writer].write;
  assign axi_o.awshape = narrow ? Narrow : Line;
  assign axi_o.wvalid = writing && !data_sent_q;
  assign axi_o.wlast = narrow || &beat_q;
  assign axi_wdata_o = data_i[writer][beat_q*DataBits+:DataBits];
  assign axi_wstrb_o = narrow ? Lanes'({NarrowBytes{1'b1}}) << lane : '1;
  assign axi_o.bready = !stall_write_i;

  assign address_sent = address_sent_q || (writing && axi_i.awready);
  assign data_sent = data_sent_q || (writing && axi_i.wready && axi_o.wlast);
  assign sent = address_sent && data_sent;
  assign confirmed = axi_i.bvalid && !stall_write_i;

  assign write_sent_o = Clients'(sent) << writer;
  assign write_confirmed_o = addressed(confirmed, axi_i.bid);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      address_sent_q <= 1'b0;
      data_sent_q    <= 1'b0;
      beat_q         <= '0;
    end else begin
      address_sent_q <= address_sent && !sent;
      data_sent_q    <= data_sent && !sent;
      if (axi_o.wvalid && axi_i.wready && !narrow) beat_q <= beat_q + 1'b1;
    end
  end

  // ---- The first write that memory refuses

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      write_error_o <= 1'b0;
      write_error_addr_o <= '0;
    end else if (confirmed && axi_i.berror && !write_error_o) begin
      write_error_o <= 1'b1;
      write_error_addr_o <= addrs_i[client_t'(axi_i.bid)].write;
    end
  end

endmodule
