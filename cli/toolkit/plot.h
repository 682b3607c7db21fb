/* The picture of a curve's basis functions. */
#ifndef CLI_PLOT_H
#define CLI_PLOT_H

#include "cli/cli.h"

/* The parameters over which the functions are defined: all of the knots, or where there are
 * weights, the domain. */
void find_basis_range(const batten_curve_t *curve, double *start, double *end);

/* Writes the plot as SVG. */
void plot_basis(FILE *stream, const batten_curve_t *curve);

#endif
