/*
 * batten: exact splines, from where they are made to where they are seen.
 *
 * The library has no global state, never prints and never exits. Separate objects may be used from
 * separate threads, and so may one object that all of them only read.
 */
#ifndef BATTEN_H
#define BATTEN_H

#include <batten/construct.h>
#include <batten/content.h>
#include <batten/core.h>
#include <batten/curve.h>
#include <batten/document.h>
#include <batten/edit.h>
#include <batten/measure.h>
#include <batten/options.h>
#include <batten/surface.h>
#include <batten/table.h>

#endif
