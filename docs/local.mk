# `make pictures` draws the manual's pictures with the batten that has just been built. They are
# kept in the source tree, so that the pages can be read without building.

.PHONY: pictures

spline_pictures = $(abs_srcdir)/docs/pictures
spline_batten = cd $(srcdir)/testdata/splines && $(abs_builddir)/batten
spline_paper = --background white --text-as-paths

pictures:: batten$(EXEEXT)
	$(spline_batten) convert bezier.xml --show casteljau=0.4 $(spline_paper) -o $(spline_pictures)/casteljau.svg
	$(spline_batten) convert arch.xml --show control,casteljau=0.6 $(spline_paper) -o $(spline_pictures)/de-boor.svg
	$(spline_batten) convert bspline.xml --show control,hull,knots $(spline_paper) -o $(spline_pictures)/bspline.svg
	$(spline_batten) convert circle.xml --show control $(spline_paper) -o $(spline_pictures)/circle.svg
	$(spline_batten) basis bspline.xml $(spline_paper) -o $(spline_pictures)/basis.svg
	$(spline_batten) convert methods.xml $(spline_paper) -o $(spline_pictures)/methods.svg
	$(spline_batten) convert beta.xml $(spline_paper) -o $(spline_pictures)/beta.svg
	$(spline_batten) fit ../points/aerofoil.dat --tolerance 0.0001 --show control --width 840 $(spline_paper) -o $(spline_pictures)/aerofoil.svg
	$(spline_batten) edit bspline.xml --refine 1 --show control $(spline_paper) -o $(spline_pictures)/refined.svg
	$(spline_batten) edit bezier.xml --elevate 3 --show control $(spline_paper) -o $(spline_pictures)/elevated.svg
	$(spline_batten) convert pieces.xml --show comb $(spline_paper) -o $(spline_pictures)/pieces.svg
	$(spline_batten) edit pieces.xml --join C2 --show comb $(spline_paper) -o $(spline_pictures)/joined.svg
	$(spline_batten) edit plate.xml --curve 0,2 --kerf 28 $(spline_paper) -o $(spline_pictures)/kerf.svg
	$(spline_batten) convert bspline.xml --show frames $(spline_paper) -o $(spline_pictures)/frames.svg
	$(spline_batten) convert helix.xml --show frames --view 20,38 --height 250 $(spline_paper) -o $(spline_pictures)/helix.svg
	$(spline_batten) convert patch.xml --surfaces wire --show control --view 25,30 --width 420 $(spline_paper) -o $(spline_pictures)/net.svg
	$(spline_batten) convert patch.xml --surfaces shaded --show frames --view 25,30 --width 420 -o $(spline_pictures)/patch.png

pictures:: batten$(EXEEXT)
	./batten convert $(srcdir)/testdata/dxf/bracket.dxf --width 608 -o overview-drawing.png
	./batten convert $(srcdir)/testdata/iges/knob.igs --surfaces shaded --width 360 -o overview-surface.png
	./batten convert $(srcdir)/testdata/diffusion/sloop.xml --height 412 -o overview-diffusion.png
	./batten convert - --resource-root . -o $(srcdir)/docs/pictures/overview.png <$(srcdir)/docs/overview.svg
	rm overview-*.png

pictures:: batten$(EXEEXT)
	./batten convert $(srcdir)/testdata/step/bearing-block.step --views front,top,right,iso --page A3 -o $(srcdir)/docs/pictures/sheet.png
