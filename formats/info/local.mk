libcore_la_SOURCES += \
	formats/info/as_json.c \
	formats/info/as_text.c \
	formats/info/summary.c
