# Timestamps for a log, in two zones.
proc main {count} {
    for {set i 0} {$i < $count} {incr i} {
        set time [expr {1700000000 + $i * 3571}]
        set iso [clock format $time -format %Y-%m-%dT%H:%M:%S%z -timezone :Europe/Paris]
        set plain [clock format $time -gmt 1]
    }
    list $iso $plain
}
puts [main 50000]
