# Tcllib's struct::graph: build a weighted graph, and find shortest paths.
package require struct::graph
package require struct::graph::op
struct::graph::LoadAccelerator tcl
struct::graph::SwitchTo tcl
proc main {size} {
    struct::graph roads
    for {set i 0} {$i < $size} {incr i} {roads node insert n$i}
    for {set i 0} {$i < $size} {incr i} {
        foreach step {1 7 31} {
            set arc [roads arc insert n$i n[expr {($i + $step) % $size}]]
            roads arc setweight $arc [expr {1 + $i * $step % 13}]
        }
    }
    lmap start {n0 n50} {
        dict get [struct::graph::op::dijkstra roads $start -outputformat distances] n333
    }
}
puts [main 1500]
