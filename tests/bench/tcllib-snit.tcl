# Tcllib's snit: an object system made of namespaces, upvar and ensembles.
package require snit 2
snit::type Account {
    option -rate -default 2
    variable balance 0
    variable log {}
    method deposit {amount} {
        incr balance $amount
        lappend log $amount
    }
    method interest {} {$self deposit [expr {$balance * $options(-rate) / 100}]}
    method balance {} {return $balance}
}
proc main {count} {
    for {set i 0} {$i < $count} {incr i} {
        set account [Account %AUTO% -rate [expr {$i % 5}]]
        for {set j 0} {$j < 20} {incr j} {
            $account deposit $j
            $account interest
        }
        incr total [$account balance]
        $account destroy
    }
    return $total
}
puts [main 2000]
