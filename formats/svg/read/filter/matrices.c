/* The colour matrices of Filter Effects Module Level 1. */
#include "formats/svg/read/filter/filter.h"

#include <string.h>

const double bt_identity_color_matrix[20] = {[0] = 1, [6] = 1, [12] = 1, [18] = 1};
const double bt_luminance_to_alpha_matrix[20] = {[15] = 0.2125, 0.7154, 0.0721};
const double bt_alpha_only_matrix[20] = {[18] = 1};

static const double grey[3][3] = {
    {0.213, 0.715, 0.072},
    {0.213, 0.715, 0.072},
    {0.213, 0.715, 0.072},
};

/* Goes from @far, where @share is 0, to the identity, where it is 1. */
static void
mix_with_identity(const double far[3][3], double share, double matrix[20])
{
    memcpy(matrix, bt_identity_color_matrix, sizeof bt_identity_color_matrix);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            matrix[5 * row + column] = (1 - share) * far[row][column] + share * (row == column);
}

void
bt_saturation_matrix(double saturation, double matrix[20])
{
    mix_with_identity(grey, saturation, matrix);
}

void
bt_hue_rotation_matrix(double radians, double matrix[20])
{
    static const double quarter_turn[3][3] = {
        {-0.213, -0.715, 0.928},
        {0.143, 0.140, -0.283},
        {-0.787, 0.715, 0.072},
    };
    mix_with_identity(grey, cos(radians), matrix);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            matrix[5 * row + column] += sin(radians) * quarter_turn[row][column];
}

void
bt_sepia_matrix(double amount, double matrix[20])
{
    static const double sepia[3][3] = {
        {0.393, 0.769, 0.189},
        {0.349, 0.686, 0.168},
        {0.272, 0.534, 0.131},
    };
    mix_with_identity(sepia, 1 - amount, matrix);
}
