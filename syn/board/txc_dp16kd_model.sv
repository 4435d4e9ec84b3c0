// A model of the ECP5's block RAM as Yosys uses it, with no output registers. Its numbered pins are
// joined into buses, and its INITVAL parameters into one.
module txc_dp16kd_model #(
    parameter int DATA_WIDTH_A = 18,  // 1, 2, 4, 9 or 18; at 36, it writes both ports' data
    parameter int DATA_WIDTH_B = 18,  // likewise; at 36, it reads to both ports' outputs
    parameter logic [1024*20-1:0] INITVAL = '0  // the low 18 bits of every 20 are used
) (
    input logic CLKA,
    CEA,
    WEA,
    RSTA,
    input logic CLKB,
    CEB,
    WEB,
    RSTB,
    input logic [13:0] ADA,
    ADB,
    input logic [17:0] DIA,
    DIB,
    output logic [17:0] DOA,
    DOB
);

  logic [8:0] bytes[2048];
  logic [35:0] a_q, b_q;

  assign {DOB, DOA} = DATA_WIDTH_B == 36 ? b_q : {b_q[17:0], a_q[17:0]};

  initial for (int n = 0; n < 2048; n++) bytes[n] = INITVAL[n/2*20+n%2*9+:9];

  // An address counts bits, eight to a byte. A port of several bytes has their enables below it.
  function automatic logic [10:0] byte_of(int width, logic [13:0] addr, int lane);
    return addr[13:3] & ~11'((width - 1) / 9) | 11'(lane);
  endfunction

  function automatic int shift_of(int width, logic [13:0] addr);
    return width >= 9 ? 0 : int'(addr[2:0]) / width * width;
  endfunction

  function automatic logic [35:0] read(int width, logic [13:0] addr);
    logic [35:0] data = '0;
    for (int lane = 0; 9 * lane < width; lane++)
    data[9*lane+:9] = bytes[byte_of(width, addr, lane)];
    return data >> shift_of(width, addr);
  endfunction

  function automatic logic [8:0] written(int width, logic [13:0] addr, logic [35:0] data, int lane);
    logic [8:0] mask = width > 9 ? {9{addr[lane]}} : 9'(((1 << width) - 1) << shift_of(
        width, addr
    ));
    return bytes[byte_of(
        width, addr, lane
    )] & ~mask | data[9*lane+:9] << shift_of(
        width, addr
    ) & mask;
  endfunction

  always @(posedge CLKA) begin
    if (CEA) a_q <= RSTA ? '0 : read(DATA_WIDTH_A, ADA);
    for (int lane = 0; 9 * lane < DATA_WIDTH_A; lane++) begin
      if (CEA && WEA)
        bytes[byte_of(DATA_WIDTH_A, ADA, lane)] <= written(DATA_WIDTH_A, ADA, {DIB, DIA}, lane);
    end
  end

  always @(posedge CLKB) begin
    if (CEB) b_q <= RSTB ? '0 : read(DATA_WIDTH_B, ADB);
    for (int lane = 0; 9 * lane < DATA_WIDTH_B; lane++) begin
      if (CEB && WEB)
        bytes[byte_of(DATA_WIDTH_B, ADB, lane)] <= written(DATA_WIDTH_B, ADB, 36'(DIB), lane);
    end
  end

endmodule
