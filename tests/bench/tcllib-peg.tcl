# Tcllib's parser tools: a generated TclOO parser reading a grammar.
package require pt::parse::peg
set grammar "PEG sample (Rule0)\n"
for {set i 0} {$i < 40} {incr i} {
    append grammar "Rule$i <- Rule[expr {$i + 1}] ('+' / \"minus\" \[a-z\]*)? !<digit> ;\n"
}
append grammar "END;\n"
set tree [[pt::parse::peg] parset $grammar]
puts [list [lrange $tree 0 2] [string length $tree]]
