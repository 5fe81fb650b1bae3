# Modules: packages that are one file each, found by name along the module path.

namespace eval ::tcl::tm {
    variable paths {}
    namespace export path
    namespace ensemble create -command path -subcommands {add remove list}
}

# No path may lie within another, or one module would have two names.
proc ::tcl::tm::add {args} {
    variable paths
    set new $paths
    foreach path $args {
        if {$path in $new} continue
        foreach old $new {
            if {[string first $path/ $old] == 0} {
                return -code error "$path is ancestor of existing module path $old."
            }
            if {[string first $old/ $path] == 0} {
                return -code error "$path is subdirectory of existing module path $old."
            }
        }
        set new [linsert $new 0 $path]
    }
    set paths $new
    return
}

proc ::tcl::tm::remove {args} {
    variable paths
    foreach path $args {
        set paths [lsearch -all -inline -exact -not $paths $path]
    }
}

proc ::tcl::tm::list {} {
    variable paths
    return $paths
}

# The minor versions whose modules we can use, newest first.
proc ::tcl::tm::Minors {} {
    lreverse [lrange {0 1 2 3 4 5 6} 0 [lindex [split [package provide Tcl] .] 1]]
}

proc ::tcl::tm::roots {paths} {
    foreach root $paths {
        if {![interp issafe]} {
            set root [file dirname [file normalize [file join $root tcl8]]]
        }
        foreach minor [Minors] {
            add [file join $root tcl8 8.$minor]
        }
        add [file join $root tcl8 site-tcl]
    }
}

proc ::tcl::tm::Defaults {} {
    global env tcl_library
    set roots {}
    if {[info exists tcl_library]} {
        add [file join $tcl_library tcl8]
        lappend roots [file dirname $tcl_library]
    }
    lappend roots [file join [file dirname [file dirname [info nameofexecutable]]] lib]
    roots [lappend roots /usr/lib /usr/lib/tcltk]
    foreach minor [Minors] {
        foreach name [::list TCL8.${minor}_TM_PATH TCL8_${minor}_TM_PATH] {
            if {[info exists env($name)]} {
                add {*}[split $env($name) :]
            }
        }
    }
}

# Offers the modules that lie in the directory where `name` would be, under `root`.
proc ::tcl::tm::OfferModules {root name} {
    set parts [split [string map {:: /} $name] /]
    set directory [file join $root {*}[lrange $parts 0 end-1]]
    if {[catch {glob -nocomplain -directory $directory *.tm} files]} return
    foreach file $files {
        set stem [string range [file tail $file] 0 end-3]
        set dash [string first - $stem]
        set module [join [lreplace $parts end end [string range $stem 0 $dash-1]] ::]
        set version [string range $stem $dash+1 end]
        if {$dash < 1 || [string is digit [string index $module 0]]
                || ![string is wordchar [string map {: _} $module]]
                || [catch {package vcompare $version 0}]} continue
        # An earlier path wins. A safe interpreter's paths can change under it.
        if {[package ifneeded $module $version] eq "" || [interp issafe]} {
            package ifneeded $module $version \
                "[::list package provide $module $version];[::list source -encoding utf-8 $file]"
        }
    }
}

# For `package unknown`. Falls back on the handler `original` if no module will do.
proc ::tcl::tm::UnknownHandler {original name args} {
    variable paths
    foreach root $paths {
        if {[interp issafe] || [file isdirectory $root]} {
            OfferModules $root $name
        }
    }
    foreach version [package versions $name] {
        if {[string match "*;source -encoding utf-8 *.tm*" [package ifneeded $name $version]]
                && ([llength $args] == 0 || [package vsatisfies $version {*}$args])} return
    }
    if {[llength $original] > 0} {
        uplevel 1 $original [linsert $args 0 $name]
    }
}

if {![interp issafe]} {
    ::tcl::tm::Defaults
}
