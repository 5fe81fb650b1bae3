# Tcllib's htmlparse and struct::tree: parse a page into a tree, and walk it.
package require htmlparse
package require struct::tree
struct::tree::LoadAccelerator tcl
struct::tree::SwitchTo tcl
for {set i 0} {$i < 500} {incr i} {
    append rows "<tr class=\"r$i\"><td><a href=\"p$i\">Item &amp; $i</a></td><td><b>$i</b></td></tr>"
}
struct::tree page
htmlparse::2tree "<html><body><table>$rows</table></body></html>" page
page walk root node {
    if {[page keyexists $node type]} {incr seen([page get $node type])}
}
puts [list [page size] $seen(td) $seen(PCDATA)]
