libcore_la_SOURCES += \
	formats/iges/analytic.c \
	formats/iges/annotation.c \
	formats/iges/attributes.c \
	formats/iges/chains.c \
	formats/iges/curves.c \
	formats/iges/draw.c \
	formats/iges/edges.c \
	formats/iges/faces.c \
	formats/iges/file.h \
	formats/iges/geometry.h \
	formats/iges/instances.c \
	formats/iges/parameters.c \
	formats/iges/parts.c \
	formats/iges/project.c \
	formats/iges/read.c \
	formats/iges/reader.h \
	formats/iges/records.c \
	formats/iges/seams.c \
	formats/iges/sections.c \
	formats/iges/sections.h \
	formats/iges/sheets.c \
	formats/iges/strings.c \
	formats/iges/surfaces.c \
	formats/iges/sweeps.c \
	formats/iges/trim.c \
	formats/iges/write.c \
	formats/iges/write_geometry.c
