# Makes bearing-block.step: occt-draw -b -f bearing-block.tcl
# The product is then given its name by an edit of the text.
pload MODELING XSDRAW

# The foot, with round corners.
box foot -70 -30 0 140 60 14
explode foot e
blend foot foot 12 foot_1 12 foot_3 12 foot_5 12 foot_7

# The upright and its boss.
box upright -32 -14 14 64 28 41
plane front 0 14 55 0 -1 0 0 0 -1
pcylinder crown front 32 28
bfuse upright upright crown
plane face 0 24 55 0 -1 0 0 0 -1
pcylinder boss face 26 48
bfuse upright upright boss
bfuse block foot upright

# A rib on each side.
polyline outline -44 -4 14 44 -4 14 32 -4 44 -32 -4 44 -44 -4 14
mkplane side outline
prism ribs side 0 8 0
bfuse block block ribs

# The bore, and the seat of the bearing.
pcylinder bore face 14 48
bcut block block bore
plane seat_face 0 -10 55 0 -1 0 0 0 -1
pcylinder seat seat_face 20 14
bcut block block seat

# The holes for the bolts, and one for oil.
foreach {x y} {-56 -16 -56 16 56 -16 56 16} {
    pcylinder hole 4.5 14
    ttranslate hole $x $y 0
    bcut block block hole
}
pcylinder oil 3 40
ttranslate oil 0 0 55
bcut block block oil

unifysamedom block block
explode block so
param write.surfacecurve.mode 0
stepwrite a block_1 bearing-block.step
