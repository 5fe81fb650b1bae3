# Writing pkgIndex.tcl files.

namespace eval ::tcl::Pkg {}

# Gives the `package ifneeded` command for one package. A file that comes with a list of commands
# is loaded lazily.
proc ::tcl::Pkg::Create {args} {
    set usage "wrong # args: should be \"::tcl::Pkg::Create -name packageName -version\
        packageVersion?-load {filename ?{procs}?}? ... ?-source {filename ?{procs}?}? ...\""
    if {[llength $args] < 6} {
        error $usage
    }
    array set given {-name {} -version {} -load {} -source {}}
    for {set i 0} {$i < [llength $args]} {incr i 2} {
        lassign [lrange $args $i $i+1] option value
        if {![info exists given($option)]} {
            error "unknown option \"$option\": $usage"
        } elseif {$i + 1 == [llength $args]} {
            error "value for \"$option\" missing: $usage"
        } elseif {$option in {-load -source}} {
            lappend given($option) $value
        } else {
            set given($option) $value
        }
    }
    foreach option {-name -version} {
        if {$given($option) eq ""} {
            error "value for \"$option\" missing: $usage"
        }
    }
    if {$given(-load) eq "" && $given(-source) eq ""} {
        error "at least one of -load and -source must be given"
    }

    set package [list $given(-name) $given(-version)]
    set steps {}
    set lazy {}
    foreach how {load source} {
        foreach entry $given(-$how) {
            lassign $entry file commands
            if {[llength $commands] > 0} {
                lappend lazy [list $file $how $commands]
            } else {
                lappend steps "\[list $how \[file join \$dir [list $file]\]\]"
            }
        }
    }
    if {[llength $lazy] > 0} {
        lappend steps "\[list tclPkgSetup \$dir $package [list $lazy]\]"
    }
    return "package ifneeded $package [join $steps {\n}]"
}

interp alias {} ::pkg::create {} ::tcl::Pkg::Create

# The commands of `child` that a user could call: the global ones, and those that are exported.
proc ::tcl::Pkg::PublicCommands {child {namespace ::}} {
    set patterns *
    if {$namespace ne "::"} {
        set patterns [$child eval [list namespace eval $namespace {::namespace export}]]
    }
    set found {}
    foreach pattern $patterns {
        foreach command [$child eval [list info commands ${namespace}::$pattern]] {
            if {[$child eval [list namespace origin $command]] eq $command} {
                dict set found [lindex [auto_qualify $command ::] 0] {}
            }
        }
    }
    foreach inner [$child eval [list namespace children $namespace]] {
        set found [dict merge $found [PublicCommands $child $inner]]
    }
    return $found
}

proc ::tcl::Pkg::ProvidedPackages {child} {
    set found {}
    foreach name [$child invokehidden package names] {
        set version [$child invokehidden package provide $name]
        if {$version ne ""} {
            dict set found $name $version
        }
    }
    return $found
}

# A file is examined alone, so what it requires is taken to be there.
proc ::tcl::Pkg::PackageInChild {child args} {
    if {[lindex $args 0] ne "require"} {
        $child invokehidden package {*}$args
    }
}

proc ::tcl::Pkg::Ignore {args} {}

proc ::tcl::Pkg::Preload {child pattern log} {
    foreach entry [info loaded] {
        if {![string match -nocase $pattern [lindex $entry 1]]} continue
        {*}$log "package [lindex $entry 1] matches '$pattern'"
        if {[catch {load {*}$entry $child} message]} {
            {*}$log "warning: load $entry\nfailed with: $message"
        } else {
            {*}$log "loaded $entry"
        }
    }
}

# Runs one file in a child interpreter. Gives the packages and the commands that it adds.
proc ::tcl::Pkg::Examine {path how preload log} {
    set child [interp create]
    try {
        if {$preload ne ""} {
            Preload $child $preload $log
        }
        $child hide package
        $child alias package ::tcl::Pkg::PackageInChild $child
        $child alias unknown ::tcl::Pkg::Ignore
        $child alias auto_import ::tcl::Pkg::Ignore
        set packages [ProvidedPackages $child]
        set commands [PublicCommands $child]
        $child eval [list $how $path]
        list [dict remove [ProvidedPackages $child] {*}[dict keys $packages]] \
            [lsort [dict keys [dict remove [PublicCommands $child] {*}[dict keys $commands]]]]
    } finally {
        interp delete $child
    }
}

# Whether the name ends as a shared library's does, perhaps with version numbers after that.
proc ::tcl::Pkg::CompareExtension {fileName {ext {}}} {
    if {$ext eq ""} {
        set ext [info sharedlibextension]
    }
    while {[file extension $fileName] ne $ext} {
        if {![regexp {^\.[0-9]+$} [file extension $fileName]]} {
            return 0
        }
        set fileName [file rootname $fileName]
    }
    return 1
}

# Gives a dict from {name version} to the options that pkg::create needs for that package.
proc ::tcl::Pkg::Survey {dir files lazy preload log} {
    set index {}
    foreach file $files {
        if {$file eq "pkgIndex.tcl"} continue
        lassign [expr {[CompareExtension $file] ? {load loading} : {source sourcing}}] how doing
        if {[catch {Examine [file join $dir $file] $how $preload $log} found]} {
            {*}$log "warning: error while $doing $file: $found"
            continue
        }
        lassign $found versions commands
        set packages [lmap {name version} $versions {list $name $version}]
        {*}$log "successful $doing of $file"
        if {$lazy} {
            {*}$log "commands provided were $commands"
        }
        {*}$log "packages provided were $packages"
        if {[llength $packages] > 1} {
            tclLog "warning: \"$file\" provides more than one package ($packages)"
        }
        foreach package $packages {
            dict lappend index $package -$how [list $file [expr {$lazy ? $commands : {}}]]
        }
        {*}$log "processed $file"
    }
    return $index
}

proc pkg_mkIndex {args} {
    set usage {"pkg_mkIndex ?-direct? ?-lazy? ?-load pattern? ?-verbose? ?--? dir ?pattern ...?"}
    lassign {0 {} ::tcl::Pkg::Ignore} lazy preload log
    while {[string match -* [lindex $args 0]]} {
        set args [lassign $args option]
        switch -- $option {
            -direct {set lazy 0}
            -lazy {set lazy 1}
            -load {set args [lassign $args preload]}
            -verbose {set log tclLog}
            -- break
            default {return -code error "unknown flag $option: should be\n$usage"}
        }
    }
    if {[llength $args] == 0} {
        return -code error "wrong # args: should be\n$usage"
    }
    set patterns [lassign $args dir]
    if {[llength $patterns] == 0} {
        set patterns [list *.tcl *[info sharedlibextension]]
    }
    set files [lsort [glob -directory $dir -tails -types {r f} -- {*}$patterns]]
    set index [::tcl::Pkg::Survey $dir $files $lazy $preload $log]

    set lines {
        "# Tcl package index file, version 1.1"
        "# Written by pkg_mkIndex. It is sourced with $dir set to the directory that holds it."
        ""
    }
    foreach package [lsort [dict keys $index]] {
        lassign $package name version
        set options [dict get $index $package]
        lappend lines [::tcl::Pkg::Create -name $name -version $version {*}$options]
    }
    set channel [open [file join $dir pkgIndex.tcl] w]
    try {
        puts $channel [join $lines \n]
    } finally {
        close $channel
    }
}
