libcore_la_SOURCES += \
	lib/arrange/arrange.h \
	lib/arrange/diffuse_drawing.c \
	lib/arrange/diffusions.c \
	lib/arrange/join.c \
	lib/arrange/join.h \
	lib/arrange/join_chain.c \
	lib/arrange/join_index.c \
	lib/arrange/join_index.h \
	lib/arrange/join_overlap.c \
	lib/arrange/stages.h
