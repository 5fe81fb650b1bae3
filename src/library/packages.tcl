# Finding packages through the pkgIndex.tcl files along auto_path.

# An index expects the variable `dir`, and may use these globals. One level up is the global one.
proc ::tcl::ReadPackageIndex {dir} {
    global auto_path env
    source [file join $dir pkgIndex.tcl]
}

# The directories at and just below `root` that may have an index.
proc ::tcl::IndexedDirectories {root} {
    if {[catch {glob -nocomplain -directory $root -join * pkgIndex.tcl} files]} {
        set files {}
    }
    set directories [lmap file $files {file dirname $file}]
    if {[interp issafe] || [file exists [file join $root pkgIndex.tcl]]} {
        lappend directories $root
    }
    return $directories
}

# Reads from the end of auto_path, so that what comes first has the last word. An index may add to
# auto_path, and those directories are read next.
proc tclPkgUnknown {name args} {
    global auto_path
    if {![info exists auto_path]} return
    set known {}
    set waiting {}
    while 1 {
        foreach root $auto_path {
            if {![dict exists $known $root]} {
                dict set known $root {}
                lappend waiting $root
            }
        }
        if {[llength $waiting] == 0} return
        set root [lindex $waiting end]
        set waiting [lrange $waiting 0 end-1]
        foreach dir [::tcl::IndexedDirectories $root] {
            if {[info exists read($dir)]} continue
            try {
                uplevel 1 [list ::tcl::ReadPackageIndex $dir]
                set read($dir) {}
            } trap {POSIX EACCES} {} - trap {POSIX ENOENT} {} {
            } trap {TCL PACKAGE VERSIONCONFLICT} {} {
                # The index is for another version of Tcl.
            } on error message {
                tclLog "error reading package index file [file join $dir pkgIndex.tcl]: $message"
            }
        }
    }
}

# For a lazy index: provides the package, and has each file loaded at the first use of one of its
# commands. `files` is a list of {file source|load commands}.
proc tclPkgSetup {dir pkg version files} {
    global auto_index
    package provide $pkg $version
    foreach entry $files {
        lassign $entry file how commands
        set path [file join $dir $file]
        foreach command $commands {
            if {$how eq "load"} {
                set auto_index($command) [list load $path $pkg]
            } else {
                set auto_index($command) [list source $path]
            }
        }
    }
}
