# Tcllib's csv: write records with quoting, and read them back.
package require csv
proc main {count} {
    for {set i 0} {$i < $count} {incr i} {
        lappend lines [csv::join [list $i "Name $i" "Street, no. [expr {$i % 90}]" "say \"hi\"" 12.5]]
    }
    foreach line $lines {
        lassign [csv::split $line] id name street quote price
        incr total [expr {$id + [string length $street$quote]}]
    }
    return $total
}
puts [main 15000]
