# Five million different numbers in one list.
proc numbers {count} {
    for {set i 0} {$i < $count} {incr i} {lappend numbers [expr {$i % 2 ? $i * 7 : $i / 8.0}]}
    return $numbers
}
set numbers [numbers 5000000]
puts [list [llength $numbers] [lrange $numbers end-1 end]]
