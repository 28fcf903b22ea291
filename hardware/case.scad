// A case for the 7 inch Touch Display with a Pi behind it. In millimetres. It has never been printed.
// The glass lies in a rebate, on tape. The knob and button are beside it, and the back screws on.

part = "both"; // [shell, back, both]

glass = [192.96, 110.76]; // from Raspberry Pi's specification

// UNCONFIRMED: no source was found for these. Measure your own parts.
glass_radius = 7;
glass_thickness = 1.4;
ledge = 4.5; // must clear the panel behind the glass
depth = 48; // display, Pi and plugs
encoder_hole = 7.2;
button_hole = 12.2;
jack_hole = 9.6;
cable_slot = [46, 16];
screw_hole = 2.5; // for a 3 mm self-tapping screw

// Free to choose.
wall = 2.4;
play = 0.3;
controls_width = 38;

size = [glass.x + controls_width + 4 * wall, glass.y + 4 * wall];
glass_at = [2 * wall, 2 * wall];
controls_x = size.x - wall - controls_width / 2;
inset = wall + 3;
screws = [for (x = [inset, size.x - inset], y = [inset, size.y - inset]) [x, y]];
$fn = 48;

module rounded(extent, radius) offset(radius) offset(-radius) square(extent);
module outline() rounded(size, glass_radius + wall);
module slab(from, to) translate([0, 0, from]) linear_extrude(to - from) children();
module through_top(x) translate([x, size.y + 1, depth / 2 - 6]) rotate([90, 0, 0]) linear_extrude(wall + 2) children();

module shell() difference() {
    slab(0, depth) outline();
    difference() {
        slab(-1, depth - wall - glass_thickness) offset(-wall) outline();
        for (at = screws) slab(-2, 14) translate(at) circle(4.5);
    }
    for (at = screws) slab(-1, 12) translate(at) circle(d = screw_hole);
    slab(depth - glass_thickness, depth + 1) translate(glass_at) offset(play) rounded(glass, glass_radius);
    slab(depth - 10, depth + 1) {
        translate(glass_at) offset(-ledge) rounded(glass, glass_radius);
        translate([controls_x, size.y * 0.65]) circle(d = encoder_hole);
        translate([controls_x, size.y * 0.28]) circle(d = button_hole);
    }
    for (x = [controls_x - 26, controls_x - 4]) through_top(x) circle(d = jack_hole);
    through_top(size.x * 0.3) rounded(cable_slot, 4);
}

module back() slab(0, wall) difference() {
    outline();
    for (at = screws) translate(at) circle(d = 3.3);
    for (x = [size.x * 0.25:9:size.x * 0.65]) translate([x, size.y * 0.25]) rounded([3.5, size.y / 2], 1.5);
}

if (part != "back") shell();
if (part != "shell") translate([0, -size.y - 12, 0]) back();
