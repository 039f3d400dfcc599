#include "features.h"

// Deletion comes first, so that the others see which elements are left. Contact comes last, since
// any of the others may change the surfaces.
const Feature *const *all_features(void)
{
    static const Feature *const ALL[] = {&DELETION_FEATURE, &CRACK_FEATURE,   &STOPPING_FEATURE,
                                         &DRAWING_FEATURE,  &CONTACT_FEATURE, NULL};
    return ALL;
}
