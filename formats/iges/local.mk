libcore_la_SOURCES += \
	formats/iges/read/analytic.c \
	formats/iges/read/annotation.c \
	formats/iges/read/attributes.c \
	formats/iges/read/chains.c \
	formats/iges/read/curves.c \
	formats/iges/read/draw.c \
	formats/iges/read/faces.c \
	formats/iges/read/figures.c \
	formats/iges/read/instances.c \
	formats/iges/read/parameters.c \
	formats/iges/read/parts.c \
	formats/iges/read/read.c \
	formats/iges/read/records.c \
	formats/iges/read/sheets.c \
	formats/iges/read/strings.c \
	formats/iges/read/surfaces.c \
	formats/iges/write/faces.c \
	formats/iges/write/geometry.c \
	formats/iges/write/sections.c \
	formats/iges/write/write.c
