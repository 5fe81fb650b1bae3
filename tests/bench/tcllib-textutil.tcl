# Tcllib's textutil: justify and indent paragraphs.
package require textutil::adjust
package require textutil::tabify
set paragraph [string repeat "Pack my box with five dozen liquor jugs, said nobody ever. " 40]
for {set width 30} {$width < 330} {incr width} {
    set block [textutil::adjust::adjust $paragraph -length $width -justify plain]
    set block [textutil::tabify::tabify2 [textutil::adjust::indent $block "        "]]
    incr total [string length $block]
}
puts $total
