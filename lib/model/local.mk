libcore_la_SOURCES += \
	lib/model/bounds.c \
	lib/model/contours.c \
	lib/model/diffusion.c \
	lib/model/document.c \
	lib/model/filter.c \
	lib/model/merge.c \
	lib/model/node.c \
	lib/model/parts.c \
	lib/model/text.c \
	lib/model/walk.c
