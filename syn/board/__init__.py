"""The reference SoC on a board: its sources, and its simulation from the RTL or a netlist."""
