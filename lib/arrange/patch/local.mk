libcore_la_SOURCES += \
	lib/arrange/patch/hidden.c \
	lib/arrange/patch/lines.c \
	lib/arrange/patch/mesh.c \
	lib/arrange/patch/raster.c \
	lib/arrange/patch/region.c \
	lib/arrange/patch/region.h \
	lib/arrange/patch/shade.c \
	lib/arrange/patch/shade.h
