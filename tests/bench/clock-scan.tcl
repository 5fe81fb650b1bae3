# Reading dates, by a format and in free form.
proc main {count} {
    for {set i 0} {$i < $count} {incr i} {
        set day [expr {$i % 28 + 1}]
        incr sum [clock scan "2023-11-$day 22:13:20" -format {%Y-%m-%d %H:%M:%S} -gmt 1]
        incr sum [clock scan "$day Nov 2023 22:13:20" -gmt 1]
    }
    return $sum
}
puts [main 20000]
