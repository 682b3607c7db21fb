libcore_la_SOURCES += \
	formats/svg/check.h \
	formats/svg/namespaces.h \
	formats/svg/properties.h \
	formats/svg/reader.h \
	formats/svg/values.h
