libcore_la_SOURCES += \
	lib/arrange/arrange.c \
	lib/arrange/diffuse_drawing.c \
	lib/arrange/diffusion_lines.c \
	lib/arrange/diffusions.c \
	lib/arrange/join.c \
	lib/arrange/layers.c \
	lib/arrange/layout.c \
	lib/arrange/marks.c \
	lib/arrange/overlay/bending.c \
	lib/arrange/overlay/hull.c \
	lib/arrange/overlay/overlay.c \
	lib/arrange/patch_lines.c \
	lib/arrange/pens.c \
	lib/arrange/project.c \
	lib/arrange/sections.c \
	lib/arrange/sheets.c \
	lib/arrange/solids.c \
	lib/arrange/views/center_lines.c \
	lib/arrange/views/dimensions.c \
	lib/arrange/views/drafter.c \
	lib/arrange/views/placing.c \
	lib/arrange/views/title_block.c \
	lib/arrange/views/views.c
