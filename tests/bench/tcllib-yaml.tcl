# Tcllib's yaml: a parser that keeps its state in a namespace array.
package require yaml
for {set i 0} {$i < 500} {incr i} {
    append document "- name: item $i\n  tags: \[a, b, c\]\n  size:\n    width: $i\n    height: 2.5\n"
}
set parsed [yaml::yaml2dict $document]
puts [list [llength $parsed] [lindex $parsed end]]
