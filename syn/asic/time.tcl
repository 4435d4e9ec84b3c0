# Times netlist.v in the working folder. Lines that start with RESULT are for flow.py.
foreach library [lsort [glob cells/*.lib macros/*.lib]] { read_liberty $library }
read_verilog netlist.v
link_design txc_top

# OpenSTA's own set_units only compares the units with the library's.
proc set_units {args} { set_cmd_units {*}$args }
set_cmd_units -time ns -capacitance pF
read_sdc constraints.sdc
set_cmd_units -time ns -capacitance pF

# OpenSTA calls an endpoint that is tied to a constant unconstrained too.
proc is_constant {name} {
  return [expr {[sta::pin_sim_logic_value [sta::find_pin $name]] ne "X"}]
}

if {![check_setup -verbose -loops -no_clock -no_input_delay -no_output_delay]} {
  puts "Error: the design has a combinational loop, or a flop or a port with no constraint"
}
check_setup -verbose -unconstrained_endpoints > unconstrained.txt
foreach line [split [read [open unconstrained.txt]] \n] {
  if {[regexp {^  (\S+)$} $line -> name] && ![is_constant $name]} {
    puts "Error: the endpoint $name is unconstrained"
  }
}

# Finds the period at which the worst slack is zero. A path from a falling edge, as some SRAMs have,
# gains only half of what the period does, so each step follows the slope of the last.
set clock [lindex [all_clocks] 0]
set period [expr {[$clock period] * 1e9}]
set slack [worst_slack -max]
set slope 1
for {set step 0} {abs($slack) > 1e-4} {incr step} {
  if {$step == 20 || $slope <= 0} { puts "Error: no clock period meets the constraints"; break }
  set change [expr {-$slack / $slope}]
  set period [expr {$period + $change}]
  create_clock -name [get_name $clock] -period $period [get_ports clk_i]
  set slope [expr {([worst_slack -max] - $slack) / $change}]
  set slack [worst_slack -max]
}

report_checks -sort_by_slack -group_count 1000 -format end -digits 3 > endpoints.txt
report_checks -sort_by_slack -fields {slew} -digits 3 > critical_path.txt

# For power: each net's driver, with its transition time and its load, in seconds and farads.
set wires [open wires.txt w]
set corner [sta::cmd_corner]
set vertices [sta::vertex_iterator]
while {[$vertices has_next]} {
  set vertex [$vertices next]
  set pin [$vertex pin]
  if {![$pin is_driver]} continue
  set name [get_full_name $pin]
  set timed [expr {$name eq "clk_i" ? $clock : $vertex}]
  set slew [expr {([$timed slew rise max] + [$timed slew fall max]) / 2}]
  set load [expr {([$pin capacitance rise $corner max] + [$pin capacitance fall $corner max]) / 2}]
  puts $wires "$name $slew $load"
}
$vertices finish
close $wires

puts "RESULT period $period"
