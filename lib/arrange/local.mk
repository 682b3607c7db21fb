libcore_la_SOURCES += \
	lib/arrange/arrange.c \
	lib/arrange/arrange.h \
	lib/arrange/diffuse_drawing.c \
	lib/arrange/diffusion_lines.c \
	lib/arrange/diffusions.c \
	lib/arrange/drawing.h \
	lib/arrange/join.c \
	lib/arrange/layers.c \
	lib/arrange/layout.c \
	lib/arrange/marks.c \
	lib/arrange/marks.h \
	lib/arrange/patch_lines.c \
	lib/arrange/pens.c \
	lib/arrange/project.c \
	lib/arrange/sheets.c \
	lib/arrange/stages.h
