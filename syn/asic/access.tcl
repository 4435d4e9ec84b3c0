# Times the read of each module of srams.v, for arrivals.py.
foreach library [lsort [glob cells/*.lib macros/*.lib]] { read_liberty $library }
set_cmd_units -time ns

foreach {line shape} [regexp -all -inline -line {^module (\w+)} [read [open srams.v]]] {
  read_verilog srams.v
  link_design $shape
  create_clock -name clk -period 1 [get_ports clk_i]
  set_output_delay 0 -clock clk [all_outputs]
  puts "RESULT $shape [expr {1 - [worst_slack -max]}]"
}
