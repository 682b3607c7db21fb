libcore_la_SOURCES += \
	formats/step/read/access.c \
	formats/step/read/assemblies.c \
	formats/step/read/curves.c \
	formats/step/read/faces.c \
	formats/step/read/items.c \
	formats/step/read/loops.c \
	formats/step/read/meshes.c \
	formats/step/read/parse.c \
	formats/step/read/placements.c \
	formats/step/read/read.c \
	formats/step/read/schema.c \
	formats/step/read/splines.c \
	formats/step/read/structure.c \
	formats/step/read/styles.c \
	formats/step/read/surfaces.c \
	formats/step/read/units.c \
	formats/step/read/values.c \
	formats/step/write/write.c
