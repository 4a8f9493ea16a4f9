# Rewrites the constant multiplications in the design that a native Yosys holds. Run it after
# `hierarchy` and before synthesis. Its arguments are options of `shiftadd rewrite`:
#
#   read_verilog filter.v
#   hierarchy -top filter
#   tcl path/to/shiftadd.tcl --target ice40-hx8k
#   synth_ice40 -top filter
#
# The environment variable SHIFTADD names the command, where it is not `shiftadd` on the PATH.

proc shiftadd_rewrite {options} {
  set command [expr {[info exists ::env(SHIFTADD)] ? $::env(SHIFTADD) : "shiftadd"}]
  foreach option $options {
    if {[regexp {^([<>|&]|2>)} $option]} {
      error "Tcl would take \"$option\" for a redirection; write it as --option=value."
    }
  }

  yosys proc
  yosys opt_clean
  # Operators only, so that registers and memories stay as they were written.
  set operators {add sub mul neg pos not and or xor xnor mux pmux shl sshl shr sshr}
  yosys wreduce -keepdc {*}[lmap type $operators {string cat {t:$} $type}]
  yosys opt_clean

  close [file tempfile before shiftadd-before.json]
  close [file tempfile after shiftadd-after.json]
  try {
    # The pattern leaves out black boxes, which stay in Yosys.
    yosys json -o $before *
    foreach line [split [exec $command rewrite $before --out $after {*}$options 2>@1] "\n"] {
      yosys log "shiftadd: $line"
    }
    yosys delete *
    yosys read_json $after
  } finally {
    file delete $before $after
  }
}

shiftadd_rewrite $argv
