# `timerate` becomes a global command at its first use.

namespace import ::tcl::unsupported::timerate
